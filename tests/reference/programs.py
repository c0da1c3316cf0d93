"""Finds the real programs that these tests run."""

import os
import shutil

import pytest


def installed(name):
    """The program's path. Without it the test is skipped, or fails under CI."""
    path = shutil.which(name)
    if path is None:
        if os.environ.get("CI") == "true":
            pytest.fail(f"{name} is missing")
        pytest.skip(f"needs {name}")
    return path
