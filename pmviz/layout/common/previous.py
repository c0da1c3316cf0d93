"""What `--like` keeps of an older drawing."""

import math
from bisect import bisect_left

from pmviz.document.model import Document, direction_of
from pmviz.layout.common.axes import FlowAxes
from pmviz.layout.common.folds import Columns
from pmviz.layout.common.layered import Layered


class PreviousDrawing:
    """Tells where an older drawing has each node of a new document. The lists hold None for a node that is new."""

    def __init__(self, old: Document, new: Document) -> None:
        axes = FlowAxes(direction_of(old))
        centres = {node["id"]: axes.from_page(node["x"], node["y"]) for node in old.nodes}
        levels = {node["id"]: node.get("layer", centres[node["id"]][1]) for node in old.nodes}
        columns = Columns.of(old)
        for node in old.nodes:
            across, along = centres[node["id"]]
            centres[node["id"]] = columns.unfolded_across(node.get("layer", 0), across), along
        self.levels: list[float | None] = [levels.get(node["id"]) for node in new.nodes]
        self.across: list[float | None] = [centres[n["id"]][0] if n["id"] in centres else None for n in new.nodes]

        courses = {}
        for edge in old.edges:
            ends = [(levels[name], centres[name][0]) for name in (edge["source"], edge["target"])]
            via = [
                (d["layer"], columns.unfolded_across(d["layer"], axes.from_page(d["x"], d["y"])[0]))
                for d in edge.get("via", ())
                if "x" in d and "y" in d
            ]
            courses[edge["source"], edge["target"]] = sorted(ends + via)
        self._courses = [courses.get((edge["source"], edge["target"])) for edge in new.edges]

    def old_places(self, graph: Layered) -> list[float | None]:
        """Gives where each node, or the edge of each dummy, lay across the flow."""
        places = [self.across[node] for node in graph.nodes] + [None] * (graph.size - len(graph.nodes))
        row_of = graph.row_numbers()
        row_levels = {
            row_of[v]: level for v, node in enumerate(graph.nodes) if (level := self.levels[node]) is not None
        }
        for edge, chain in zip(graph.edges, graph.chains, strict=True):
            if course := self._courses[edge]:
                level = course[0][0]
                for vertex in chain[1:-1]:
                    level = row_levels.get(row_of[vertex], level + 0.5)
                    places[vertex] = course[min(bisect_left(course, (level,)), len(course) - 1)][1]
        return places

    def middle(self, nodes: list[int]) -> float:
        """Gives the mean old position of some nodes across the flow, or infinity if all of them are new."""
        known = [x for node in nodes if (x := self.across[node]) is not None]
        return sum(known) / len(known) if known else math.inf
