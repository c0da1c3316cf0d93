"""Graphviz's DOT language: the nodes, edges, clusters and labels that Graphviz would draw. Styles are not kept."""

import re
import sys
from collections.abc import Mapping
from html.entities import name2codepoint
from typing import cast

from pmviz.document.model import Document, Edge, Group, Node
from pmviz.errors import PmvizError, listed
from pmviz.formats.models.dot_parser import DotEdge, DotGraph, Scope, is_invisible, parse_dot
from pmviz.formats.models.dot_tokens import Html
from pmviz.formats.models.options import GraphKind
from pmviz.formats.models.plain_graph import graph_document, joined_labels, markup_text
from pmviz.formats.syntax.dot_start import COMMENT, dot_start
from pmviz.messages import note, warn

_NODE_NAME = r"\N"
_Escapes = Mapping[str, str]
"""This maps the letter of an escape to its text. For example, N gives the node's name and G the graph's."""
_ESCAPE = r"(?s)\\(.)"
_SURROGATES = range(0xD800, 0xE000)


def read_dot(text: str, kind: GraphKind | None) -> Document:
    """A digraph is a workflow, unless `kind` says otherwise."""
    graph = _first_graph(text.replace("\r\n", "\n").replace("\r", "\n"))
    shown_edges = [edge for edge in graph.edges if not is_invisible(edge.attributes)]
    if count := len(graph.edges) - len(shown_edges):
        note(f"left out the invisible edges: {count:,}")
    nodes = [_node(id, graph) for id in _shown_nodes(graph, shown_edges)]
    edges = [_edge(edge, graph) for edge in shown_edges]
    _report_directions(graph, shown_edges)
    if count := sum(bool(edge.attributes.get("lhead") or edge.attributes.get("ltail")) for edge in shown_edges):
        note(f"the edges with lhead or ltail are drawn between their nodes, and not to a cluster's border: {count:,}")
    groups = _groups_of_clusters(graph, nodes)
    return graph_document(nodes, edges, kind or ("workflow" if graph.directed else "graph"), _name(graph), groups)


def _first_graph(text: str) -> DotGraph:
    start = dot_start(text) or 0
    graph = parse_dot(text, start)
    if start:
        note(f"left out the text before the graph, which starts on {_line_at(text, start)}")
    rest = re.sub(rf"(?s)\A(?:[\s;]+|{COMMENT})*+", "", text[graph.end :])
    place = _line_at(text, len(text) - len(rest))
    if dot_start(rest) is not None:
        warn("the file has several graphs, and only the first was read")
    elif _goes_on(rest):
        raise PmvizError(
            "bad DOT: the graph goes on after its closing brace", place=place, hint="Look for a } too many before it."
        )
    elif rest:
        note(f"left out the text after the graph, from {place} on")
    return graph


def _goes_on(rest: str) -> bool:
    """Tells whether the text after the closing brace is more of the graph, and not what a program printed last."""
    starts_with_edge = re.match(r'(?:\w+|"[^"]*")\s*(?:->|--)\s*[\w"{]', rest)
    return bool(starts_with_edge) or rest.count("}") > rest.count("{")


def _line_at(text: str, at: int) -> str:
    line = text.count("\n", 0, at) + 1
    return f"line {line}"


def _shown_nodes(graph: DotGraph, edges: list[DotEdge]) -> list[str]:
    """An invisible node stays if a visible edge needs it, since it is often a junction between two others."""
    invisible = [id for id, attributes in graph.nodes.items() if is_invisible(attributes)]
    needed = {end for edge in edges for end in (edge.tail, edge.head)}
    if blank := [id for id in invisible if id in needed]:
        note(f"these invisible nodes have visible edges, so they are kept without text: {listed(blank, 5)}")
    if left_out := dict.fromkeys(id for id in invisible if id not in needed):
        note(f"left out the invisible nodes: {listed(left_out, 5)}")
    return [id for id in graph.nodes if id not in left_out]


def _node(id: str, graph: DotGraph) -> Node:
    attributes, names = graph.nodes[id], {"G": graph.root.name, "N": id, "E": ""}
    if is_invisible(attributes):
        return {"id": str(id), "label": ""}
    label, shape = attributes.get("label", _NODE_NAME), attributes.get("shape")
    if shape == "point" and label == _NODE_NAME:
        text = ""
    else:
        text = _record_text(label, names) if shape in ("record", "Mrecord") else _label_text(label, names)
    beside = _label_text(attributes.get("xlabel", ""), names | {"L": text})
    fields = {name: _plain(attributes[name]) for name in ("description", "status") if attributes.get(name)}
    return cast(Node, {"id": str(id), "label": joined_labels([text, beside])} | fields)


def _plain(value: str) -> str:
    return markup_text(value) if isinstance(value, Html) else value


