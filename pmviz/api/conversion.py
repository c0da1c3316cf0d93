"""From the objects of pm4py, pandas and networkx, and to networkx."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping
from copy import deepcopy
from typing import TYPE_CHECKING, Any

import msgspec

from pmviz.discovery.discover import discover
from pmviz.discovery.ids import unused_id
from pmviz.document.checks import checked
from pmviz.document.model import Document
from pmviz.document.sizes import count_text
from pmviz.errors import PmvizError
from pmviz.formats.net import NetBuilder

if TYPE_CHECKING:
    import networkx
    import pandas

_OTHER_FIELDS = "pmviz_fields"


def from_pandas(frame: "pandas.DataFrame", **options: Any) -> Document:
    """The process in a frame with a row an event. The options are those of `discover`."""
    return discover(frame.to_csv(index=False).encode(), **options)


def from_networkx(graph: "networkx.Graph[Any]") -> Document:
    """Ids become strings, and attributes become fields."""
    nodes = [{**data, "id": str(node)} for node, data in graph.nodes(data=True)]
    edges = [{**data, "source": str(a), "target": str(b)} for a, b, data in graph.edges(data=True)]
    top = {name: graph.graph[name] for name in ("kind", "name") if graph.graph.get(name)}
    fields = {**graph.graph.get(_OTHER_FIELDS, {}), **top, "nodes": nodes, "edges": edges}
    return checked(msgspec.json.decode(msgspec.json.encode(fields, enc_hook=_as_json)))


def to_networkx(document: Document) -> "networkx.MultiDiGraph[str]":
    """Fields become attributes. `from_networkx` gives the document back, with its edges grouped by source."""
    import networkx

    fields: dict[str, Any] = deepcopy(dict(document.fields))
    graph = networkx.MultiDiGraph(kind=fields.pop("kind"), name=fields.pop("name", ""))
    graph.add_nodes_from((node.pop("id"), node) for node in fields.pop("nodes"))
    graph.add_edges_from((edge.pop("source"), edge.pop("target"), edge) for edge in fields.pop("edges"))
    graph.graph[_OTHER_FIELDS] = fields
    return graph


def from_pm4py(*model: Any) -> Document:
    """What pm4py's discovery gives, as a tuple or spread out: a DFG, a Petri net, or an object-centric net."""
    first, *rest = model[0] if len(model) == 1 and isinstance(model[0], tuple) else model
    if _is_object_centric(first):
        return _from_ocpn(first)
    if hasattr(first, "places"):
        builder = NetBuilder()
        _add_net(builder, (first, *rest, None, None)[:3], None, (), set())
        return builder.document()
    if hasattr(first, "start_activities"):
        return _from_dfg(first.graph, first.start_activities, first.end_activities)
    if isinstance(first, Mapping) and all(isinstance(pair, tuple) for pair in first):
        return _from_dfg(first, *(*rest, {}, {})[:2])
    raise PmvizError(f"a {type(first).__name__} is not a DFG, a Petri net or an object-centric net of pm4py")


def _as_json(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _is_object_centric(model: Any) -> bool:
    try:
        return bool(model["petri_nets"])
    except (TypeError, KeyError):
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
    """With an object type, the visible transitions are there already, and are shared by their label."""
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
        builder.arc(ids[arc.source], ids[arc.target], weight=arc.weight, variable=is_variable)


def _sorted(items: Iterable[Any]) -> list[Any]:
    return sorted(items, key=lambda item: (getattr(item, "label", None) or "", str(item.name)))
