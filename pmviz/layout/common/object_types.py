"""The object types of a net: the subnet of each, and what it costs if the places of one type stand apart.

`order` and `position` both lower that cost. The spread is the variance across the flow within the types, divided by
that of all places: quality metric 6 of Brachmann, Koren, Liss and van der Aalst, made independent of the drawing's
size. The cost is its logarithm, so that a net whose types nearly have a lane each is tidied as keenly as a mixed one.
"""

import math
from collections import Counter
from typing import NamedTuple

from pmviz.document.graphs import Arc, by_key, weak_components
from pmviz.document.model import Document, edge_ends, edge_type

# At α = 1, dividing the spread by e is worth this many pixels of edge length in a net of one segment.
_WORTH = 1600.0
# This is added to the spread before the logarithm, so that the last few pixels are not worth any price.
_SLACK = 0.1
# Places count as at least this many pixels from their lane, and lanes from each other, which bounds the forces.
_LEAST_DISTANCE = 10.0
# The places of the next component are not placed yet, so they count as this many pixels from this one's side.
_TO_NEXT_COMPONENT = 100.0


class Subnet(NamedTuple):
    nodes: list[int]
    edges: list[int]
    arcs: list[Arc]
    """For each of `edges`, its source and target as indexes into `nodes`."""


class TypeStart(NamedTuple):
    """The places of one type in one component."""

    initial: list[int]
    others: list[int]


def subnets(document: Document) -> list[Subnet]:
    ends, nodes = edge_ends(document), document.nodes
    by_type = by_key((edge_type(document.edges[i], nodes[a], nodes[b]), i) for i, (a, b) in enumerate(ends))
    found = []
    for edges in by_type.values():
        local = {node: i for i, node in enumerate(sorted({node for edge in edges for node in ends[edge]}))}
        found.append(Subnet(list(local), edges, [(local[ends[edge][0]], local[ends[edge][1]]) for edge in edges]))
    return found


def type_starts(document: Document) -> list[TypeStart]:
    """Gives the places of each object type in each component.

    A net without types counts as one type only if it has one initial place, since several are often resources.
    """
    component = weak_components(len(document.nodes), edge_ends(document))
    found: dict[tuple[str | None, int], TypeStart] = {}
    for i, node in enumerate(document.nodes):
        if node.get("kind") == "place":
            start = found.setdefault((node.get("object_type"), component[i]), TypeStart([], []))
            (start.initial if node.get("initial") else start.others).append(i)
    return [start for (name, _), start in found.items() if name is not None or len(start.initial) == 1]


def places_by_type(document: Document) -> Counter[str]:
    return Counter(node["object_type"] for node in document.nodes if "object_type" in node)


def places_of_other_types(places: Counter[str], document: Document, nodes: list[int]) -> int:
    """Counts the places whose object type none of these nodes has."""
    own = {document.nodes[node]["object_type"] for node in nodes if "object_type" in document.nodes[node]}
    return places.total() - sum(places[name] for name in own)


class Scatter(NamedTuple):
    """Sums over all places of squared distances across the flow."""

    within: float
    """The sum of the squared distances from each place to the middle of its type."""
    between: float
    """The same sum for the distances from the middle of each place's type to the middle of all places."""

    def cost(self) -> float:
        """Gives the cost of the spread, which `worth` converts to pixels of edge length."""
        return math.log(self.within / (self.within + self.between) + _SLACK)

    def slopes(self) -> tuple[float, float]:
        """Gives how fast the cost rises with `within`, and how fast it falls with `between`."""
        whole = self.within + self.between
        slackened = self.within + _SLACK * whole
        return (1 + _SLACK) / slackened - 1 / whole, 1 / whole - _SLACK / slackened


def scatter(within: float, between: float, places: int, places_elsewhere: int, width: float) -> Scatter:
    """Completes one component's sums with an estimate for the places in the other components."""
    least = places * _LEAST_DISTANCE * _LEAST_DISTANCE
    away = width / 2 + _TO_NEXT_COMPONENT
    from_others = places * places_elsewhere / (places + places_elsewhere) * away * away
    return Scatter(within + least, between + from_others + least)


def can_spread(types: int, places_elsewhere: int) -> bool:
    """Tells whether a component has object types to keep apart, from each other or from those of other components."""
    return types > 1 or (types == 1 and places_elsewhere > 0)


def worth(alpha: float, segments: int) -> float:
    """Gives the pixels of edge length that one unit of `Scatter.cost` is worth.

    That grows more slowly than the net, since a large net pays for its lanes in crossings as well.
    """
    return _WORTH * alpha * math.sqrt(segments)
