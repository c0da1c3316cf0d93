"""Nodes that belong in the first or the last layer."""

from collections.abc import Sequence
from typing import NamedTuple

from pmviz.document.model import Document
from pmviz.document.stubs import is_stub_mark
from pmviz.errors import OptionError, quoted, unknown_name
from pmviz.layout.records import stage_options


class Pins(NamedTuple):
    first: list[int]
    last: list[int]


def named_pins(document: Document, first: Sequence[str], last: Sequence[str]) -> Pins:
    """Finds the nodes that have these ids, or else these labels."""
    pins = Pins(_nodes_named(document, first), _nodes_named(document, last))
    for node in pins.first:
        if node in pins.last:
            raise OptionError(f"{quoted(document.nodes[node]['id'])} cannot be both --first and --last")
    return pins


def recorded_pins(document: Document) -> Pins:
    """Gives the nodes that `break-cycles` was told to put first and last."""
    recorded = stage_options(document, "break-cycles")
    sides = recorded.get("first", ()), recorded.get("last", ())
    return Pins(*([i for i, node in enumerate(document.nodes) if node["id"] in ids] for ids in sides))


def terminals(document: Document) -> Pins:
    """Gives the start and end marks of a map, without the marks of stubs, which belong beside their activities."""
    kinds = [None if is_stub_mark(node) else node.get("kind") for node in document.nodes]
    return Pins(*([i for i, kind in enumerate(kinds) if kind == wanted] for wanted in ("start", "end")))


def _nodes_named(document: Document, names: Sequence[str]) -> list[int]:
    found: list[int] = []
    for name in names:
        matches = [i for i, node in enumerate(document.nodes) if node["id"] == name]
        matches = matches or [i for i, node in enumerate(document.nodes) if node.get("label") == name]
        if not matches:
            raise unknown_name("node", name, (node.get("label", node["id"]) for node in document.nodes))
        found += matches
    return list(dict.fromkeys(found))
