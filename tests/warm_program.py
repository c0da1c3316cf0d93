"""Starts the server of `warm_shell.py` once, for all the tests that run shell scripts."""

import atexit
import os
import shlex
import socket
import subprocess
import sys
import tempfile
from functools import cache

from tests.support import ROOT

REAL_PMVIZ = f'pmviz() {{ {shlex.quote(sys.executable)} -m pmviz "$@"; }}\n'
"""A shell function that starts the real program."""


@cache
def warm_pmviz():
    """A shell function that runs pmviz without its imports, which take most of a short command's time."""
    # The path of a socket must be short, and those of pytest's folders are not.
    scratch = tempfile.TemporaryDirectory()
    atexit.register(scratch.cleanup)
    # Only the server keeps the socket open, so that clients fail, and do not wait, if it has stopped.
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := os.path.join(scratch.name, "pmviz"))
        listener.listen()
        command = [sys.executable, "-c", "from tests.warm_shell import serve; serve()"]
        server = subprocess.Popen(command, stdin=listener, stdout=subprocess.DEVNULL, cwd=ROOT)
    atexit.register(server.wait)
    atexit.register(server.kill)
    client = [sys.executable, "-I", "-S", str(ROOT / "tests/warm_shell.py"), address]
    return f'pmviz() {{ {shlex.join(client)} "$@"; }}\n'
