"""The measures of time on a model: a Petri net, a BPMN model, or any other graph that a log was aligned with."""

from collections.abc import Iterable

from pmviz.document.model import Document, Edge, Node, is_checked, traits_of
from pmviz.errors import PmvizError
from pmviz.render.graph.measures.times import OVERLAP_NOTE, STATISTICS, TimeMeasure
from pmviz.render.graph.tooltips import time_lines
from pmviz.render.options import MeasureName
from pmviz.render.style import Style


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
