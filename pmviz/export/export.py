"""Chooses the format, and lays the document out if the format holds positions."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Literal, NamedTuple, get_args

from pmviz.document.arc_labels import arc_text
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, edge_ends, traits_of
from pmviz.document.status import with_folded_statuses
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.messages import note, timed, warn

# Each format is written by the module of its name.
ExportFormat = Literal["dot", "graphml", "pnml", "ocpn", "bpmn", "drawio", "mermaid", "csv"]
FORMATS: tuple[ExportFormat, ...] = get_args(ExportFormat)
_WITH_POSITIONS = ("dot", "graphml", "pnml", "bpmn", "drawio")
_NET_FORMATS = ("pnml", "ocpn")
_OTHER_FORMATS = "Use --format dot, graphml, drawio, mermaid or csv."


class _NotationExports(NamedTuple):
    """The formats that can hold one notation."""

    writers: Mapping[ExportFormat, str]
    """For each of those formats, the function in its module that writes it."""
    refusal: Callable[[ExportFormat, str], PmvizError]
    """Gives the error for any other format, from that format and the noun for the graph."""


def _refuse_graph(format: ExportFormat, noun: str) -> PmvizError:
    return PmvizError(
        f"the format {format} holds a BPMN model, and this is {noun}",
        hint="`pmviz discover --model bpmn` finds one in a log, or in a map or net that has its variants.",
    )


def _refuse_bpmn(format: ExportFormat, noun: str) -> PmvizError:
    limit = "holds a Petri net" if format in _NET_FORMATS else "writes plain boxes and arrows"
    return PmvizError(
        f"--format {format} {limit}, and this is {noun}",
        hint="Use --format bpmn for a modelling tool, or pnml, graphml, mermaid or csv. `pmviz render` draws it.",
    )


_EXPORTS: dict[Notation, _NotationExports] = {
    "graph": _NotationExports({format: "write" for format in FORMATS if format != "bpmn"}, _refuse_graph),
    "bpmn": _NotationExports(
        {"bpmn": "write", "graphml": "write", "mermaid": "write_bpmn", "csv": "write"}, _refuse_bpmn
    ),
}


@timed("export")
def export(document: Document, *, format: ExportFormat) -> bytes:
    """The graph in view, as a file of another program. The file is UTF-8, unless it was a BPMN file that was not."""
    if format not in FORMATS:
        raise OptionError(f"--format is {quoted(str(format))}, and must be one of {', '.join(FORMATS)}")
    if format == "pnml" and traits_of(document).notation == "bpmn":
        document = _as_net(document)
    exports = _EXPORTS[traits_of(document).notation]
    if format not in exports.writers:
        raise exports.refusal(format, traits_of(document).noun)
    if format in _NET_FORMATS:
        _check_net(document, format)
    if format in _WITH_POSITIONS:
        from pmviz.layout.pipeline import complete, layout

        document = complete(document)
        if any("own_end" in edge for edge in document.edges):
            note("other programs draw each edge to its target, so the map is laid out again without stubs")
            document = layout(document, stubs="none")
    document = with_folded_statuses(document)
    write = getattr(import_module(f"pmviz.export.{format}"), exports.writers[format])
    content: str | bytes = write(document)
    return content.encode() if isinstance(content, str) else content


def _as_net(model: Document) -> Document:
    """A net with the same runs as a BPMN model. It is a new graph, so it has none of the model's layout or figures."""
    from pmviz.alignments.translation import net_document, runnable_net

    net = runnable_net(model)
    if net.ignored:
        note(f"left out of the net: {'; '.join(net.ignored)}")
    if any(each.inhibitors or each.resets for each in net.transitions):
        warn("the net needs inhibitor or reset arcs to cancel or to wait, and not every program reads those")
    document = net_document(net)
    if model.name:
        document.fields["name"] = model.name
    return document


def _check_net(document: Document, format: str) -> None:
    """Raises unless the document is a Petri net that this format can hold."""
    traits = traits_of(document)
    if not traits.is_net:
        raise PmvizError(f"--format {format} holds a Petri net, and this is {traits.noun}", hint=_OTHER_FORMATS)
    places = [node.get("kind") == "place" for node in document.nodes]
    for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
        if places[source] == places[target]:
            fault = "does not join a place and a transition"
        elif edge.get("weight", 1) % 1:
            fault = "has a weight that is not a whole number"
        elif format == "ocpn" and (arc_type := arc_text(edge).type):
            fault = f"is of the type {arc_type}"
        else:
            continue
        raise PmvizError(
            f"--format {format} cannot hold the arc from {quoted(edge['source'])} to {quoted(edge['target'])}, "
            f"which {fault}",
            hint=_OTHER_FORMATS,
        )
