"""Gives a mined model its counts and times, from its alignments with the log that it was mined from."""

from collections.abc import Mapping
from typing import Literal

from pmviz.alignments.figures import Timed, add_counts, add_times
from pmviz.alignments.replay import Replayer
from pmviz.discovery.variants import Traces
from pmviz.document.model import Document, node_text
from pmviz.messages import note


def count_in(
    model: Document,
    traces: Mapping[str | None, Traces],
    events: Mapping[str, int],
    unit: Literal["case", "object"] = "case",
    timed: Timed = (),
) -> None:
    """Changes the model itself. `traces` are those of each object type.

    An activity counts all of its `events`. An edge counts each case along the model's run that is nearest to it.
    """
    fitting = unfit = 0
    for object_type, own in traces.items():
        replayer = Replayer(model, {activity for trace in own for activity in trace}, object_type)
        add_counts(model, replayer, own)
        add_times(model, replayer, timed)
        for trace, alignment in replayer.align(own).items():
            fitting += 0 if alignment.cost else own[trace]
            unfit += own[trace] if alignment.cost else 0
    for node in model.nodes:
        if node.get("kind") in ("transition", "task"):
            node["frequency"] = events[node_text(node)]
    if unfit:
        model.fields["replay"] = {"unit": unit, "fitting": fitting, "unfit": unfit, "aligned": True}
        note(f"{unfit:,} of {fitting + unfit:,} {unit}s do not fit the model, and count as its nearest run")
