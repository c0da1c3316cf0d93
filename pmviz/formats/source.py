"""An input: a file, standard input or bytes, unzipped if it is gzip, with its first bytes at hand."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import IO

from pmviz.errors import OptionError, PmvizError
from pmviz.formats.files import record_input
from pmviz.formats.limits import DATA_GROWTH, check_whole, read_whole

Origin = str | os.PathLike[str] | bytes
"""An input is named by a path or by `-` for standard input, or is given as its bytes."""

HEAD_SIZE, CHUNK_SIZE = 1 << 16, 1 << 20  # bytes
_LARGE_GZIP = 1_000_000  # bytes. gzip shrinks at most 1,032 times, so a smaller file unzips to under 1 GB.
_GZIP_MAGIC = b"\x1f\x8b"


class _RawStream(io.RawIOBase):
    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class Source:
    """`stream` reads the content once, from its start. `head` is its first 64 KiB."""

    def __init__(self, stream: IO[bytes], path: str | None, held: ExitStack, name: str | None = None) -> None:
        self.path, self.name = path, name or path
        self.held = held
        """This stack closes the files, and removes the temporary ones, when the input is closed."""
        self.encoding: str | None = None
        """This is the value of `--encoding`, if the user gave one."""
        is_file = path and os.path.isfile(path) and not path.startswith(("/dev/", "/proc/"))
        self._file, self._size = stream, os.path.getsize(path) if path and is_file else 0
        self.head = stream.read(HEAD_SIZE)
        self.zipped = self.head.startswith(_GZIP_MAGIC)
        if self.zipped:
            stream = _unzipped(_replayed(self.head, stream))
            self.head = stream.read(HEAD_SIZE)
        self.stream = _replayed(self.head, stream)

    def share_read(self) -> float:
        """Returns how far reading has come, from 0 to 1. A pipe has no known length, and stays at 0."""
        return min(self._file.tell() / self._size, 1.0) if self._size else 0.0

    def own_file(self) -> str | None:
        """Returns the input's path if it is a plain file that can be read again, and None for a pipe or gzip."""
        return os.path.abspath(self.path) if self.path and self._size and not self.zipped else None

    def whole(self, growth: int = DATA_GROWTH) -> bytes:
        """Returns all of the content, for a format that cannot be read as a stream."""
        check_whole(self._size, growth)
        if self.zipped and self.path and self._size > _LARGE_GZIP:
            # A first pass only counts the bytes, which finds too large a file sooner than filling the memory does.
            with open(self.path, "rb") as file:
                again, size = _unzipped(file), 0
                while chunk := again.read(CHUNK_SIZE):
                    check_whole(size := size + len(chunk), growth)
        return read_whole(self.stream, growth)

    def chunks(self, size: int = CHUNK_SIZE) -> Iterator[bytes]:
        while chunk := self.stream.read(size):
            yield chunk

    def scratch_folder(self) -> str:
        """Makes a temporary folder, which is removed when the input is closed."""
        from tempfile import TemporaryDirectory

        return self.held.enter_context(TemporaryDirectory(prefix="pmviz-"))

    def saved(self, chunks: Iterable[bytes]) -> str:
        """Writes these bytes to a temporary file, and returns its path."""
        try:
            with open(os.path.join(self.scratch_folder(), "copy"), "wb") as copy:
                copy.writelines(chunks)
        except OSError as error:
            raise PmvizError(f"cannot copy it to a temporary file: {error.strerror}", hint="Set TMPDIR.") from None
        return copy.name


def stream_of(read: Callable[[int], bytes]) -> IO[bytes]:
    """A buffered stream over a function that reads up to a number of bytes."""
    return io.BufferedReader(_RawStream(read), HEAD_SIZE)


def _replayed(head: bytes, rest: IO[bytes]) -> IO[bytes]:
    """A pipe cannot seek, so this gives back the bytes that were read to tell the format, and then the rest."""
    start = io.BytesIO(head)
    return stream_of(lambda size: start.read(size) or rest.read(size))


def _unzipped(stream: IO[bytes]) -> IO[bytes]:
    # zlib-ng unzips several times as fast as the standard library does.
    from zlib_ng import gzip_ng, zlib_ng

    class Unzipped(gzip_ng.GzipNGFile):
        def read(self, size: int | None = -1) -> bytes:
            try:
                return bytes(super().read(-1 if size is None else size))
            except EOFError:
                raise PmvizError("the gzip data ends too early: the file is cut off") from None
            except (gzip_ng.BadGzipFile, zlib_ng.error) as error:  # type: ignore[misc]
                raise PmvizError(f"the gzip data is damaged ({error})") from None

    return Unzipped(fileobj=stream, mode="rb")  # type: ignore[return-value, no-untyped-call]


@contextmanager
def opened(origin: Origin | Source) -> Iterator[Source]:
    """Opens the input, and puts its name on every error that is raised while it is open."""
    with opened_together([origin]) as (source,):
        yield source


@contextmanager
def opened_together(origins: Sequence[Origin | Source]) -> Iterator[list[Source]]:
    """Opens several inputs. Errors get a file's name only if there is one input, so readers must add their own."""
    paths = [os.fspath(origin) for origin in origins if isinstance(origin, str | os.PathLike)]
    if len({os.path.realpath(path) for path in paths}) < len(paths):
        raise OptionError("an input is named twice, so its events would count twice")
    with ExitStack() as stack:
        sources = [_open(origin, stack) for origin in origins]
        with errors_in_file(sources[0].name if len(sources) == 1 else None):
            yield sources


def _open(origin: Origin | Source, stack: ExitStack) -> Source:
    if isinstance(origin, Source):
        return origin
    if isinstance(origin, bytes):
        return Source(io.BytesIO(origin), None, stack)
    if origin == "-":
        with errors_in_file("standard input"):
            if sys.stdin is None:
                raise PmvizError("cannot read it: it is closed")
            return Source(sys.stdin.buffer, None, stack, "standard input")
    path = os.fspath(origin)
    with errors_in_file(path):
        try:
            stream = stack.enter_context(open(path, "rb"))  # noqa: SIM115 (the stack closes it)
        except OSError as error:
            raise PmvizError(f"cannot read it: {error.strerror}") from None
        record_input(stream.fileno(), path)
        return Source(stream, path, stack)


@contextmanager
def errors_in_file(file: str | None) -> Iterator[None]:
    """Adds this file's name to any error that is raised inside and does not name a file yet."""
    try:
        yield
    except PmvizError as error:
        error.file = error.file or file
        raise
