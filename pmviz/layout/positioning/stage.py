"""Runs a method of `position` on each component of a document, packs them, and turns the drawing."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import cast

from pmviz.document.graphs import Arc, topological_order
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, Dummy, Node, PositionRecord, edge_ends
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import CAPTION_GAP
from pmviz.layout.automatic import chosen_method, load_method
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.borders import find_borders
from pmviz.layout.common.folds import Columns
from pmviz.layout.common.layered import Subgraph, components, joined, read_layered
from pmviz.layout.common.object_types import places_by_type, places_of_other_types
from pmviz.layout.common.previous import PreviousDrawing
from pmviz.layout.common.room import Gaps, Room
from pmviz.layout.common.weights import flow_shares, importance
from pmviz.layout.options import Options
from pmviz.layout.positioning.bands import PlacedComponent
from pmviz.layout.positioning.frames import frame_reaches, title_rules, write_frames
from pmviz.layout.positioning.node_sizes import fit_nodes
from pmviz.layout.positioning.packing import Packer
from pmviz.layout.positioning.problem import Method, PositionProblem
from pmviz.layout.records import new_record
from pmviz.messages import warn

_WITHOUT_FRAMES = ("brandes-koepf", "tree")


def run(document: Document, options: Options, like: Document | None) -> PositionRecord:
    name = chosen_method("position", document, options["position_method"])
    record = cast(PositionRecord, new_record("position", name, options))
    blocks, room = place_across(document, options, like, record)
    centres, size, folds, _ = Packer(blocks, room, options).packed(options["columns"], options["aspect"])
    if folds:
        record["folds"], record["alternating"] = [list(fold) for fold in folds], True
    axes = FlowAxes(options["direction"], size[1])
    items = [item for block in blocks for item in block.items]
    _write(document, room, axes, Columns(folds, alternating=True), items, centres)
    for block, start in zip(blocks, accumulate((len(block.items) for block in blocks), initial=0), strict=False):
        write_frames(block.graph, block.reaches, centres[start : start + len(block.items)], room, axes)
    if (options["columns"] or 1) > 1 and any(block.graph.frames for block in blocks):
        warn("--columns has no effect on a drawing with frames")
    write_size(document, options, axes.size(*size))
    return record


def place_across(
    document: Document, options: Options, like: Document | None, record: PositionRecord
) -> tuple[list[PlacedComponent], Room]:
    """Sizes the nodes and places each component across the flow. `fit` packs the result in several ways."""
    method: Method = load_method("pmviz.layout.positioning", record["method"])
    fit_nodes(document, options)
    ends, axes = edge_ends(document), FlowAxes(options["direction"])
    room = Room(document, ends, axes)
    _choose_label_holders(document, room)

    weights, shares = importance(document), flow_shares(document)
    previous = PreviousDrawing(like, document) if like else None
    places = places_by_type(document)
    blocks = []
    nesting = room.nesting if room.nesting and _keeps_frames(document, room.nesting, record["method"]) else None
    for part in _parts_from_left_to_right(document, ends, nesting):
        graph, items = read_layered(document, ends, part)
        extents = room.extents(graph, items)
        problem = PositionProblem(
            graph,
            extents,
            Gaps.of(options["node_gap"]),
            [weights[edge] for edge in graph.edges],
            [shares[edge] for edge in graph.edges],
            [document.nodes[node].get("object_type") for node in graph.nodes],
            [previous.across[node] for node in graph.nodes] if previous else [],
            [room.merging[edge] for edge in graph.edges],
            places_of_other_types(places, document, part.nodes),
        )
        problem = problem._replace(titles=list(title_rules(graph, extents, room)))
        xs = method(problem, options, record) if len(items) > 1 else [0.0]
        blocks.append(PlacedComponent(problem, items, xs, frame_reaches(graph, extents, room)))
    return blocks, room


def _keeps_frames(document: Document, nesting: Nesting, method: str) -> bool:
    if method in _WITHOUT_FRAMES:
        warn(f"`position --method {method}` cannot keep groups, so their frames are left out")
        return False
    if not find_borders(document, nesting):
        warn("the order does not keep each group together, so the frames are left out; `pmviz order` would")
        return False
    return True


def write_size(document: Document, options: Options, size: XY) -> None:
    layout = document.fields.setdefault("layout", {})
    layout["direction"] = options["direction"]
    layout["width"], layout["height"] = (round(side, 2) for side in size)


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


def _parts_from_left_to_right(document: Document, ends: Sequence[Arc], nesting: Nesting | None) -> list[Subgraph]:
    """Gives the components if every layer has them in the same order, and otherwise all of them as one subgraph."""
    parts = components(len(document.nodes), ends, nesting)
    if len(parts) < 2:
        return parts
    seats = sorted(
        (item["layer"], item["order"], number)
        for number, part in enumerate(parts)
        for item in [
            *(document.nodes[n] for n in part.nodes),
            *(d for e in part.edges for d in document.edges[e]["via"]),
            *(cast(Dummy, {"layer": b["layer"], "order": b["left"]}) for _, g in part.groups for b in g["borders"]),
        ]
    )
    before = [(a, b) for (layer, _, a), (next_layer, _, b) in pairwise(seats) if layer == next_layer and a != b]
    order = topological_order(len(parts), before)
    return [parts[number] for number in order] if len(order) == len(parts) else [joined(parts)]


def _write(
    document: Document, room: Room, axes: FlowAxes, columns: Columns, items: list[Node | Dummy], centres: list[XY]
) -> None:
    for item, (x, y) in zip(items, axes.to_page(centres), strict=True):
        item["x"], item["y"] = x, y
    for node, (across, _), (caption_across, _) in zip(document.nodes, room.nodes, room.captions, strict=True):
        if caption_across:
            x, y = axes.from_page(node["x"], node["y"])
            aside = columns.sign(columns.number(node["layer"])) * ((across + caption_across) / 2 + CAPTION_GAP)
            node["label_at"] = axes.to_page([(x - aside, y)])[0]
