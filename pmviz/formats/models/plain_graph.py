"""What the readers of workflows and plain graphs share."""

import html
import re
from collections.abc import Iterable, Sequence

from pmviz.document.checks import checked
from pmviz.document.graphs import by_key
from pmviz.document.groups import used_groups
from pmviz.document.kinds import KINDS
from pmviz.document.model import Document, Edge, Group, Node
from pmviz.document.stage_checks import check_acyclic
from pmviz.document.stages import drop_layout
from pmviz.formats.models.options import GraphKind
from pmviz.messages import note

_LINE_BREAKS = r"(?i)</?(?:br|tr|hr|table|p|div|li|h\d)\b[^<>]*>"
_CELL_BORDERS = r"(?i)</?(?:td|th|vr)\b[^<>]*>"


def graph_document(
    nodes: list[Node], edges: list[Edge], kind: GraphKind, name: str = "", groups: Sequence[Group] = ()
) -> Document:
    """Makes a checked document. In a workflow, repeated edges are merged and a cycle is an error."""
    traits = KINDS[kind]
    if traits.told_by:
        nodes = [{**node, "kind": traits.told_by[0]} for node in nodes]
    if traits.acyclic:
        edges = _each_once(edges)
    fields = {"kind": kind, "name": name or None, "nodes": nodes, "edges": edges}
    used = used_groups(groups, nodes)
    document = checked(fields | {"groups": used} if used else fields)
    check_acyclic(document)
    return document


def joined_labels(labels: Iterable[str]) -> str:
    """Joins the labels of one node or edge, each once and on a line of its own."""
    return "\n".join(dict.fromkeys(filter(None, labels)))


def _each_once(edges: list[Edge]) -> list[Edge]:
    parallel = by_key(((edge["source"], edge["target"]), edge) for edge in edges)
    if repeats := len(edges) - len(parallel):
        note(f"a workflow has each dependency once, so repeated edges were merged, with all their labels: {repeats:,}")
    merged = []
    for same in parallel.values():
        label = joined_labels(edge.get("label", "") for edge in same)
        merged.append(same[-1] | {"label": label} if label else same[-1])
    return merged


def as_kind(document: Document, kind: GraphKind) -> Document:
    result = drop_layout(document)
    result.fields["kind"] = kind
    check_acyclic(result)
    return result


def markup_text(markup: str) -> str:
    """Returns the text of some HTML, such as a label of Graphviz or yEd. Each row of a table becomes a line."""
    markup = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", markup)
    lines = (re.sub(r"<[^<>]*>", "", re.sub(_CELL_BORDERS, " ", line)) for line in re.split(_LINE_BREAKS, markup))
    # `html.unescape` fails on a character number that has thousands of digits.
    texts = (html.unescape(re.sub(r"&#\d{9,};?", "\ufffd", line)) for line in lines)
    return "\n".join(filter(None, (" ".join(text.split()) for text in texts)))
