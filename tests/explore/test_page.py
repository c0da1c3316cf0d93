"""Both pages, in a real browser."""

import json

import pytest

from pmviz.document.json_text import to_json
from tests.explore.browsing import (
    WHOLE,
    between_activities,
    check_pipeline,
    choose,
    click_edge,
    labels,
    node,
    pipeline,
    press,
    reload,
    saved,
    settle,
    slide,
)
from tests.explore.support import DASHED, HTML, QUOTED, awkward_log
from tests.generated import as_csv, map_with_both_bypasses, with_floating
from tests.support import EXAMPLES, pmviz
from tests.traces import holding, leading_to, steps, traces_of, without

SFC, PENALTY, NOTIFY = "Send for Credit Collection", "Add penalty", "Insert Fine Notification"
CLAIMS = EXAMPLES / "claims.csv"


@pytest.fixture
def whole(explore):
    """Opens the whole map, with the timeline and the settings."""

    def opened(path):
        page = explore(path, address=WHOLE)
        page.keyboard.type("s0")  # These open the settings, and fit the map.
        return page

    return opened


def traces(path):
    return traces_of(json.loads(path.read_bytes()))


def arrows(pairs):
    return sorted(f"{source} → {target}" for source, target in pairs)


def size(chosen):
    return f"{len(chosen)} variants, {chosen.total():,} cases"


def test_hovering_a_row_lights_its_path_and_only_the_rows_in_sight_are_in_the_page(whole, fines):
    page = whole(fines)
    rank = list(traces(fines)).index(("Create Fine", "Payment")) + 1
    page.locator(f"#row-{rank}").hover()
    assert labels(page, ".edge.lit") == ["Create Fine → Payment", "Payment → End", "Start → Create Fine"]
    assert float(node(page, SFC).evaluate("node => getComputedStyle(node).opacity")) < 0.2
    page.locator("h1").hover()
    assert labels(page, ".lit") == []
    node(page, "Payment").hover()
    payments = sum(trace.count("Payment") for trace in traces(fines).elements())
    assert f"{payments:,}" in page.get_by_role("tooltip").text_content()
    page.get_by_role("listbox", name="Timeline").press("End")
    assert page.locator(f"#row-{len(traces(fines))}").is_visible()
    assert page.locator(".row").count() < 50


def test_extraction(whole, fines):
    page = whole(fines)
    node(page, PENALTY).click()
    press(page, "Extract")
    every, rest = steps(traces(fines)), without(traces(fines), PENALTY)
    assert between_activities(page) == arrows(steps(rest))
    assert page.locator(".timeline h2").text_content().startswith(f"{len(rest)} variants")
    assert labels(page, ".edge.bypass") == arrows(steps(rest).keys() - every.keys()) != []
    page.locator(".extracted-node").hover()
    old_counts = set(page.locator(".old-edge text").all_text_contents())
    assert {f"{every[NOTIFY, PENALTY]:,}", f"{every[PENALTY, SFC]:,}"} <= old_counts
    press(page, "Put back")
    assert between_activities(page) == arrows(every)

    node(page, PENALTY).click()
    node(page, "Payment").click(modifiers=["Shift"])
    press(page, "Extract")
    assert labels(page, ".extracted-node") == [PENALTY, "Payment"]


def test_an_activity_that_was_set_aside_can_be_put_back(explore, tmp_path):
    traces = with_floating([[f"Step {i}" for i in range(7)]] * 100, ["Call", "Note"])
    (tmp_path / "simple.json").write_bytes(pmviz("filter", "--simplify", stdin=as_csv(traces)).stdout)
    page = explore(tmp_path / "simple.json")
    page.get_by_role("button", name="Call", exact=True).click()
    press(page, "Put back")
    assert labels(page, ".extracted-node") == ["Note"]


def test_edge_selection(whole, fines, tmp_path):
    page = whole(fines)
    summary = page.locator(".selection strong")
    click_edge(page, "Payment", "Payment")
    assert summary.text_content() == size(holding(traces(fines), [("Payment", "Payment")], any))
    assert page.locator(".row:has(.hit)").count() == page.locator(".row").count() > 0
    press(page, "Clear")
    click_edge(page, "Payment", PENALTY)
    click_edge(page, PENALTY, "Payment")
    both_ways = [("Payment", PENALTY), (PENALTY, "Payment")]
    assert summary.text_content() == size(holding(traces(fines), both_ways, any))
    press(page, "All edges")
    assert summary.text_content() == size(holding(traces(fines), both_ways, all))
    check_pipeline(page, tmp_path)


