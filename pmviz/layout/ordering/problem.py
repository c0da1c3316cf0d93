"""What a method of `order` is given, and what it must deliver."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pmviz.document.graphs import Arc
from pmviz.document.model import StageRecord
from pmviz.layout.common.layered import Layered
from pmviz.layout.options import Options

NO_TYPE = -1


class OrderProblem(NamedTuple):
    """One connected component, with the prices and limits of the search for its order."""

    graph: Layered
    types: list[int]
    """Each node's object type, numbered as `--type-order` has them, or NO_TYPE."""
    widths: list[float]
    importance: list[float]
    """The weight of each chain. A crossing costs the product of two weights."""
    span_price: float
    """What one more layer of an edge's length is worth in crossings."""
    highest: list[int]
    lowest: list[int]
    """The rows between which a method may move each node."""
    old_x: list[float | None]
    """Each vertex's x in the drawing of `--like`. The list is empty without that option."""
    share: float
    """The part of the document's work that falls to this component."""
    spacers: Sequence[Arc] = ()
    """Pairs of nodes whose first must stay in a higher row than the second."""
    places_elsewhere: int = 0
    """The number of places in the other components whose object type this one lacks."""


Method = Callable[[OrderProblem, Options, StageRecord], Layered]
"""A method gives the graph with its rows in a new order, and perhaps with nodes in other rows."""
