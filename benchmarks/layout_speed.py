"""Layout time beside dot, ELK and dagre, in one run. See docs/benchmarks.md for the set-up."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

from support import ENGINES, PMVIZ, SHARED, in_turns, report, timed

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.document.model import Document
from pmviz.document.stages import drop_layout
from pmviz.layout.pipeline import layout
from pmviz.metrics.measure import measure

TABLE_1 = "double_edge_ocpn ocpa_p2p-normal exported-p2p-normal order_process example_log newocel p2p-2023 intermediate"


def peer(python: str, engine: str, graph: bytes) -> bytes | None:
    """The peer's drawing, with its `seconds`. None if it fails."""
    command = [python, "-B", str(ENGINES), engine]
    result = subprocess.run(command, input=graph, capture_output=True)
    return None if result.returncode else result.stdout


def seconds_of(drawing: bytes | None) -> float:
    return json.loads(drawing)["seconds"] if drawing else float("inf")


def seconds_in_process(document: Document, repeats: int, **options: str) -> float:
    return min(timeit.repeat(lambda: layout(document, **options), number=1, repeat=repeats))


def families(python: str, corpus: Path) -> None:
    for family in ("ocpn", "dfg"):
        paths = sorted((corpus / family).glob("*.json"))
        whole = inside = theirs = 0.0
        for path in paths:
            whole += timed(PMVIZ, "layout", path, repeats=3).seconds
            inside += seconds_in_process(load(path), repeats=3)
            theirs += min(seconds_of(peer(python, "elk", path.read_bytes())) for _ in range(3))
        report(f"all of `{family}`", whole, theirs, "ELK")
        report("the same, in process", inside, theirs, "ELK")


def fast(python: str, corpus: Path) -> None:
    ours = theirs = our_crossings = their_crossings = 0.0
    for name in TABLE_1.split():
        sized = layout(load(SHARED / "data" / "ocpn" / f"{name}.json"), effort="fast")
        for node in sized.nodes:
            del node["fitted"]
        net = drop_layout(sized)
        by_dot = [peer(python, "dot", to_json(net)) for _ in range(3)]
        ours += seconds_in_process(net, repeats=5, effort="fast")
        theirs += min(map(seconds_of, by_dot))
        our_crossings += measure(layout(net, effort="fast")).fields["metrics"]["crossings"]
        their_crossings += measure(load(by_dot[0])).fields["metrics"]["crossings"]
    report("`--effort fast`, eight nets, in process", ours, theirs, "dot")
    report("the same, crossings", our_crossings, their_crossings, "dot", unit="")


def large(python: str, corpus: Path) -> None:
    for name in ("BPIC2011_Hospital_log", "BPIC2015_1"):
        path = corpus / "large" / f"{name}.json"
        run = timed(PMVIZ, "layout", path)
        best, engine = min((seconds_of(peer(python, engine, path.read_bytes())), engine) for engine in ("elk", "dagre"))
        report(f"{name} ({run.megabytes:.0f} MB)", run.seconds, best, engine)


def start(python: str, corpus: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "small.json")
        path.write_bytes((corpus / "north" / "g.10.0.json").read_bytes())
        for stage in ("break-cycles", "layer", "order", "position", "route"):
            ours, theirs = in_turns([PMVIZ, stage, path], [sys.executable, "-c", "import typer"], repeats=30)
            report(f"`{stage}` on 10 nodes", ours.seconds, theirs.seconds, "`import typer`")
            timed(PMVIZ, stage, path, "-o", path)


def sparse_graph(count: int) -> str:
    """Each node depends on one or two of the 40 before it."""
    rng = random.Random(count)
    pairs = {(rng.randrange(max(i - 40, 0), i), i) for i in range(1, count) for _ in range(rng.choice((1, 1, 2)))}
    edges = [{"source": str(source), "target": str(target)} for source, target in sorted(pairs)]
    return json.dumps({"nodes": [{"id": str(i)} for i in range(count)], "edges": edges})


def scaling(python: str, corpus: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for count in (1000, 10_000):
            path = Path(folder, f"{count}.json")
            path.write_text(sparse_graph(count))
            runs.append(timed(PMVIZ, "layout", path))
    report("10,000 nodes", runs[1].seconds, runs[0].seconds, "1,000 nodes")
    report("the same, memory", runs[1].megabytes, runs[0].megabytes, "1,000 nodes", unit="MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (families, fast, start, scaling, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="a Python that has the yardstick's requirements")
    parser.add_argument("corpus", type=Path, help="the folder that corpus.py has built")
    parser.add_argument("parts", nargs="*", default=list(parts), help=", ".join(parts))
    arguments = parser.parse_args()
    for name in arguments.parts:
        parts[name](arguments.python, arguments.corpus)
