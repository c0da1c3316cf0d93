"""Writing a file whole or not at all, and the record of the files that have been read."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from pmviz.errors import PmvizError

FileName = str | os.PathLike[str]
_MOST_LINKS = 40  # Linux follows no more symbolic links than this.
# The names of the inputs, by device and inode. Those are the same whatever link or descriptor leads to a file.
_inputs: ContextVar[dict[tuple[int, int], str] | None] = ContextVar("inputs", default=None)


@contextmanager
def recording_inputs() -> Iterator[None]:
    """Starts a record of inputs, which ends with this block."""
    token = _inputs.set({})
    try:
        yield
    finally:
        _inputs.reset(token)


def record_input(file: FileName | int, name: str) -> None:
    inputs = _inputs.get()
    if inputs is not None and (identity := _identity(file)):
        inputs.setdefault(identity, name)


def recorded_name(file: FileName | int) -> str | None:
    """The name under which this file is read, or None if it is no input."""
    identity = _identity(file)
    return (_inputs.get() or {}).get(identity) if identity else None


def _identity(file: FileName | int) -> tuple[int, int] | None:
    """Only a regular file has one. A terminal or a socket may well be both read and written."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def descriptor_named(path: FileName) -> int | None:
    """The number of the open file that a name such as /dev/stdout or /dev/fd/3 stands for."""
    folders = {os.path.realpath("/dev/fd"), os.path.realpath("/proc/self/fd")}
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) in folders and os.path.lexists(path):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def check_writable(path: FileName) -> None:
    """Raises for what would stop `write_whole`, as far as that can be known before the work is done."""
    with write_errors(path):
        if not os.fspath(path):
            raise PmvizError("the name of the file to write is empty")
        if os.path.isdir(path) or os.path.basename(path) in ("", os.curdir, os.pardir):
            raise PmvizError(
                "cannot write it: this is the name of a folder", file=os.fspath(path), hint="Name a file in it."
            )
        if descriptor_named(path) is not None:
            return
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            os.stat(os.path.dirname(os.path.realpath(path)))
            return
        # Replacing a file needs no right to write it, and root has every right. So the mode is looked at here.
        if stat.S_ISREG(mode) and not (mode & stat.S_IWUSR and os.access(path, os.W_OK)):
            raise PmvizError(
                "cannot write it: the file is read-only",
                file=os.fspath(path),
                hint="Choose another name, or make it writable.",
            )


def write_whole(path: FileName, data: bytes) -> None:
    """A name that ends in .gz gets the data zipped."""
    check_writable(path)
    if os.fspath(path).lower().endswith(".gz"):
        import gzip

        data = gzip.compress(data, compresslevel=6, mtime=0)
    with write_errors(path):
        if (descriptor := descriptor_named(path)) is not None:
            # Opening it again would empty a file that the shell has opened with >>.
            write_all(descriptor, data)
        elif os.path.exists(path) and not os.path.isfile(path):
            # A device or a named pipe cannot be replaced.
            with open(path, "wb") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(path), data)


def write_all(descriptor: int, data: bytes) -> None:
    """One call of the system may write only a part, or nothing at all to a full pipe that is set not to block."""
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            import select

            select.select([], [descriptor], [])


@contextmanager
def write_errors(file: FileName) -> Iterator[None]:
    """Turns the system's errors into pmviz's own. A reader that has closed its pipe is no error."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = "it is not open for writing" if error.errno == errno.EBADF else error.strerror
        raise PmvizError(f"cannot write it: {cause}", file=os.fspath(file)) from None


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".pmviz-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)
