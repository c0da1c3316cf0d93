"""The six everyday questions, asked in a browser. The commands give the answers to expect."""

import csv
import json
import re
from collections import Counter
from datetime import datetime
from pathlib import Path

import pmviz
from pmviz.document.sides import share_text
from pmviz.text.figures import duration_text, long_duration_text
from tests import support
from tests.explore.browsing import (
    WHOLE,
    address,
    check_pipeline,
    chips,
    choose,
    click_edge,
    drag_over,
    figure,
    labels,
    node,
    pipeline,
    press,
    reload,
    saved,
    search,
    settle,
)
from tests.explore.support import HTML

ORDERS = support.EXAMPLES / "orders.csv"
EVENTS = list(csv.DictReader(ORDERS.read_text().splitlines()))
CREDIT, SHIP = "Check credit", "Ship goods"


def check_cases(page, **conditions):
    """The top and the map are those of `discover` with these conditions."""
    expected = pmviz.discover(ORDERS, **conditions)
    summary = expected.fields["summary"]
    assert figure(page, "Cases") == f"{summary['cases']:,} of {expected.fields['conditions']['of_cases']:,}"
    assert figure(page, "Events") == f"{summary['events']:,}"
    assert figure(page, "Variants") == str(len(expected.fields["variants"]))
    assert figure(page, "Median duration") == duration_text(summary["duration"]["median"])
    drawn = page.locator(".edge-label").all_text_contents()
    assert sorted(drawn) == sorted(edge["label"] for edge in expected.edges)


def offer(page, label):
    button = page.locator(".offer", has_text=label)
    cases = int(button.locator(".soft").text_content().replace(",", ""))
    button.click()
    settle(page)
    assert figure(page, "Cases").startswith(f"{cases:,} of")


def test_where_is_the_bottleneck(explore, tmp_path):
    page = explore(ORDERS, address=WHOLE)
    press(page, "Time")
    fills = page.locator(".node.activity > rect").evaluate_all("all => all.map(box => box.getAttribute('fill'))")
    assert len(set(fills)) == 1
    press(page, "Bottlenecks", "tab")
    waits = page.get_by_role("group", name="Waits").get_by_role("button")

    def check(document, measure):
        direct = (edge | {"waiting": None} | edge.get("direct_steps", edge) for edge in document.edges)
        edges = sorted((e for e in direct if e["waiting"]), key=lambda edge: -edge["waiting"][measure])
        assert waits.locator("strong").all_text_contents() == [long_duration_text(e["waiting"][measure]) for e in edges]
        waits.nth(1).hover()
        assert labels(page, ".edge.lit") == [f"{edges[1]['source']} → {edges[1]['target']}"]

    check(pmviz.discover(ORDERS), "total")
    press(page, "Median")
    node(page, CREDIT).click()
    press(page, "Extract")
    check(pmviz.extract_node(pmviz.discover(ORDERS, case_times=True), CREDIT), "median")
    assert "–" not in page.locator(".canvas").text_content()
    check_pipeline(page, tmp_path)


def test_a_wait_is_ranked_though_its_activity_is_hidden_and_a_click_shows_it(explore, tmp_path):
    rows = [f"{case},{step},2024-01-0{day}" for case in range(4) for day, step in enumerate("ab", 1)]
    rows += ["0,rare,2024-03-02", "1,rare,2024-03-02", "2,rarer,2024-01-03"]
    (tmp_path / "log.csv").write_text("\n".join(["case,activity,time", *rows]))
    page = explore(tmp_path / "log.csv", address='#view={"filter":{"activities":50}}')
    waits = page.get_by_role("group", name="Waits").get_by_role("button")
    assert waits.all_text_contents() == [
        "b → rare120 dhidden, 2 times",
        "a → b4 d4 times",
        "b → rarer1 dhidden, 1 time",
    ]
    waits.first.click()
    settle(page)
    assert (labels(page, ".node.activity"), labels(page, ".edge.lit")) == (["a", "b", "rare"], ["b → rare"])
    node(page, "rare").click()
    press(page, "Extract")
    assert waits.all_text_contents() == ["a → b4 d4 times", "b → rarer1 dhidden, 1 time"]


