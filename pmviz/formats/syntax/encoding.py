"""Turns bytes into text, for every format.

An input has one encoding, which is settled before any of its text is used. The first of these that applies gives it: a
byte-order mark, `--encoding`, an XML declaration, and `default_encoding`. `decoded_chunks` then decodes it strictly.
"""

import codecs
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from msgspec import Struct

from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.unclear import Unclear
from pmviz.messages import warn

_NOT_FOR_FILES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7")
# An error may suggest one of these, which Windows saves text in around the world.
_CODE_PAGES = [*(f"cp{page}" for page in range(1250, 1257)), "gb18030", "big5", "cp932", "cp949", "euc_jp", "cp850"]
_SUGGESTED_FROM = 1 << 20  # bytes from which an encoding is suggested
_JUDGED_FROM = 1 << 14  # bytes on either side of the first one that is not UTF-8, which take a few milliseconds

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# In UTF-16 without a mark, every other byte of the first two letters is zero.
_ZERO_BYTES: dict[tuple[int, ...], str] = {(0, 2): "utf-16-be", (1, 3): "utf-16-le"}


class LineCount(Struct):
    """The line on which the next chunk of text begins, so that an error can name its place."""

    line: int = 1
    is_kept_by_reader: bool = False
    """A reader that counts lines anyway can spare the decoder a pass over the text."""


class Undecodable(PmvizError):
    """`data` is the chunk that is not valid in its encoding, and `start` is the first bad byte in it."""

    data, start = b"", 0


def decoded_chunks(chunks: Iterable[bytes], encoding: str, lines: LineCount | None = None) -> Iterator[str]:
    lines = lines or LineCount()
    try:
        for text in codecs.iterdecode(chunks, encoding):
            if not lines.is_kept_by_reader:
                lines.line += text.count("\n")
            yield text
    except UnicodeError as error:
        data, start = (error.object, error.start) if isinstance(error, UnicodeDecodeError) else (b"", 0)
        line = lines.line + len((data[:start].decode(encoding, "replace") + ".").splitlines()) - 1
        undecodable = Undecodable(
            f"the text is not valid {encoding.removesuffix('-sig').upper()}",
            place=f"line {line}",
            hint="Save the file as UTF-8, or name its encoding with --encoding.",
        )
        undecodable.data, undecodable.start = data, start
        raise undecodable from None


def decoded(data: bytes, named: str | None = None) -> str:
    """Returns the text of a whole input, without its byte-order mark. `named` is the value of `--encoding`."""
    return "".join(decoded_chunks([data], stated_encoding(data, named) or default_encoding([data])))


def as_utf8(data: bytes, named: str | None = None) -> bytes:
    """Returns the same text as `decoded`, for a parser that takes UTF-8."""
    if not stated_encoding(data, named) and (data.isascii() or is_utf8([data])):
        return data
    return decoded(data, named).encode()


def is_utf8(chunks: Iterable[bytes]) -> bool:
    try:
        for _ in decoded_chunks(chunks, "utf-8", LineCount(is_kept_by_reader=True)):  # no line is asked for
            pass
    except Undecodable:
        return False
    return True


def preview(head: bytes, named: str | None = None) -> str:
    """Returns the start of an input as text that is good enough to tell its format."""
    return head.decode(stated_encoding(head, named) or "utf-8", errors="replace").lstrip()


def stated_encoding(head: bytes, named: str | None) -> str | None:
    """The first bytes win over `--encoding`, since they are surer, and the flag may be meant for another file."""
    marked = next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)
    zeros = tuple(at for at, byte in enumerate(head[:4]) if byte == 0)
    return marked or _ZERO_BYTES.get(zeros) or named


def checked_encoding(name: str) -> str:
    """Returns Python's name for an encoding, and refuses a codec that is not one for text files."""
    try:
        encoding = codecs.lookup(name).name
        if encoding not in _NOT_FOR_FILES and "a".encode(encoding):
            return encoding
    except (LookupError, ValueError):
        pass
    raise OptionError(f"there is no encoding {quoted(name)}", hint="Try utf-8, cp1252, cp1251, gbk or shift_jis.")


def default_encoding(chunks: Iterable[bytes]) -> str:
    """Text that states no encoding is UTF-8, or else Windows-1252, in which Excel saves Western tables.

    Nearly any bytes decode as Windows-1252, so that comes with a warning, and text that is plainly something else is
    refused.
    """
    is_ascii_so_far = True
    try:
        for text in decoded_chunks(chunks, "utf-8"):
            is_ascii_so_far &= text.isascii()
    except Undecodable as error:
        has_utf8_letters = not is_ascii_so_far or not error.data.decode(errors="ignore").isascii()
        if has_utf8_letters or not _is_western(error.data, error.start):
            raise _with_suggestion(error) from None
        warn(f"{error.place} is not UTF-8, so the file was read as Windows-1252; if names look wrong, use --encoding")
        return "cp1252"
    return "utf-8"


def _is_western(data: bytes, start: int) -> bool:
    """Read as Windows-1252, other scripts give words with no letter from A to Z, or four such characters in a row.

    charset-normalizer cannot judge this: it rejects some Western tables, and accepts some Cyrillic ones.
    """
    text = data.decode("cp1252", errors="replace")
    near = text[max(start - _JUDGED_FROM, 0) : start + _JUDGED_FROM]
    words = _runs(near, str.isalpha)[:-1]  # the last one may be cut off
    has_foreign_word = any(len(word) > 1 and word.isalpha() and not min(word).isascii() for word in words)
    has_long_run = any(len(run) >= 4 and not run.isascii() for run in _runs(near, str.isascii))
    return not (has_foreign_word or has_long_run or "\ufffd" in text)


def _runs(text: str, test: Callable[[str], bool]) -> list[str]:
    return ["".join(run) for _, run in groupby(text, test)]


def _with_suggestion(error: Undecodable) -> PmvizError:
    """Adds the likeliest value for `--encoding`, unless the text is UTF-8 with a few damaged bytes."""
    from charset_normalizer import from_bytes

    lines = error.data[:_SUGGESTED_FROM].splitlines()[:-1] or [error.data]
    sample = b"\n".join(line for line in lines if not line.isascii())
    as_text = sample.decode(errors="replace")
    is_damaged_utf8 = 2 * as_text.count("\ufffd") <= sum(not letter.isascii() for letter in as_text)
    if is_damaged_utf8 or (guess := from_bytes(sample, cp_isolation=_CODE_PAGES).best()) is None:
        return error
    return Unclear(error.cause, {"encoding": guess.encoding}, place=error.place, hint=error.hint or "")
