"""The measures that count: how often each step occurs, and in how many cases."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import ClassVar, Literal

from pmviz.document.model import Document, Edge, Node, traits_of
from pmviz.errors import PmvizError
from pmviz.geometry.bpmn_sizes import frequency_text
from pmviz.geometry.sizes import box_detail, count_shares
from pmviz.render.graph.measures.measure import Measure, MeasureReading
from pmviz.render.options import MeasureName
from pmviz.render.style import Style
from pmviz.render.text.wording import counted
from pmviz.views.captions import noun_of


class Frequency(Measure):
    """How often each step occurs. This is the default, and the figures are those that the layout has kept room for."""

    mutes: ClassVar[tuple[Literal["frames", "boxes", "lines"], ...]] = ()

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name == "frequency"

    def node_value(self, node: Node) -> float | None:
        return node.get("frequency")

    def node_figure(self, node: Node) -> str:
        return box_detail(self.document, node)

    @cached_property
    def edge_readings(self) -> list[MeasureReading]:
        shares = self.width_shares
        if self.color_max and traits_of(self.document).shows_frequency:
            shares = self.edge_scale([edge.get("frequency") for edge in self.document.edges])
        return [MeasureReading(None, share) for share in shares]

    def edge_scale(self, values: list[float | None]) -> list[float | None]:
        return _count_scale(values, self.color_max)

    def has_scale(self) -> bool:
        weighed = traits_of(self.document).shows_frequency and any(self.width_shares)
        return weighed or any(share is not None for _, share in self.node_readings)

    def read_nodes(self, nodes: Sequence[Node]) -> list[MeasureReading]:
        shares = (reading.share for reading in super().read_nodes(nodes))
        return list(map(MeasureReading, map(self.node_figure, nodes), shares))

    def notes_without_figures(self, style: Style) -> list[str]:
        return self.replay_notes("", "Lines", "model")[1:]

    def replay_notes(self, meaning: str, lines: str, model: str) -> list[str]:
        """A model's counts come from replaying a log on it. The notes say what they mean and which cases they omit."""
        if not any("frequency" in item for item in (*self.document.nodes, *self.document.edges)):
            return []
        view = self.document.fields.get("view", {})
        if not (replay := view.get("replay") if "set_aside" in view else self.document.fields.get("replay")):
            return [meaning]
        everything = counted(replay["fitting"] + replay["unfit"], replay["unit"])
        if replay.get("aligned"):
            return [
                meaning,
                f"{replay['unfit']:,} of {everything} do not fit, and count as the nearest run.",
            ]
        return [meaning, f"{lines} count only the {replay['fitting']:,} of {everything} that fit the {model}."]


class NetFrequency(Frequency):
    """How often each transition of a Petri net fires, and how many tokens pass each arc."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name == "frequency" and traits_of(document).is_net

    def read_nodes(self, nodes: Sequence[Node]) -> list[MeasureReading]:
        readings = super().read_nodes(nodes)
        if any("object_type" in node for node in nodes):
            # In an object-centric net, a shade would be taken for the colour of a type.
            return [MeasureReading(text, None) for text, _ in readings]
        return readings

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        arcs = "count objects" if style.type_pens else "the tokens that pass"
        return self.replay_notes(f"Transitions count events, and arcs {arcs}.", "Arcs", "net")


class BpmnFrequency(Frequency):
    """How often each task of a BPMN model is done, and each flow taken. Flows differ only in width."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name == "frequency" and traits_of(document).notation == "bpmn"

    def node_figure(self, node: Node) -> str:
        return frequency_text(node)

    def line_color(self, share: float | None, style: Style) -> str | None:
        return None

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        return self.replay_notes("Tasks count events, and flows how often cases pass them.", "Flows", "model")


class CaseCount(Measure):
    """In how many cases each activity and edge of a map occurs."""

    @staticmethod
    def applies(document: Document, name: MeasureName) -> bool:
        return name == "cases" and traits_of(document).counts_cases

    def check(self) -> None:
        if not self.has_values():
            raise PmvizError(
                "--measure cases needs counts of cases, and this map has none",
                hint="`pmviz discover` takes them from a log.",
            )

    def edge_value(self, edge: Edge) -> float | None:
        return edge.get("cases")

    def node_value(self, node: Node) -> float | None:
        return node.get("cases")

    def edge_scale(self, values: list[float | None]) -> list[float | None]:
        return _count_scale(values, self.color_max)

    @cached_property
    def width_shares(self) -> list[float | None]:
        return count_shares(self.edge_values)

    def notes(self, style: Style, on_edges: Iterable[str], on_nodes: Iterable[str]) -> list[str]:
        return [f"Numbers are {noun_of(self.document).many}: each counts once, however often it repeats a step."]


def _count_scale(counts: list[float | None], top: float | None) -> list[float | None]:
    """Where each count lies on the scale of the edges' colours, which ends at `top` if that is given."""
    if top is None:
        return count_shares(counts)
    shares = count_shares([top, *(count and min(count, top) for count in counts)])[1:]
    return [1.0 if count and count >= top else share for count, share in zip(counts, shares, strict=True)]
