"""When the server does not answer, the page never passes off an old answer as a new one."""

from tests.explore.browsing import figure, node, press, settle, wait_until_open
from tests.explore.support import run_pipeline, serving
from tests.support import EXAMPLES


def test_a_failed_request_takes_the_old_answer_away_and_can_be_tried_again(explore, faults):
    page = explore(EXAMPLES / "orders.csv", address="#view={}")
    tiles, rows = page.locator(".tiles dd"), page.locator(".case-list tbody tr")

    def fail_once(route):
        page.route(f"**{route}", lambda request: request.abort(), times=1)

    fail_once("/node")
    node(page, "Check credit").click()
    press(page, "Try again")
    fail_once("/charts")
    page.locator(".offer", has_text="Without it").click()
    settle(page)
    assert (tiles.count(), "does not answer" in page.get_by_role("alert").text_content()) == (0, True)
    press(page, "Try again")
    assert tiles.first.text_content() == figure(page, "Median duration")

    for tab, route, lines in (("Cases", "/cases", rows), ("Compare", "/values", page.locator("label.value"))):
        fail_once(route)
        press(page, tab, "tab")
        assert (lines.count(), page.get_by_role("alert").count()) == (0, 1)
        press(page, "Overview", "tab")
        press(page, tab, "tab")
        assert lines.count() > 0
    assert [fault for fault in faults if "ERR_FAILED" not in fault] == []
    faults.clear()


def test_statuses_are_live_or_said_to_be_stale_even_after_a_restart(page, faults, tmp_path, monkeypatch):
    # A server in a thread would go on answering over a connection that is kept open.
    monkeypatch.setattr("pmviz.explore.server._Handler.protocol_version", "HTTP/1.0")
    table, done = tmp_path / "now.csv", "id,status\n40,done\n90,failed\n"
    running = done.replace("done", "running")
    ready, stale = page.locator(".canvas .node[data-status=ready]"), page.locator(".live.out-of-date")
    table.write_text(running)
    with serving(EXAMPLES / "bicycle.csv", table) as server:
        page.goto(server.address)
        wait_until_open(page)
        page.evaluate("(wait => { setTimeout = (go, ms) => wait(go, ms / 10) })(setTimeout)")  # It asks more often.
        assert ready.count() == 1
        table.write_text(done)
        ready.nth(2).wait_for()
        assert run_pipeline(page.locator(".pipeline pre").text_content(), tmp_path).count(b'data-status="ready"') == 3
        for spoil in (lambda: table.write_text("id,status\n40,run"), table.unlink):
            spoil()
            stale.wait_for()
            assert "Stale since" in stale.text_content()
            assert ready.count() == 3
            table.write_text(done)
            stale.wait_for(state="detached")
    stale.wait_for()

    # The new server's first drawing is lost on the way.
    table.write_text(running)
    page.route("**/draw", lambda request: request.abort(), times=1)
    with serving(EXAMPLES / "bicycle.csv", table, server.server_address[1]):
        stale.wait_for(state="detached")
        assert (page.locator(".live").text_content(), ready.count()) == ("Live", 1)
        page.goto("about:blank")
    assert [fault for fault in faults if "net::ERR" not in fault] == []
    faults.clear()
