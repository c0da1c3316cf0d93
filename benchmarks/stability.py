"""How far the nodes of a map move when its log grows, with and without `--like`."""

import math
import random
from itertools import combinations
from statistics import fmean

from support import SHARED

from pmviz.discovery.load import load
from pmviz.discovery.process_map import map_graph
from pmviz.document.model import Document
from pmviz.layout.pipeline import layout
from pmviz.metrics.measure import measure

LOGS = ["Helpdesk", "Sepsis", "BPIC2020_DomesticDeclarations", "BPIC2012", "Production"]


def thinned(document: Document, share: float) -> Document:
    """The map of a random share of the cases."""
    rng = random.Random(0)
    variants = document.fields["variants"]
    counts = [sum(rng.random() < share for _ in range(variant["count"])) for variant in variants]
    nodes, edges = map_graph(
        [variant | {"count": count} for variant, count in zip(variants, counts, strict=True) if count]
    )
    return Document({"kind": "dfg", "nodes": nodes, "edges": edges})


def change(old: Document, new: Document) -> tuple[float, float, float]:
    """The mean move in pixels apart from a common shift, and the shares of pairs that swap sides, and layers."""
    before = {node["id"]: node for node in old.nodes}
    pairs = [(before[node["id"]], node) for node in new.nodes if node["id"] in before]
    moves = [(b["x"] - a["x"], b["y"] - a["y"]) for a, b in pairs]
    shift = fmean(x for x, _ in moves), fmean(y for _, y in moves)

    def swapped(axis: str) -> float:
        return fmean((a[axis] - c[axis]) * (b[axis] - d[axis]) < 0 for (a, b), (c, d) in combinations(pairs, 2))

    return fmean(math.dist(move, shift) for move in moves), swapped("x"), swapped("y")


if __name__ == "__main__":
    results: dict[str, list[tuple[float, ...]]] = {"without": [], "with": []}
    for name in LOGS:
        whole = load(SHARED / "data" / "xes" / f"{name}.xes.gz")
        for old, new in ((layout(thinned(whole, 0.7)), whole), (layout(whole), thinned(whole, 0.3))):
            for key, drawn in (("without", layout(new)), ("with", layout(new, like=old))):
                results[key].append((*change(old, drawn), measure(drawn).fields["metrics"]["crossings"]))
    for key, rows in results.items():
        moved, sides, layers, crossings = map(fmean, zip(*rows, strict=True))
        print(f"| {key} `--like` | {moved:.0f} px | {sides:.1%} | {layers:.1%} | {crossings:.0f} |")
