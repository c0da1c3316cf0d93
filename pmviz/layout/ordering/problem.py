"""What a method of `order` is given, and what it must deliver."""

from collections.abc import Callable
from typing import NamedTuple

from pmviz.layout.layered import Layered
from pmviz.layout.options import Options, Record

NO_TYPE = -1


class Problem(NamedTuple):
    """One connected component."""

    graph: Layered
    types: list[int]
    """Each node's object type, numbered as `--type-order` has them, or NO_TYPE."""


Method = Callable[[Problem, Options, Record], Layered]
"""Gives the graph with its rows in a new order."""
