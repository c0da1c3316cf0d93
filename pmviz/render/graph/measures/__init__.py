"""The measures that a graph can be painted by, and the choice among them. `measure.py` says what a measure is."""

from contextlib import suppress
from typing import get_args

from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.render.graph.measures.comparison import Comparison
from pmviz.render.graph.measures.counts import BpmnFrequency, CaseCount, Frequency, NetFrequency
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.measures.times import MapTimes
from pmviz.render.options import MeasureName

# The first that applies is taken, so a special measure stands before a general one.
_MEASURES: tuple[type[Measure], ...] = (Comparison, NetFrequency, BpmnFrequency, Frequency, CaseCount, MapTimes)


def measure_for(document: Document, name: MeasureName) -> Measure:
    """The measure that `--measure NAME` means for this document. Its `check` raises if it cannot be drawn."""
    return next((each for each in _MEASURES if each.applies(document, name)), _Unavailable)(document, name)


def measures_of(document: Document) -> list[MeasureName]:
    """The names of the measures that the document can be drawn with."""
    found = []
    for name in get_args(MeasureName):
        with suppress(PmvizError):
            measure_for(document, name).check()
            found.append(name)
    return found


class _Unavailable(Measure):
    def check(self) -> None:
        raise PmvizError(
            f"--measure {self.name} needs a process map, and this graph is of the kind {self.document.kind!r}",
            hint="Make one from a log with `pmviz discover --model dfg`.",
        )