def _edge(edge: DotEdge, graph: DotGraph) -> Edge:
    """The edge points where Graphviz draws its arrow. Its labels are joined in order from its source to its target."""
    tail, head, attributes = str(edge.tail), str(edge.head), edge.attributes
    is_back = attributes.get("dir") == "back"
    result: Edge = {"source": head, "target": tail} if is_back else {"source": tail, "target": head}
    first, last = ("headlabel", "taillabel") if is_back else ("taillabel", "headlabel")
    if labels := [attributes[name] for name in (first, "label", "xlabel", last) if attributes.get(name)]:
        names = {"G": graph.root.name, "T": tail, "H": head, "E": f"{tail}{'->' if graph.directed else '--'}{head}"}
        if "label" in attributes and any(r"\L" in label for label in labels):
            names["L"] = _label_text(attributes["label"], names)
        if text := "\n".join(filter(None, (_label_text(label, names) for label in labels))):
            result["label"] = text
    return result


def _report_directions(graph: DotGraph, edges: list[DotEdge]) -> None:
    directions = [edge.attributes.get("dir") for edge in edges]
    if count := directions.count("back"):
        note(f"turned round the edges with dir=back, so that they follow their arrows: {count:,}")
    if count := directions.count("both") + (directions.count("none") if graph.directed else 0):
        note(f"the edges with dir=both or dir=none get one arrow, in the direction that they are written in: {count:,}")


def _name(graph: DotGraph) -> str:
    """Returns the graph's name, or else its label."""
    name = str(graph.root.name)
    label = _label_text(graph.root.attributes.get("label", ""), {"G": name})
    if name and label not in ("", name):
        note(f"the graph's label is not drawn: {listed([label])}")
    return name or label


def _groups_of_clusters(graph: DotGraph, nodes: list[Node]) -> list[Group]:
    """Makes a group of each cluster, and sets each node's `group`.

    A node that two sibling clusters name is in the first, as in Graphviz.
    """
    by_id = {node["id"]: node for node in nodes}
    groups: dict[str, Group] = {}
    # `homes` has the innermost group of each subgraph, which is the subgraph itself if it is a cluster.
    homes: dict[Scope | None, str | None] = {graph.root: None}
    invisible, contested = [], set()
    for scope in graph.subgraphs:
        parent = homes[scope] = homes[scope.parent]
        if not _is_cluster(scope):
            continue
        if is_invisible(scope.attributes):
            invisible.append(scope.name)
            continue
        id = str(scope.name.removeprefix("cluster_") or "cluster")
        while id in groups:  # Graphviz tells subgraphs of one name apart by their parents.
            id += "'"
        homes[scope] = id
        groups[id] = {"id": id, "label": _label_text(scope.attributes.get("label", ""), {"G": scope.name})}
        if parent is not None:
            groups[id]["parent"] = parent
        for node in (by_id[member] for member in scope.members if member in by_id):
            if node.get("group") == parent:
                node["group"] = id
            else:
                contested.add(node["id"])
    if invisible:
        note(f"left out the invisible clusters, but not the nodes in them: {listed(invisible, 5)}")
    if contested:
        warn(f"these nodes are in several clusters, and stay in the first: {listed(sorted(contested), 5)}")
    return list(groups.values())


def _is_cluster(scope: Scope) -> bool:
    is_marked = scope.attributes.get("cluster", "").lower() in ("true", "yes", "1")
    return is_marked or scope.name.lower().startswith("cluster")


def _label_text(label: str, names: _Escapes) -> str:
    """Returns the text that Graphviz draws for a plain or an HTML label."""
    if isinstance(label, Html):
        # Graphviz skips line breaks and tabs in markup.
        return markup_text(_with_names(re.sub(r"[\n\t]", "", _tags_on_one_line(label)), names))
    # Graphviz expands names, then entities, then line breaks, so a name may bring those of its own.
    text = re.sub(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w+);", _character, _with_names(label, names))
    return re.sub(_ESCAPE, lambda escape: "\n" if escape[1] in "nlr" else escape[1], text).strip()


def _record_text(label: str, names: _Escapes) -> str:
    """Returns a line for each field of a record, without the names of its ports."""
    if isinstance(label, Html):
        fields = re.sub(r"[|{}]", "\n", _label_text(label, names)).split("\n")
    else:
        raw = re.findall(r"(?s)(?:\\.|[^|{}])+", label)
        without_ports = (re.sub(r"(?s)(\\.)|<(?:\\.|[^<>\\])*+>", lambda found: found[1] or "", field) for field in raw)
        fields = [_label_text(re.sub(r"[ \t\n]+", " ", field), names) for field in without_ports]
    return "\n".join(filter(None, map(str.strip, fields)))


def _tags_on_one_line(markup: str) -> str:
    return re.sub(r"<[^<>]*>", lambda tag: " ".join(tag[0].split()), markup)


def _with_names(label: str, names: _Escapes) -> str:
    return re.sub(_ESCAPE, lambda escape: names.get(escape[1], escape[0]), label)


def _character(entity: re.Match[str]) -> str:
    """Graphviz knows the entities of HTML 4, and leaves any other as it is written."""
    name = entity[1]
    if name.startswith(("#x", "#X")):
        code = int(name[2:], 16)
    else:
        code = int(name[1:]) if name.startswith("#") else name2codepoint.get(name, 0)
    return chr(code) if 0 < code <= sys.maxunicode and code not in _SURROGATES else entity[0]
