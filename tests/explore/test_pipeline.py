"""The pipeline that a session shows writes the bytes that the session saves."""

import io
import json

import msgspec
import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.explore.loading import Loader
from pmviz.explore.request import Picture
from pmviz.explore.session import Session
from pmviz.explore.subject import Subject
from pmviz.layout.pipeline import layout
from pmviz.views.apply import apply_view
from tests.explore.support import DASHED, HTML, QUOTED, awkward_log, run_pipeline
from tests.support import EXAMPLES


def check(path, folder, file=None, **changes):
    session = Session(Subject(load(path)), file or str(path))
    request = msgspec.structs.replace(session.first_request, **changes)
    text = session.draw(request)["pipeline"]
    assert run_pipeline(text, folder) == session.save(request, "svg")[1]
    return text


def test_the_flags_that_read_the_log_lead_the_pipeline(tmp_path):
    path, reading = EXAMPLES / "orders.csv", {"where": ["Amount>200"], "working_hours": ["Mon-Fri 9-17"]}
    session = Loader(str(path), reading).first_session()
    request = msgspec.structs.replace(session.first_request, view={"filter": {"paths": 60}})
    assert run_pipeline(session.draw(request)["pipeline"], tmp_path) == session.save(request, "svg")[1]


def test_a_short_trace_is_not_folded_as_the_whole_map_is(tmp_path):
    view = {"trace": {"node": "Ship goods", "direction": "back", "depth": 1}}
    whole, traced = check(EXAMPLES / "orders.csv", tmp_path, view=view, layout={"columns": 4}).splitlines()
    assert "--columns 4" in whole and "--columns" not in traced


def test_awkward_names_and_file_names_are_quoted(tmp_path):
    log = awkward_log(tmp_path / "-my log's.csv")
    view = {
        "extract": [DASHED, HTML],
        "trace": {"node": QUOTED, "direction": "forward", "depth": "all"},
        "select": {"edges": [[QUOTED, QUOTED]], "match": "all", "variants": [1]},
    }
    text = check(log, tmp_path, log.name, view=view, layout={"last": ["Close"], "first": [DASHED]})
    assert len(text.splitlines()) == 2


@pytest.mark.parametrize(
    "settings",
    [
        {"direction": "LR", "node_gap": 30.0, "style": "glyphs", "aspect": 1.78, "seed": 3, "effort": "fast"},
        {"preset": "circular", "route_method": "polyline"},
        {"preset": "paper", "position_method": "simplex"},
    ],
)
def test_settings(settings, tmp_path):
    picture = Picture(measure="mean", rows="cluster", theme="dark")
    check(EXAMPLES / "claims.csv", tmp_path, view={"filter": {"paths": 40}}, layout=settings, picture=picture)


@pytest.fixture
def drawn(tmp_path):
    """An input that has a view and a drawing of its own."""
    view = {
        "filter": {"variants": 8},
        "extract": ["Check policy"],
        "trace": {"node": "Pay claim", "direction": "back", "depth": 4},
        "select": {"variants": [1]},
    }
    path = tmp_path / "drawn.json"
    path.write_bytes(to_json(layout(apply_view(load(EXAMPLES / "claims.csv"), view), direction="LR", node_gap=40)))
    return path


def test_a_drawn_input_opens_as_it_is(drawn):
    session = Session(Subject(load(drawn)), str(drawn))
    assert session.first_request.layout == {"direction": "LR", "node_gap": 40}
    assert json.loads(session.save(session.first_request, "json")[1]) == json.loads(drawn.read_bytes())


def test_a_drawn_input_can_go_back_to_the_defaults(drawn, tmp_path):
    assert "--direction TB" in check(drawn, tmp_path, layout={})


def test_the_view_of_the_input_can_be_undone(drawn, tmp_path):
    view = {"filter": {"paths": 50}, "trace": {"node": "Check policy", "direction": "forward", "depth": 2}}
    check(drawn, tmp_path, view=view)


@pytest.mark.parametrize("example", ["shop-net.json", "orders.csv"])
def test_piped_input_is_saved_under_the_name_that_the_pipeline_reads(example, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO((EXAMPLES / example).read_bytes())))
    session = Loader("-", {"where": ["Channel=Web"]} if example == "orders.csv" else {}).first_session()
    name, content = session.save(session.first_request, "input")
    (tmp_path / name).write_bytes(content)
    text = session.draw(session.first_request)["pipeline"]
    assert run_pipeline(text, tmp_path) == session.save(session.first_request, "svg")[1]
