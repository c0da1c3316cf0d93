"""Total times for a map that has only means, as documents do that were written before there were totals."""

from collections import Counter
from itertools import pairwise

from pmviz.document.model import Document, Edge, Graph, Node, Variant, traits_of
from pmviz.views.folded_variants import variants_in_view


def with_totals(document: Document) -> Document:
    """A copy with every total that can be worked out exactly. A mean may be of fewer steps than `frequency`."""
    times = [*(e.get("waiting", {}) for e in document.edges), *(n.get("service", {}) for n in document.nodes)]
    if not traits_of(document).counts_cases or all("total" in each or "mean" not in each for each in times):
        return document
    known = _VariantTimes(variants_in_view(document))
    fields = document.fields.copy()
    fields["nodes"], fields["edges"] = list(map(known.node, document.nodes)), list(map(known.edge, document.edges))
    if extracted := fields.get("view", {}).get("extracted"):
        apart = Graph(nodes=list(map(known.node, extracted["nodes"])), edges=list(map(known.edge, extracted["edges"])))
        fields["view"] = fields["view"] | {"extracted": apart}
    return Document(fields)


class _VariantTimes:
    """What the variants tell of the times: which steps lack them, and each activity's summed service time."""

    def __init__(self, variants: list[Variant]) -> None:
        self.untimed: set[tuple[str, str]] = set()
        self.events: Counter[str] = Counter()
        self.service: dict[str, float] = {}
        for variant in variants:
            activities = variant["activities"]
            if "waits" not in variant:
                self.untimed.update(pairwise(activities))
            services = variant.get("services", [0.0] * len(activities) if "waits" in variant else [])
            for activity, service in zip(activities, services, strict=False):
                self.events[activity] += variant["count"]
                self.service[activity] = self.service.get(activity, 0.0) + service

    def edge(self, edge: Edge) -> Edge:
        waiting = edge.get("waiting", {})
        if "total" in waiting or "mean" not in waiting or "frequency" not in edge:
            return edge
        if (edge["source"], edge["target"]) in self.untimed:
            return edge
        return edge | {"waiting": waiting | {"total": waiting["mean"] * edge["frequency"]}}

    def node(self, node: Node) -> Node:
        service, id = node.get("service", {}), node["id"]
        if "total" in service or "mean" not in service or id not in self.service:
            return node
        if self.events[id] != node.get("frequency"):
            return node
        return node | {"service": service | {"total": self.service[id]}}
