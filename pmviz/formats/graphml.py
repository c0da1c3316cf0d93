"""GraphML, through networkx."""

import math
import re
import warnings
from typing import Any, cast
from xml.etree import ElementTree

from pmviz.document.model import Document, Edge, Node
from pmviz.errors import PmvizError, quoted
from pmviz.formats.plain_graph import GraphKind, graph_document
from pmviz.formats.source import Source
from pmviz.formats.xml_text import feed, local_name, new_parser, text_chunks
from pmviz.messages import warn

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_YED = "{http://www.yworks.com/xml/graphml}"


def read_graphml(source: Source, kind: GraphKind) -> Document:
    import networkx

    root = _tree(source)
    ids = [node.get("id") for node in root.iter(f"{_NAMESPACE}node")]
    known = set(ids)
    if None in known or len(known) < len(ids):
        raise PmvizError("every node needs an id of its own")
    for end in (edge.get(side) for edge in root.iter(f"{_NAMESPACE}edge") for side in ("source", "target")):
        if end not in known:
            raise PmvizError(f"an edge names the node {quoted(end or '')}, which is not there")
    if len(root.findall(f"{_NAMESPACE}graph")) > 1:
        warn("the file has several graphs, and only the first was read")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about ports and types, which a drawing does not need
            graph = networkx.parse_graphml(ElementTree.tostring(root, encoding="unicode"), force_multigraph=True)
    except (networkx.NetworkXError, ValueError, KeyError, TypeError, RecursionError) as error:
        raise PmvizError(f"bad GraphML: {error}") from None
    nodes = [
        cast(Node, {"id": id} | _fields(data, ("label", "description", "status")))
        for id, data in graph.nodes(data=True)
    ]
    edges = [
        cast(Edge, {"source": a, "target": b} | _fields(data, ("label",))) for a, b, data in graph.edges(data=True)
    ]
    return graph_document(nodes, edges, kind, str(graph.graph.get("name", "")))


def _tree(source: Source) -> ElementTree.Element:
    """Parsed here, so that no entity is expanded. Every edge counts as directed: old files do not say, but mean it."""
    builder, parser = ElementTree.TreeBuilder(), new_parser()

    def qualified(tag: str) -> str:
        return (_YED if tag.startswith("y:") else _NAMESPACE) + local_name(tag)

    def start(tag: str, attributes: dict[str, str]) -> None:
        kept = {name: value for name, value in attributes.items() if not re.match("xmlns|directed$|.*:", name)}
        builder.start(qualified(tag), kept | ({"edgedefault": "directed"} if local_name(tag) == "graph" else {}))

    parser.StartElementHandler, parser.CharacterDataHandler = start, builder.data
    parser.EndElementHandler = lambda tag: builder.end(qualified(tag))
    for text in text_chunks(source):
        feed(parser, text)
    feed(parser, "", last=True)
    return builder.close()


def _fields(data: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    """The fields that pmviz draws, and under `attributes` the rest."""
    fields: dict[str, Any] = {name: str(data[name]) for name in names if data.get(name) not in (None, "")}
    if "label" not in fields and "name" in data and "status" in names:
        fields["label"] = str(data["name"])
    rest = {k: v for k, v in data.items() if k not in names and not (isinstance(v, float) and not math.isfinite(v))}
    return fields | ({"attributes": rest} if rest else {})
