"""An option is declared once. What does not follow from the declaration is held to it here."""

import inspect
import os
import subprocess
import sys
from importlib.util import find_spec
from typing import get_args, get_origin

import numpy
import pytest
import typer

import pmviz
from pmviz.cli.main import build_app
from pmviz.document.model import FilterRequest
from pmviz.errors import OptionError
from pmviz.options import declared
from pmviz.views.filtering import FilterOptions
from tests.needs import missing
from tests.support import EXAMPLES, ROOT

CLAIMS = EXAMPLES / "claims.csv"


def test_the_document_can_record_each_filter():
    assert list(FilterRequest.__annotations__) == list(declared(FilterOptions))
    for name, option in declared(FilterOptions).items():
        recorded = FilterRequest.__annotations__[name]
        if option.option.range:
            number, limits = get_args(recorded)
            assert (number, limits.ge, limits.le or float("inf")) == (option.scalar, *option.option.range[:2])
        else:
            assert (get_origin(recorded) is list) == option.is_list


def test_the_manual_lists_each_keyword_that_is_not_its_flag():
    manual = (ROOT / "docs/python.md").read_text()
    for command, definition in typer.main.get_command(build_app()).commands.items():
        flags = [flag for parameter in definition.params for flag in parameter.opts]
        function = getattr(pmviz, {"import": "import_model"}.get(command, command.replace("-", "_")), None)
        for keyword in list(inspect.signature(function).parameters)[1:] if callable(function) else ():
            if f"--{keyword.replace('_', '-')}" not in flags:
                assert f"`{keyword}`" in manual.partition("## Keywords")[2], (command, keyword)


def test_numbers_of_numpy_are_numbers():
    drawn = pmviz.layout(pmviz.filter(CLAIMS, paths=60, variants=9), node_gap=30, seed=2)
    filtered = pmviz.filter(CLAIMS, paths=numpy.float32(60), variants=numpy.int64(9))
    assert pmviz.layout(filtered, node_gap=numpy.float64(30), seed=numpy.uint8(2)) == drawn
    assert pmviz.select(drawn, variants=numpy.array([1, 2])) == pmviz.select(drawn, variants=[1, 2])
    assert pmviz.render(drawn, view="both", max_rows=numpy.int32(3)) == pmviz.render(drawn, view="both", max_rows=3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"node_gap": "wide"}, "--node-gap is 'wide', and must be a number"),
        ({"seed": 1.5}, "--seed is 1.5, and must be a whole number"),
        ({"alpha": 1.01}, "--alpha is 1.01, and must be from 0 to 1"),
        ({"effort": "most"}, "--effort is 'most', and must be one of fast, normal, best"),
    ],
)
def test_a_wrong_value_is_refused_with_what_is_right(options, message):
    with pytest.raises(OptionError, match=message):
        pmviz.layout(CLAIMS, **options)


def test_mypy_sees_the_keywords():
    if not find_spec("mypy"):
        missing("mypy")
    program = (
        "import pmviz\npmviz.layout('a', node_gap=30)\npmviz.layout('a', node_gaps=30)\npmviz.filter('a', paths='x')"
    )
    # The signatures need no other package, and reading those would take most of the time.
    flags = ["--config-file=", "--follow-imports=silent", "--no-site-packages", f"--cache-dir={os.devnull}"]
    command = [sys.executable, "-m", "mypy", *flags, "-c", program]
    found = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert [line.split(":")[1] for line in found.stdout.splitlines() if ": error:" in line] == ["3", "4"], found.stdout
