"""The command, and what its server answers and refuses."""

import json
import signal
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from pmviz.explore.memo import Memo
from pmviz.explore.notices import Messages
from pmviz.messages import listening, warn
from tests.explore.support import serving
from tests.support import EXAMPLES, pmviz

REQUEST = {"view": {}, "anchor": {}, "layout": {}, "picture": {}}


@pytest.fixture(scope="module")
def server():
    with serving(EXAMPLES / "claims.csv") as server:
        yield server


def fetch(address, path, body=None, **headers):
    with closing(HTTPConnection(urlsplit(address).netloc)) as connection:
        content = None if body is None else json.dumps(body).encode()
        connection.request("POST" if content else "GET", path, content, {"Content-Type": "application/json"} | headers)
        response = connection.getresponse()
        return response.status, response.read()


def draw(server, **changes):
    return json.loads(fetch(server.address, "/draw", {"request": REQUEST | changes})[1])


def test_it_listens_on_loopback(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"
    assert fetch(server.address, "/", Host="localhost:9000", Origin="http://localhost:9000")[0] == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(server, headers):
    assert fetch(server.address, "/", **headers)[0] == 403
    assert fetch(server.address, "/open", {}, **headers)[0] == 403


@pytest.mark.parametrize("path", ["/server.py", "/../server.py", "/shared/../html.py", "/%2e%2e/server.py", "/open"])
def test_it_serves_no_file_but_its_own(server, path):
    assert fetch(server.address, path)[0] == 404


def test_a_malformed_request_is_refused(server):
    assert fetch(server.address, "/draw", {"request": 1})[0] == 400
    assert fetch(server.address, "/open", {}, **{"Content-Type": "text/plain"})[0] == 415


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"view": {"extract": ["Pay clam"]}}, "'Pay claim'"),
        ({"layout": {"like": "old.json"}}, "no setting 'like'"),
        ({"layout": {"node_gap": "wide"}}, "--node-gap is 'wide'"),
        ({"layout": {"alpha": 2}}, "from 0 to 1"),
    ],
)
def test_errors_are_answers(server, changes, cause):
    assert cause in draw(server, **changes)["error"]


def test_a_warning_comes_again_with_a_kept_result():
    runs, memo = [], Memo(1)
    for _ in range(2):
        with listening(messages := Messages()):
            memo.get(b"key", lambda: runs.append(warn("careful")))
        assert messages.said == [{"level": "warning", "text": "careful"}]
    assert len(runs) == 1


def test_a_selection_alone_needs_no_new_scene(server):
    body = {"request": REQUEST | {"view": {"select": {"variants": [2]}}}, "have": draw(server)["key"]}
    answer = json.loads(fetch(server.address, "/draw", body)[1])
    assert "scene" not in answer
    assert "--variant 2" in answer["pipeline"]


def test_the_command_reads_a_pipe_and_stops_at_an_interrupt():
    command = [sys.executable, "-m", "pmviz", "explore", "--no-browser"]
    with (
        open(EXAMPLES / "claims.csv") as log,
        subprocess.Popen(
            command,
            stdin=log,
            stdout=subprocess.PIPE,
            text=True,
            # A test run in the background inherits an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
    ):
        try:
            opening = json.loads(fetch(process.stdout.readline().strip(), "/open", {})[1])
        finally:
            process.send_signal(signal.SIGINT)
    assert opening["input"]["piped"]
    assert process.returncode == 0


def test_a_port_in_use_is_an_error(server):
    result = pmviz("explore", EXAMPLES / "claims.csv", "--no-browser", "--port", server.server_address[1], expect=1)
    assert b"cannot listen on port" in result.stderr
