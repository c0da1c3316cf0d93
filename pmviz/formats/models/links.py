"""Reads a cell that lists an operation's predecessors or successors: ids, or links as MS Project writes them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

_NOTHING = ("", "-", "–", "—", "none", "null", "n/a", "[]")
# MS Project names the types of link in its user's language. The first of each row is finish-to-start, the default.
_TYPES = (
    ("FS", "SS", "FF", "SF"),
    ("EA", "AA", "EE", "AE"),  # German
    ("FD", "DD", "FF", "DF"),  # French
    ("FC", "CC", "FF", "CF"),  # Spanish
    ("TI", "II", "TT", "IT"),  # Portuguese
    ("FI", "II", "FF", "IF"),  # Italian
    ("BE", "GB", "GE", "EB"),  # Dutch
    ("ZR", "RR", "ZZ", "RZ"),  # Polish
    ("ОН", "НН", "ОО", "НО"),  # Russian  # noqa: RUF001
)
_DEFAULT_TYPES = {types[0] for types in _TYPES}
_TYPE = "|".join(dict.fromkeys(code for types in _TYPES for code in types))
_WORD = rf"(?!(?:{_TYPE})\b)[^\W\d_]+\.?"
_UNIT = rf"(?:[^\W\d_]?%|{_WORD}(?: {_WORD})?)\??"
# A decimal comma needs a unit after it, since `1FS+2,3` is two links.
_LAG = rf"[+−-] ?\d+(?:(?:[.,]\d+)? ?(?P<unit>{_UNIT})|\.\d+)?"
# The type follows a number directly, and any other id after a space, a colon or a bracket.
_LINK = rf"(?i)(?P<id>.{{1,200}}?)(?:(?<=\d)|[ :(]{{1,3}})(?P<type>{_TYPE})? ?(?P<lag>{_LAG})?\)?"
# The ways to split a cell go from the surest to the least sure. The second keeps the comma in `+1,5 days`.
_SEPARATORS = (r"[;|\n]", rf"(?i)[;|\n]|,(?!\d+ ?{_UNIT})", r"[,;|\n]", r"[\s,;|\[\]'\"]")


class Dependency(NamedTuple):
    id: str
    label: str = ""
    """The label has the link's type and lag, such as `SS+2d`, unless they are the default."""


def is_empty(cell: str | list[str]) -> bool:
    return not any(cell) if isinstance(cell, list) else cell.casefold() in _NOTHING


def links_in(cell: str | list[str], ids: Mapping[str, str]) -> list[Dependency]:
    """`ids` leads from each spelling of an id to that id. A name that is not known comes back as it is written.

    An id may hold a separator itself, so the first way to split that gives only known ids wins.
    """
    if isinstance(cell, list):
        return [_link(name, ids) for name in cell if name]
    if cell in ids:
        return [Dependency(ids[cell])]
    if is_empty(cell):
        return []
    for separators in _SEPARATORS:
        links = _split(cell, separators, ids)
        if all(link.id in ids for link in links):
            return links
    return _split(cell, _SEPARATORS[1], ids)


def _split(cell: str, separators: str, ids: Mapping[str, str]) -> list[Dependency]:
    return [_link(name.strip(), ids) for name in re.split(separators, cell) if name.strip()]


def _link(name: str, ids: Mapping[str, str]) -> Dependency:
    if name in ids:
        return Dependency(ids[name])
    # A link has a type or a lag. Looking for one first is much quicker than trying every split of the name.
    found = re.search(r"[^\d,; ]", name) and re.fullmatch(_LINK, name)
    # Without a type or a unit, `1-3` is rather a range. And in `1FS+2 B`, B is rather the next id.
    if not found or found["id"] not in ids or not (found["type"] or found["unit"]) or found["unit"] in ids:
        return Dependency(name)
    if not (found["type"] or found["id"].isdecimal()):
        return Dependency(name)
    type = (found["type"] or "").upper()
    lag = found["lag"] if re.search("[1-9]", found["lag"] or "") else ""
    return Dependency(ids[found["id"]], "" if type in _DEFAULT_TYPES and not lag else type + lag)
