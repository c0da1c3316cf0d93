import pytest

from pmviz.discovery.load import load
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.render.activity_keys import activity_keys
from pmviz.render.picture import render
from pmviz.text.figures import duration_text
from pmviz.themes.colors import contrast
from pmviz.themes.theme import DARK, LIGHT, THEMES
from pmviz.views.requests import extract_node, filter_document, select, trace
from tests.drawings import small_map
from tests.generated import map_with_both_bypasses
from tests.render.test_svg import group, picture, texts


@pytest.fixture
def fines(tmp_path):
    cases = [["Create Fine", "Send", "Pay"]] * 3 + [["Create Fine", "Send", "Pay", "Pay", "Pay"], ["Create Fine"]]
    lines = [f"{i},{name},2024-01-0{day}T00:00:00" for i, case in enumerate(cases) for day, name in enumerate(case, 1)]
    (tmp_path / "log.csv").write_text("\n".join(["case,activity,timestamp", *lines]))
    return load(tmp_path / "log.csv")


def having(root, role):
    return [element for element in root.iter() if role in element.get("class", "").split()]


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_keys_are_unique_and_readable(theme):
    names = ["Send for Credit Collection", *(f"Step {i}" for i in range(100))]
    keys = activity_keys(Document({"nodes": [{"id": name} for name in names], "edges": []}), theme)
    assert keys[names[0]].code == "SFC"
    assert len({key.code for key in keys.values()}) == len({key.color for key in keys.values()}) == len(names)
    assert all(contrast(key.color, key.ink) >= 3.5 for key in keys.values())


def test_the_map_has_the_colours_of_the_timeline_whatever_the_view(fines):
    key = activity_keys(fines, LIGHT)["Create Fine"]
    root = picture(extract_node(fines, ["Pay"]), view="both")
    box = next(node for node in having(root, "activity") if "CF · 5" in texts(node))
    assert box.find("{*}rect").get("fill") == having(root, "step")[0].find("{*}rect").get("fill") == key.color


def test_selected_rows_stay_and_show_their_repeats(fines):
    root = picture(select(fines, edges=[("Pay", "Pay")]), view="both", max_rows=2)
    (row,) = (row for row in having(root, "row") if "selected" in row.get("class"))
    assert len(having(row, "hit")) == 1 and texts(row)[-1] == "×2"
    assert "Not shown: 1 of 3 variants, with 1 case (20.0%)." in texts(root)
    assert having(root, "edge")[-1].find("{*}path").get("stroke") == LIGHT.selection


def test_a_bypass_is_green_and_dashed_and_the_extracted_node_is_drawn(fines):
    root = picture(extract_node(fines, ["Send"]))
    line = having(root, "bypass")[0].find("{*}path")
    assert line.get("stroke") == LIGHT.bypass and line.get("stroke-dasharray")
    assert texts(having(root, "extracted-node")[0]) == ["Send", "4"]


@pytest.mark.parametrize("theme", THEMES)
def test_a_filters_bypass_is_dotted_and_quieter_than_an_extractions(theme):
    root = picture(map_with_both_bypasses(), theme=theme)
    (quiet,), (loud,) = having(root, "of-hidden"), having(root, "of-extracted")
    assert having(root, "bypass") == [quiet, loud]
    assert quiet.find("{*}title").text.endswith("bypasses what was hidden")
    (plain,) = (edge for edge in having(root, "edge") if edge.find("{*}title").text.startswith("a → b"))
    quiet, loud, plain = (edge.find("{*}path") for edge in (quiet, loud, plain))
    assert quiet.get("stroke") == plain.get("stroke") != loud.get("stroke")
    assert quiet.get("stroke-dasharray") not in (None, loud.get("stroke-dasharray"))
    assert {"bypass of what is hidden", "bypass of what is extracted"} <= set(texts(root))


def test_the_legend_has_only_the_bypasses_that_are_drawn(fines):
    def entries(document):
        return [text for text in texts(picture(document)) if text.startswith("bypass of")]

    assert entries(filter_document(fines, activities=60)) == ["bypass of what is hidden"]
    assert entries(extract_node(fines, ["Send"])) == ["bypass of what is extracted"]


def test_variants_traces_and_filters_show(fines):
    lit = picture(select(fines, variants=[1]))
    assert all(node.get("opacity") is None for node in having(lit, "node"))
    two_variants = select(filter_document(fines, variants=3), variants=[2, 3])
    assert "Selected: 2 variants, 2 cases (40.0%)." in texts(picture(two_variants))
    traced = picture(select(trace(fines, "Pay", depth=1), variants=[2]))
    assert [texts(node)[0] for node in having(traced, "node") if node.get("opacity")] == ["Send"]
    assert texts(having(traced, "traced")[0])[0] == "Pay"
    assert any(text.startswith("The filter hides") for text in texts(picture(filter_document(fines, variants=1))))


def test_glyphs_hold_their_codes_and_are_explained(fines):
    assert {"CF", "starts and ends cases", "ends cases"} <= set(texts(picture(fines, style="glyphs")))


def test_times_may_be_negative_or_absent():
    document = small_map()
    document.edges[1]["waiting"] = {"mean": -5400}
    root = picture(document, measure="mean")
    assert sorted(texts(having(root, "edge-labels")[0])) == ["–", "−1.5 h"]
    assert "mean waiting time: −1.5 h" in group(root, "edge", 1).find("{*}title").text


@pytest.mark.parametrize(("seconds", "text"), [(0, "0 s"), (1e-5, "<1 ms"), (59.7, "1 min"), (1e8, "3.2 y")])
def test_durations_are_in_human_units(seconds, text):
    assert duration_text(seconds) == text


def test_what_a_document_lacks_is_named():
    with pytest.raises(PmvizError, match="needs times"):
        render(small_map(), measure="median")
    with pytest.raises(PmvizError, match="variants of a log"):
        render(small_map(), view="both")


def served_map():
    """Every activity has a service time, and every step a waiting time."""
    lines = [
        f"{case},{name},2024-01-0{day} 08:00,2024-01-0{day} 09:00"
        for case, names in enumerate([["Open", "Check", "Close"], ["Open", "Close"]])
        for day, name in enumerate(names, 1)
    ]
    return load("\n".join(["case,activity,start,end", *lines]).encode())


def without_field(document, field, *items):
    """`items` are ids of nodes, and the sources and targets of edges."""
    for item in [*document.nodes, *document.edges]:
        if (item.get("id") or (item["source"], item["target"])) in items:
            del item[field]
    return document


def cramped(document):
    for node in document.nodes:
        node |= {"width": 60, "height": 16}
    return document


@pytest.mark.parametrize(
    ("make", "options", "has_dash"),
    [
        (served_map, {}, False),
        (lambda: without_field(served_map(), "service", "Check"), {}, True),
        (lambda: without_field(served_map(), "service", "Check"), {"style": "glyphs"}, False),
        (lambda: cramped(without_field(served_map(), "service", "Check")), {}, False),
        (lambda: extract_node(served_map(), ["Check"]), {}, True),
        (lambda: without_field(extract_node(served_map(), ["Check"]), "label", ("Open", "Close")), {}, False),
        (lambda: extract_node(without_field(served_map(), "service", "Open"), ["Open", "Check"]), {}, True),
    ],
    ids=["all known", "in a box", "glyphs", "no room", "on an edge", "no label", "extracted"],
)
def test_a_dash_is_explained_exactly_when_one_is_drawn(make, options, has_dash):
    written = texts(picture(make(), measure="median", **options))
    assert ("–" in written) == has_dash
    assert any(text.startswith("A dash") for text in written) == has_dash
