"""The measures of time on a model: a Petri net, a BPMN model, or any other graph that a log was aligned with."""

from collections.abc import Iterable
from functools import cached_property

from pmviz.document.model import Document, Edge, Node, edge_ends, edge_type, is_checked, traits_of, types_with_variants
from pmviz.errors import PmvizError
from pmviz.geometry.sizes import AWAITED_MARK
from pmviz.render.graph.measures.measure import BoxPaint, MeasureReading
from pmviz.render.graph.measures.times import OVERLAP_NOTE, STATISTICS, TimeMeasure
from pmviz.render.graph.tooltips import time_lines
from pmviz.render.options import MeasureName
from pmviz.render.style import Style
from pmviz.themes.colors import mix

_AWAITED_TINT, _AWAITED_STROKE = 0.88, 2.0  # The fill is this far from the type's colour toward the paper; px.


class ModelTimes(TimeMeasure):
    """How long cases wait on the edges into a model's activities, and how long those take."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name in STATISTICS and (traits_of(document).is_net or is_checked(document))

    def check(self) -> None:
        if self.has_values():
            return
        if type(self)(self.document, "mean").has_values():
            raise PmvizError(
                f"--measure {self.name} needs times of that kind, and this model has only others",
                hint="Make it from the log itself, and not from a map, or use --measure mean.",
            )
        raise PmvizError(
            f"--measure {self.name} needs times, and this is {traits_of(self.document).noun} with none",
            hint="`pmviz discover LOG` and `pmviz check LOG --against MODEL` take them from a log with timestamps.",
        )

    def expects_on_edge(self, edge: Edge) -> bool:
        return False  # Only an edge into an activity has a wait.

    def expects_on_node(self, node: Node) -> bool:
        return False

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        word = STATISTICS[self.name]
        served = f", and an activity its {word} service time" if self._services else ""
        waits = f"A line into an activity shows the {word} wait for it{served}."
        return [waits, *self.notes_on_figures(list(on_edges))]

    def notes_on_figures(self, figures: list[str]) -> list[str]:
        return [OVERLAP_NOTE] if any(figure.startswith("−") for figure in figures) else []


class BpmnTimes(ModelTimes):
    """The tooltips of BPMN have no times of their own."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name in STATISTICS and traits_of(document).notation == "bpmn"

    def tooltip(self, usual: str, item: Node | Edge) -> str:
        return "\n".join([usual, *time_lines(item, self.units.working)])


class ObjectTimes(ModelTimes):
    """How long objects wait on the arcs of an object-centric net, and for which of them a transition waits."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name in STATISTICS and traits_of(document).is_net and bool(types_with_variants(document))

    def node_value(self, node: Node) -> float | None:
        """Where the objects always arrive together there is nothing to tell."""
        return self.statistic(node.get("synchronization")) if "waits_for" in node else None

    def meaning(self) -> str:
        return f"the {STATISTICS[self.name]} wait or synchronization time"

    @cached_property
    def _awaited(self) -> dict[str, str]:
        """For each transition, the type that is most often the last to arrive."""
        counts = ((node["id"], node.get("waits_for")) for node in self.document.nodes)
        return {id: max(own, key=own.__getitem__) for id, own in counts if own}

    @cached_property
    def edge_readings(self) -> list[MeasureReading]:
        nodes, readings = self.document.nodes, list(super().edge_readings)
        for index, (edge, ends) in enumerate(zip(self.document.edges, edge_ends(self.document), strict=True)):
            text, share = readings[index]
            if text and self._awaited.get(edge["target"], "") == edge_type(edge, *(nodes[end] for end in ends)):
                readings[index] = MeasureReading(text + AWAITED_MARK, share)
        return readings

    def box_paint(self, index: int, style: Style) -> BoxPaint | None:
        """A shade would be taken for the colour of a type, so a box has that of the type that it waits for."""
        if pen := style.type_pens.get(self._awaited.get(self.document.nodes[index]["id"], "")):
            return BoxPaint(mix(pen.color, style.theme.background, _AWAITED_TINT), pen.color, _AWAITED_STROKE)
        return None

    def has_scale(self) -> bool:
        return False

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        word = STATISTICS[self.name]
        notes = [f"Arcs show the {word} wait of their objects. The longest have filled labels."]
        if any(on_nodes):
            notes.append(f"Transitions show the {word} time from their first object's arrival to the last one's.")
        return notes + self.notes_on_figures(list(on_edges))

    def notes_on_figures(self, figures: list[str]) -> list[str]:
        is_marked = any(figure.endswith(AWAITED_MARK) for figure in figures)
        return [f"{AWAITED_MARK} This type most often arrives last."] if is_marked else []
