"""Everything that goes to standard error: notes, warnings, errors and progress."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from pmviz.messages import Advance, Listener

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_PROGRESS = 1.0
_RED, _YELLOW = "31", "33"


class Console(Listener):
    def __init__(self, *, verbose: bool = False) -> None:
        self._verbose, self._last_note = verbose, ""

    def step(self, name: str, seconds: float, result: str) -> None:
        if self._verbose:
            _say("pmviz:", f"{name:<12} {seconds * 1000:7,.0f} ms  {result}", None)

    def note(self, text: str) -> None:
        if text != self._last_note:
            _say("pmviz:", text, None)
        self._last_note = text

    def warn(self, text: str) -> None:
        _say("pmviz: warning:", text, _YELLOW)

    def error(self, text: str) -> None:
        _say("pmviz: error:", text, _RED)

    @contextmanager
    def progress(self, title: str) -> Iterator[Advance]:
        if not sys.stderr.isatty():
            yield lambda share: None
            return
        started = time.monotonic()
        bar: Progress | None = None
        with ExitStack() as stack:

            def advance(share: float) -> None:
                nonlocal bar
                if bar is None and time.monotonic() - started > _SECONDS_BEFORE_PROGRESS:
                    bar = stack.enter_context(_new_bar(title))
                if bar is not None:
                    bar.update(bar.task_ids[0], completed=share)

            yield advance


def _new_bar(title: str) -> "Progress":
    from rich.console import Console as RichConsole
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    bar = Progress(*columns, console=RichConsole(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task(title, total=1)
    return bar


def _say(prefix: str, text: str, colour: str | None) -> None:
    if colour and sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        prefix = f"\x1b[1;{colour}m{prefix}\x1b[0m"
    # Names from a file must not be able to steer the terminal.
    shown = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)
    print(prefix, shown, file=sys.stderr, flush=True)
