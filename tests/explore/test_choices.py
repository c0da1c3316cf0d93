"""The user's filters, a comparison and the choices of `fit` are different things, and none undoes another."""

import json
import re
from urllib.parse import urlencode

import pytest

import pmviz
from tests.explore.browsing import (
    back,
    between_activities,
    check_pipeline,
    chips,
    choose,
    drag_over,
    figure,
    focused,
    labels,
    node,
    pipeline,
    press,
    reload,
    saved,
    search,
    settle,
    slide,
)
from tests.generated import as_csv, with_floating
from tests.support import EXAMPLES

ORDERS = EXAMPLES / "orders.csv"
Q1, Q3 = "@start=2024-Q1", "@start=2024-Q3"


def count(**conditions):
    return len(pmviz.cases(ORDERS, **conditions))


def drawn_by(page):
    return pipeline(page).splitlines()[-1]


def sides(page):
    return page.locator(".sides > div").all_text_contents()


def test_a_comparison_is_one_chip_and_leaves_the_users_filters(explore):
    page = explore(ORDERS, address="#tab=compare")
    choose(page, "Compare by", "Quarter of the start")
    # The user's own filter has the very text of the condition that the comparison needs.
    for action in ("Only these", "Compare these two"):
        for quarter in ("2024-Q1", "2024-Q3"):
            page.get_by_role("checkbox", name=quarter).check()
        press(page, action)
    own, compared = chips(page)
    assert compared == "2024-Q1 against 2024-Q3"
    press(page, f"Remove: {own}")
    assert sides(page) == [f"2024-Q1{count(where=[Q1])} cases", f"2024-Q3{count(where=[Q3])} cases"]
    assert f"2024-Q3: {count(where=[Q3])} cases" in saved(page, "SVG").decode()
    back(page)
    press(page, "End the comparison")
    assert chips(page) == [own]
    assert figure(page, "Cases") == f"{count(where=[f'{Q1}|2024-Q3'])} of {count()}"


def test_an_address_of_an_earlier_release_opens(explore):
    where, follows = ["@duration>=2d", "Channel=Web", "@duration<30d"], [["Receive order", "Ship goods"]]
    cases = {"where": [*where, f"{Q1}|2024-Q3"], "follows": follows, "split": Q1, "names": ["2024-Q1", "2024-Q3"]}
    view = {"filter": {"activities": 90, "paths": 40}, "extract": ["Pick goods"]}
    old = {"view": view, "anchor": {"filter": {"activities": 90}}, "layout": {"direction": "LR", "curvature": 0.5}}

    def address_with(cases):
        return "#tab=compare&" + urlencode({name: json.dumps(part) for name, part in (old | {"cases": cases}).items()})

    page = explore(ORDERS, address=address_with(cases))
    filters = ["Duration ≥ 2 d, < 30 d", "Channel is Web", "Receive order, later Ship goods"]
    assert chips(page) == [*filters, "2024-Q1 against 2024-Q3", "Extracted: Pick goods"]
    assert sides(page)[1] == f"2024-Q3{count(where=[*where, Q3], follows=follows)} cases"
    assert all(flag in drawn_by(page) for flag in ("--activities 90 --paths 40", "--direction LR", "--curvature 0.5"))
    # There, the chip that kept the comparison to its two sides could be removed.
    for hash, expected in (
        (address_with(cases | {"where": where}), [*filters, "2024-Q1 against the rest", "Extracted: Pick goods"]),
        ('#view={"extract":["Pick god"]}', []),
    ):
        page.evaluate("hash => new Promise((go) => { onhashchange = () => go(); location.hash = hash })", hash)
        settle(page)
        assert chips(page) == expected
    assert "does not fit this input" in page.locator(".notice").text_content()


def test_types_direction_and_gaps_outlast_another_graph_and_a_new_fit(explore, tmp_path):
    page = explore(EXAMPLES / "shop-log.json")
    page.get_by_role("checkbox", name="parcel").uncheck()
    choose(page, "Direction", "↑ Up")
    slide(page, "Node gap", 20)
    choose(page, "Direction", "↓ Down")  # The default is a choice too.
    [types] = [chip for chip in chips(page) if chip.startswith("Types")]
    for name in ("Map", "Fit to window", "Net"):
        press(page, name)
        assert types in chips(page)
        assert page.locator('.edge[data-object-type="parcel"]').count() == 0
        assert "--node-gap 44" in drawn_by(page) and "--direction" not in drawn_by(page)
    press(page, "Types")
    assert labels(page, ".node") == types.removeprefix("Types: ").split(", ")
    check_pipeline(page, tmp_path)


@pytest.fixture(scope="module")
def knot(tmp_path_factory):
    """A row of steps, with a call that can come at any point, and two rare steps before the last."""
    row = [f"Step {i}" for i in range(7)]
    traces = with_floating([row] * 400, ["Call"]) + [[*row[:6], "Rare", "Step 6"]] * 2 + [["Step 0", "Odd", "Step 6"]]
    path = tmp_path_factory.mktemp("knot") / "knot.csv"
    path.write_bytes(as_csv(traces))
    return path


