"""Runs a method of `break-cycles` on a document."""

from pmviz.discovery.variants import counted
from pmviz.document.graphs import Arc, positions, postorder, strong_components
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, StageRecord, edge_ends, traits_of
from pmviz.document.stage_checks import check_acyclic
from pmviz.layout.automatic import chosen_method, load_method
from pmviz.layout.common.object_types import subnets, type_starts
from pmviz.layout.common.pins import named_pins
from pmviz.layout.common.previous import PreviousDrawing
from pmviz.layout.common.weights import frequencies
from pmviz.layout.cycles.dfs import search_order
from pmviz.layout.cycles.flow import sifted
from pmviz.layout.cycles.problem import Digraph, Method
from pmviz.layout.options import Options
from pmviz.layout.records import new_record

# The methods that follow the process from its start. The others promise few reversed edges, wherever those lie.
_FROM_THE_START = ("dfs", "flow")
# The costs of reversing a net's arc. Only their ratios matter: a step that cannot be taken back outweighs three arcs
# within loops, and within a loop the arc that closes it is the cheapest.
ONE_WAY, ONWARD, LOOPING_BACK = 16, 5, 3


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    check_acyclic(document)
    pins = named_pins(document, options["first"], options["last"])
    name = chosen_method("break-cycles", document, options["cycle_method"])
    # A pin may be given by its label, and is recorded by its id.
    first_ids, last_ids = ([document.nodes[node]["id"] for node in side] for side in pins)
    record = new_record("break-cycles", name, options | {"first": first_ids, "last": last_ids})

    ends = edge_ends(document)
    first = pins.first.copy()
    if name in _FROM_THE_START:
        first += [place for place in _reentered_starts(document, ends) if place not in pins.first + pins.last]
    pinned = {*first, *pins.last}
    # Which way a pinned node's edges go is settled, so the method must not count those that will turn.
    free = [
        i
        for i, (source, target) in enumerate(ends)
        if source != target and target not in first and source not in pins.last
    ]
    starts = [i for i, node in enumerate(document.nodes) if node.get("initial") or node.get("kind") == "start"]
    traits = traits_of(document)
    weights, onward = frequencies(document), None
    if traits.flow_by == "life cycle":
        weights = lifecycle_weights(document)
        onward = [ends[i] for i in free if weights[i] != LOOPING_BACK]
    arcs = [ends[i] for i in free]
    graph = Digraph(
        len(document.nodes), arcs, [weights[i] for i in free], pins.first + starts, onward, Nesting(document)
    )
    if traits.counts_cases and document.fields.get("variants"):
        graph = graph._replace(usual_places=_usual_places(document))

    method: Method = load_method("pmviz.layout.cycles", name)
    row = method(graph, options, record)
    if like:
        row = _in_old_order(graph, row, PreviousDrawing(like, document).levels, loops_stay=traits.loops_stay)
    row = [node for node in row if node not in pinned]
    position = positions(first + row + pins.last)
    for edge, (source, target) in zip(document.edges, ends, strict=True):
        edge["reversed"] = position[source] > position[target]
    return record


def _usual_places(document: Document) -> list[float]:
    """A folded group is where its first member is. The start, the end and any other node are on no loop, or rare."""
    places = counted(document.fields["variants"]).usual_places
    members = (node["folded_group"]["members"] if "folded_group" in node else [node["id"]] for node in document.nodes)
    return [min((places[id] for id in ids if id in places), default=0.5) for ids in members]


def _reentered_starts(document: Document, ends: list[Arc]) -> list[int]:
    """Gives the initial places that another place of their type leads to. Their incoming arcs must be reversed."""
    entered = {target for _, target in ends}
    if not any(document.nodes[node].get("initial") for node in entered):
        return []
    found = []
    for initial, others in type_starts(document):
        if entered.intersection(initial):
            reached = set(postorder(len(document.nodes), ends, others))
            found += [place for place in initial if place in reached]
    return found


def _in_old_order(graph: Digraph, row: list[int], levels: list[float | None], *, loops_stay: bool) -> list[int]:
    """Puts the old nodes in their old order, and the new ones where the least weight points backward.

    Unless `loops_stay`, an edge that is on no cycle any more points forward.
    """
    old = iter(sorted((node for node in row if levels[node] is not None), key=lambda node: levels[node] or 0))
    new = {node for node in row if levels[node] is None}
    row = sifted(graph, [node if node in new else next(old) for node in row], new)
    return row if loops_stay else sorted(row, key=strong_components(graph.size, graph.arcs).__getitem__)


def lifecycle_weights(document: Document) -> list[float]:
    """Weighs the arcs of a net, which has no frequencies to say where it flows.

    Each object type has its own life cycle. An arc on no cycle of its own type is a step that the object cannot take
    back, such as an order being placed. An employee's or a product's arcs loop freely and say little about time.
    """
    weights = [0.0] * len(document.edges)
    for nodes, edges, arcs in subnets(document):
        component = strong_components(len(nodes), arcs)
        initial = [i for i, node in enumerate(nodes) if document.nodes[node].get("initial")]
        position = positions(search_order(len(nodes), arcs, initial))
        for edge, (tail, head) in zip(edges, arcs, strict=True):
            if component[tail] != component[head]:
                weights[edge] = ONE_WAY
            else:
                weights[edge] = ONWARD if position[tail] < position[head] else LOOPING_BACK
    return weights