def test_how_long_does_a_case_take(explore, tmp_path):
    page = explore(ORDERS, address="#view={}")
    durations = pmviz.discover(ORDERS).fields["summary"]["duration"]
    expected = [duration_text(durations[name]) for name in ("median", "mean", "min", "max")]
    assert page.locator(".tiles dd").all_text_contents() == expected
    where = []
    for chart, bars in (("Durations", (4, 12)), ("Cases over time", (9, 3))):
        dragged = drag_over(page, chart, *bars)
        assert figure(page, "Cases").startswith(f"{dragged} of")
        where = re.findall("--where '(.*?)'", pipeline(page).splitlines()[-1])
        check_cases(page, where=where)
    assert [text.partition("=")[0].partition("<")[0] for text in where] == [
        "@duration>",
        "@duration",
        "@start>",
        "@start",
    ]
    check_pipeline(page, tmp_path)
    durations, starts = chips(page)
    assert re.fullmatch(r"Duration ≥ \d+ \w+, < \d+ \w+", durations)
    press(page, "Reset: Durations")
    check_cases(page, where=where[2:])
    press(page, f"Remove: {starts}")
    assert chips(page) == []


def test_the_time_between_two_activities(explore):
    page = explore(ORDERS, address="#view={}")
    node(page, CREDIT).click()
    node(page, SHIP).click(modifiers=["Shift"])
    press(page, "Time between them")
    name = f"@time({CREDIT}->{SHIP})"
    figures = [f"{each}({name})" for each in ("median", "mean", "min", "max")]
    [row] = pmviz.cases(ORDERS, figure=figures, where=[f"{name}>=0s"])
    tiles = page.locator(".tiles:visible").nth(1).locator("dd")
    assert tiles.all_text_contents() == [duration_text(row[each]) for each in figures]
    dragged = drag_over(page, "Time between", 2, 9)
    assert figure(page, "Cases").startswith(f"{dragged} of")
    check_cases(page, where=re.findall("--where '(.*?)'", pipeline(page).splitlines()[-1]))
    reload(page)
    press(page, f"Edit: {chips(page)[0]}")
    assert [page.get_by_label(end, exact=True).input_value() for end in ("From", "To")] == [CREDIT, SHIP]
    page.keyboard.press("Escape")
    press(page, "Reset: Time between")
    choose(page, "To the activity", "Receive order")
    assert page.locator(".between-caption").text_content() == f"None of these cases has Receive order after {CREDIT}."


def test_which_cases_skip_a_step(explore, tmp_path):
    page = explore(ORDERS, address=WHOLE)
    node(page, CREDIT).click()
    offer(page, "Without it")
    check_cases(page, where=[f"@activity!={CREDIT}"])
    assert node(page, CREDIT).count() == 0
    press(page, f"Remove: Without {CREDIT}")

    node(page, CREDIT).click()
    shipped = len(pmviz.cases(ORDERS, follows=[(CREDIT, SHIP)]))
    choose(page, "Later followed by", f"{SHIP} ({shipped})")
    check_cases(page, follows=[(CREDIT, SHIP)])
    press(page, "Undo")

    last = pmviz.cases(ORDERS, by="@last")[-1]["@last"]
    node(page, last).click()
    offer(page, "Ending here")
    check_cases(page, where=[f"@last={last}"])
    press(page, "Undo")

    click_edge(page, "Receive order", CREDIT)
    offer(page, "With it")
    check_cases(page, where=[f"@step=Receive order->{CREDIT}"])
    assert chips(page) == [f"With Receive order → {CREDIT}"]
    check_pipeline(page, tmp_path)


def test_what_differs(explore, tmp_path):
    page = explore(ORDERS, address="#tab=compare&view={}")
    for by, column in (("Month of the start", "month"), ("Region", "Region")):
        choose(page, "Compare by", by)
        groups = pmviz.cases(ORDERS, by=column)
        listed = page.locator("label.value").all_text_contents()
        assert listed == [f"{row[column]}{row['cases']}{duration_text(row['median'])}" for row in groups]
    first, second = (row[column] for row in groups[:2])
    for value in (first, second):
        page.get_by_role("checkbox", name=value).check()
    press(page, "Compare these two")

    flags = ["--where", f"Region={first}|{second}", "--split", f"Region={first}"]
    table = json.loads(support.pmviz("compare", ORDERS, *flags, "--format", "json").stdout)
    assert page.locator(".sides > div").all_text_contents() == [
        f"{value}{side['cases']} cases" for value, side in zip((first, second), table["sides"], strict=True)
    ]
    shares = page.get_by_role("group", name="Differences").locator("span[title]").all_text_contents()
    assert shares == [share_text(row[side]) for row in table["differences"] for side in ("first_share", "second_share")]
    press(page, "Time")
    choose(page, "Figure", "Median wait")
    assert "–" not in page.locator(".canvas").text_content()
    assert pipeline(page).splitlines()[-1].startswith("pmviz compare")
    check_pipeline(page, tmp_path)
    press(page, "End the comparison")
    assert chips(page) == []

    # A choice that leaves no case is refused, and unticked.
    boxes = page.locator("label.value input").all()
    for box in boxes:
        box.check()
    press(page, "Without")
    assert "No case would be left" in page.locator(".notice").text_content()
    assert (chips(page), [box.is_checked() for box in boxes]) == ([], [False] * len(boxes))


