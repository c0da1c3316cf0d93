"""Users' names and ids: matching them by wildcards or other spellings, and writing them safely."""

import re
from collections.abc import Collection, Container
from fnmatch import fnmatchcase


def matches(pattern: str, *names: str) -> bool:
    """Whether a glob fits any of the names. A name also matches itself, so one with brackets needs no escaping."""
    return any(name == pattern or fnmatchcase(name, pattern) for name in names if name)


def whole_number(id: str) -> str:
    """The id without the ".0" that a spreadsheet or a data frame adds to a whole number."""
    return id[:-2] if re.fullmatch(r"[0-9]+\.0", id) else id


def id_order(id: str) -> tuple[int, str]:
    """The key by which ids are sorted. Shorter ones come first, so that 9 stands before 10."""
    return len(id), id


def spellings_of(ids: Collection[str]) -> dict[str, str]:
    """Maps each way to write an id, such as 10 and 10.0, to that id. Where both are ids, each means itself."""
    others = {f"{id}.0" if id.isdecimal() else whole_number(id): id for id in ids}
    return others | {id: id for id in ids}


def printable(text: str) -> str:
    """The text with each character that XML cannot hold replaced by a visible one. Line breaks stay."""
    if text.isprintable():
        return text
    text = re.sub(r"\r\n?", "\n", text).replace("\t", " ")
    text = re.sub(r"[\x00-\x09\x0b-\x1f]", lambda control: chr(0x2400 + ord(control[0])), text)
    return re.sub(r"[\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def spreadsheet_text(text: str) -> str:
    """A CSV cell that a spreadsheet does not take for a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def unused_id(wanted: str, taken: Container[str]) -> str:
    while wanted in taken:
        wanted += "'"
    return wanted
