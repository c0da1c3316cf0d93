"""The findings that compare some cases with others: those that take longer, and those after a change."""

from collections import Counter
from itertools import pairwise
from typing import Any, cast

import numpy

from pmviz.document.model import Document
from pmviz.findings.candidates import candidates
from pmviz.findings.change_points import Feature, can_have_changes, change_points, features_of, matters
from pmviz.findings.drivers import drivers
from pmviz.findings.finding import ExhibitView, Finding, Found, NotFound
from pmviz.findings.phrases import factor, name, number, percent, when
from pmviz.findings.studied_log import StudiedLog
from pmviz.log.columns import Mask
from pmviz.log.times import moment_of, time_text
from pmviz.views.captions import caption, worded

_MOST_DRIVERS, _MOST_CHANGES = 3, 3  # pages of each kind. A reader acts on a few.
_LEAST_AT_STAKE = 0.02  # share of all cases' time
_MOST_FACTOR = 10  # A larger one mostly says that the other cases end at once, so the title gives both medians.
_MOST_BLUR = 0.03  # If the cases near the log's ends move a share by more, they are left out of the comparison.
_LEAST_OF_THE_MOVE = 0.75  # An activity names a change, and not a step, if its share moves nearly as far.


def driver(study: StudiedLog) -> Found:
    if not study.has_durations:
        yield NotFound("driver", "What goes with long cases cannot be found, since the log has no times that differ.")
        return
    if not study.is_large:
        yield NotFound("driver", f"There are too few {study.noun.many} to tell what goes with long ones.")
        return
    log, cases = study.events, numpy.flatnonzero(study.timed)
    tried = candidates(study.log, cases)
    found = drivers(tried, log.durations[cases])
    found = [each for each in found if each.time_at_stake >= _LEAST_AT_STAKE * float(log.durations[cases].sum())]
    for rank, each in enumerate(found[:_MOST_DRIVERS], 1):
        yield _driver(study, each.conditions, each.time_at_stake / 1000, f"driver-{rank}")
    if attributes := len({each.attribute for each in tried}):
        tests = f"None of {len(tried):,} conditions on {number(attributes, 'attribute')} goes with much longer cases."
    else:
        tests = "The log has no attribute that a case has from its start, and that could explain how long it takes."
    if not found:
        yield NotFound("driver", tests)


def _driver(study: StudiedLog, conditions: list[str], at_stake: float, file: str) -> Finding:
    *shared, last = conditions
    among, these = study.meeting(shared) & study.timed, study.meeting(conditions) & study.timed
    slow, quick = study.median(these), study.median(among & ~these)
    who = caption([last], study.noun)
    if shared:
        who = f"Among {study.noun.many} {worded(shared[0]).clause}, those {worded(last).clause}"
    is_plain = slow < _MOST_FACTOR * quick
    longer = f"{factor(slow / quick)} as long" if is_plain else f"{study.length(slow)}, against {study.length(quick)}"
    means = [study.length(float(study.events.durations[side].mean()) / 1000) for side in (these, among & ~these)]
    notes = [
        f"These {these.sum():,} have a median of {study.length(slow)} and a mean of {means[0]}. "
        f"The other {(among & ~these).sum():,} have {study.length(quick)} and {means[1]}.",
        "That is an association, which need not be a cause.",
    ]
    view = ExhibitView(tuple(shared), last)
    place, is_by_path = _where_time_is_lost(study.exhibits.document(view))
    if is_by_path:
        notes.insert(1, f"Most of the difference is in the steps that they take, above all {name(place)}.")
    else:
        notes.insert(1, f"Most of the difference is in how long their steps take, above all up to {name(place)}.")
        view = study.timed_view(view, "mean")
    view = study.showing(view, place)
    exhibit = study.exhibits.picture(view, file)
    figures = {"condition": " and ".join(conditions), "conditions": conditions}
    times = {"median": slow, "median_of_rest": quick, "time_at_stake": round(at_stake)}
    return Finding("driver", f"{who} take {longer}", exhibit, int(these.sum()), notes, figures | times)


def _where_time_is_lost(comparison: Document) -> tuple[str, bool]:
    """The activity that adds the most to the first side's cases, and whether they lose more by path than by pace.

    The time of a step in an average case is how often a case takes it, times its mean. Either factor can differ.
    """
    by_path, by_pace, sizes = Counter[str](), Counter[str](), [side["cases"] for side in comparison.fields["sides"]]
    steps = [(edge["target"], edge["sides"], "waiting") for edge in comparison.edges]
    for activity, sides, field in steps + [(node["id"], node["sides"], "service") for node in comparison.nodes]:
        often = [side["frequency"] / size for side, size in zip(sides, sizes, strict=True)]
        if means := [cast(Any, side)[field]["mean"] for side in sides if field in side]:
            by_path[activity] += (often[0] - often[1]) * (means[0] + means[-1]) / 2
            by_pace[activity] += (means[0] - means[-1]) * (often[0] + often[1]) / 2
    larger = by_path if by_path.total() > by_pace.total() else by_pace
    return max(sorted(larger), key=larger.__getitem__), larger is by_path


