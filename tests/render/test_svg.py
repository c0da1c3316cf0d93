import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmviz.errors import OptionError, PmvizError
from pmviz.render.picture import render
from pmviz.render.text.label_box import fit_text
from pmviz.text.widths import text_width
from pmviz.themes.colors import contrast, most_readable
from pmviz.themes.theme import LIGHT
from tests.drawings import drawing, edge, node, place, small_map, small_net


def picture(document, **options):
    return ElementTree.fromstring(render(document, **options))


def group(root, kind, index):
    return next(g for g in root.iterfind(f".//*[@data-{kind}='{index}']") if g.get("class").split()[0] == kind)


def texts(element):
    return [text.text for text in element.iterfind(".//{*}text")]


def points(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


def line_of(root, index):
    return group(root, "edge", index).find("{*}path")


def head_of(root, index):
    return points(group(root, "edge", index).find("{*}polygon").get("points"))


def test_the_view_box_holds_negative_coordinates_and_routes():
    document = drawing([node("a", -500, -300)], [edge("a", "a", (-460, -310), (-200, -300), (-460, -290))])
    left, top, width, height = map(float, picture(document).get("viewBox").split())
    assert left < -540 and top < -318 and left + width > -200 and top + height > -282


def test_an_empty_graph_is_an_empty_page():
    root = picture(drawing([]))
    assert float(root.get("width")) > 0 and [child.get("class") for child in root] == ["background"]


def test_arcs_have_the_colour_of_their_place():
    root = picture(small_net())
    order, item, order_again = (line_of(root, i).get("stroke") for i in range(3))
    assert order == order_again == group(root, "node", 0).find("{*}circle").get("fill") != item


def test_a_net_shows_its_signs_and_explains_them():
    root = picture(small_net())
    assert [len(group(root, "edge", i).findall("{*}path")) for i in (0, 1)] == [1, 2]
    assert len(group(root, "node", 1).findall("{*}circle")) == 1 + 3
    assert group(root, "node", 4).find("{*}rect").get("fill") == LIGHT.ink
    assert texts(root.find("*[@class='edge-labels']")) == ["2"]
    legend = ["item", "order", "initial place", "token", "final place", "silent transition", "variable arc"]
    assert texts(root.find("*[@class='legend']")) == legend


def test_many_object_types_all_look_different():
    root = picture(drawing(place(f"p{i}", 40 * i, 0, object_type=f"type {i}") for i in range(50)))
    circles = [group(root, "node", i).find("{*}circle") for i in range(50)]
    assert len({(circle.get("stroke"), circle.get("stroke-dasharray")) for circle in circles}) == 50


@pytest.mark.parametrize(("color", "expected"), [("teal", "#008080"), ("#F00", "#ff0000"), ("12ab34", "#12ab34")])
def test_a_chosen_colour_changes_only_its_type(color, expected):
    root = picture(small_net(), colors={"item": color})
    assert line_of(root, 1).get("stroke") == expected
    assert line_of(root, 0).get("stroke") == line_of(picture(small_net()), 0).get("stroke")


def test_a_chosen_colour_is_not_given_to_another_type():
    root = picture(small_net(), colors={"order": LIGHT.palette[0]})
    assert line_of(root, 0).get("stroke") == LIGHT.palette[0] != line_of(root, 1).get("stroke")


def test_bad_colours_and_unknown_types_are_refused():
    with pytest.raises(OptionError, match="not a colour"):
        render(small_net(), colors={"item": 'red" x="1'})
    with pytest.raises(PmvizError, match="nearest: 'item'"):
        render(small_net(), colors={"items": "red"})


def test_heavy_edges_are_wider_darker_and_on_top():
    root = picture(small_map())
    assert [g.get("data-edge") for g in root.find("*[@class='edges']")] == ["2", "1", "0"]
    widths = [float(line_of(root, i).get("stroke-width")) for i in range(3)]
    darkness = [contrast(line_of(root, i).get("stroke"), LIGHT.background) for i in range(3)]
    assert widths[0] > widths[1] > widths[2] and darkness[0] > darkness[1] > darkness[2]


def test_activities_are_shaded_counted_and_described():
    root = picture(small_map())
    frequent, rare = group(root, "node", 1), group(root, "node", 2)
    assert (frequent.find("{*}rect").get("fill"), rare.find("{*}rect").get("fill")) == (
        LIGHT.shades[-1],
        LIGHT.shades[0],
    )
    assert texts(frequent) == ["start", "10,000"]
    assert group(root, "edge", 1).find("{*}title").text == "start → Pay\nfrequency: 100"


def test_text_is_readable_on_every_shade():
    assert all(contrast(fill, most_readable(fill, LIGHT.ink, LIGHT.background)) >= 4.5 for fill in LIGHT.shades)


def test_labels_lie_above_the_edges_at_their_place_or_halfway():
    root = picture(small_map())
    layers = [child.get("class") for child in root]
    assert layers.index("edge-labels") > layers.index("edges")
    pills = {g.get("data-edge"): g.find("{*}rect") for g in root.find("*[@class='edge-labels']")}
    assert [float(pills[i].get("y")) + float(pills[i].get("height")) / 2 for i in "01"] == [-60, 60]


@pytest.mark.parametrize(
    ("type", "route"),
    [
        ("polyline", [(0, 18), (0, 82)]),
        ("polyline", [(0, 18), (0, 80), (0, 82), (0, 82)]),
        ("polyline", [(0, 28), (0, 70)]),
        ("bezier", [(0, 18), (30, 40), (0, 60), (0, 82)]),
    ],
)
def test_the_head_touches_the_target_and_the_line_stops_inside_the_head(type, route):
    root = picture(drawing([node("a", 0, 0), node("b", 0, 100)], [edge("a", "b", *route, type=type)]))
    line, (tip, _, notch, _) = points(line_of(root, 0).get("d")), head_of(root, 0)
    assert (line[0], tip) == ((0, 18), (0, 82))
    assert 4 < math.dist(line[-1], tip) < math.dist(notch, tip)


def test_a_corner_is_rounded_close_to_where_it_is():
    route = edge("a", "b", (0, 18), (0, 100), (160, 100))
    root = picture(drawing([node("a", 0, 0), node("b", 200, 100)], [route]))
    assert line_of(root, 0).get("d").startswith("M0,18L0,92Q0,100 8,100L")


def test_a_route_of_no_length_has_no_head():
    root = picture(drawing([node("a", 0, 0)], [edge("a", "a", (40, 0), (40, 0))]))
    assert group(root, "edge", 0).find("{*}polygon") is None


def test_markup_and_control_characters_stay_text():
    label = '<b>"R&D"</b>\x07'
    root = picture(drawing([node("a", 0, 0, width=200, label=label)], name=label))
    assert texts(root) == [root.get("aria-label")] == ['<b>"R&D"</b>␇']


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.text(st.characters(exclude_categories=["Cs"]), max_size=80))
def test_no_text_adds_an_element(text):
    nodes = [place("p", 0, 0, object_type=text, label=text), node("t", 0, 100, label=text, status=text)]
    root = picture(drawing(nodes, [edge("p", "t", (0, 14), (0, 82), label=text)], name=text))
    tags = {element.tag.partition("}")[2] for element in root.iter()}
    assert tags <= {"svg", "g", "title", "text", "rect", "circle", "path", "polygon"}


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.text("Wil m-_\n語é", min_size=1, max_size=120), st.integers(30, 240), st.integers(16, 90))
def test_text_fits_any_box(text, width, height):
    fitted = fit_text(text, "1,234", width, height)
    assert fitted.height <= height and all(text_width(line, fitted.size) <= width for line in fitted.lines)


def test_a_tight_box_costs_font_size_before_words():
    assert fit_text("Send Fine", "", 120, 36) == (["Send Fine"], 13, "")
    tight = fit_text("Receive Result Appeal from Prefecture", "999", 110, 30)
    assert " ".join(tight.lines) == "Receive Result Appeal from Prefecture" and tight.size < 13
    assert fit_text("word " * 60, "", 80, 30).lines[-1].endswith("…")
