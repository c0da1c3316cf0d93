import gzip
import random

import pytest

from pmviz.discovery.load import load, read
from pmviz.errors import PmvizError
from pmviz.formats.logs.log import LogStream
from pmviz.formats.source import opened
from tests.support import EXAMPLE_INPUTS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'{"nodes": [{"id": "a", "width": NaN}], "edges": []}', "NaN is not a number"),
        (b"<svg/>", "root element 'svg'"),
        (b"<log><object-types/></log>", "no events"),
        (b"PAR1....", "Parquet"),
        (b"a,b\n\0\0", "line 2: there is a NUL byte"),
        (b"just some words", "not a log, a model or a document"),
        (b'// mine\n{"nodes": []}', "line 1, column 1: bad JSON"),
        (gzip.compress(b"case,activity\n1,a\n", mtime=0)[:-9], "cut off"),
    ],
)
def test_the_error_says_what_the_input_is(data, message):
    with pytest.raises(PmvizError, match=message):
        load(data)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("path", EXAMPLE_INPUTS, ids=lambda path: path.name)
def test_damage_is_refused_and_never_crashes(path):
    chance, refused = random.Random(path.name), 0
    # Only a table is still sound when it is cut short.
    original = b"".join(path.read_bytes().splitlines(keepends=True)[: 40 if path.suffix == ".csv" else None])
    for _ in range(75):
        at = chance.randrange(len(original))
        insert = chance.choice([b"", b'"', b"<", b"&", b",", b"\n", b"\xff", b"\0", b"-", b"99", b"null"])
        try:
            with opened(original[:at] + insert + original[at + chance.choice([0, 1, 5, 60]) :]) as source:
                if isinstance(found := read(source), LogStream):
                    list(found.chunks)
        except PmvizError:
            refused += 1
    assert 0 < refused < 75
