"""Holds the layout of real BPMN models to their authors' diagrams, as the benchmark scores both."""

import warnings

import pmviz
from benchmarks.yardstick.bpmn import DEFECTS, score, summarise, without_coordinates
from tests.needs import shared

# Over the authors'. They leave a fifth to spare beside the figures of docs/benchmarks.md.
LIMITS = {"crossings": 0.66, "turns": 1.0, "length": 0.85, "area": 0.70}
# The scorer takes an open call activity for a task, and counts what it holds as lying on it.
WITH_AN_OPEN_CALL = {"miwg-b-1-0": {"overlaps": 3, "through": 2}}
# These two are left to the benchmark. They take a third of the time, and 13 other models have the same authors.
SLOW = ("hocs-mpam", "hocs-to")


def test_real_models_are_drawn_as_well_as_by_their_authors():
    files, defects = [], {}
    for path in sorted(shared("data/bpmn").glob("*.bpmn")):
        if path.stem in SLOW:
            continue
        original = path.read_bytes()
        with warnings.catch_warnings(action="ignore"):
            model = pmviz.read(without_coordinates(original))
            # The larger models meet the limits even with the short search, in a third of the time.
            effort = "normal" if len(model.nodes) <= 20 else "fast"
            drawn = pmviz.export(pmviz.layout(model, fresh=True, effort=effort), format="bpmn")
        ours = score(drawn, original)
        files.append({"author": score(original, original), "pmviz": ours})
        if found := {name: ours[name] for name in DEFECTS if ours[name]}:
            defects[path.stem] = found
    assert defects == WITH_AN_OPEN_CALL
    figures = summarise(files)["pmviz"]
    assert {name: figures[name] for name, limit in LIMITS.items() if figures[name] > limit} == {}
