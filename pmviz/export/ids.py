"""Ids for formats that cannot hold every character."""

import re
from collections.abc import Callable

from pmviz.document.model import Document


def respelled_ids(document: Document, respell: Callable[[str], str]) -> dict[str, str]:
    """Each node's id in the file. Ids that need no change are kept, and no two become the same."""
    ids = {node["id"]: respell(node["id"]) for node in document.nodes}
    taken = {old for old, new in ids.items() if old == new}
    for old, new in ids.items():
        if old != new:
            ids[old] = unused_id(new, taken)
    return ids


def unused_id(wanted: str, taken: set[str]) -> str:
    """The wanted id, with a number appended if it is taken. The result is added to `taken`."""
    id, number = wanted, 1
    while id in taken or not id:
        number += 1
        id = f"{wanted}_{number}"
    taken.add(id)
    return id


def xml_id(id: str) -> str:
    """The id as an XML name. Only ASCII is kept, since the editions of XML differ on the other letters."""
    name = re.sub(r"[^A-Za-z0-9_.-]", "_", id)
    return name if re.match("[A-Za-z_]", name) else f"_{name}"
