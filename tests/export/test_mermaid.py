"""The Mermaid export, as Mermaid itself parses and draws it. `.ci/mermaid` installs it."""

import warnings

import pytest

from pmviz.discovery.load import load
from pmviz.document.model import Document
from pmviz.export.export import export
from tests.bpmn_sheet import collaboration
from tests.export.test_export import SHOWN, odd_graph
from tests.generated import map_with_both_bypasses
from tests.grouping.test_files import TITLES, nested_graph
from tests.needs import missing
from tests.support import EXAMPLE_INPUTS, ROOT

BUNDLE = ROOT / "build" / "mermaid" / "mermaid.min.js"


@pytest.fixture(scope="module")
def page(browser):
    if not BUNDLE.exists():
        missing("Mermaid, which .ci/mermaid installs,")
    page = browser.new_page()
    page.add_script_tag(path=BUNDLE)
    page.evaluate("mermaid.initialize({startOnLoad: false})")
    yield page
    page.close()


def parsed_edges(page, text):
    return page.evaluate(
        """async text => (await mermaid.mermaidAPI.getDiagramFromText(text)).db.getEdges()
            .map(edge => [edge.start, edge.end])""",
        text,
    )


def draw(page, text):
    page.evaluate("async text => { document.body.innerHTML = (await mermaid.render('drawn', text)).svg }", text)


def written(document):
    """The text, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return export(document, format="mermaid").decode(), [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    "path", [path for path in EXAMPLE_INPUTS if path.suffix != ".bpmn"], ids=lambda path: path.name
)
def test_mermaid_finds_every_edge(page, path):
    document = load(path)
    ids = {node["id"]: f"n{i}" for i, node in enumerate(document.nodes)}
    text, said = written(document)
    assert parsed_edges(page, text) == [[ids[edge["source"]], ids[edge["target"]]] for edge in document.edges]
    assert said == []


def test_mermaid_draws_text_as_it_was_written(page):
    draw(page, written(odd_graph())[0])
    assert page.locator("span.nodeLabel").all_inner_texts() == SHOWN
    assert page.locator("span.edgeLabel").all_inner_texts() == SHOWN[:-1]


def test_mermaid_draws_the_two_bypasses_differently(page):
    document = map_with_both_bypasses()
    draw(page, written(document)[0])
    dashes = page.locator(".flowchart-link").evaluate_all("all => all.map(e => getComputedStyle(e).strokeDasharray)")
    by_step = {edge["source"] + edge["target"]: line for edge, line in zip(document.edges, dashes, strict=True)}
    dotted, dashed = ({step for step, line in by_step.items() if form in line} for form in ("2px, 2px", "7px, 4px"))
    assert (dotted, dashed) == ({"ae"}, {"be"})


def star(edges):
    nodes = [{"id": str(i)} for i in range(edges + 1)]
    return Document({"nodes": nodes, "edges": [{"source": "0", "target": node["id"]} for node in nodes[1:]]})


def of_length(characters):
    def padded(label):
        return Document({"nodes": [{"id": "a", "label": label}], "edges": []})

    # JavaScript counts this letter as two.
    return padded("𠮷" + "x" * (characters - len(written(padded("xx"))[0])))


def test_the_warnings_start_past_the_limits():
    assert written(star(500))[1] == written(of_length(50_000))[1] == []
    assert "more than 500 edges by default, and this has 501" in written(star(501))[1][0]
    assert "more than 50,000 characters by default, and this has 50,001" in written(of_length(50_001))[1][0]


def test_those_are_mermaids_own_limits(page):
    assert len(parsed_edges(page, written(star(500))[0])) == 500
    with pytest.raises(Exception, match="Edge limit exceeded"):
        parsed_edges(page, written(star(501))[0])
    for characters, is_refused in ((50_000, False), (50_001, True)):
        draw(page, written(of_length(characters))[0])
        assert ("Maximum text size" in page.locator("span.nodeLabel").inner_text()) == is_refused


def test_mermaid_nests_the_groups(page):
    text = written(nested_graph())[0]
    found = page.evaluate(
        """async text => (await mermaid.mermaidAPI.getDiagramFromText(text)).db.getSubGraphs()
            .map(group => [group.id, group.nodes.sort()])""",
        text,
    )
    assert dict(found) == {"g1": ["g2", "n1"], "g2": ["n2", "n3"], "g3": ["n4"]}
    draw(page, text)
    assert sorted(page.locator(".cluster-label span").all_inner_texts()) == sorted(TITLES)


def test_mermaid_draws_a_bpmn_model_with_flows_that_end_at_its_frames(page):
    fields = collaboration()
    text, said = written(Document(fields))
    draw(page, text)
    frames = sorted(page.locator(".cluster .nodeLabel").all_inner_texts())
    assert frames == sorted(group["label"] for group in fields["groups"] if group["id"] != "Customer")
    assert page.locator(".flowchart-link").count() == len(fields["edges"]) + 1  # One ties a boundary event to its host.
    assert {"Customer", "Late\n(timer boundary event)"} <= set(page.locator(".node .nodeLabel").all_inner_texts())
    assert said == []
