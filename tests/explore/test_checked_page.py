"""A checked model in the explorer and in the self-contained page."""

import pytest

import pmviz
from tests.support import EXAMPLES


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("is_served", [True, False])
def test_the_page_lists_deviations_and_alignments(page, explore, tmp_path, is_served):
    checked = pmviz.check(EXAMPLES / "refunds.csv", against=EXAMPLES / "refunds.bpmn")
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
