"""Python and the pages' JavaScript both word numbers and select rows. `vectors.json` holds them to one result."""

import json
import re
from pathlib import Path

import pytest

import pmviz
from pmviz.render.text.wording import counted, percent_text
from tests.generated import as_csv
from tests.support import ROOT

VECTORS = json.loads(Path(__file__).with_name("vectors.json").read_text())
LOG = as_csv(VECTORS["traces"])


def test_python():
    assert [[share, percent_text(share)] for share, _ in VECTORS["percent"]] == VECTORS["percent"]
    assert [[given, counted(*given)] for given, _ in VECTORS["counted"]] == VECTORS["counted"]
    for request, expected in VECTORS["selected rows"]:
        rows = pmviz.select(LOG, **request).fields.get("view", {}).get("rows", [])
        assert [[i, row.get("hits", [])] for i, row in enumerate(rows) if row["selected"]] == expected


@pytest.fixture(scope="module")
def run(browser):
    """Evaluates a function in a page that is given the modules from their files, and asks no server."""
    page = browser.new_page()
    modules = ROOT / "pmviz/render/page"
    page.route("**/*.js", lambda route: route.fulfill(path=modules / route.request.url.rpartition("/")[2]))
    page.route("**/", lambda route: route.fulfill(body="", content_type="text/html"))
    page.goto("http://127.0.0.1/")
    yield page.evaluate
    page.close()


def test_javascript(run):
    for name, call in (("percent", "percent(given)"), ("counted", "counted(...given)")):
        script = (
            f"async (all) => {{ const m = await import('/words.js'); return all.map(([given]) => [given, m.{call}]) }}"
        )
        assert run(script, VECTORS[name]) == VECTORS[name]

    html = pmviz.render(LOG, format="html").decode()
    scene = json.loads(re.search(r'id="scene">(.*?)</script>', html)[1])["scene"]
    script = """async ([scene, request]) => {
        const { Graph } = await import("/graph.js");
        const { selectedRows, selectionOf } = await import("/selection.js");
        return [...selectedRows(new Graph({ ...scene, ...scene.themes.light }), selectionOf(request))];
    }"""
    for request, expected in VECTORS["selected rows"]:
        assert sorted(run(script, [scene, request])) == expected


def test_both_round_every_share_alike(run):
    shares = [part / whole for whole in (16, 80, 400, 2000) for part in range(whole + 1)]
    assert run("async (all) => all.map((await import('/words.js')).percent)", shares) == list(map(percent_text, shares))
