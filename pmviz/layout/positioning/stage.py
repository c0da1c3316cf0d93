"""Runs a method of `position` on each component of a document, packs them, and turns the drawing."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from pmviz.document.geometry import XY
from pmviz.document.graphs import Arc, topological_order
from pmviz.document.model import Document, Dummy, Node, edge_ends
from pmviz.layout.frame import Frame
from pmviz.layout.layered import Part, components, joined, read_layered
from pmviz.layout.likeness import Likeness
from pmviz.layout.methods import load_method
from pmviz.layout.options import Options, Record
from pmviz.layout.positioning.block import Block
from pmviz.layout.positioning.fitting import fit_nodes
from pmviz.layout.positioning.packing import pack
from pmviz.layout.positioning.problem import Method, Problem
from pmviz.layout.room import CAPTION_GAP, Gaps, Room
from pmviz.layout.weights import flow_shares, importance

_MOST_FOR_SIMPLEX = 12_000


def run(document: Document, options: Options) -> Record:
    name = options.position_method if options.position_method != "auto" else _automatic(document)
    record: Record = {"method": name, "node_gap": options.node_gap, "layer_gap": options.layer_gap}
    record.update(place_size=options.place_size, wrap_width=options.wrap_width)
    record["style"] = options.style
    fit_nodes(document, options)
    if name == "ring":
        from pmviz.layout.positioning.ring import place_on_ring

        size = place_on_ring(document, options)
    else:
        size = _place_in_layers(document, load_method("pmviz.layout.positioning", name), options, record)
    layout = document.fields.setdefault("layout", {})
    layout["direction"] = options.direction
    layout["width"], layout["height"] = (round(side, 2) for side in size)
    return record


def _place_in_layers(document: Document, method: Method, options: Options, record: Record) -> XY:
    """Gives the size of the drawing."""
    ends, frame = edge_ends(document), Frame(options.direction)
    room = Room(document, ends, frame)
    _choose_label_holders(document, room)

    weights, shares = importance(document), flow_shares(document)
    likeness = Likeness(options.like, document) if options.like else None
    blocks = []
    for part in _parts_from_left_to_right(document, ends):
        graph, items = read_layered(document, ends, part)
        problem = Problem(
            graph,
            room.extents(graph, items),
            Gaps.of(options.node_gap),
            [weights[edge] for edge in graph.edges],
            [shares[edge] for edge in graph.edges],
            [document.nodes[node].get("object_type") for node in graph.nodes],
            [likeness.across[node] for node in graph.nodes] if likeness else [],
        )
        blocks.append(Block(problem, items, method(problem, options, record) if len(items) > 1 else [0.0]))

    centres, size, folds = pack(blocks, room, options)
    if options.aspect:
        record["aspect"] = round(options.aspect, 4)
    if folds:
        record["folds"] = [list(fold) for fold in folds]
    _write(document, room, Frame(options.direction, size[1]), [item for b in blocks for item in b.items], centres)
    return frame.size(*size)


def _automatic(document: Document) -> str:
    vertices = len(document.nodes) + sum(len(edge["via"]) for edge in document.edges)
    return "simplex" if vertices <= _MOST_FOR_SIMPLEX else "relaxation"


def _choose_label_holders(document: Document, room: Room) -> None:
    """Each long edge's label goes on a dummy near its middle, in a layer that is not crowded yet."""
    load: Counter[int] = Counter()
    for node, (across, _) in zip(document.nodes, room.nodes, strict=True):
        load[node["layer"]] += round(across)
    labelled = [(edge["via"], size[0]) for edge, size in zip(document.edges, room.labels, strict=True) if size[0]]
    for via, across in sorted((entry for entry in labelled if entry[0]), key=lambda entry: len(entry[0])):
        middle = (len(via) - 1) / 2
        best = min(range(len(via)), key=lambda i: load[via[i]["layer"]] + abs(i - middle) * across / 2)
        via[best]["holds_label"] = True
        load[via[best]["layer"]] += round(across)


def _parts_from_left_to_right(document: Document, ends: Sequence[Arc]) -> list[Part]:
    """The components, if every layer has them in the same order. Otherwise they have to be placed as one."""
    parts = components(len(document.nodes), ends)
    if len(parts) < 2:
        return parts
    seats = sorted(
        (item["layer"], item["order"], number)
        for number, part in enumerate(parts)
        for item in [
            *(document.nodes[n] for n in part.nodes),
            *(d for e in part.edges for d in document.edges[e]["via"]),
        ]
    )
    before = [(a, b) for (layer, _, a), (next_layer, _, b) in pairwise(seats) if layer == next_layer and a != b]
    order = topological_order(len(parts), before)
    return [parts[number] for number in order] if len(order) == len(parts) else [joined(parts)]


def _write(document: Document, room: Room, frame: Frame, items: list[Node | Dummy], centres: list[XY]) -> None:
    for item, (x, y) in zip(items, frame.to_page(centres), strict=True):
        item["x"], item["y"] = x, y
    for node, (across, _), (caption_across, _) in zip(document.nodes, room.nodes, room.captions, strict=True):
        if caption_across:
            x, y = frame.from_page(node["x"], node["y"])
            node["label_at"] = frame.to_page([(x - (across + caption_across) / 2 - CAPTION_GAP, y)])[0]
