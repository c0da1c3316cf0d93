"""Plain columns and rows for a BPMN model that has no positions yet, with its frames around them."""

from collections import Counter

from pmviz.document.bpmn import element_of, flow_type, frame_type, host_of, is_backdrop
from pmviz.document.graphs import by_key, positions, postorder, successors, topological_order
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, Group, Node, edge_ends, groups_of
from pmviz.geometry.bpmn_sizes import DIAGRAM_TITLE, NAME_BAND, SUBPROCESS_TITLE
from pmviz.geometry.frames import frame_box, set_frame
from pmviz.geometry.shapes import Box, box_of_boxes, grown, node_box

# The gaps are in pixels.
_COLUMN_GAP, _ROW_GAP, _PADDING, _POOL_GAP = 50.0, 50.0, 10.0, 30.0
_BANDS = ("participant", "lane", "diagram")


def place_model_on_grid(document: Document, *, layered: bool, ordered: bool) -> None:
    """Gives every node and frame a position, in place. The nodes must have their sizes."""
    if not layered:
        _add_layers(document)
    _SketchGrid(document, ordered).place()
    nodes = {node["id"]: node for node in document.nodes}
    seats: Counter[str] = Counter()
    for node in document.nodes:
        if (host := host_of(node)) in nodes and host is not None and "x" in nodes[host]:
            _, _, right, bottom = node_box(nodes[host])
            node["x"], node["y"] = right - node["width"] * (0.5 + seats[host]), bottom
            seats[host] += 1
    for node in document.nodes:
        members = (nodes[id] for id in element_of(node).get("members", ()) if id in nodes)
        if boxes := [node_box(member) for member in members if "x" in member]:
            _put(node, grown(box_of_boxes(boxes), _PADDING / 2))
        elif "x" not in node:
            node["x"] = node["y"] = 0


def _add_layers(document: Document) -> None:
    """Puts each step right of those before it, and the content of a subprocess before whatever follows that."""
    index = {node["id"]: i for i, node in enumerate(document.nodes)}
    count, nesting = len(index), Nesting(document)
    inside = {index.get(nesting.groups[number]["id"]): nodes for number, nodes in nesting.members().items()}
    arcs = [(index[host], i) for i, node in enumerate(document.nodes) if (host := host_of(node)) and host in index]
    for edge, ends in zip(document.edges, edge_ends(document), strict=True):
        if flow_type(edge) == "sequenceFlow":
            first, second = ends[::-1] if edge.get("reversed") else ends
            arcs += ((a, b) for a in inside.get(first, [first]) for b in inside.get(second, [second]))
    entered = {head for _, head in arcs}
    finished = positions(postorder(count, arcs, sorted(range(count), key=entered.__contains__)))
    arcs = [(tail, head) for tail, head in arcs if finished[tail] > finished[head]]
    following, layers = successors(count, arcs), [0] * count
    for tail in topological_order(count, arcs):
        document.nodes[tail]["layer"] = layers[tail]
        for head in following[tail]:
            layers[head] = max(layers[head], layers[tail] + (host_of(document.nodes[head]) is None))


