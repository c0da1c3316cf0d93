"""Questions about a log that may not fit in memory. Each chunk answers for its own cases, and the answers add up."""

import pickle
import weakref
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from tempfile import SpooledTemporaryFile
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy

from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog

_MOST_BYTES_IN_MEMORY = 8 << 20  # This holds some 600,000 events. The chunks of a larger log wait on disk.
Answer = TypeVar("Answer")


def added(total: Any, more: Any) -> Any:
    """Two answers as one. It may change the first.

    Dictionaries are added key by key, and tuples item by item. Sets unite. All else is added with `+=`.
    """
    if isinstance(total, dict):
        for key, value in more.items():
            total[key] = added(total[key], value) if key in total else value
    elif isinstance(total, tuple):
        total = getattr(total, "_make", tuple)(map(added, total, more))
    elif isinstance(total, set):
        total |= more
    else:
        total += more
    return total


class Chunks(Protocol):
    """A log in chunks of whole cases, of which there is at least one. They may lie on disk, or with Spark's workers."""

    def fold(self, question: Callable[[EventLog], Answer]) -> Answer:
        """Asks each chunk, and adds the answers up. An answer must not depend on the order in which they come."""


class Spool:
    """Keeps the chunks of a stream, so that they can be gone through any number of times."""

    def __init__(self, chunks: Iterable[EventLog]) -> None:
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115 (it is closed with the spool)
        weakref.finalize(self, self._file.close)
        self._count = 0
        for chunk in chunks:
            pickle.dump(chunk, self._file, pickle.HIGHEST_PROTOCOL)
            self._count += 1

    def fold(self, question: Callable[[EventLog], Answer]) -> Answer:
        return reduce(added, map(question, self))

    def __iter__(self) -> Iterator[EventLog]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))


class OneChunk(NamedTuple):
    """A log that is held in memory."""

    log: EventLog

    def fold(self, question: Callable[[EventLog], Answer]) -> Answer:
        return question(self.log)


def all_cases(log: EventLog) -> Mask:
    return numpy.ones(len(log), bool)


class Cases(NamedTuple):
    """The cases of a log that a question is about."""

    chunks: Chunks
    choose: Callable[[EventLog], Mask] = all_cases

    @staticmethod
    def of(log: EventLog, chosen: Mask) -> "Cases":
        return Cases(OneChunk(log), lambda _: chosen)

    def fold(self, question: Callable[[EventLog, Mask], Answer]) -> Answer:
        """Asks each chunk about its chosen cases, and adds the answers up."""
        choose = self.choose  # Spark sends the function below to its workers, and must not send the chunks with it.
        return self.chunks.fold(lambda log: question(log, choose(log)))

    def size(self) -> int:
        return self.fold(lambda _, chosen: int(chosen.sum()))
