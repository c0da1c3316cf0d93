"""`break-cycles` for BPMN: a depth-first search along the sequence flows, from the start events.

Needs: nothing.
Gives: `reversed` on the flows that close a loop. Message flows and associations have no part in the order of steps.
"""

from pmviz.document.bpmn import node_type
from pmviz.document.graphs import positions, postorder
from pmviz.document.model import Document, StageRecord
from pmviz.layout.bpmn.diagram import DiagramGraph, diagrams_of
from pmviz.layout.bpmn.records import bpmn_record
from pmviz.layout.options import Options


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    record = bpmn_record("break-cycles", "bpmn-dfs", options)
    for edge in document.edges:
        edge["reversed"] = False
    for diagram in diagrams_of(document):
        _reverse_loops(diagram)
    return record


def _reverse_loops(diagram: DiagramGraph) -> None:
    steps, count = diagram.steps(), len(diagram.items)
    # What is usual is followed first, so that an exception which leads back is the flow that turns.
    steps.sort(key=lambda step: (diagram.leaves_event(step), -step.edge.get("frequency", 0)))
    arcs = [diagram.outer_ends(step) for step in steps]
    entered = {target for _, target in arcs}
    roots = sorted(range(count), key=lambda i: (node_type(diagram.items[i].node) != "startEvent", i in entered))
    finished = positions(postorder(count, arcs, roots))
    for step, (source, target) in zip(steps, arcs, strict=True):
        step.edge["reversed"] = finished[source] < finished[target]
    # A subprocess and its boundary events have the layer of its left side, so a flow from within leads back to them.
    for link in diagram.links:
        if link.is_sequence and link.target in diagram.around(link.source):
            link.edge["reversed"] = True
