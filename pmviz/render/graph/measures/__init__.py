"""The measures that a graph can be painted by, and the choice among them. `measure.py` says what a measure is."""

from contextlib import suppress
from itertools import chain
from typing import get_args

from pmviz.document.model import Document, in_working_time, timeline_rows
from pmviz.document.sides import is_comparison, pair_units
from pmviz.errors import OptionError, PmvizError
from pmviz.render.graph.measures.comparison import Comparison
from pmviz.render.graph.measures.counts import BpmnFrequency, CaseCount, Frequency, NetFrequency
from pmviz.render.graph.measures.deviations import Deviations
from pmviz.render.graph.measures.figures import with_figures
from pmviz.render.graph.measures.measure import Measure
from pmviz.render.graph.measures.model_times import BpmnTimes, ModelTimes, ObjectTimes
from pmviz.render.graph.measures.times import STATISTICS, MapTimes
from pmviz.render.options import MeasureName, PictureOptions, color_max_of
from pmviz.text.figures import SECONDS_IN, TimeUnits, units_for

# The first that applies is taken, so a special measure stands before a general one.
_MEASURES: tuple[type[Measure], ...] = (
    Comparison,
    Deviations,
    NetFrequency,
    BpmnFrequency,
    Frequency,
    CaseCount,
    MapTimes,
    ObjectTimes,
    BpmnTimes,
    ModelTimes,
)
# For the sake of one unit, this share of a picture's times may read as "<0.1". A small total tells little, so more may.
_SPARE, _SPARE_TOTALS = 0.2, 0.5
_EXAMPLES = {"count": "5000", "time": "30d", "share": "20%"}


def measure_for(document: Document, name: MeasureName) -> Measure:
    """The measure that `--measure NAME` means for this document. Its `check` raises if it cannot be drawn."""
    return next((each for each in _MEASURES if each.applies(document, name)), _Unavailable)(document, name)


def picture_measure(document: Document, options: PictureOptions) -> Measure:
    """The measure of a picture: with its fixed scale, its second figure or none, and one unit for all of its times."""
    first, second = measure_for(document, options["measure"]), options["second_measure"]
    if options["color_max"] is not None and (top := color_max_of(options["color_max"])).kind == first.value_kind:
        first.color_max = top.value
    others = [] if second is None or second in ("none", first.name) else [measure_for(document, second)]
    units = _units_of([first, *others], options)
    for each in (first, *others):
        each.units = units
    if second == "none":
        return with_figures(first, [])
    # In a comparison, frequency and cases both mean the share of cases.
    is_same = not others or others[0].meaning() == first.meaning()
    return first if is_same else with_figures(first, [first, *others])


def _units_of(measures: list[Measure], options: PictureOptions) -> TimeUnits:
    """How the times of the graph and of the timeline are written."""
    document, working = measures[0].document, in_working_time(measures[0].document)
    on_graph = {each.name: each.durations() for each in measures if options["view"] != "timeline"}
    rows = timeline_rows(document)[: options["max_rows"]] if options["view"] != "graph" else []
    durations = [*chain(*on_graph.values()), *(row["duration"] for row in rows if "duration" in row)]
    is_of_totals = len(on_graph.get("total", ())) == len(durations)
    units = units_for(durations, working, spare=_SPARE_TOTALS if is_of_totals else _SPARE)
    return pair_units(working) if is_comparison(document) and units.shared in (None, "y") else units


def check_measures(document: Document, options: PictureOptions) -> None:
    """Raises if the document lacks a measure that is asked for, or if `color_max` does not suit the first."""
    first, second = measure_for(document, options["measure"]), options["second_measure"]
    first.check()
    if second is not None and second != "none":
        measure_for(document, second).check()
    if options["color_max"] is None:
        return
    top, kind = color_max_of(options["color_max"]), first.value_kind
    if not first.has_scale():
        raise PmvizError("--color-max fixes a scale of colours, and no colour of this graph stands for a figure")
    if top.kind != kind:
        raise OptionError(
            f"--color-max is a {top.kind}, and the colours of --measure {first.name} stand for a {kind}",
            hint=f"For example: --color-max {_EXAMPLES[kind]}",
        )
    if in_working_time(document) and SECONDS_IN.get(top.unit, 0) >= SECONDS_IN["d"]:
        raise OptionError("--color-max could mean working days or 24 hours", hint="In working time, give it in hours.")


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
        if self.name in STATISTICS:
            ModelTimes(self.document, self.name).check()
        raise PmvizError(
            f"--measure {self.name} needs a process map, and this graph is of the kind {self.document.kind!r}",
            hint="Make one from a log with `pmviz discover --model dfg`.",
        )
