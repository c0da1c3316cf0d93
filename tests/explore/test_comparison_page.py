"""A comparison in the explorer."""

import pmviz
from tests.support import EXAMPLES


def test_a_comparison_opens_with_its_sides_and_their_figures(explore, tmp_path):
    compared = pmviz.extract_node(pmviz.compare(EXAMPLES / "orders.csv", split="Channel=Web"), "Pick goods")
    pmviz.write(compared, tmp_path / "compared.json")
    page = explore(tmp_path / "compared.json")
    web = compared.fields["sides"][0]["cases"]
    assert f"{web} cases whose Channel is “Web”" in page.get_by_role("group", name="Legend").text_content()
    page.locator(".node.only-first").first.hover()
    page.get_by_text(f"of {web} cases (").locator("visible=true").first.wait_for()
