"""How the page opens on each kind of input, and what it does with a view that loses something."""

import json
from collections import Counter

import pytest

import pmviz
from pmviz.explore.loading import Loader
from pmviz.explore.notices import without_shell_advice
from tests import support
from tests.explore.browsing import (
    WHOLE,
    check_pipeline,
    choose,
    click_edge,
    edge_labels,
    figure,
    labels,
    node,
    pipeline,
    press,
    settle,
)
from tests.generated import as_csv, as_xes, process_traces

_NAME_SIZES = """names => names.map(name => {
    const text = name.querySelector("text");
    return parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
})"""


def is_in_sight(part, frame):
    inner, outer = part.bounding_box(), frame.bounding_box()
    return all(
        outer[at] - 1 <= inner[at] and inner[at] + inner[size] <= outer[at] + outer[size] + 1
        for at, size in (("x", "width"), ("y", "height"))
    )


def test_a_map_opens_whole_with_names_that_can_be_read(explore, tmp_path):
    (path := tmp_path / "My log, v1.2.xes").write_bytes(as_xes(process_traces(1, activities=20, noise=0.2)))
    page = explore(path)
    assert page.locator("h1").text_content() == "My log, v1.2"
    assert min(page.locator(".node.activity").evaluate_all(_NAME_SIZES)) >= 11
    assert is_in_sight(page.locator(".canvas .edges"), page.locator(".canvas"))
    assert not page.get_by_label("Minimap").is_visible()
    assert not is_in_sight(page.get_by_label("Zoom in"), page.locator(".canvas"))
    assert page.locator(".advised").count() == 0
    assert "of the flow is hidden" in page.locator(".hidden-flow").text_content()
    assert page.locator(".figures dt").all_text_contents() == [
        "Cases",
        "Events",
        "Variants",
        "Period",
        "Median duration",
    ]
    press(page, "Pipeline and figures")
    assert page.locator("[data-metric]:visible").count() == 6
    check_pipeline(page, tmp_path)


def test_a_large_workflow_opens_on_its_start_with_a_minimap(explore, tmp_path):
    rows = ["id,label,predecessors,status", "0,Begin,,failed"]
    rows += (f"{i},Operation number {i},{max(i - 9, 0)},{'Errored' if i == 170 else ''}" for i in range(1, 181))
    (tmp_path / "work.csv").write_text("\n".join(rows))
    page = explore(tmp_path / "work.csv")
    canvas, minimap = page.locator(".canvas"), page.get_by_label("Minimap")
    assert 11 <= min(page.locator(".node").evaluate_all(_NAME_SIZES)) < 11.1
    assert is_in_sight(node(page, "Begin"), canvas)
    minimap.click(position={"x": minimap.bounding_box()["width"] / 2, "y": minimap.bounding_box()["height"] - 4})
    assert not is_in_sight(node(page, "Begin"), canvas)
    page.get_by_role("searchbox").fill("failed")
    assert labels(page, ".node.found") == ["Begin", "Operation number 170"]


def test_unclear_columns_are_assigned_on_the_page(explore, tmp_path):
    rows = [f"{'PQR'[i % 3]},{'xy'[i % 2]},{'uvwt'[i % 4]},0{1 + i // 3}/02/2024" for i in range(24)]
    (tmp_path / "odd.csv").write_text("\n".join(["foo,bar,baz,when", *rows]))
    assert b"--case" in support.pmviz("discover", tmp_path / "odd.csv", expect=1).stderr
    page = explore(tmp_path / "odd.csv")
    assert page.locator("tbody tr").first.text_content() == rows[0].replace(",", "")
    assert "--" not in page.locator("dialog").text_content()
    for column, role in (("foo", "Attribute"), ("bar", "Case id"), ("baz", "Activity"), ("when", "Time or start")):
        choose(page, f"Role of {column}", role)
    page.get_by_label("Dates are").select_option("dmy")
    page.get_by_role("button", name="Read the log").click()
    page.locator(".canvas .node").first.wait_for()
    settle(page)
    assert (figure(page, "Cases"), figure(page, "Period")) == ("2", "1 Feb 2024 to 8 Feb 2024")
    assert "--case bar --activity baz --time when --date-order dmy" in pipeline(page)
    check_pipeline(page, tmp_path)


def test_the_order_of_dates_is_asked_and_never_guessed(explore, tmp_path):
    rows = [f"{case},{step},0{case}/0{month}/2024" for case in (1, 2) for step, month in (("a", 3), ("b", 6))]
    (tmp_path / "log.csv").write_text("\n".join(["case,activity,time", *rows]))
    page = explore(tmp_path / "log.csv")
    order = page.get_by_label("Dates are")
    press(page, "Read the log")
    assert (order.input_value(), order.evaluate("list => list.validity.valueMissing")) == ("", True)
    assert "more than one way" in page.locator("dialog").text_content()
    order.select_option("dmy")
    page.get_by_role("button", name="Read the log").click()
    assert figure(page, "Median duration") == "92 d"


@pytest.mark.parametrize(
    ("header", "given", "names"),
    [
        (["Step,Ticket,Began,Ended"], {"case": ["Ticket"]}, ["Step", "Ticket", "Began", "Ended"]),
        ([], {"case": ["2"], "activity": ["1"], "time": ["3"], "end": ["4"]}, ["1", "2", "3", "4"]),
    ],
)
def test_the_form_has_the_roles_that_were_given_or_guessed(tmp_path, header, given, names):
    rows = [f"{'abc'[i % 3]},T{i // 3},2024-02-1{i} 10:00,2024-02-1{i} 11:00" for i in range(9)]
    (tmp_path / "log.csv").write_text("\n".join([*header, *rows]))
    form = Loader(str(tmp_path / "log.csv"), given).columns()
    assert (form["names"], form["rows"][0]) == (names, rows[0].split(","))
    assert [form["roles"][role] for role in ("activity", "case", "time", "end")] == [[name] for name in names]


