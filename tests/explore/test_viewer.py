"""The viewer that the explorer and the saved page share: its search, its camera, its focus and its timeline."""

import json
from functools import cache

import pytest

import pmviz
from tests.explore.browsing import click_edge, focused, labels, node, press, search, settle, slide
from tests.generated import as_csv
from tests.support import EXAMPLES
from tests.views.pictures import scene_of

_IS_ON_TOP = """part => {
    const { left, top, right, bottom } = part.getBoundingClientRect();
    const corners = [left + 2, right - 2].flatMap(x => [top + 2, bottom - 2].map(y => document.elementFromPoint(x, y)));
    return corners.every(found => found?.closest(".canvas"));
}"""
_NAME_SIZE = "text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a"


def is_in_plain_sight(part):
    """Whether the part is within the map, with nothing over it."""
    return part.evaluate(_IS_ON_TOP)


def name_size(part):
    return part.locator("text").first.evaluate(_NAME_SIZE)


def found(page, text):
    page.get_by_role("searchbox", name="Search").fill(text)
    settle(page)
    options = page.locator("#found").get_by_role("option")
    return options.evaluate_all(
        "all => all.map(one => [...one.querySelectorAll(':not(.chip)')].map(part => part.textContent))"
    )


def details(page):
    return page.get_by_role("complementary", name="Details")


@pytest.fixture
def saved_page(page, tmp_path):
    def opened(document, **options):
        (tmp_path / "page.html").write_bytes(pmviz.render(document, format="html", **options))
        page.goto((tmp_path / "page.html").as_uri())
        return page

    return opened


@cache
def stages():
    """A chain of twelve groups, each of four tasks. It is far too long for one screen."""
    rows = ["id,label,group,status,predecessors"]
    for i in range(48):
        rows.append(
            f"job{i},Task {i} of the long chain,Stage {i // 4},{'failed' * (i == 30)},{f'job{i - 1}' * (i > 0)}"
        )
    return pmviz.layout("\n".join(rows).encode())


@cache
def library():
    xml = (EXAMPLES / "library.bpmn").read_text()
    text = "&lt;p&gt;Mind the &lt;b&gt;gap&lt;/b&gt; &amp;lt;here&amp;gt;.&lt;/p&gt;&lt;p&gt;Use the ladder.&lt;/p&gt;"
    xml = xml.replace('the book"/>', f'the book"><documentation textFormat="text/html">{text}</documentation></task>')
    xml = xml.replace('<userTask id="ask"', '<task id="ask"')
    return pmviz.layout(xml.replace('"Archive">', '"Archive"><documentation>In the cellar</documentation>').encode())


def test_a_scene_says_what_is_out_of_view_and_why():
    def absent(document):
        return {each["name"]: each for each in scene_of(document)["out_of_view"]}

    bakery = EXAMPLES / "bakery.csv"
    assert absent(pmviz.layout(bakery)) == absent(pmviz.extract_node(bakery, "Beat butter")) == {}
    folded = pmviz.group(bakery, fold=["Croissants", "Croissants / Lamination"])
    butter = absent(folded)["Beat butter"]
    assert (butter["causes"], butter["shown_as"], butter["state"]) == (["fold"], "Croissants", "done")
    assert butter["unfold"] == ["Croissants / Lamination", "Croissants"]
    assert absent(folded)["Lamination"]["unfold"] == ["Croissants"]
    traced = absent(pmviz.trace(folded, "Shape loaves"))
    assert traced["Beat butter"]["causes"] == ["fold", "trace"]
    assert traced["Fill shelves"]["where"] == "outside the trace"
    orders = absent(pmviz.filter(EXAMPLES / "shop-log.json", object_types=["order"]))
    assert orders and all(each["object_types"] and "order" not in each["object_types"] for each in orders.values())


def test_the_saved_page_says_where_a_folded_task_is(saved_page):
    page = saved_page(pmviz.group(stages(), fold=["Stage 7"]))
    assert found(page, "failed") == [["Stage 7", "failed"], ["Task 30 of the long chain", "failed, folded in Stage 7"]]
    assert labels(page, ".node.found") == ["Stage 7"]
    search(page, "JOB29")
    assert "It is folded in Stage 7." in details(page).text_content()
    assert is_in_plain_sight(node(page, "Stage 7"))