class _SketchGrid:
    """Each pool and lane has rows of its own. Until there is an order, so has each subprocess."""

    def __init__(self, document: Document, ordered: bool) -> None:
        self._ordered, self._nodes = ordered, {node["id"]: node for node in document.nodes}
        self._children = by_key((group.get("parent"), group) for group in groups_of(document))
        self._own: dict[str | None, list[Node]] = {}
        for node in document.nodes:
            is_surrounding = node.get("kind") == "region" and element_of(node).get("members")
            if host_of(node) not in self._nodes and node.get("kind") != "frame" and not is_surrounding:
                self._own.setdefault(node.get("group") if self._children else None, []).append(node)
        solid = [node for node in document.nodes if not is_backdrop(node)]
        self._pitch = max((node["width"] for node in solid), default=0) + _COLUMN_GAP
        self._row_pitch = max((node["height"] for node in solid), default=0) + _ROW_GAP
        self._right = self._pitch * (max((node["layer"] for node in document.nodes), default=0) + 1)

    def place(self) -> None:
        self._fill(None, -self._pitch / 2 - NAME_BAND * self._depth(None), 0.0)

    def _depth(self, id: str | None) -> int:
        return max((1 + self._depth(group["id"]) for group in self._children.get(id, ())), default=0)

    def _fill(self, id: str | None, left: float, top: float) -> float:
        """Places what a group holds from `top` down, and gives the y at which that ends."""
        if self._ordered:
            # The group's subprocesses share its rows, and their titles reach above the first.
            has_subprocess = any(frame_type(each) not in _BANDS for each in self._children.get(id, ()))
            top += SUBPROCESS_TITLE * self._depth(id) * has_subprocess
        top = self._rows(self._with_subprocesses(id) if self._ordered else self._own.get(id, []), top)
        for group in self._children.get(id, ()):
            top = self._band(group, left, top) if frame_type(group) in _BANDS else self._subprocess(group, top)
        return top

    def _with_subprocesses(self, id: str | None) -> list[Node]:
        inner = (group["id"] for group in self._children.get(id, ()) if frame_type(group) not in _BANDS)
        return [*self._own.get(id, ()), *(node for each in inner for node in self._with_subprocesses(each))]

    def _rows(self, nodes: list[Node], top: float) -> float:
        """Places the nodes that have no position yet in rows from `top` down, and gives the y at which those end."""
        nodes = [node for node in nodes if "x" not in node]
        orders = sorted({node["order"] for node in nodes}) if self._ordered else []
        filled: Counter[int] = Counter()
        rows = 0
        for node in nodes:
            row = orders.index(node["order"]) if self._ordered else filled[node["layer"]]
            filled[node["layer"]] += 1
            node["x"], node["y"] = self._pitch * node["layer"], top + self._row_pitch * (row + 0.5)
            rows = max(rows, row + 1)
        return top + self._row_pitch * rows

    def _band(self, group: Group, left: float, top: float) -> float:
        is_diagram = frame_type(group) == "diagram"
        bottom = self._fill(group["id"], left + NAME_BAND * (not is_diagram), top + DIAGRAM_TITLE * is_diagram)
        bottom = max(bottom, top + 2 * NAME_BAND)
        group["bpmn"] = group["bpmn"] | {"vertical": False}
        self._frame(group, (left, top, self._right, bottom))
        return bottom + _POOL_GAP * (frame_type(group) != "lane")

    def _subprocess(self, group: Group, top: float) -> float:
        bottom, node = self._fill(group["id"], 0, top + SUBPROCESS_TITLE), self._nodes.get(group["id"])
        boxes = [*map(node_box, self._own.get(group["id"], ())), *map(frame_box, self._children.get(group["id"], ()))]
        if not boxes:
            x, bottom = self._pitch * (node["layer"] if node else 0), bottom + self._row_pitch
            boxes = [(x - _COLUMN_GAP, top + _ROW_GAP, x + _COLUMN_GAP, bottom - _ROW_GAP / 2)]
        left, upper, right, lower = box_of_boxes(boxes)
        self._frame(group, (left - _PADDING, upper - SUBPROCESS_TITLE, right + _PADDING, lower + 2 * _PADDING))
        return max(bottom, lower + 3 * _PADDING)

    def _frame(self, group: Group, box: Box) -> None:
        set_frame(group, box)
        if (node := self._nodes.get(group["id"])) and node.get("kind") == "frame":
            _put(node, box)


def _put(node: Node, box: Box) -> None:
    left, top, right, bottom = box
    node["x"], node["y"] = (left + right) / 2, (top + bottom) / 2
    node["width"], node["height"] = right - left, bottom - top
