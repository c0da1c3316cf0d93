"""Results that are kept for the next request, with the notes and warnings that came with them."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import msgspec

from pmviz.explore.notices import Messages
from pmviz.messages import listening

T = TypeVar("T")


class _Entry(NamedTuple):
    value: Any
    messages: Messages


def key_of(*parts: object) -> bytes:
    return msgspec.json.encode(parts, order="sorted")


class Memo:
    """Keeps the results that were used last."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._entries: OrderedDict[bytes, _Entry] = OrderedDict()

    def get(self, key: bytes, compute: Callable[[], T]) -> T:
        entry = self._entries.pop(key, None)
        if entry is None:
            with listening(messages := Messages()):
                entry = _Entry(compute(), messages)
        self._entries[key] = entry
        while len(self._entries) > self._size:
            self._entries.popitem(last=False)
        entry.messages.repeat()
        return cast(T, entry.value)
