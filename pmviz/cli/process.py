"""Sets up the program's process: its standard streams, and what a signal does."""

import io
import os
import signal
import sys
from contextlib import suppress
from typing import Any

from pmviz.formats.files import write_all, write_errors

_STOP_SIGNALS = [signal.SIGTERM] if sys.platform == "win32" else [signal.SIGTERM, signal.SIGHUP]


class _OutputFile(io.FileIO):
    """Writes all that it is given or raises an error, and keeps nothing back that could fail at exit."""

    def write(self, data: Any) -> int:
        with write_errors("standard output"):
            write_all(self.fileno(), data)
        return len(data)


class _MessageFile(io.FileIO):
    """A message that cannot be shown is dropped, and the command goes on."""

    def write(self, data: Any) -> int:
        with suppress(OSError):
            write_all(self.fileno(), data)
        return len(data)


def set_up_streams() -> None:
    # The number of a closed stream would go to the next file that is opened, so a read-only stand-in takes it.
    while (stand_in := os.open(os.devnull, os.O_RDONLY)) <= 2:
        os.set_inheritable(stand_in, True)
    os.close(stand_in)
    sys.stdout = _text_stream(_OutputFile(1, "w", closefd=False), sys.stdout)
    sys.stderr = _text_stream(_MessageFile(2, "w", closefd=False), sys.stderr)


def _text_stream(file: io.FileIO, original: Any) -> io.TextIOWrapper:
    return io.TextIOWrapper(file, original.encoding if original else "utf-8", "backslashreplace", write_through=True)


def stop_cleanly_on_signals() -> None:
    """Leaving through an exception removes temporary files and ends child processes."""
    for number in _STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # `nohup` has asked for the signal to be ignored.
            signal.signal(number, _stop)


def _stop(number: int, frame: object) -> None:
    # A terminal that closes sends its signal twice, and the second must not cut the cleaning short.
    for each in _STOP_SIGNALS:
        signal.signal(each, lambda number, frame: None)
    sys.exit(128 + number)
