"""`layer` for BPMN: the columns that keep all flows shortest, by the network simplex method (Gansner and others, 1993).

Needs: no cycle of sequence flows, with the reversed ones turned.
Gives: each step right of the one before it, and the two ends of a message in one column where their pools allow it.
"""

from pmviz.document.model import Document, StageRecord
from pmviz.layout.bpmn.diagram import DiagramGraph, diagrams_of, frame_cells, write_layers
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.common.network_simplex import NetworkSimplex, Spring
from pmviz.layout.options import Options

# The price of one more column for each kind of link. A message that is not straight takes two turns as well.
_SEQUENCE, _MESSAGE, _ASSOCIATION = 20, 30, 4
# This small price draws an item that no flow enters to the first column.
_TO_THE_START = 1
# The price of breaking the order of steps outweighs all others. It is finite, since the flows that another program has
# reversed may make that order impossible.
_FIRM = 1 << 30


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("layer", "bpmn-columns", options)
    for diagram in diagrams_of(document):
        columns = _columns(diagram)
        write_layers(diagram, frame_cells(diagram, {i: (columns[i], 0) for i in diagram.solids()}))
    return record


def _columns(diagram: DiagramGraph) -> list[int]:
    """Gives each item's column. A frame has two variables in the solver, for its left and its right side."""
    count = len(diagram.items)
    origin, right = count, list(range(count))
    springs: list[Spring] = []
    for number, frame in enumerate(diagram.frames()):
        right[frame] = count + 1 + number
        springs.append((frame, right[frame], 0, _SEQUENCE, _FIRM))
        for member in diagram.items[frame].members:
            springs += [(frame, member, 1, 0, _FIRM), (right[member], right[frame], 1, 0, _FIRM)]
    steps = diagram.steps()
    for step in steps:
        first, second = diagram.outer_ends(step)[:: -1 if step.is_reversed else 1]
        springs.append((right[first], second, 1, _SEQUENCE, _FIRM))
    for link in diagram.links:
        if not link.is_sequence and not any(diagram.items[end].is_band for end in (link.source, link.target)):
            price = _MESSAGE if link.is_message else _ASSOCIATION
            springs.append((link.source, link.target, 0, price, price))
    entered = {step.source if step.is_reversed else step.target for step in steps}
    springs += [(origin, i, 0, 0 if i in entered else _TO_THE_START, _FIRM) for i in range(count)]

    simplex = NetworkSimplex([0] * (count + 1 + len(diagram.frames())), springs)
    simplex.solve()
    columns = simplex.coordinates()
    return [column - columns[origin] for column in columns]