def test_the_saved_page_says_that_an_activity_is_filtered_out(saved_page):
    page = saved_page(pmviz.filter(as_csv([["Open", "Close"]] * 9 + [["Open", "Révise", "Close"]]), min_frequency=2))
    assert found(page, "revise") == [["Révise", "hidden by the filter"]]
    assert found(page, "no such") == []


def test_the_rest_of_what_was_found_opens(saved_page):
    page = saved_page(stages())
    assert found(page, "task")[10:] == [["and 38 more"]]
    page.get_by_role("option", name="and 38 more").click()
    assert page.locator("#found").get_by_role("option").count() == 48
    page.get_by_role("option", name="Task 47").click()
    assert focused(page) == "Task 47 of the long chain"


def test_the_rest_of_a_variants_cases_opens(saved_page):
    page = saved_page(pmviz.discover(as_csv([["a", "b"]] * 509), case_ids=True))
    page.locator("#row-1").click()
    press(page, "and 9 more")
    assert len(page.locator(".cases").text_content().split(", ")) == 509


def test_lanes_ids_and_documentation_are_found_and_shown(saved_page):
    page = saved_page(library())
    assert found(page, "look_up")[0] == ["Look up the shelf mark", "user task"]
    search(page, "archive")
    assert page.locator(".outlines .chosen").count() == 1
    assert details(page).locator(".documentation").text_content() == "In the cellar"
    details(page).get_by_role("button", name="Fetch the book").click()
    assert details(page).locator(".documentation").text_content() == "Mind the gap <here>.\nUse the ladder."
    assert [name for name, _ in found(page, "ladder")] == ["Ask for the book", "Fetch the book"]
    flow = next(edge["bpmn"]["id"] for edge in library().edges if edge.get("label"))
    search(page, flow)
    assert details(page).locator("dd").last.text_content() == flow


def test_the_details_never_cover_what_was_found_or_clicked(saved_page):
    page = saved_page(pmviz.layout(EXAMPLES / "bicycle.csv", direction="LR"))
    places = "all => all.map(one => [one.getBoundingClientRect().x, one.ariaLabel])"
    by_x = [name for _, name in sorted(page.locator(".node").evaluate_all(places))]
    for width in (1440, 1024):
        page.set_viewport_size({"width": width, "height": 500})
        for name in by_x[::-4]:
            search(page, name)
            assert is_in_plain_sight(node(page, name)), name
    page.keyboard.press("Escape")
    page.keyboard.press("0")
    last = node(page, by_x[-1])
    before = last.locator("text").first.bounding_box()
    last.click()
    assert is_in_plain_sight(last) and last.locator("text").first.bounding_box() == before


def test_the_camera_stays_with_a_group_that_folds_or_unfolds(explore, tmp_path):
    (tmp_path / "stages.json").write_text(json.dumps(stages().fields))
    page = explore(tmp_path / "stages.json")
    search(page, "Task 37")
    page.keyboard.press("Escape")
    press(page, "Fold Stage 9")
    assert is_in_plain_sight(node(page, "Stage 9")) and focused(page) == "Stage 9"
    press(page, "Stage 9")
    first = node(page, "Task 36 of the long chain")
    assert is_in_plain_sight(first) and name_size(first) >= 11
    press(page, "Undo")
    assert is_in_plain_sight(node(page, "Stage 9"))


def test_a_search_reveals_what_is_folded_or_outside_the_trace(explore):
    page = explore(EXAMPLES / "bakery.csv", address="#view={}")
    press(page, "Fold Lamination")
    press(page, "Fold Croissants")
    search(page, "shape loaves")
    press(page, "Trace back")
    search(page, "beat butter")
    assert details(page).locator("h2").text_content() == focused(page) == "Beat butter"
    assert is_in_plain_sight(node(page, "Beat butter"))