def test_it_opens_on_the_clear_picture_and_one_click_puts_back_what_is_set_aside(explore, knot, tmp_path):
    page = explore(knot)
    assert (chips(page), labels(page, ".extracted-node")) == (["Set aside: Call"], ["Call"])
    check_pipeline(page, tmp_path)
    press(page, "Put back what is set aside")
    assert (chips(page), labels(page, ".extracted-node")) == ([], [])
    press(page, "Fit to window")
    assert "Call" in labels(page, ".node.activity")


def test_a_trace_counts_true_neighbours_and_has_its_depth_in_its_chip(explore, knot):
    page = explore(knot)
    opening = labels(page, ".node.activity")
    assert not {"Rare", "Odd", "Call"} & set(opening)
    node(page, "Step 6").click()
    press(page, "Trace back")
    for depth in (1, 2):
        page.get_by_role("group", name="Active filters").get_by_role("slider", name="Depth").fill(str(depth - 1))
        settle(page)
        expected = pmviz.trace(knot, "Step 6", direction="back", depth=depth).edges
        assert sorted(page.locator(".edge-label").all_text_contents()) == sorted(edge["label"] for edge in expected)
        assert "Odd → Step 6" in between_activities(page)
    assert focused(page) == "Depth"
    press(page, "Remove: Traced back: Step 6")
    assert labels(page, ".node.activity") == opening

    search(page, "Odd")
    assert labels(page, ".node.activity") == sorted([*opening, "Odd"])
    assert page.locator(".details h2").text_content().endswith("Odd")
    press(page, "Remove: Kept in view: Odd")
    assert labels(page, ".node.activity") == opening


def test_search_unfolds_and_ends_a_trace_in_one_step(explore):
    view = {"fold": ["Croissants"], "trace": {"node": "Croissants", "direction": "back", "depth": 1}}
    page = explore(EXAMPLES / "bakery.csv", address=f"#view={json.dumps(view)}")
    before, whole = labels(page, ".node"), pmviz.discover(EXAMPLES / "bakery.csv")
    inner = next(each["label"] for each in whole.nodes if each.get("group") == "Croissants / Lamination")
    search(page, inner)
    assert (page.locator(".details h2").text_content(), chips(page)) == (inner, [])
    press(page, "Undo")
    assert labels(page, ".node") == before


def test_a_chip_is_edited_and_a_bad_value_stays_in_the_form(explore):
    page = explore(ORDERS, address="#view={}")
    value, fault = page.get_by_label("Value", exact=True), page.get_by_role("alert")
    drag_over(page, "Durations", 2, 6)
    [dragged] = chips(page)
    press(page, f"Edit: {dragged}")
    assert re.findall(r"\d+", dragged) == [
        re.sub(r"\D", "", each.input_value()) for each in (value, page.get_by_label("Second value"))
    ]
    page.get_by_label("Second value").fill("")
    for text, cause in (("two weeks", "needs a number and a unit"), ("2 years", "No case would be left")):
        value.fill(text)
        press(page, "Apply")
        assert cause in fault.text_content()
        assert (value.input_value(), chips(page)) == (text, [dragged])
    choose(page, "How", "is over")
    value.fill("2 weeks")
    press(page, "Apply")
    assert (chips(page), fault.count()) == (["Duration > 2 weeks"], 0)
    assert figure(page, "Cases").startswith(f"{count(where=['@duration>14d'])} of")

    press(page, "Filter")
    choose(page, "What", "One activity, later followed by another")
    choose(page, "Activity", "Check credit")
    choose(page, "Later followed by", "Ship goods")
    press(page, "Keep these")
    follows = [("Check credit", "Ship goods")]
    assert figure(page, "Cases").startswith(f"{count(where=['@duration>14d'], follows=follows)} of")

    press(page, "Edit: Duration > 2 weeks")
    page.keyboard.press("Escape")
    assert (focused(page), value.is_visible()) == ("Edit: Duration > 2 weeks", False)
    for chip, then in (("Duration > 2 weeks", "Check credit, later Ship goods"), (chips(page)[1], "Replay")):
        page.get_by_role("button", name=f"Remove: {chip}").press("Enter")
        settle(page)
        assert focused(page).endswith(then)

    for expected in (["Check credit, later Ship goods"], ["Duration > 2 weeks", "Check credit, later Ship goods"]):
        back(page)
        assert chips(page) == expected
    reload(page)
    for expected in (["Duration > 2 weeks"], [dragged], []):
        back(page)
        assert chips(page) == expected


def test_a_key_on_a_closed_list_opens_it_and_chooses_nothing(explore):
    page = explore(ORDERS, address="#view={}")
    node(page, "Check credit").click()
    later = page.get_by_role("combobox", name="Later followed by")
    for key in ("ArrowDown", "S"):
        later.press(key)
        settle(page)
        assert (chips(page), later.evaluate("list => list.matches(':open')")) == ([], True)
        later.blur()