def test_who_does_this_step(explore, tmp_path):
    page = explore(ORDERS)
    node(page, CREDIT).click()
    offer(page, "With it")
    node(page, "Receive order").click()
    settle(page)
    checked = {event["Order ID"] for event in EVENTS if event["Activity"] == CREDIT}
    events = [event for event in EVENTS if event["Order ID"] in checked]
    who = Counter(event["Resource"] for event in events if event["Activity"] == "Receive order")
    cells = page.locator(".performer > span:not(.soft)").all_text_contents()
    assert cells == [str(cell) for row in sorted(who.items(), key=lambda row: (-row[1], row[0])) for cell in row]

    press(page, "Draw the map by Resource")
    if page.get_by_role("button", name="Show all").is_enabled():
        press(page, "Show all")
    expected = Counter(event["Resource"] for event in events)
    assert sorted(page.locator(".node.activity").all_text_contents()) == sorted(f"{r}{n}" for r, n in expected.items())
    check_pipeline(page, tmp_path)


def test_show_me_a_case(explore):
    page = explore(ORDERS, address="#view={}")
    search(page, "case o1140")
    events = [event for event in EVENTS if event["Order ID"] == "O1140"]
    assert page.locator(".details h2").text_content() == "Case O1140"
    assert page.locator(".event").all_text_contents() == [f"{e['Activity']}{e['Timestamp']}:00" for e in events]
    assert labels(page, ".node.lit") == sorted({"Start", "End", *(event["Activity"] for event in events)})

    press(page, "Cases", "tab")
    with page.expect_download() as download:
        press(page, "Save as CSV")
    assert Path(download.value.path()).read_bytes() == support.pmviz("cases", ORDERS, "--format", "csv").stdout
    press(page, "Duration")
    longest = sorted(pmviz.cases(ORDERS), key=lambda case: -case["duration"])
    ids = page.locator(".case-list td:first-child")
    page.locator(".case-pane .scroller").evaluate("list => list.scrollTo(0, list.scrollHeight)")
    ids.nth(100).wait_for(state="attached")
    assert ids.all_text_contents()[:150] == [case["id"] for case in longest[:150]]
    ids.first.click()
    reload(page)
    assert page.locator(".details h2").text_content() == f"Case {longest[0]['id']}"
    assert page.locator(".details p strong").text_content() == duration_text(longest[0]["duration"])


def test_the_flags_become_chips_and_the_address_holds_the_view(explore, tmp_path):
    page = explore(ORDERS, where=["Channel=Web"], follows=[("Receive order", SHIP)])
    assert chips(page) == ["Channel is Web", f"Receive order, later {SHIP}"]
    press(page, "Remove: Channel is Web")
    press(page, "Filter")
    choose(page, "What", "Amount")
    page.get_by_label("Value", exact=True).fill("200")
    press(page, "Keep these")
    press(page, "Time")
    press(page, "Bottlenecks", "tab")
    bookmark, before = address(page), (pipeline(page), chips(page), figure(page, "Cases"))
    assert "--where 'Amount>200' --follows" in before[0]
    page.goto("about:blank")
    page.goto(bookmark)
    settle(page)
    assert (pipeline(page), chips(page), figure(page, "Cases")) == before
    assert page.get_by_role("tab", selected=True).text_content() == "Bottlenecks"
    check_pipeline(page, tmp_path)