def test_no_control_is_cut_off_in_a_small_window(explore, page):
    page.set_viewport_size({"width": 1024, "height": 768})
    explore(EXAMPLES / "orders.csv")
    press(page, "Settings")
    slide(page, "Activities", 40)
    slide(page, "Paths", 10)
    page.locator(".node.activity").first.click()
    press(page, "Trace forward")
    slide(page, "Paths", 10)
    parts = page.locator(":is(.top, .toolbar, .tabs, .detail-bar) :is(button, input, select, dt, dd, p):visible")
    cut_off = """parts => parts.filter(part => {
        const { left, top, right, bottom } = part.getBoundingClientRect();
        const bar = part.closest(".top, .toolbar, .tabs, .detail-bar").getBoundingClientRect();
        const ends = [left + 3, right - 3].map(x => document.elementFromPoint(x, (top + bottom) / 2));
        const sticksOut = right > bar.right || bottom > bar.bottom || part.scrollHeight > part.clientHeight + 2;
        return sticksOut || !ends.every(end => part.contains(end));
    }).map(part => part.ariaLabel ?? part.textContent)"""
    assert parts.count() > 30 and parts.evaluate_all(cut_off) == []
    for button, opened in (("Filter", ".filter-form"), ("Findings", ".findings")):
        press(page, button)
        box = page.locator(opened).bounding_box()
        assert 0 <= box["x"] <= 1024 - box["width"] and box["y"] + box["height"] <= 768


def test_a_comparison_opens_with_names_that_can_be_read(explore, page):
    page.set_viewport_size({"width": 1024, "height": 768})
    explore(EXAMPLES / "orders.csv")
    press(page, "Compare", "tab")
    page.locator(".values").get_by_role("checkbox").first.check()
    press(page, "Compare with the rest")
    assert name_size(page.locator(".comparison .node.activity").first) >= 11


def test_the_focus_is_never_lost(saved_page):
    page = saved_page(pmviz.layout(EXAMPLES / "claims.csv"))
    page.keyboard.type("/pay claim\n")
    assert focused(page) == "Pay claim"
    page.keyboard.type("/check")
    page.keyboard.press("Escape")
    assert focused(page) == "Pay claim"
    details(page).locator(".neighbour").first.press("Enter")
    assert details(page).locator(".neighbour:focus").count() == 1
    page.keyboard.press("Escape")
    assert focused(page) == "Pay claim"
    page.keyboard.press("d")
    assert focused(page) == "Pay claim"
    page.get_by_role("button", name="Clear").press("Enter")
    assert page.locator(".timeline :focus").count() == 1


def test_the_camera_follows_tab_and_not_a_focus_that_is_given_back(saved_page):
    page = saved_page(stages())
    search(page, "Task 20")
    page.keyboard.press("Escape")
    for _ in range(20):
        page.keyboard.press("ArrowDown")
    page.keyboard.press("/")
    page.keyboard.press("Escape")
    assert focused(page) == "Task 20 of the long chain" and not is_in_plain_sight(node(page, focused(page)))
    page.keyboard.press("Tab")
    assert is_in_plain_sight(node(page, "Task 21 of the long chain"))


@pytest.mark.parametrize("only_these", [True, False])
def test_the_timeline_is_never_left_blank(saved_page, only_these):
    short = [["a", *["b"] * (i % 8), *["c"] * (i // 8)] for i in range(48)]
    page = saved_page(as_csv([*short, *short, ["a"] * 70 + ["far", "c"]]))
    in_sight = """parts => parts.some(part => {
        const { x, y, width, height } = part.getBoundingClientRect();
        return document.elementFromPoint(x + width / 2, y + height / 2)?.closest(".steps");
    })"""
    click_edge(page, "far", "c")
    page.get_by_label("Only these").set_checked(only_these)
    assert page.locator(".hit").evaluate_all(in_sight)
    page.get_by_label("Narrow").check()
    assert page.locator(".hit").evaluate_all(in_sight)
    page.get_by_label("Narrow").uncheck()
    press(page, "Clear")
    assert page.locator(".rows").evaluate("rows => rows.scrollLeft") == 0
    assert page.locator(".row .chip").evaluate_all(in_sight)


def test_the_saved_page_is_dark_where_the_system_is(saved_page, page):
    def theme_under(scheme):
        page.emulate_media(color_scheme=scheme)
        page.evaluate("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))")
        return page.locator("html").get_attribute("data-theme")

    page.emulate_media(color_scheme="dark")
    saved_page(library())
    assert [theme_under("dark"), theme_under("light")] == ["dark", "light"]
    press(page, "Light or dark")
    assert [theme_under("dark"), theme_under("light")] == ["dark", "dark"]
    saved_page(library(), theme="dark")
    assert theme_under("light") == "dark"
