"""Finds spacers: pairs of nodes that a reader expects one above the other, though no edge says so."""

from pmviz.document.graphs import Arc, depth_first, positions, strong_components, successors, topological_order
from pmviz.document.model import Document, traits_of
from pmviz.document.stubs import is_stub_mark
from pmviz.layout.common.object_types import subnets, type_starts
from pmviz.layout.common.pins import Pins, terminals


def find_spacers(document: Document, arcs: list[Arc], pins: Pins) -> list[Arc]:
    """Gives spacers that form no cycle with the `arcs`, which are the edges after their reversal.

    If the user has pinned nodes, the only spacers are those that keep a net's initial places above the rest.
    """
    pinned = bool(pins.first or pins.last)
    if traits_of(document).spacers == "terminals":
        return [] if pinned else _around_terminals(document, arcs)
    spacers = _below_initial_places(document, arcs, pins)
    return spacers if pinned else spacers + _around_loops(document, arcs, spacers)


def _below_initial_places(document: Document, arcs: list[Arc], pins: Pins) -> list[Arc]:
    """Puts each initial place above the other places of its type, where no path does so yet and none forbids it.

    Final places have no such rule, since it costs many crossings: a resource may end beside the top of its loop.
    """
    size = len(document.nodes)
    following, preceding = successors(size, arcs), successors(size, [(head, tail) for tail, head in arcs])
    # From the top down, since a spacer to one place also serves all that it leads to.
    position = positions(topological_order(size, arcs))
    spacers = []
    for initial_places, others in type_starts(document):
        others = sorted(others, key=position.__getitem__)
        for initial in initial_places:
            if initial in pins.last:
                continue
            above, below = _reached(preceding, initial, set()), _reached(following, initial, set())
            for place in others:
                if place not in above and place not in below and place not in pins.first:
                    below |= _reached(following, place, below)
                    following[initial].append(place)
                    preceding[place].append(initial)
                    spacers.append((initial, place))
    return spacers


def _reached(following: list[list[int]], start: int, known: set[int]) -> set[int]:
    """Gives the start and the nodes that it leads to, without entering a `known` node."""
    reached, waiting = {start}, [start]
    while waiting:
        fresh = {node for node in following[waiting.pop()] if node not in reached and node not in known}
        reached |= fresh
        waiting += fresh
    return reached


def _around_terminals(document: Document, arcs: list[Arc]) -> list[Arc]:
    """Gives the spacers that leave a map's start and end marks each alone in their layer."""
    marks = terminals(document)
    nodes = [i for i, node in enumerate(document.nodes) if not is_stub_mark(node)]
    entered, left = {head for _, head in arcs}, {tail for tail, _ in arcs}
    spacers = []
    if len(marks.first) == 1 and (start := marks.first[0]) not in entered:
        spacers += [(start, node) for node in nodes if node not in entered and node != start]
    if len(marks.last) == 1 and (end := marks.last[0]) not in left:
        spacers += [(node, end) for node in nodes if node not in left and node != end]
    return spacers


def _around_loops(document: Document, arcs: list[Arc], earlier: list[Arc]) -> list[Arc]:
    """Puts the activity that leads into a loop of an object type above all of the loop, and the final place below.

    This is needed only where `break-cycles` has cut the loop elsewhere than at its entry. A resource, which does
    nothing but loop, is left free.
    """
    parts = subnets(document)
    if len(parts) < 2:
        return []
    following = successors(len(document.nodes), arcs + earlier)
    flowing = set(arcs)
    spacers = []
    for part in parts:
        component = strong_components(len(part.nodes), part.arcs)
        inside = [(a, b) for a, b in part.arcs if component[a] == component[b]]
        inside = [(a, b) if (part.nodes[a], part.nodes[b]) in flowing else (b, a) for a, b in inside]
        tails, heads = {a for a, _ in inside}, {b for _, b in inside}
        activities = [i for i, node in enumerate(part.nodes) if document.nodes[node].get("kind") == "transition"]
        after_activity = {i for tree in depth_first(successors(len(part.nodes), part.arcs), activities) for i in tree}
        wanted = [
            (entry, top)
            for entry, inner in part.arcs
            if component[entry] != component[inner] and entry in after_activity
            for top in sorted(tails - heads)
            if component[top] == component[inner] and top != inner
        ]
        finals = [i for i, node in enumerate(part.nodes) if document.nodes[node].get("final")]
        if len(finals) == 1 and wanted:
            wanted += [(i, finals[0]) for i in sorted((tails | heads).intersection(activities))]
        for upper, lower in ((part.nodes[a], part.nodes[b]) for a, b in wanted):
            if upper not in depth_first(following, [lower])[0]:
                following[upper].append(lower)
                spacers.append((upper, lower))
    return spacers
