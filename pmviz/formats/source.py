"""An input: a file, standard input or bytes, unzipped if it is gzip, with its first bytes at hand."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from pmviz.errors import PmvizError

Origin = str | os.PathLike[str] | bytes
"""A path, `-` for standard input, or the content itself."""

HEAD_SIZE = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"


class _Replayed(io.RawIOBase):
    """Gives back the bytes that were taken to look at, then the rest. A pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = memoryview(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._head[: len(buffer)] or self._rest.read(len(buffer))
        self._head = self._head[len(data) :]
        buffer[: len(data)] = data
        return len(data)


class Source:
    """`stream` reads the content once, from its start. `head` is its first 64 KiB."""

    def __init__(self, stream: IO[bytes], path: str | None) -> None:
        self.path = path
        self._file, self._size = stream, os.path.getsize(path) if path and os.path.isfile(path) else 0
        self.head = stream.read(HEAD_SIZE)
        self.zipped = self.head.startswith(_GZIP_MAGIC)
        if self.zipped:
            stream = _unzipped(_replayed(self.head, stream))
            self.head = stream.read(HEAD_SIZE)
        self.stream = _replayed(self.head, stream)

    def share_read(self) -> float:
        """How far reading has come, from 0 to 1. A pipe has no known length, and stays at 0."""
        return min(self._file.tell() / self._size, 1.0) if self._size else 0.0


def _replayed(head: bytes, rest: IO[bytes]) -> IO[bytes]:
    return io.BufferedReader(_Replayed(head, rest), HEAD_SIZE)


def _unzipped(stream: IO[bytes]) -> IO[bytes]:
    import gzip
    import zlib

    class Unzipped(gzip.GzipFile):
        def read(self, size: int | None = -1) -> bytes:
            try:
                return super().read(-1 if size is None else size)
            except EOFError:
                raise PmvizError("the gzip data ends too early: the file is cut off") from None
            except (gzip.BadGzipFile, zlib.error) as error:
                raise PmvizError(f"the gzip data is damaged ({error})") from None

    return Unzipped(fileobj=stream)  # type: ignore[return-value]


@contextmanager
def opened(origin: Origin | Source) -> Iterator[Source]:
    """Opens the input, and puts its name on every error that is raised while it is open."""
    if isinstance(origin, Source):
        yield origin
        return
    path = None if isinstance(origin, bytes) or origin == "-" else os.fspath(origin)
    try:
        with ExitStack() as stack:
            stream: IO[bytes]
            if isinstance(origin, bytes):
                stream = io.BytesIO(origin)
            elif path is None:
                stream = sys.stdin.buffer
            else:
                try:
                    stream = stack.enter_context(open(path, "rb"))
                except OSError as error:
                    raise PmvizError(f"cannot read it: {error.strerror}") from None
            yield Source(stream, path)
    except PmvizError as error:
        error.file = error.file or path or (None if isinstance(origin, bytes) else "standard input")
        raise