def test_trace_back_and_extract(whole, fines, tmp_path):
    page = whole(fines)
    node(page, SFC).click()
    press(page, "Trace back")
    assert between_activities(page) == arrows(steps(leading_to(traces(fines), SFC, 1)))
    assert page.locator("#row-1 .count").text_content() == f"{steps(traces(fines))[PENALTY, SFC]:,}"
    choose(page, "Extract", PENALTY)
    shown = steps(leading_to(without(traces(fines), PENALTY), SFC, 1))
    assert labels(page, ".edge.bypass") == arrows(shown.keys() - steps(traces(fines)).keys()) != []
    assert f"{NOTIFY} → {SFC}" in labels(page, ".edge.bypass")
    assert page.locator("#row-1 .chip").all_text_contents() == ["IFN", "SFC"]
    check_pipeline(page, tmp_path)


def test_trace_deeper_and_light_a_row(whole, fines, tmp_path):
    page = whole(fines)
    choose(page, "Trace from", SFC)
    slide(page, "Depth", 2)
    sequences = leading_to(traces(fines), SFC, 3)
    assert between_activities(page) == arrows(steps(sequences))
    assert page.locator(".timeline h2").text_content().startswith(f"{len(sequences)} sequences")
    page.locator(".row", has_text="PAPAPASFC").click()
    assert labels(page, ".edge.lit") == ["Payment → Payment", f"Payment → {SFC}"]
    check_pipeline(page, tmp_path)
    press(page, "Forward")
    assert f"{SFC} → End" in labels(page, ".edge")
    assert "--variant" not in pipeline(page)


def test_filters_undo_and_reload(whole, tmp_path):
    page = whole(CLAIMS)
    every = labels(page, ".edge")
    slide(page, "Variants", 2)
    filtered = labels(page, ".edge")
    assert page.locator(".row").count() == 3
    assert set(filtered) < set(every)
    press(page, "Undo")
    assert labels(page, ".edge") == every
    page.keyboard.press("Control+Shift+Z")
    for name in ("Circular", "Clustered", "Light or dark", "Lay out afresh"):
        press(page, name)
    reload(page)
    assert labels(page, ".edge") == filtered
    assert page.locator("html").get_attribute("data-theme") == "dark"
    assert "--variants 3 | pmviz layout --preset circular |" in pipeline(page)
    check_pipeline(page, tmp_path)


def test_keyboard_search_pan_zoom_and_glide(whole):
    page = whole(CLAIMS)
    page.emulate_media(reduced_motion="no-preference")
    box = node(page, "Pay claim").bounding_box
    page.keyboard.press("0")
    fitted = box()
    page.keyboard.press("+")
    assert box()["width"] > 1.2 * fitted["width"]
    page.keyboard.press("0")
    page.mouse.move(300, 130)
    page.mouse.down()
    page.mouse.move(360, 130, steps=3)
    page.mouse.up()
    assert round(box()["x"] - fitted["x"]) == 60

    page.get_by_role("listbox", name="Timeline").press("ArrowDown")
    assert "Pay claim" in labels(page, ".node.lit")
    page.evaluate(
        """() => {
            const animate = Element.prototype.animate;
            Element.prototype.animate = function (frames, timing) {
                if (frames[0].transform) this.classList.add("glided");
                return animate.call(this, frames, timing);
            };
        }"""
    )
    page.keyboard.type("/check\nx")
    settle(page)
    assert labels(page, ".extracted-node") == ["Check policy"]
    assert "Register claim" in labels(page, ".glided")


