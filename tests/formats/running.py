"""Runs a command whose exit code the test wants to look at."""

from tests.support import pmviz


def run(*arguments):
    """Returns the exit code, the output as bytes, and the messages as text."""
    result = pmviz(*arguments, expect=None)
    return result.returncode, result.stdout, result.stderr.decode()
