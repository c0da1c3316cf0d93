"""A checked model in the explorer and in the self-contained page."""

import pytest

import pmviz
from pmviz.explore.deviations import deviation_conditions
from tests.explore.browsing import back, check_pipeline, chips, figure, labels, press, settle
from tests.generated import as_csv
from tests.support import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore")
LOG, MODEL = EXAMPLES / "refunds.csv", str(EXAMPLES / "refunds.bpmn")


@pytest.mark.parametrize("is_served", [True, False])
def test_the_page_lists_deviations_and_alignments(page, explore, tmp_path, is_served):
    checked = pmviz.check(LOG, against=MODEL)
    if is_served:
        pmviz.write(checked, tmp_path / "checked.json")
        explore(tmp_path / "checked.json")
    else:
        (tmp_path / "checked.html").write_bytes(pmviz.render(checked, format="html"))
        page.goto((tmp_path / "checked.html").as_uri())
    page.get_by_role("heading", name="74% of the cases fit the model").wait_for()
    lines = page.get_by_role("group", name="Deviations").get_by_role("button")
    assert lines.first.text_content() == "Approve refund is skipped44 casesmedian 1.4 d"
    lines.first.click()
    assert lines.first.get_attribute("aria-pressed") == "true"
    page.locator(".deviation.skipped", has_text="15").click()
    assert "15 times in 15 cases" in page.get_by_role("complementary", name="Details").text_content()
    page.get_by_role("tab", name="Alignments").click()
    assert page.locator(".alignment .skipped").first.text_content() == "− Approve refund"


def test_a_click_on_a_deviation_shows_the_cases_that_it_counts(explore, tmp_path):
    page = explore(LOG, against=MODEL)
    lines = page.get_by_role("group", name="Deviations").get_by_role("button")
    for line, text, cases in ((0, "Approve refund is skipped", 44), (3, "Approve refund is out of order", 8)):
        if line:
            back(page)
        lines.nth(line).click()
        settle(page)
        assert (chips(page), figure(page, "Cases")) == ([text], f"{cases} of 300")
        assert page.locator(".case-list tbody tr:visible").count() == cases
    check_pipeline(page, tmp_path)
    page.locator(".case-list td").first.click()
    assert page.locator(".details .facts").text_content().endswith("skippedApprove refundextraApprove refund")
    assert "Pay refund" in labels(page, ".node.lit")
    press(page, "Map")
    assert (figure(page, "Cases"), "Approve refund" in labels(page, ".node.activity")) == ("8 of 300", True)


def test_each_ranked_deviation_has_conditions_that_keep_just_its_cases():
    model = pmviz.discover(as_csv(["abcde"]))
    log = as_csv(["abcde", "acde", "acdeb", "acdebb", "abbcde", "abbcde", "abdec", "abde", "abcdee"])
    checked = pmviz.check(log, against=model).fields
    all_conditions = []
    for line in checked["conformance"]["ranking"]:
        all_conditions += (where := deviation_conditions(line["kind"], line["activity"], checked["variants"]))
        assert len(pmviz.cases(log, against=model, where=where)) == line["cases"]
    assert any(text.startswith("@variant!=") for text in all_conditions)
