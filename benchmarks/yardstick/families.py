"""Makes the graphs of the corpus from the public data. Unlike the scorers, this module needs pmviz's own
environment.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise
from pathlib import Path

import pmviz

from .geometry import Json
from .graphs import bare

NETS = "example_log exported-p2p-normal intermediate newocel ocpa_p2p-normal order_process p2p-2023 recruiting-red"
OBJECT_LOGS = "container_logistics.json.gz ocpa_logistics.sqlite ocpa_p2p-normal.jsonocel order-management.json.gz"
PETRI_NETS = "a42 mcc_Airplane prom_dpn_RoadFines"
LARGE = ("BPIC2011_Hospital_log", "BPIC2015_1", "salbp_otto_n1000_1")
ALSO_THINNED = ("BPIC2011_Hospital_log", "BPIC2015_1", "BPIC2020_PermitLog", "Production")
COMMON_ACTIVITIES, COMMON_VARIANTS = 25, 40
NOISE = 0.2


def size(node: Json) -> Json:
    """Sizes a node by a fixed rule, so that the graphs stay the same when pmviz sizes its nodes differently."""
    if node.get("kind") in ("place", "start", "end"):
        return {"shape": "circle", "width": 28, "height": 28}
    if node.get("kind") == "silent":
        return {"shape": "box", "width": 28, "height": 12}
    return {"shape": "box", "width": min(max(16 + 7 * len(node.get("label", node["id"])), 60), 180), "height": 36}


def common_part(whole: Json) -> Json:
    """The map of the most frequent variants, after the cases have lost all but the most frequent activities."""
    activities = Counter({node["id"]: node["frequency"] for node in whole["nodes"] if node["kind"] == "activity"})
    kept = dict(activities.most_common(COMMON_ACTIVITIES))
    start, end = (next(node["id"] for node in whole["nodes"] if node["kind"] == kind) for kind in ("start", "end"))
    variants, steps = Counter(), Counter()
    for variant in whole["variants"]:
        if left := tuple(filter(kept.__contains__, variant["activities"])):
            variants[left] += variant["count"]
    for variant, count in variants.most_common(COMMON_VARIANTS):
        for step in pairwise([start, *variant, end]):
            steps[step] += count
    used = {id for step in steps for id in step}
    edges = [{"source": source, "target": target, "frequency": count} for (source, target), count in steps.items()]
    return {"kind": "dfg", "nodes": [node for node in whole["nodes"] if node["id"] in used], "edges": edges}


def precedences(path: Path) -> list[tuple[str, str]]:
    """pmviz does not read the formats of SALBP and PSPLIB."""
    if path.name.startswith("salbp"):
        return re.findall(r"^(\d+),(\d+)\s*$", path.read_text(), re.MULTILINE)
    if path.name.startswith("psplib"):
        table = path.read_text().partition("PRECEDENCE RELATIONS:")[2].partition("*")[0]
        rows = [line.split() for line in table.strip().splitlines()[1:]]
        return [(row[0], successor) for row in rows for successor in row[3:]]
    return [(edge["source"], edge["target"]) for edge in pmviz.read(path).edges]


def workflow(path: Path) -> Json:
    pairs = precedences(path)
    number = {id: str(i) for i, id in enumerate(dict.fromkeys(id for pair in pairs for id in pair), 1)}
    nodes = [{"id": id, "label": f"Step {id}", "kind": "operation"} for id in number.values()]
    edges = [{"source": number[source], "target": number[target]} for source, target in pairs]
    return {"kind": "workflow", "nodes": nodes, "edges": edges}


@cache
def read(path: Path) -> Json:
    """Gives a model as it is, the map of a log, or the net of an object-centric log."""
    return pmviz.read(path).fields


def thinned(path: Path) -> Json:
    return common_part(read(path))


def mined(path: Path) -> Json:
    return pmviz.discover(pmviz.Document(read(path)), model="petri", noise=NOISE).fields


def recipes(data: Path) -> dict[str, Callable[[], Json]]:
    """Maps each `family/name` to a function that makes the graph, so that a test can make only some of them."""
    found: dict[str, tuple[Callable[[Path], Json], Path]] = {}
    for name in NETS.split():
        found[f"ocpn/rwth-{name}"] = read, data / "ocpn" / f"{name}.json"
    for name in OBJECT_LOGS.split():
        found[f"ocpn/ocel-{name.split('.')[0]}"] = read, data / "ocel" / name
    for name in PETRI_NETS.split():
        found[f"petri/{name}"] = read, data / "pnml" / f"{name}.pnml"
    for path in sorted((data / "xes").iterdir()):
        name = path.name.split(".")[0]
        found[f"{'large' if name in LARGE else 'dfg'}/{name}"] = read, path
        if name in ALSO_THINNED:
            found[f"dfg/{name}-common"] = thinned, path
        if name not in LARGE:
            found[f"petri/im-{name}"] = mined, path
    for path in sorted((data / "dag").iterdir()):
        found[f"{'large' if path.stem in LARGE else 'workflow'}/{path.stem}"] = workflow, path
    for path in sorted((data / "north").iterdir()):
        found[f"north/{path.stem}"] = read, path
    return {name: partial(_sized, make, path) for name, (make, path) in found.items()}


def _sized(make: Callable[[Path], Json], path: Path) -> Json:
    graph = bare(make(path))
    return graph | {"nodes": [node | size(node) for node in graph["nodes"]]}
