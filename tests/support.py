"""What the tests share: the examples, and two ways to run the command."""

import contextlib
import io
import os
import subprocess
import sys
import warnings
from functools import cache
from pathlib import Path
from unittest.mock import patch

import typer

from pmviz.cli.console import Console
from pmviz.cli.main import _exit_code, build_app

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
# Those that need no flag. The tutorial's table has a bad row on purpose.
EXAMPLE_INPUTS = sorted(path for path in EXAMPLES.iterdir() if path.suffix != ".py" and path.name != "returns.csv")
# Building a command's parser takes as long as many a command does, so each is built once.
_build_app, _get_command = cache(build_app), cache(typer.main.get_command)


def pmviz(*arguments, stdin=b"", env=None, expect=0):
    """Runs the command line in the root of the checkout, and checks its exit code unless `expect` is None.

    It runs in this process, which spares the start of Python and the imports. Settings such as the hash seed are read
    only at the start, so a command with an `env` gets a process of its own.
    """
    if env:
        return pmviz_process(*arguments, stdin=stdin, env=env, expect=expect)
    words = list(map(str, arguments))
    output, messages = io.BytesIO(), io.BytesIO()
    streams = {
        "stdin": io.TextIOWrapper(io.BytesIO(stdin), "utf-8"),
        "stdout": io.TextIOWrapper(output, "utf-8", write_through=True),
        "stderr": io.TextIOWrapper(messages, "utf-8", "backslashreplace", write_through=True),
    }
    with (
        contextlib.chdir(ROOT),
        patch.multiple(sys, **streams),
        patch("pmviz.cli.main.build_app", _build_app),
        patch("typer.main.get_command", _get_command),
        warnings.catch_warnings(record=True) as caught,
    ):
        code = _exit_code(words, Console())
        for warning in caught:  # pytest would keep them from standard error, where a user sees them
            print(f"{warning.category.__name__}: {warning.message}", file=sys.stderr)
    return _checked(subprocess.CompletedProcess(words, code, output.getvalue(), messages.getvalue()), expect)


def pmviz_process(*arguments, stdin=b"", env=None, expect=0):
    """Runs the real program, for tests of what only a process has: its start, its pipes and its environment."""
    command = [sys.executable, "-m", "pmviz", *map(str, arguments)]
    result = subprocess.run(command, input=stdin, capture_output=True, env=os.environ | (env or {}), cwd=ROOT)
    return _checked(result, expect)


def _checked(result, expect):
    assert b"Traceback" not in result.stderr, result.stderr.decode()
    assert expect in (None, result.returncode), result.stderr.decode()
    return result