def test_attribute_names_and_values_that_hold_html_stay_text(explore, tmp_path):
    name, other = f"{HTML} a=b", "x|y"
    with open(tmp_path / "log.csv", "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["case", "activity", "timestamp", "Resource", name])
        for case, value in enumerate([HTML, HTML, other, "x", "y"]):
            writer.writerows([f"{HTML}{case}", step, f"2024-03-0{i + 1}", value, value] for i, step in enumerate("ABC"))
    page = explore(tmp_path / "log.csv")
    node(page, "A").click()
    settle(page)
    assert page.locator(".performer > span").first.text_content() == HTML
    search(page, f"{HTML}1")
    assert page.locator(".details h2").text_content() == f"Case {HTML}1"
    assert page.locator(".details .facts").text_content().endswith(name + HTML)
    press(page, "Cases", "tab")
    assert page.locator(".case-list td").first.text_content() == f"{HTML}0"
    page.keyboard.press("Escape")
    press(page, "Compare", "tab")
    choose(page, "Compare by", name)
    for value in (HTML, other):
        page.get_by_role("checkbox", name=value).check()
    press(page, "Compare these two")
    choose(page, "Draw by", "Resource")
    assert chips(page) == [f"{name} {HTML} against {name} {other}"]
    assert (figure(page, "Cases"), labels(page, ".node.activity")) == ("3 of 5", [HTML, other])
    assert page.locator("img, b").count() == 0
    check_pipeline(page, tmp_path)


def test_a_long_id_is_whole_and_all_performers_can_be_listed(explore, tmp_path):
    ids = [f"purchase-order-europe-west-2024-{case:06}-north" for case in range(14)]
    rows = (f"{id},{step},2024-01-0{i + 1},Clerk {n}" for n, id in enumerate(ids) for i, step in enumerate("AB"))
    (tmp_path / "log.csv").write_text("\n".join(["case,activity,time,resource", *rows]))
    page = explore(tmp_path / "log.csv", address="#tab=cases")
    is_whole = "id => id.scrollWidth <= id.clientWidth && id.offsetWidth <= id.parentElement.clientWidth"
    assert page.get_by_role("button", name=ids[3]).evaluate(is_whole)
    node(page, "A").click()
    press(page, "and 9 more")
    assert page.locator(".performer").count() == 14


def test_a_document_says_which_questions_need_the_log(explore, tmp_path):
    pmviz.write(pmviz.discover(ORDERS), tmp_path / "orders.json")
    page = explore(tmp_path / "orders.json")
    for tab in ("Overview", "Compare", "Cases"):
        press(page, tab, "tab")
        assert "Open the event log" in page.locator(".pane:visible").text_content()
    node(page, CREDIT).click()
    press(page, "Replay")
    assert "Open the event log" in page.locator(".details").text_content()
    assert "Open the event log" in page.locator(".notice").text_content()
    assert json.loads(saved(page, "Document"))["summary"]["cases"] == int(figure(page, "Cases"))


def test_replay_has_a_dot_for_each_case_under_way(explore):
    page = explore(ORDERS, address="#view={}")
    press(page, "Replay")
    scrubber, dots = page.get_by_role("slider", name="Time"), page.locator(".dots")
    # Those who ask for less motion get none until they press Play.
    assert page.get_by_role("button", name="Play", exact=True).is_visible()
    cases = [[datetime.fromisoformat(case[name]) for name in ("start", "end")] for case in pmviz.cases(ORDERS)]
    first, last = min(start for start, _ in cases), max(end for _, end in cases)
    entry = 0.004 * (last - first)  # for which a case is shown to come from the start, and to go to the end
    for stop in (2500, 6100):
        scrubber.fill(str(stop))
        now = first + (last - first) * stop / 10_000
        assert int(dots.get_attribute("data-cases")) == sum(a - entry <= now < b + entry for a, b in cases) > 0
        assert f"{now.day} {now:%b}" in page.locator(".replay time").text_content()
    page.emulate_media(reduced_motion="no-preference")
    press(page, "Play")
    page.wait_for_function("() => document.querySelector('.scrubber input').value > 6110")
    press(page, "End the replay")
    assert dots.count() == 0


def test_no_queue_builds_at_the_start(explore, tmp_path):
    rows = ["slow,a,2024-01-01", "slow,b,2024-01-03", *(f"{case},a,2024-01-02 00:05" for case in range(3))]
    (tmp_path / "log.csv").write_text("\n".join(["case,activity,time", *rows]))
    page = explore(tmp_path / "log.csv")
    press(page, "Replay")
    page.get_by_role("slider", name="Time").fill("5000")
    assert page.locator(".dots").get_attribute("data-cases") == "4"
    assert page.locator(".queue").text_content() == "Longest queue: a → b, 1 case"


def test_replay_says_when_it_plays_a_sample(explore, monkeypatch):
    monkeypatch.setattr("pmviz.cases.replay._MOST_STEPS", len(EVENTS) // 2 + 1)
    page = explore(ORDERS)
    press(page, "Replay")
    cases = int(figure(page, "Cases"))
    assert f"a sample: {cases // 2} of {cases} cases" in page.locator(".replay").text_content()
