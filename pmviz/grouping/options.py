"""The options of `group`."""

from collections.abc import Iterable, Mapping
from typing import Annotated, TypedDict

from pmviz.errors import OptionError
from pmviz.options import Option, Range

Sets = Mapping[str, str | Iterable[str]] | Iterable[str]
"""A glob or several for each name, or texts of the form `NAME=GLOB`."""


def globs_by_name(sets: Sets) -> dict[str, list[str]]:
    pairs: list[tuple[object, object]] = []
    if isinstance(sets, Mapping):
        pairs += ((name, glob) for name, globs in sets.items() for glob in _as_list(globs))
    else:
        pairs += (text.partition("=")[::2] if isinstance(text, str) else (text, None) for text in _as_list(sets))
    found: dict[str, list[str]] = {}
    for name, glob in pairs:
        if not (isinstance(name, str) and name.strip() and isinstance(glob, str) and glob):
            given = repr(f"{name}={glob}" if glob else name)[:60]
            raise OptionError(f"--set is {given}, and must be NAME=GLOB, as in 'Permit=Permit *'")
        found.setdefault(name.strip(), []).append(glob)
    return found


def _as_list(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


class GroupOptions(TypedDict, total=False):
    """The options take effect in the order in which they stand here."""

    clear: Annotated[bool, Option(False, "Remove all groups first, and restore the labels that --by-prefix shortened.")]
    set: Annotated[
        Sets,
        Option(
            (),
            "Put the nodes whose name or id matches GLOB into the group NAME. Repeatable.",
            "NAME=GLOB",
            parse=globs_by_name,
            repeatable=True,
        ),
    ]
    by_prefix: Annotated[
        str | None,
        Option(
            None,
            "Group the nodes whose names are the same up to this separator, as load.a and load.b are up to the dot.",
            "SEPARATOR",
        ),
    ]
    depth: Annotated[
        int | None, Option(None, "Let --by-prefix make at most N levels of groups within groups.", "N", Range(1))
    ]
    by_label: Annotated[bool, Option(False, "Group the nodes that have the same label.")]
    unfold: Annotated[Iterable[str], Option((), "Show the members of this folded group again. Repeatable.", "NAME")]
    fold: Annotated[
        Iterable[str],
        Option(
            (), "Show this group as a single node. NAME is its id, or a glob for ids and titles. Repeatable.", "NAME"
        ),
    ]
