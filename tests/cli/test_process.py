"""What only a real process has: standard streams that are closed, full or redirected, and signals."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import ROOT, pmviz
from tests.warm_program import REAL_PMVIZ

LOG = b"case,activity,timestamp\n1,a,2024-01-15 09:00\n1,b,2024-01-15 10:00\n"
GRAPH = json.dumps({"nodes": [{"id": str(number)} for number in range(99)], "edges": []}).encode()
PMVIZ = [sys.executable, "-m", "pmviz"]


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "log.csv").write_bytes(LOG)
    (tmp_path / "graph.json").write_bytes(GRAPH)

    def run(line):
        env = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.run(["bash", "-c", REAL_PMVIZ + line], cwd=tmp_path, env=env, capture_output=True)

    return run


@pytest.mark.parametrize(
    "line",
    [
        "pmviz cases -o log.csv < log.csv",
        "pmviz cases log.csv >> log.csv",
        "pmviz cases log.csv -o /dev/fd/3 3>> log.csv",
        "pmviz layout graph.json >> graph.json",
    ],
)
def test_a_redirection_does_not_hide_that_the_output_is_the_input(line, shell, tmp_path):
    result = shell(line)
    assert (result.returncode, b"written over this input" in result.stderr) == (2, True)
    assert ((tmp_path / "log.csv").read_bytes(), (tmp_path / "graph.json").read_bytes()) == (LOG, GRAPH)


def test_a_document_from_standard_input_is_rewritten_in_place(shell, tmp_path):
    assert shell("pmviz layer -o graph.json < graph.json").returncode == 0
    assert (tmp_path / "graph.json").read_bytes() == pmviz("layer", stdin=GRAPH).stdout


def test_dev_stdout_appends_where_the_shell_does(shell, tmp_path):
    shell("echo earlier > all; pmviz layer graph.json -o /dev/stdout >> all")
    assert (tmp_path / "all").read_bytes() == b"earlier\n" + pmviz("layer", stdin=GRAPH).stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ulimit -f 1; PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 pmviz layer graph.json > cut", "File too large"),
        ("pmviz layer graph.json > /dev/full", "No space left on device"),
        ("pmviz --help > /dev/full", "No space left on device"),
        ("pmviz --version >&-", "it is not open for writing"),
        ("pmviz metrics graph.json >&-", "it is not open for writing"),
    ],
)
def test_output_that_cannot_be_written_is_an_error(line, cause, shell):
    result = shell(line)
    assert (result.returncode, result.stderr.decode()) == (
        1,
        f"pmviz: error: standard output: cannot write it: {cause}\n",
    )


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_messages_that_cannot_be_shown_change_no_output(redirection, shell):
    result = shell(f"pmviz layer graph.json --verbose {redirection}")
    assert (result.returncode, result.stdout) == (0, pmviz("layer", stdin=GRAPH).stdout)


def test_a_command_that_names_its_files_needs_no_standard_stream(shell, tmp_path):
    assert shell("pmviz cases log.csv -o cases.csv <&- >&- 2>&-").returncode == 0
    assert (tmp_path / "cases.csv").read_bytes() == pmviz("cases", stdin=LOG).stdout


def test_a_pipe_that_does_not_block_gets_all_of_the_output():
    graph = json.dumps({"nodes": [{"id": "a", "filler": "x" * 5_000_000}], "edges": []}).encode()
    result = subprocess.run(
        [*PMVIZ, "import"], input=graph, capture_output=True, cwd=ROOT, preexec_fn=lambda: os.set_blocking(1, False)
    )
    assert result.stdout == pmviz("import", stdin=graph).stdout


def _children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


@pytest.mark.parametrize("stop", [signal.SIGHUP, signal.SIGTERM])
def test_a_signal_leaves_no_temporary_folder_and_no_solver(stop, tmp_path):
    # The exact order of these two layers takes the solver minutes.
    pairs = sorted({(f"a{i % 19}", f"b{i * i % 23}") for i in range(90)})
    (edges := tmp_path / "edges.csv").write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [*PMVIZ, "order", edges, "--method", "ilp"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    ) as process:
        while not (any(scratch.glob("*/problem.mps")) and (solvers := _children(process))):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.05)
        time.sleep(0.1)  # The child is there a moment before its parent knows of it.
        process.send_signal(stop)
        assert (process.wait(), b"Traceback" in process.stderr.read()) == (128 + stop, False)
    assert os.listdir(scratch) == []
    assert not os.path.exists(f"/proc/{solvers[0]}")


def test_a_hang_up_is_ignored_under_nohup():
    with subprocess.Popen(
        ["nohup", *PMVIZ, "import"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT
    ) as process:
        # This is more than a pipe holds, so the program is reading when the write returns.
        process.stdin.write(GRAPH + b" " * 200_000)
        process.send_signal(signal.SIGHUP)
        assert process.communicate()[0] == pmviz("import", stdin=GRAPH).stdout
