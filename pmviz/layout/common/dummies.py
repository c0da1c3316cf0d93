"""The `via` of each edge: one dummy for each layer between its ends."""

from pmviz.document.graphs import by_key
from pmviz.document.model import Document, Dummy, Node, edge_ends
from pmviz.document.stage_checks import layers_between
from pmviz.errors import PmvizError

# A dummy and the bends of its edge take up to 2 kB by the end of a layout. This many fit into 2 GB, beside the most
# nodes and edges that a layout can take.
MOST_DUMMIES = 500_000


def lay_dummies(document: Document) -> None:
    """Makes `reversed` and `via` agree with the layers. Dummies that already do are kept."""
    layers = [node["layer"] for node in document.nodes]
    ends = edge_ends(document)
    count = sum(abs(layers[source] - layers[target]) for source, target in ends) + max(layers, default=0)
    if count > MOST_DUMMIES:
        raise PmvizError(
            f"the edges span {count:,} layers in all, and a layout can take {MOST_DUMMIES:,}",
            hint="Draw a part of the graph with `pmviz filter`.",
        )
    for edge, (source, target) in zip(document.edges, ends, strict=True):
        edge["reversed"] = layers[source] > layers[target]
        passed = layers_between(layers[source], layers[target])
        if "via" not in edge or [dummy["layer"] for dummy in edge["via"]] != list(passed):
            edge["via"] = [{"layer": layer} for layer in passed]


def order_dummies(document: Document) -> None:
    """Finds a place for the dummies that another program's ordering left out: on the line between their ends."""
    if all("order" in dummy for edge in document.edges for dummy in edge["via"]):
        return
    items: list[Node | Dummy] = [*document.nodes]
    items += (dummy for edge in document.edges for dummy in edge["via"])
    ordered = by_key((item["layer"], item) for item in items if "order" in item)
    share: dict[int, float] = {}
    for row in ordered.values():
        row.sort(key=lambda item: item["order"])
        share |= {id(item): (i + 0.5) / len(row) for i, item in enumerate(row)}

    missing: dict[int, list[Dummy]] = {}
    for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
        start, end = share[id(document.nodes[source])], share[id(document.nodes[target])]
        for step, dummy in enumerate(edge["via"], 1):
            if "order" not in dummy:
                share[id(dummy)] = start + (end - start) * step / (len(edge["via"]) + 1)
                missing.setdefault(dummy["layer"], []).append(dummy)

    for layer, dummies in missing.items():
        row = ordered.get(layer, [])
        free = sorted(set(range(len(row) + len(dummies))).difference(item["order"] for item in row))
        room_was_left = bool(row) and free[0] < row[-1]["order"]
        numbered: list[Node | Dummy] = [*dummies] if room_was_left else [*row, *dummies]
        numbered.sort(key=lambda item: share[id(item)])
        for item, order in zip(numbered, free if room_was_left else range(len(numbered)), strict=False):
            item["order"] = order
