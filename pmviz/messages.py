"""Notes, warnings and progress. The library reports them here, and whoever called it decides what is shown."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

Advance = Callable[[float], None]
"""A job calls this with the share of its work that is done, from 0 to 1."""

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Listener:
    """A listener receives all reports. This default one turns warnings into Python warnings, and ignores the rest."""

    def note(self, text: str) -> None:
        pass

    def warn(self, text: str) -> None:
        warnings.warn(text, stacklevel=3)

    def step(self, name: str, seconds: float, result: str) -> None:
        """Reports a finished step. `seconds` leaves out any inner steps, which were reported on their own."""

    @contextmanager
    def progress(self, title: str) -> Iterator[Advance]:
        yield lambda share: None


class Silence(Listener):
    """This listener drops warnings too, for trial runs whose result the user does not get."""

    def warn(self, text: str) -> None:
        pass


_DEFAULT = Listener()
_listener: ContextVar[Listener] = ContextVar("listener", default=_DEFAULT)
# This sums the times that the present listener has been told, so that a step can subtract its inner steps.
_seconds_told: ContextVar[float] = ContextVar("seconds_told", default=0.0)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token, told = _listener.set(listener), _seconds_told.set(0.0)
    try:
        yield
    finally:
        _seconds_told.reset(told)
        _listener.reset(token)


def note(text: str) -> None:
    """Says what was guessed or left out."""
    _listener.get().note(text)


def warn(text: str) -> None:
    """Says that the result may not be what was asked for."""
    _listener.get().warn(text)


@contextmanager
def progress(title: str) -> Iterator[Advance]:
    """Wraps work that may be long. A terminal shows a bar once it has taken a moment."""
    with _listener.get().progress(title) as advance:
        yield advance


def timed(name: str) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Makes a function a step that `--verbose` reports."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        @wraps(function)
        def run(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
            started, told_before = time.perf_counter(), _seconds_told.get()
            result = function(*arguments, **options)
            whole, within = time.perf_counter() - started, _seconds_told.get() - told_before
            _seconds_told.set(told_before + whole)
            shown = f"{len(result):,} bytes" if isinstance(result, bytes) else repr(result)
            _listener.get().step(name, whole - within, shown)
            return result

        return run

    return decorate
