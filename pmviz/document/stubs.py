"""Stubs: edges that are drawn to a small mark beside their source, and not all the way to their target.

After `layer --stubs`, such an edge has an `own_end`. If its target is the end of the map, that is one more end mark.
Otherwise the edge is also `resumed` beside its target, from a second mark with the same name. The document keeps its
true nodes and edges. Layout and metrics work on a form of it in which each mark is a node, and each stub an edge.
"""

from collections.abc import Container, Mapping
from typing import Any, cast

from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Dummy, Edge, Node, Resumed, StubMark
from pmviz.text.names import unused_id

_PLACE = tuple(StubMark.__annotations__)
_LINE = ("via", "route")
_NAMED_MARK: Node = {"id": "", "kind": "silent", "shape": "circle", "width": 20, "height": 20}
# While the marks are nodes, the first field of each has the id of its edge's true target, and the second the name of
# its pair. No document is written with them.
_TARGET, _NAME = "stub_to", "stub_name"


def is_stub_mark(node: Node | Dummy) -> bool:
    return _TARGET in node


def drawn_target(edge: Edge, target: Node) -> Node:
    """The node or mark that stands at the end of the edge's route."""
    if "own_end" not in edge:
        return target
    return cast(Node, {**(_NAMED_MARK if "resumed" in edge else target), **edge["own_end"]})


def resumed_part(edge: Edge) -> tuple[Node, Edge]:
    """The second mark of a pair, and the stub from there to the target, which has the edge's weight and no label."""
    resumed = edge["resumed"]
    weight = _only(edge, ("source", "target", "object_type", "frequency", "cases", "sides"))
    return cast(Node, {**_NAMED_MARK, **resumed["start"]}), cast(Edge, weight | _only(resumed, _LINE))


def runs_back(edge: Edge) -> bool:
    """Whether the edge is drawn against the flow. Stubs go with it, wherever they lead."""
    return edge.get("reversed", False) and "resumed" not in edge


def with_marks_as_nodes(document: Document) -> Document:
    if not any("own_end" in edge for edge in document.edges):
        return document
    apart = document.copy()
    taken = {node["id"] for node in apart.nodes}
    for edge in [edge for edge in apart.edges if "resumed" in edge and "own_end" in edge]:
        _cut_in_two(apart, edge, taken)
    entering = by_key((edge["target"], edge) for edge in apart.edges)
    for index, end in enumerate(document.nodes):
        if any("own_end" in edge for edge in entering.get(end["id"], ())):
            _share_out(apart, index, entering[end["id"]], taken)
    return apart


def _cut_in_two(document: Document, edge: Edge, taken: set[str]) -> None:
    (second_mark, second), name = resumed_part(edge), edge["resumed"]["name"]
    pair = {_TARGET: edge["target"], _NAME: name}
    edge["target"] = _add_mark(document, {**drawn_target(edge, _NAMED_MARK), **pair}, f"to {name}", taken)
    second["source"] = _add_mark(document, {**second_mark, **pair}, f"from {name}", taken)
    if "via" in second:
        second["via"] = [dummy.copy() for dummy in second["via"]]
    edge["reversed"] = second["reversed"] = False
    document.edges.append(second)
    del edge["own_end"], edge["resumed"]


def _share_out(document: Document, index: int, edges: list[Edge], taken: set[str]) -> None:
    """Gives each edge into one end a node. The first takes the end's place in the list, whichever mark is the end."""
    end = document.nodes[index]
    for number, edge in enumerate(edges):
        place = edge.pop("own_end") if "own_end" in edge else _only(end, _PLACE)
        mark = {name: value for name, value in end.items() if name not in _PLACE} | {**place, _TARGET: end["id"]}
        if number:
            edge["target"] = _add_mark(document, mark, f"{end['id']} after {edge['source']}", taken)
        else:
            document.nodes[index] = cast(Node, mark)


def _add_mark(document: Document, mark: dict[str, Any], id: str, taken: set[str]) -> str:
    id = unused_id(id, taken)
    taken.add(id)
    document.nodes.append(cast(Node, mark | {"id": id}))
    return id


def with_marks_on_edges(document: Document) -> Document:
    """Undoes `with_marks_as_nodes`. An end takes the place of its last mark, so that no edge runs back to it."""
    marks = {node["id"]: cast(dict[str, Any], node) for node in document.nodes if is_stub_mark(node)}
    if not marks:
        return document
    joined = document.copy()
    nodes = {node["id"]: node for node in joined.nodes}
    seconds = {marks[edge["source"]][_NAME]: edge for edge in joined.edges if edge["source"] in marks}
    firsts = [(edge, marks[edge["target"]]) for edge in joined.edges if edge["target"] in marks]
    for edge, mark in firsts:
        edge["target"], edge["own_end"] = mark[_TARGET], cast(StubMark, _only(mark, _PLACE))
        if _NAME in mark:
            second = seconds[mark[_NAME]]
            start = _only(marks[second["source"]], _PLACE)
            edge["resumed"] = cast(Resumed, {"name": mark[_NAME], "start": start, **_only(second, _LINE)})
            edge["reversed"] = nodes[edge["source"]].get("layer", 0) > nodes[edge["target"]].get("layer", 0)
    ends = by_key((mark[_TARGET], (edge, mark)) for edge, mark in firsts if _NAME not in mark)
    for id, own in ends.items():
        edge, mark = max(own, key=lambda each: (each[1].get("layer", 0), each[0].get("frequency", 0)))
        nodes[id] = cast(Node, {name: value for name, value in mark.items() if name != _TARGET} | {"id": id})
        del edge["own_end"]
    joined.fields["nodes"] = [node for node in nodes.values() if not is_stub_mark(node)]
    joined.fields["edges"] = [edge for edge in joined.edges if edge["source"] not in marks]
    return joined


def _only(item: Mapping[str, Any], names: Container[str]) -> dict[str, Any]:
    return {name: value for name, value in item.items() if name in names}
