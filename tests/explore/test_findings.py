"""The findings of `pmviz report`, in the explorer."""

import json
from datetime import datetime, timedelta

import pytest

import pmviz
from tests.explore.browsing import chips, figure, pipeline, press, saved

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def slow_rework():
    """Every third case is checked twice and takes far longer. A quarter of the cases have no check."""
    rows = ["case,activity,time,desk"]
    for case in range(240):
        time = datetime(2024, 1, 1) + timedelta(days=case)
        for activity in ["Open", *["Check"] * (0 if case % 4 == 1 else 1 if case % 3 else 2), "Close"]:
            time += timedelta(hours=(1 if case % 3 else 20) + case % 5 + 50 * (activity == "Close"))
            rows.append(f"{case},{activity},{time},{'ab'[case % 7 == 0]}")
    return "\n".join(rows)


def test_each_finding_opens_its_view_and_save_writes_the_report(explore, tmp_path):
    (log := tmp_path / "log.csv").write_text(slow_rework())
    page = explore(log, where=["desk=a"])
    expected = json.loads(pmviz.report(str(log), where=["desk=a"], format="json"))["findings"]
    by_kind = {each["kind"]: each for each in expected}
    press(page, "Findings")
    assert page.locator(".findings > button").all_text_contents() == [each["title"] for each in expected]

    press(page, by_kind["rework"]["title"])
    assert page.locator(".details h2").text_content() == by_kind["rework"]["title"]
    assert chips(page) == ["desk is a", "With Check: More than once against Once"]
    assert page.locator(".sides > div").first.text_content() == f"More than once{by_kind['rework']['cases']} cases"
    assert saved(page, "Report as a web page") == pmviz.report(str(log), where=["desk=a"])

    press(page, "Findings")
    press(page, by_kind["bottleneck"]["title"])
    assert (chips(page), "--measure total" in pipeline(page)) == (["desk is a"], True)
    assert page.locator(".ranked:visible > span").first.text_content().endswith(by_kind["bottleneck"]["activity"])
    press(page, "Remove: desk is a")
    assert (page.locator(".details").is_hidden(), figure(page, "Cases")) == (True, "240")
