"""The page uses its elements again, and leaves out what is not in sight. Nothing of an older view may show."""

from itertools import product

import pytest

from tests.explore.browsing import WHOLE, address, choose, click_edge, press, reload, settle, slide
from tests.generated import as_csv, fine_traces

_ROWS = """rows => rows.map((row) => ({
    id: row.id, label: row.ariaLabel, selected: row.ariaSelected, classes: [...row.classList].sort(),
    top: row.offsetTop, text: row.textContent, bar: getComputedStyle(row.querySelector(".count")).backgroundImage,
    steps: [...row.querySelectorAll(".chip, .hit")].map((each) =>
        [each.dataset.step, each.getBoundingClientRect().left, getComputedStyle(each).backgroundColor]),
})).sort((a, b) => a.top - b.top)"""


def seen(page):
    page.mouse.move(0, 0)
    page.evaluate("new Promise((go) => requestAnimationFrame(() => setTimeout(go)))")
    return {
        "rows": page.locator(".row").evaluate_all(_ROWS),
        "keys": page.locator(".keys button").evaluate_all("all => all.map(key => [key.textContent, key.disabled])"),
        "legend": page.locator(".key-strip > svg").evaluate_all("all => all.map(entry => entry.outerHTML)"),
        "figures": page.locator(".figures").text_content(),
    }


@pytest.fixture
def log(tmp_path):
    def written(traces):
        (tmp_path / "log.csv").write_bytes(as_csv(traces))
        return tmp_path / "log.csv"

    return written


def test_a_view_looks_the_same_after_others_as_when_it_is_opened(explore, log):
    page = explore(log(fine_traces()), address=WHOLE)
    first = seen(page)
    click_edge(page, "Payment", "Payment")
    page.get_by_label("Only these").uncheck()
    press(page, "Clear")
    press(page, "Time")
    for order, stop in (("Frequent", 60), ("Clustered", 75)):
        press(page, order)
        slide(page, "Activities", stop)
        page.keyboard.press("Escape")
        changed = seen(page)
        assert [changed[part] != first[part] for part in ("rows", "keys", "legend")] == [True] * 3
        reload(page)
        assert seen(page) == changed

    # Each entry of the legend fills its box, also when it comes back.
    spare_widths = "all => all.map(box => box.clientWidth - box.firstChild.getBoundingClientRect().width)"
    for measure in ("Frequency", "Time"):
        press(page, measure)
    spare = page.locator(".key-strip > svg").evaluate_all(spare_widths)
    assert len(spare) > 5
    assert all(0 <= width <= 4 for width in spare)


def test_a_long_row_fills_what_is_in_sight_and_scrolls_to_its_end(explore, log):
    page = explore(log([["a", "b"] * 60 + ["z"]]), address=WHOLE)
    rows, chips = page.locator(".rows"), page.locator("#row-1 .chip")

    def is_filled():
        seen(page)
        return chips.last.bounding_box()["x"] > page.viewport_size["width"]

    assert is_filled()
    page.set_viewport_size({"width": 2400, "height": 900})
    assert is_filled()
    rows.evaluate("rows => rows.scrollTo(rows.scrollWidth, 0)")
    assert not is_filled()
    assert "".join(chips.all_text_contents()) == "AB" * 60 + "Z"


def test_a_list_that_gets_shorter_is_never_blank(explore, log):
    page = explore(log([*product("abc", repeat=5), "xy", "xya"]), address=WHOLE)
    page.locator(".rows").evaluate("rows => rows.scrollTo(0, 4000)")
    assert len(seen(page)["rows"]) > 20
    count_after_click = """edge => {
        edge.dispatchEvent(new PointerEvent("click", { bubbles: true }));
        return document.querySelectorAll(".row").length;
    }"""
    assert page.locator(".canvas").get_by_label("x → y", exact=True).evaluate(count_after_click) == 2
    settle(page)


def test_what_was_closed_opens_on_the_present_view(explore, log):
    page = explore(log(["abc", "abc", "adc"]), address=WHOLE)
    press(page, "Bottlenecks", "tab")
    press(page, "Variants", "tab")
    press(page, "Settings")
    choose(page, "Extract", "d")
    choose(page, "Extract", "b")
    press(page, "Settings")
    press(page, "Undo")
    press(page, "Settings")
    assert page.locator(".panel .tag").all_text_contents() == ["d"]
    press(page, "Overview", "tab")  # from there to the waits, nothing is drawn anew
    press(page, "Bottlenecks", "tab")
    waits = page.get_by_role("group", name="Waits").locator("visible=true").locator(".ranked > span")
    assert sorted(waits.all_text_contents()) == ["a → b", "b → c"]  # No case goes from a to c directly.


def test_the_address_takes_the_last_of_many_quick_changes_unless_another_is_entered(explore, log):
    page = explore(log(["abc", "abc", "adc"]), address="#tab=waits&view={}")
    address(page)
    page.evaluate("""() => {
        const replace = history.replaceState.bind(history);
        window.written = [];
        history.replaceState = (...given) => (written.push(given[2]), replace(...given));
        for (const tab of document.querySelectorAll("[role=tab]")) if (tab.textContent !== "Variants") tab.click();
    }""")
    assert "#tab=cases&" in address(page)
    assert len(page.evaluate("written")) == 1
    # Unlike setting the hash, this does not tell the page. So it is as in the moment before the page hears of it.
    page.evaluate("""() => {
        document.querySelector("[role=tab]").click();
        history.pushState(null, "", "#tab=cases");
    }""")
    assert address(page).endswith("#tab=cases")
