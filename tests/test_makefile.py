"""The Makefile's first step, which makes the environment."""

import shutil
import subprocess
import sys

import pytest

from tests.needs import installed
from tests.support import ROOT

# It runs the code after -c as Python 3.9 would, as far as the version goes.
OLD_PYTHON = f"""#!/bin/sh
exec '{sys.executable}' -c "import sys; sys.version_info = (3, 9, 18); $2"
"""
# It stands in for a newer one, and notes how it was asked for an environment.
NEW_PYTHON = f"""#!/bin/sh
[ "$1" = -c ] && exec '{sys.executable}' "$@"
echo "$@" > asked; mkdir -p .venv/bin; cp "$0" .venv/bin/python; cp "$0" .venv/bin/pip
"""


@pytest.fixture
def make(tmp_path):
    (tmp_path / "pmviz").mkdir()
    for name in "Makefile", "pyproject.toml", "setup.py":
        shutil.copy(ROOT / name, tmp_path)
    for name, script in ("old", OLD_PYTHON), ("new", NEW_PYTHON):
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    return lambda *words: subprocess.run([installed("make"), *words], cwd=tmp_path, capture_output=True, text=True)


def test_an_old_python_is_named_and_leaves_no_environment(make, tmp_path):
    result = make("demo", "PYTHON=./old")
    assert result.returncode == 2
    assert "pmviz needs Python 3.11 or later, and ./old is 3.9." in result.stderr
    assert not (tmp_path / ".venv").exists()


def test_an_environment_of_an_old_python_is_replaced(make, tmp_path):
    (tmp_path / ".venv/bin").mkdir(parents=True)
    for name in "python", "pip":
        shutil.copy(tmp_path / "old", tmp_path / ".venv/bin" / name)
    assert make(".venv/python.done", "PYTHON=./new").returncode == 0
    assert (tmp_path / "asked").read_text() == "-m venv --clear .venv\n"
