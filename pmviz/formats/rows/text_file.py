"""The text of a table in UTF-8, which can be read again and again: from memory if it is small, or else from a file."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO

from pmviz.errors import PmvizError
from pmviz.formats.limits import LONGEST_ROW, MEGABYTE
from pmviz.formats.source import CHUNK_SIZE, Source
from pmviz.formats.syntax.encoding import decoded_chunks, default_encoding, is_utf8, stated_encoding

LARGE = 4 * MEGABYTE
"""From this size on, DuckDB reads a table sooner than Python does, although it takes longer to start."""

# Python takes a quote after a space or a byte-order mark for the start of a field, and DuckDB does not.
_PADDED_QUOTE = re.compile(rb'[,;\t|\n][ \xc2\xa0\xef\xbb\xbf]+"(?!")')
_OPENING_QUOTE_AFTER = (b",", b";", b"\t", b"|", b"\n", b"\r", b"")


class TextFile:
    """A large file that is in UTF-8 already is only checked, and `path` is then its own. Other input is copied."""

    def __init__(self, source: Source) -> None:
        self.size = 0
        self.has_padded_quotes = False
        self.path: str | None = None
        self._data = b""
        stated, own, chunks = stated_encoding(source.head, source.encoding), source.own_file(), source.chunks()
        if own and os.path.getsize(own) >= LARGE and stated in (None, "utf-8", "utf-8-sig"):
            self.path = own
            if is_utf8(self._measured(self._chunks())):
                return
        elif not stated:
            # A pipe can be read only once, so its bytes are kept until their encoding is known.
            self._keep(chunks, source)
            if is_utf8(self._chunks()):
                return
            chunks = self._chunks()
        encoding = stated or default_encoding(self._chunks())
        self._keep(map(str.encode, decoded_chunks(chunks, encoding)), source)

    def open(self) -> IO[bytes]:
        return open(self.path, "rb") if self.path else io.BytesIO(self._data)

    def lines(self, offset: int = 0) -> Iterator[str]:
        """Yields the lines from a byte offset on. An offset within a line gives the rest of that line first."""
        with self.open() as file:
            file.seek(offset)
            yield from io.TextIOWrapper(file, encoding="utf-8-sig", errors="replace", newline="")

    def _chunks(self) -> Iterator[bytes]:
        with self.open() as file:
            yield from iter(partial(file.read, CHUNK_SIZE), b"")

    def _keep(self, chunks: Iterable[bytes], source: Source) -> None:
        chunks, start = self._measured(chunks), []
        for chunk in chunks:
            start.append(chunk)
            if self.size >= LARGE:
                self.path = source.saved(chain(start, chunks))
                return
        self._data = b"".join(start)

    def _measured(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Notes the size and any padded quotes, and refuses a row with no end before it fills the memory or disk."""
        self.size = since_line = since_quote = quotes = 0
        is_opening, last = False, b""
        for chunk in chunks:
            self.size += len(chunk)
            since_line = 0 if b"\n" in chunk or b"\r" in chunk else since_line + len(chunk)
            since_quote += len(chunk)
            if (at := chunk.rfind(b'"')) >= 0:
                quotes, since_quote = quotes + chunk.count(b'"'), 0
                is_opening = (chunk[at - 1 : at] if at else last[-1:]) in _OPENING_QUOTE_AFTER
                self.has_padded_quotes = self.has_padded_quotes or _has_padded_quote(last + chunk)
            if max(since_line, since_quote if is_opening and quotes % 2 else 0) > LONGEST_ROW:
                raise PmvizError(
                    f"a row is longer than {LONGEST_ROW // MEGABYTE} MB",
                    hint="Look for a quote that does not close, or drop the column.",
                )
            last = chunk[-16:]
            yield chunk


def _has_padded_quote(data: bytes) -> bool:
    return (b' "' in data or not data.isascii()) and _PADDED_QUOTE.search(data) is not None
