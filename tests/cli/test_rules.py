"""The rules that every command follows."""

import gzip
import json
import os
import subprocess
import sys

import pytest

from pmviz.cli.main import COMMANDS
from pmviz.document.stages import STAGES
from pmviz.formats.files import write_whole
from tests.once import public_drawing
from tests.support import EXAMPLES, ROOT, pmviz, pmviz_process

CLAIMS = EXAMPLES / "claims.csv"
SMALL = b'{"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}'
NAMES = [name for names in COMMANDS.values() for name in names]


def test_the_five_commands_give_the_bytes_of_layout_in_any_environment():
    data = CLAIMS.read_bytes()
    for seed, stage in enumerate(STAGES):
        data = pmviz(stage, stdin=data, env={"PYTHONHASHSEED": str(seed), "LC_ALL": "C", "TZ": "Asia/Tokyo"}).stdout
    assert data == pmviz("layout", CLAIMS).stdout


def test_input_is_told_by_content_from_a_file_or_a_pipe(tmp_path):
    misnamed = tmp_path / "graph.xes"
    misnamed.write_bytes(gzip.compress(SMALL))
    assert pmviz("layer", misnamed).stdout == pmviz_process("layer", "-", stdin=SMALL).stdout


def test_a_failed_command_leaves_the_output_file_as_it_was(tmp_path):
    target = tmp_path / "out.json"
    target.write_text("precious")
    result = pmviz("layout", "-o", target, stdin=SMALL[:30], expect=1)
    assert result.stderr.decode().startswith("pmviz: error: standard input: ")
    assert result.stdout == b""
    assert (target.read_text(), os.listdir(tmp_path)) == ("precious", ["out.json"])


def test_output_follows_a_link_and_keeps_the_files_mode(tmp_path):
    target, link = tmp_path / "out.json", tmp_path / "link.json"
    target.touch(mode=0o600)
    link.symlink_to(target)
    assert pmviz("layer", "-o", link, stdin=SMALL).stdout == b""
    assert link.is_symlink()
    assert (target.stat().st_mode & 0o777, len(json.loads(target.read_bytes())["nodes"])) == (0o600, 2)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["layout", "missing.json"], 1, "missing.json: cannot read it: No such file"),
        (["layout", "-o", "no/such/folder.json"], 1, "no/such/folder.json: cannot write it"),
        (["layout", "--direction", "up"], 2, "--direction"),
        (["order", "--alpha", "7"], 2, "--alpha is 7"),
        (["layuot"], 2, "layuot"),
    ],
)
def test_errors_are_a_line_or_two_with_the_right_exit_code(arguments, code, message):
    error = pmviz_process(*arguments, stdin=SMALL, expect=code).stderr.decode()
    assert message in error
    assert len(error.splitlines()) <= 2


def test_a_closed_pipe_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "pmviz", "layout"]
    result = subprocess.run(command, input=SMALL, stdout=writing, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writing)
    assert (result.returncode, result.stderr) == (0, b"")


def test_a_command_does_not_wait_for_input_from_a_terminal():
    leader, follower = os.openpty()
    command = [sys.executable, "-m", "pmviz", "layout"]
    result = subprocess.run(command, stdin=follower, capture_output=True, cwd=ROOT, timeout=60)
    os.close(leader)
    os.close(follower)
    assert result.returncode == 2
    assert b"no input" in result.stderr


@pytest.mark.parametrize("name", NAMES)
def test_every_command_has_help_with_an_example(name):
    assert f"pmviz {name}" in pmviz(name, "--help").stdout.decode().partition("Example")[2]


def test_a_stage_command_imports_nothing_heavy():
    imported = pmviz("layout", stdin=SMALL, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.decode()
    packages = {line.split("|")[-1].strip().split(".")[0] for line in imported.splitlines()}
    assert "typer" in packages
    assert not packages & {"rich", "pm4py", "networkx", "pulp", "cairosvg", "numpy", "pandas"}


def test_a_picture_of_a_document_does_not_import_the_reading_of_times():
    imported = pmviz("render", stdin=SMALL, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.decode()
    assert "pmviz.render.picture" in imported
    assert "pmviz.formats.times" not in imported


def test_an_order_is_placed_before_its_delivery_fails():
    nodes = public_drawing("ocel/order-management.json.gz").nodes
    layer = {node["id"]: node["layer"] for node in nodes}
    assert layer["place order"] < layer["create package"] < layer["send package"] < layer["failed delivery"]


def test_help_groups_the_commands_in_pipeline_order():
    text = pmviz("--help").stdout.decode()
    places = [
        text.index(word) for group, names in COMMANDS.items() for word in (f"{group}:", *(f"\n  {n} " for n in names))
    ]
    assert places == sorted(places)


def test_verbose_gives_each_steps_time_and_changes_no_output():
    result = pmviz("layout", "--verbose", stdin=SMALL)
    steps = [line.split()[1] for line in result.stderr.decode().splitlines() if " ms " in line]
    assert steps == ["read", *STAGES]
    assert result.stdout == pmviz("layout", stdin=SMALL).stdout


def test_an_interrupt_leaves_no_file_behind(tmp_path, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_whole(tmp_path / "out.svg", b"picture")
    assert os.listdir(tmp_path) == []