def test_an_object_centric_log_has_counts_a_map_and_cases(explore, tmp_path):
    path = support.EXAMPLES / "shop-log.json"
    page = explore(path)
    orders = pmviz.discover(path, object_types=["order"])
    step = orders.nodes[1]
    events = Counter(event["type"] for event in json.loads(path.read_text())["events"])
    assert figure(page, "Events") == f"{events.total():,}"
    page.locator(".canvas").get_by_role("button", name=step["id"], exact=True).click()
    facts = page.locator(".details .facts").text_content()
    assert f"frequency{events[step['id']]}" in facts
    assert f"order{step['cases']} of {orders.fields['summary']['cases']} objects" in facts
    press(page, "Map")
    assert page.locator(".node.place").count() == 0
    check_pipeline(page, tmp_path)
    # Several types take the same step, and each has a wait of its own.
    for wait in page.locator(".top-waits .ranked").all():
        wait.hover()
        [edge] = page.locator(".edge.lit").all()
        assert wait.text_content().startswith(
            f"{edge.get_attribute('aria-label')} {edge.get_attribute('data-object-type')}"
        )
    press(page, "order")
    assert figure(page, "Cases") == str(orders.fields["summary"]["cases"])
    assert "--object-type order" in pipeline(page)
    press(page, "Net")
    assert page.locator(".node.place").count() > 0


def test_fitting_is_advised_once_names_are_too_small(explore, tmp_path):
    (tmp_path / "long.csv").write_bytes(as_csv([[f"step {i}" for i in range(20)]]))
    page = explore(tmp_path / "long.csv", address="#view={}")
    page.locator(".advised").click()
    settle(page)
    assert min(page.locator(".node.activity").evaluate_all(_NAME_SIZES)) >= 11
    assert (page.locator(".advised").count(), page.get_by_label("Minimap").is_visible()) == (0, False)


@pytest.mark.own_window
def test_a_notice_lies_beside_the_map_and_goes(explore):
    page = explore(support.EXAMPLES / "orders.csv")
    page.clock.install()
    page.reload()
    settle(page)
    notice, canvas = page.locator(".notice .message"), page.locator(".canvas").bounding_box()
    assert notice.bounding_box()["y"] >= canvas["y"] + canvas["height"]
    text = notice.text_content()
    page.clock.fast_forward(20_000)
    assert notice.count() == 0
    assert text in page.locator(".notes").text_content()


def test_advice_on_a_flag_stays_only_if_the_page_has_no_control_for_it():
    assert without_shell_advice("too dense to read; try `pmviz filter --paths 10`") == "too dense to read"
    assert without_shell_advice("no times\nName one with --time.") == "no times"
    assert without_shell_advice(kept := "left out 3; `discover --lifecycle all` keeps them") == kept


def test_a_selected_edge_that_goes_is_deselected_with_a_word(explore, tmp_path):
    page = explore(support.EXAMPLES / "claims.csv", address=WHOLE)
    click_edge(page, "Register claim", "Check policy")
    node(page, "Check policy").click()
    press(page, "Extract")
    assert "Register claim → Check policy is no longer in view" in page.locator(".notice").text_content()
    rows = pmviz.extract_node(support.EXAMPLES / "claims.csv", "Check policy").fields["view"]["rows"]
    assert page.locator(".timeline h2").text_content().startswith(f"{len(rows)} variants")
    assert page.locator("#row-1").is_visible()
    check_pipeline(page, tmp_path)


def test_the_rows_scroll_to_a_selected_step_whose_tooltip_has_its_own_count(explore, tmp_path):
    name = "An activity whose name is much too long for one line of the legend"
    (tmp_path / "long.csv").write_bytes(as_csv([["a"] * n + [name, "c"] for n in (1, 1, 40, 70)]))
    page = explore(tmp_path / "long.csv", address=WHOLE)
    assert page.locator(".keys span").evaluate_all("all => all.every(name => name.scrollWidth <= name.clientWidth + 1)")
    page.locator("#row-1 .chip").first.hover()
    assert page.get_by_role("tooltip").text_content() == "afrequency112cases4this variant2 cases (50.0%)"
    click_edge(page, name, "c")
    assert [is_in_sight(hit, page.locator(".rows")) for hit in page.locator(".hit").all()] == [True] * 3


def test_the_self_contained_page_switches_the_measure(page, tmp_path):
    document = pmviz.layout(support.EXAMPLES / "orders.csv")
    (tmp_path / "page.html").write_bytes(pmviz.render(document, format="html"))
    page.goto((tmp_path / "page.html").as_uri())
    press(page, "Time")
    for measure, text in (("median", "Median wait"), ("max", "Longest wait")):
        choose(page, "Figure", text)
        expected = edge_labels(pmviz.render(document, measure=measure))
        assert sorted(filter(None, page.locator(".edge-label").all_text_contents())) == expected != []
    press(page, "Bottlenecks", "tab")
    page.locator(".ranked").first.hover()
    longest = max(document.edges, key=lambda edge: edge.get("waiting", {}).get("max", 0))
    assert labels(page, ".edge.lit") == [f"{longest['source']} → {longest['target']}"]