def change(study: StudiedLog) -> Found:
    if not study.timed.any():
        yield NotFound("change", "A change of the process cannot be dated, since the log has no times.")
        return
    if not can_have_changes(study.whole):
        cause = f"Too few {study.noun.many} lie well within the log's period"
        yield NotFound("change", f"{cause} to tell whether the process has changed.")
        return
    points = change_points(study.events, study.whole)
    times = [None, *(point.time for point in points), None]
    stretches = {time: (before, after) for (before, time), (_, after) in pairwise(pairwise(times))}
    changes = [(point, found) for point in points if (found := _described(study, point.time, *stretches[point.time]))]
    strongest = sorted(changes, key=lambda each: -each[0].strength)[:_MOST_CHANGES]
    for number_of_page, (point, (feature, sides)) in enumerate(sorted(strongest, key=lambda each: each[0].time), 1):
        yield _change(study, point.time, feature, sides, f"change-{number_of_page}")
    if not changes:
        whole = study.noun.counted(int(study.whole.sum()))
        reason = f"The steps show no lasting change in the {whole} that lie well within the log's period."
        yield NotFound("change", reason)


class _BeforeAndAfter:
    """The cases that started in a stretch of time, on the two sides of a moment. None leaves an end of it open."""

    def __init__(self, study: StudiedLog, first: int | None, time: int, last: int | None) -> None:
        zone = study.events.rules.zone
        ends = ((">=", first), ("<", last))
        self.where = tuple(f"@start{sign}{time_text(end, zone)}" for sign, end in ends if end is not None)
        self.split = f"@start<{time_text(time, zone)}"
        among, before = study.meeting(self.where), study.meeting([*self.where, self.split])
        self.sizes = int(before.sum()), int((among & ~before).sum())
        self._counts = _having(study, before), _having(study, among & ~before)
        self.features = sorted(self._counts[0] | self._counts[1], key=repr)

    def shares(self, feature: Feature) -> tuple[float, float]:
        return self._counts[0][feature] / self.sizes[0], self._counts[1][feature] / self.sizes[1]

    def rise(self, feature: Feature) -> float:
        """How far the share of the cases that have it goes up or down. It is 0 if that does not matter."""
        old, new = self.shares(feature)
        return new - old if matters(old, new) else 0


def _described(
    study: StudiedLog, time: int, earlier: int | None, later: int | None
) -> tuple[Feature, _BeforeAndAfter] | None:
    """What has changed the most, and among which cases. `earlier` and `later` are the changes next to this one."""
    starts = study.events.case_starts[study.whole]
    first, last = int(starts.min()) if earlier is None else earlier, int(starts.max()) + 1 if later is None else later
    sides = _BeforeAndAfter(study, first, time, last)
    ranked = sorted(sides.features, key=lambda each: -abs(sides.rise(each)))
    most = abs(sides.rise(ranked[0]))
    if not most or _is_an_end_of_the_export(study, time, sides):
        return None
    feature = next((f for f in ranked if len(f) == 1 and abs(sides.rise(f)) >= _LEAST_OF_THE_MOVE * most), ranked[0])
    uncut = _BeforeAndAfter(study, earlier, time, later)
    return feature, uncut if numpy.allclose(uncut.shares(feature), sides.shares(feature), 0, _MOST_BLUR) else sides


def _is_an_end_of_the_export(study: StudiedLog, time: int, sides: _BeforeAndAfter) -> bool:
    """Within a long case's time of an end of the log, cases that only lack activities may just be cut short."""
    rises = [rise for each in sides.features if len(each) == 1 and (rise := sides.rise(each))]
    starts, ends = study.events.case_starts[study.timed], study.events.case_ends[study.timed]
    long = numpy.quantile(ends - starts, 0.99)
    is_late, is_early = time + long > numpy.quantile(ends, 0.99), time - long < starts.min()
    return bool(rises and ((is_late and max(rises) < 0) or (is_early and min(rises) > 0)))


def _change(study: StudiedLog, time: int, feature: Feature, sides: _BeforeAndAfter, file: str) -> Finding:
    (old, new), (before, after) = sides.shares(feature), sides.sizes
    title = f"The process changed {when(moment_of(time, study.events.rules.zone), study.days)}: "
    title += f"{_feature_text(feature)} {'rose' if new > old else 'fell'} "
    title += f"from {percent(old, 1)} of the {study.noun.many} to {percent(new, 1)}"
    notes = [f"{study.noun.counted(before)} that started before are compared with {after:,} that started after."]
    if sides.where:
        notes.append("Those beyond another change, or near an end of the log, are left out.")
    view = study.showing(ExhibitView(sides.where, sides.split, ("Before", "After")), *feature)
    earlier = int((study.timed & (study.events.case_starts < time)).sum())
    figures = {"time": time_text(time), "case": earlier, "step": list(feature), "before": old, "after": new}
    return Finding("change", title, study.exhibits.picture(view, file), before + after, notes, figures)


def _having(study: StudiedLog, cases: Mask) -> Counter[Feature]:
    counts = Counter[Feature]()
    for trace, count in study.events.steps.trace_counts(cases).items():
        counts.update(dict.fromkeys(features_of(trace), count))
    return counts


def _feature_text(feature: Feature) -> str:
    first, last = (name(activity or "") for activity in (feature[0], feature[-1]))
    if len(feature) == 1:
        return first
    if None in feature:
        return f"starting with {last}" if feature[0] is None else f"ending with {first}"
    return f"repeating {first} at once" if first == last else f"going straight from {first} to {last}"
