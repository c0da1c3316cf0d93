"""Gives shell scripts a `pmviz` that starts at once, by forking from a process that has imported it already.

Each command is still a process of its own, with the shell's arguments, folder, environment and three standard streams.
Run as a script, this file is the client, which must start quickly and so imports little.
"""

import marshal
import os
import socket
import sys

_STREAMS = [0, 1, 2]
# The server runs these first, which imports the modules and compiles the patterns that most examples need.
_WARM_UP = (
    "render examples/claims.csv --fit slide --format png",
    "render examples/library.bpmn",
    "cases examples/orders.csv",
    "compare examples/orders.csv --split Channel=Web --format table",
    "metrics examples/repairs.xes",
    "export examples/bicycle.csv --format dot",
)


def serve():
    """Standard input is the socket on which clients connect."""
    import gc
    from contextlib import suppress

    from tests.support import pmviz

    parent = os.getppid()
    gc.disable()  # as in the real program
    for command in _WARM_UP:
        pmviz(*command.split())
    listener = socket.socket(fileno=os.dup(0))
    listener.settimeout(1)
    while os.getppid() == parent:  # A test run that is killed cannot stop the server, which then ends by itself.
        try:
            connection, _ = listener.accept()
        except TimeoutError:
            continue
        with connection:
            if not os.fork():
                _run_command(connection)
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass


def _run_command(connection):
    import traceback

    from pmviz.__main__ import main

    code = 1
    try:
        _, streams, _, _ = socket.recv_fds(connection, 1, len(_STREAMS))
        for stream, number in zip(streams, _STREAMS, strict=True):
            os.dup2(stream, number)
        sys.argv[1:], folder, environment = marshal.load(connection.makefile("rb"))
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        try:
            main()
        except SystemExit as stop:
            sys.stdout.flush()
            code = stop.code
    except BaseException:
        traceback.print_exc()
    finally:
        connection.send(bytes([code]))
        os._exit(0)


def _ask(address, arguments):
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(address)
        socket.send_fds(connection, [b"\0"], _STREAMS)
        connection.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ))))
        return connection.recv(1)[0]


if __name__ == "__main__":
    sys.exit(_ask(sys.argv[1], sys.argv[2:]))
