"""From the objects of pm4py, pandas and networkx, and to networkx."""

import io
from collections import Counter
from collections.abc import Container, Iterable, Mapping
from copy import deepcopy
from numbers import Real
from typing import TYPE_CHECKING, Any

import msgspec

from pmviz.api.documents import Input, is_data_frame, read
from pmviz.api.pm4py_models import from_bpmn, from_process_tree
from pmviz.api.sources import discover
from pmviz.document.checks import checked
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.models.net import NetBuilder
from pmviz.text.figures import count_text
from pmviz.text.names import unused_id

if TYPE_CHECKING:
    import networkx
    import pandas

_OTHER_FIELDS = "pmviz_fields"


def from_pandas(frame: "pandas.DataFrame", **options: Any) -> Document:
    """The same as `discover` of a data frame with a row for each event."""
    if is_data_frame(frame):
        return discover(frame, **options)
    if not hasattr(frame, "to_csv"):
        raise PmvizError(f"a {type(frame).__name__} is not a data frame of pandas")
    import pandas

    # Modin and the like offer the methods of a data frame without being one.
    text = io.StringIO(frame.to_csv(index=False, lineterminator="\r\n"), newline="")
    return discover(pandas.read_csv(text, dtype=str, na_filter=False), **options)


def from_networkx(graph: "networkx.Graph[Any]") -> Document:
    """Ids become strings, and attributes become fields."""
    nodes = [{**data, "id": str(node)} for node, data in graph.nodes(data=True)]
    edges = [{**data, "source": str(a), "target": str(b)} for a, b, data in graph.edges(data=True)]
    top = {name: graph.graph[name] for name in ("kind", "name") if graph.graph.get(name)}
    fields = {**graph.graph.get(_OTHER_FIELDS, {}), **top, "nodes": nodes, "edges": edges}
    return checked(msgspec.json.decode(msgspec.json.encode(fields, enc_hook=_as_json)))


def to_networkx(document: Input) -> "networkx.MultiDiGraph[str]":
    """Fields become attributes. `from_networkx` gives the document back, with its edges grouped by source."""
    import networkx

    fields: dict[str, Any] = deepcopy(dict(read(document).fields))
    graph = networkx.MultiDiGraph(kind=fields.pop("kind"), name=fields.pop("name", ""))
    graph.add_nodes_from((node.pop("id"), node) for node in fields.pop("nodes"))
    graph.add_edges_from((edge.pop("source"), edge.pop("target"), edge) for edge in fields.pop("edges"))
    graph.graph[_OTHER_FIELDS] = fields
    return graph


def from_pm4py(*model: Any) -> Document:
    """A DFG, a Petri net, an object-centric net, a process tree or a BPMN model. A tuple may also be spread out."""
    parts: Any = model[0] if len(model) == 1 and isinstance(model[0], tuple) else model
    # After a net come its initial and final marking, and after a DFG its start and end activities.
    padded: list[Any] = [*parts, None, None, None]
    first, initial, final = padded[:3]
    if _is_object_centric(first):
        return _from_ocpn(first)
    if all(hasattr(first, name) for name in ("places", "transitions", "arcs")):
        builder = NetBuilder()
        _add_net(builder, (first, _counts(initial), _counts(final)), None, (), set())
        return builder.document()
    if all(hasattr(first, name) for name in ("operator", "children", "label")):
        return from_process_tree(first)
    if all(hasattr(first, name) for name in ("get_nodes", "get_flows")):
        return from_bpmn(first)
    if all(hasattr(first, name) for name in ("graph", "start_activities", "end_activities")):
        return _from_dfg(first.graph, first.start_activities, first.end_activities)
    if isinstance(first, Mapping) and all(isinstance(pair, tuple) and len(pair) == 2 for pair in first):
        return _from_dfg(first, _counts(initial), _counts(final))
    raise PmvizError(
        f"this {type(first).__name__} is not a DFG, a net, a process tree or a BPMN model of pm4py",
        hint="`pm4py.convert_to_petri_net` converts other models, and `discover` takes a data frame of events.",
    )


