"""Crossings in a layered graph in O(E log V), with an accumulator tree (Barth, Jünger and Mutzel 2002)."""

from __future__ import annotations

from itertools import pairwise

import cython

from pmviz.layout.common.layered import Layered
from pmviz.native import filled_ints

if not cython.compiled:
    from pmviz.native import Int, Ints


def count_crossings(graph: Layered) -> list[int]:
    """Counts the pairs of segments that cross, in each gap between two layers."""
    place = graph.places()
    below: list[list[int]] = [[] for _ in place]
    for upper, lower in graph.segments():
        below[upper].append(place[lower])
    return [
        _inversions([end for vertex in row for end in sorted(below[vertex])], len(next_row))
        for row, next_row in pairwise(graph.rows)
    ]


def _inversions(ends: list[int], width: Int) -> int:
    further_right: Ints = filled_ints(width + 1)
    total: Int = 0
    end: Int
    for end in ends:
        cell = end + 1
        while cell <= width:
            total += further_right[cell]
            cell += cell & -cell
        cell = end
        while cell > 0:
            further_right[cell] += 1
            cell -= cell & -cell
    return total
