"""`pmviz fit`, `render --fit`, and what they say."""

import json

import pytest

from pmviz import discover, layout, render, write
from tests.generated import as_csv, process_traces
from tests.support import EXAMPLES, pmviz


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    path = tmp_path_factory.mktemp("fit") / "map.json"
    write(discover(as_csv(process_traces(3, 18))), path)
    return path


def flags(options):
    words = (word for name, value in options.items() for word in ("--" + name.replace("_", "-"), value))
    return [word for word in words if word is not True]


def test_the_records_as_flags_give_the_picture_of_render_with_fit(log):
    result = pmviz("fit", log, "--page", "a4", env={"PYTHONHASHSEED": "1"})
    assert b"on a page of 794 by 1123 px, names are 1" in result.stderr
    assert b"The filter hides" in result.stderr
    fitted = json.loads(result.stdout)
    stages = fitted["layout"]["stages"]
    options = {
        name: value for name, value in stages["position"].items() if name not in ("method", "folds", "alternating")
    }
    options |= {"direction": fitted["layout"]["direction"], "effort": stages["order"]["effort"]}
    options["stubs"] = stages["layer"]["stubs"]
    filtered = pmviz("filter", log, *flags(fitted["view"]["filter"])).stdout
    picture = pmviz("render", log, "--fit", "a4", env={"PYTHONHASHSEED": "2"}).stdout
    assert render(pmviz("layout", *flags(options), stdin=filtered).stdout) == picture
    assert pmviz("render", stdin=result.stdout).stderr == b""


def test_render_names_fit_only_when_its_text_would_be_tiny(log, tmp_path):
    write(layout(log, effort="fast"), tmp_path / "whole.json")
    assert b"`--fit slide`" in pmviz("render", tmp_path / "whole.json").stderr
    assert b"--fit" not in pmviz("render", EXAMPLES / "claims.csv").stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit --page a3", "--page is 'a3', and must be slide, a4, a4-landscape, letter, or a size in pixels"),
        ("fit --page 16x9", "each side must be from 100 to 100,000 px"),
        ("fit --min-text 0", "--min-text is 0, and must be from 1 to 200"),
        ("fit --page 85mmx120", "or one such as 85x120mm"),
        ("fit --page 20x20mm", "each side must be from 100 to 100,000 px"),
        ("fit --min-text 7em", "must be a size such as 14, in pixels, or 9pt"),
        ("render --fit a4 --min-text 900pt", "--min-text is 900pt, and must be from 1 to 200 px"),
        ("render --fit 1600", "--fit is '1600'"),
        ("render --min-text 14", "Add --fit slide."),
        ("render --fit slide --debug", "--debug moves no node"),
        ("render --fit slide --view timeline", "--max-rows"),
    ],
)
def test_a_bad_request_is_named_before_the_input_is_read(arguments, message):
    assert message in pmviz(*arguments.split(), "no-such-file", expect=2).stderr.decode()