def test_the_settings_of_a_net(explore, tmp_path):
    page = explore(EXAMPLES / "shop-net.json")
    first, second, *_ = page.locator(".type span").all_text_contents()
    choose(page, "Direction", "↑ Up")
    for name, stop in (("Node gap", 30), ("Transition size", 30), ("Label padding", 12), ("Curvature", 10)):
        slide(page, name, stop)
    for flags in ("--direction BT", "--transition-size 144", "--label-padding 16", "--curvature 0.5"):
        assert flags in pipeline(page)
    page.get_by_label(f"Colour of {first}").fill("#123456")
    press(page, f"Move {first} later")
    assert page.locator('.edge path[stroke="#123456"]').count() > 0
    page.get_by_role("checkbox", name=second).uncheck()
    settle(page)
    assert page.locator(f'.node[data-object-type="{second}"]').count() == 0
    check_pipeline(page, tmp_path)

    press(page, "Pipeline and figures")
    figures = json.loads(pmviz("metrics", "--format", "json", stdin=saved(page, "Document")).stdout)
    assert page.locator("[data-metric]").count() == 6
    assert page.locator("[data-metric=edge_length]").text_content() == f"{int(figures['edge_length'] + 0.5):,}"
    assert saved(page, "PNG").startswith(b"\x89PNG")
    assert saved(page, "PDF").startswith(b"%PDF")


def test_every_other_option_has_a_plain_control_and_an_error_leaves_the_last_drawing(whole, tmp_path):
    page = whole(CLAIMS)
    page.get_by_text("More options").click()
    page.get_by_text("Methods").click()
    every = labels(page, ".edge")
    page.get_by_label("Keep layers").check()
    settle(page)
    page.get_by_label("Patience").fill("9")
    page.keyboard.press("Enter")
    settle(page)
    assert "--keep-layers --patience 9" in pipeline(page)
    assert labels(page, ".edge") == every
    check_pipeline(page, tmp_path)

    page.get_by_text("First and last").click()
    choose(page, "Nodes that come first", "Register claim")
    before = pipeline(page)
    choose(page, "Nodes that come last", "Register claim")
    assert "Register claim" in page.locator(".notice .error").text_content()
    assert pipeline(page) == before
    assert page.locator(".panel .tag").count() == 1


def check_html_stays_text(page):
    node(page, HTML).click()
    assert page.locator(".details h2").text_content().endswith(HTML)
    page.locator("#row-2 .chip").nth(1).hover()
    assert page.locator(".tooltip strong").text_content() == HTML
    page.get_by_role("searchbox").fill("img")
    assert page.locator("#found").text_content().endswith(HTML)
    page.keyboard.press("Escape")
    assert page.locator("img, b").count() == 0


def test_a_label_that_holds_html(whole, tmp_path):
    page = whole(awkward_log(tmp_path / "log.csv"))
    check_html_stays_text(page)
    choose(page, "Extract", DASHED)
    choose(page, "Trace from", HTML)
    check_pipeline(page, tmp_path)


def test_the_self_contained_page(page, tmp_path):
    document = json.loads(pmviz("discover", awkward_log(tmp_path / "log.csv"), "--case-ids").stdout) | {"name": HTML}
    selected = pmviz("select", "--edge", QUOTED, QUOTED, stdin=json.dumps(document).encode()).stdout
    pmviz("render", "-o", tmp_path / "page.html", stdin=selected)
    page.goto((tmp_path / "page.html").as_uri())
    assert page.title() == f"{HTML} · pmviz"
    assert page.locator(".selection strong").text_content() == "1 variant, 1 case"
    press(page, "Clear")
    check_html_stays_text(page)

    click_edge(page, "Open", HTML)
    press(page, "Cases")
    assert page.locator(".cases").text_content() == "c3, c4"
    press(page, "Clustered")
    press(page, "Light or dark")
    assert labels(page, ".edge.picked") == [f"Open → {HTML}"]
    page.locator("#row-2").hover()
    assert labels(page, ".node.lit") == sorted(["Start", "Open", HTML, DASHED, "Close", "End"])


def test_a_filters_bypass_is_dotted_and_lights_up_like_any_edge(explore, tmp_path):
    (tmp_path / "map.json").write_bytes(to_json(map_with_both_bypasses()))
    page = explore(tmp_path / "map.json")
    assert (labels(page, ".edge.of-hidden"), labels(page, ".edge.of-extracted")) == (["a → e"], ["b → e"])
    assert page.locator(".legend-entry", has_text="bypass of what is hidden").is_visible()
    line = page.locator(".edge.of-hidden > path").first
    paint = "line => [getComputedStyle(line).stroke, getComputedStyle(line).strokeDasharray]"
    color, dots = line.evaluate(paint)
    page.locator("#row-2").hover()
    lit_color, lit_dots = line.evaluate(paint)
    assert lit_color != color and lit_dots == dots != "none"
