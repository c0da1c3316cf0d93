from tests.explore.support import run_pipeline
from tests.support import EXAMPLES


def test_a_status_change_arrives_and_a_bad_file_leaves_the_last_good_state(explore, tmp_path):
    table = tmp_path / "now.csv"
    table.write_text("id,status\n40,running\n90,failed\n")
    page = explore(EXAMPLES / "bicycle.csv", status=table)
    ready, stale = page.locator(".canvas .node[data-status=ready]"), page.locator(".live.out-of-date")
    assert ready.count() == 1

    table.write_text("id,status\n40,done\n90,failed\n")
    ready.nth(2).wait_for()
    assert run_pipeline(page.locator(".pipeline pre").text_content(), tmp_path).count(b'data-status="ready"') == 3

    for spoil in (lambda: table.write_text("id,status\n40,run"), table.unlink):
        spoil()
        stale.wait_for()
        assert "Stale since" in stale.text_content()
        assert ready.count() == 3
        table.write_text("id,status\n40,done\n90,failed\n")
        stale.wait_for(state="detached")