def _counts(part: Any) -> Mapping[Any, Any]:
    if part is None:
        return {}
    if not isinstance(part, Mapping) or not all(isinstance(count, Real) for count in part.values()):
        raise PmvizError(f"a {type(part).__name__} is not a marking, nor the counts of start or end activities")
    return part


def _as_json(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _is_object_centric(model: Any) -> bool:
    try:
        return isinstance(model["petri_nets"], Mapping) and isinstance(model["double_arcs_on_activity"], Mapping)
    except (TypeError, LookupError):
        return False


def _from_dfg(counts: Mapping[tuple[Any, Any], Any], starts: Mapping[Any, Any], ends: Mapping[Any, Any]) -> Document:
    steps = {(str(a), str(b)): count for (a, b), count in counts.items()}
    if not all(hasattr(count, "__index__") for count in steps.values()):
        raise PmvizError(
            "this DFG holds times and not counts", hint="Give the events to `from_pandas`, which keeps both."
        )
    activities = sorted({*(name for pair in steps for name in pair), *map(str, starts), *map(str, ends)})
    start, end = unused_id("__start__", activities), unused_id("__end__", activities)
    steps |= {(start, str(name)): count for name, count in starts.items()}
    steps |= {(str(name), end): count for name, count in ends.items()}
    entered: Counter[str] = Counter()
    for (_, target), count in steps.items():
        entered[target] += int(count)
    nodes: list[dict[str, Any]] = [{"id": start, "label": "Start", "kind": "start", "initial": True}] if starts else []
    nodes += ({"id": name, "kind": "activity", "frequency": entered[name] if starts else None} for name in activities)
    nodes += [{"id": end, "label": "End", "kind": "end", "final": True}] if ends else []
    edges = [
        {"source": a, "target": b, "label": count_text(int(n)), "frequency": int(n)}
        for (a, b), n in sorted(steps.items())
    ]
    return checked({"kind": "dfg", "nodes": nodes, "edges": edges})


def _from_ocpn(ocpn: Any) -> Document:
    builder = NetBuilder()
    nets = sorted(ocpn["petri_nets"].items())
    labels = sorted({t.label for _, (net, _, _) in nets for t in net.transitions if t.label})
    for label in labels:
        builder.transition(label, label)
    taken = set(labels)
    for object_type, net in nets:
        variable = {label for label, double in ocpn["double_arcs_on_activity"][object_type].items() if double}
        _add_net(builder, net, object_type, variable, taken)
    return builder.document()


def _add_net(
    builder: NetBuilder, marked: tuple[Any, ...], object_type: str | None, variable: Container[str], taken: set[str]
) -> None:
    """Adds one net. That of an object type shares its visible transitions by their label, and the builder has them."""
    net, initial, final = marked[0], marked[1] or {}, marked[2] or {}
    ids = {}
    for item in [*_sorted(net.places), *_sorted(net.transitions)]:
        if object_type and getattr(item, "label", None):
            ids[item] = item.label
            continue
        ids[item] = id = unused_id(f"{object_type}:{item.name}" if object_type else str(item.name), taken)
        taken.add(id)
        if item in net.places:
            tokens = initial.get(item, 0)
            builder.place(
                id,
                name=str(item.name),
                object_type=object_type,
                initial=tokens > 0,
                final=item in final,
                tokens=tokens * (tokens > 1),
            )
        else:
            builder.transition(id, item.label)
    for arc in sorted(net.arcs, key=lambda arc: (ids[arc.source], ids[arc.target])):
        is_variable = any(getattr(end, "label", None) in variable for end in (arc.source, arc.target))
        builder.arc(ids[arc.source], ids[arc.target], weight=arc.weight, variable=is_variable, arc_type=_arc_type(arc))


def _arc_type(arc: Any) -> str | None:
    """pm4py marks an inhibitor or reset arc by a property. An arc that was made directly has only its class."""
    by_class = {"InhibitorArc": "inhibitor", "ResetArc": "reset"}.get(type(arc).__name__)
    properties: Mapping[str, str] = getattr(arc, "properties", {})
    return properties.get("arctype", by_class)


def _sorted(items: Iterable[Any]) -> list[Any]:
    return sorted(items, key=lambda item: (getattr(item, "label", None) or "", str(item.name)))
