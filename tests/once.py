"""Shares costly results between all the tests of a run, whichever process runs them."""

import fcntl
import hashlib
import pickle
import warnings
from functools import wraps

from pmviz.discovery.discover import discover
from pmviz.layout.pipeline import layout
from tests.generated import as_csv, fine_traces
from tests.needs import shared

folder = None
"""A temporary folder of this run, which `conftest.py` sets."""


def once_a_run(make):
    """Like `functools.cache`, for arguments that `repr` spells out. Each call gets its own copy, and no warnings."""

    @wraps(make)
    def made(*arguments, **options):
        call = repr((make.__module__, make.__qualname__, arguments, sorted(options.items())))
        with open(folder / hashlib.sha256(call.encode()).hexdigest(), "a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)  # Another process may be making it just now.
            if not file.seek(0, 2):
                with warnings.catch_warnings(action="ignore"):
                    file.write(pickle.dumps(make(*arguments, **options)))
            file.seek(0)
            return pickle.load(file)

    return made


@once_a_run
def public_graph(file, **options):
    """Discovers the graph of a log in the public data."""
    return discover(shared(f"data/{file}"), **options)


def map_of_all_events(file):
    """As with `--lifecycle all`. A log whose events are all `complete` need not be read again for that."""
    is_plain = any(name in file for name in ("BPIC2011", "BPIC2020", "Road_Traffic"))
    return public_graph(file) if is_plain else public_graph(file, lifecycle="all")


@once_a_run
def public_drawing(file):
    """The same graph with the default layout."""
    return layout(public_graph(file))


@once_a_run
def map_of_fines():
    return discover(as_csv(fine_traces()))
