"""The solver's temporary files."""

import json
import subprocess
import tempfile

import pytest

from pmviz.errors import PmvizError
from pmviz.layout.common.solver import Program
from tests.support import EXAMPLES, pmviz

PAPER = ("layout", EXAMPLES / "shop-net.json", "--preset", "paper")


@pytest.fixture(scope="module")
def usual():
    output = pmviz(*PAPER).stdout
    assert json.loads(output)["layout"]["stages"]["layer"]["method"] == "ilp"
    return output


@pytest.mark.parametrize("name", ["my files", "-a\t'b' \"c\" $d=;%s\n~", "Größe 订单", "/".join(["long" * 50] * 6)])
def test_any_temporary_folder_gives_the_same_layout_and_is_left_empty(tmp_path, usual, name, monkeypatch):
    folder = tmp_path / name
    folder.mkdir(parents=True)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("TMP", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)  # Python then reads the variables again.
    assert tempfile.gettempdir() == str(folder)
    assert pmviz(*PAPER).stdout == usual
    assert list(folder.iterdir()) == []


def test_a_solver_that_fails_leaves_no_files(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(subprocess, "run", lambda command, **options: subprocess.CompletedProcess(command, 9))
    program = Program()
    program.at_least([(program.variable(1), 1)], 1)
    with pytest.raises(PmvizError, match=r"CBC failed: .* exit code was 9"):
        program.solve(10)
    assert list(tmp_path.iterdir()) == []
