"""The findings about a log as a whole: its size, its paths, where it waits, what it repeats, and where it deviates."""

from collections import Counter
from itertools import accumulate

from pmviz.document.deviation_words import deviation_text
from pmviz.document.model import Document, timeline_rows
from pmviz.document.sides import case_shares, side_totals
from pmviz.findings.biases import biases
from pmviz.findings.candidates import LEAST_CASES, is_large_enough
from pmviz.findings.drivers import takes_longer
from pmviz.findings.finding import ExhibitView, Finding, Found, NotFound
from pmviz.findings.phrases import name, names, number, percent, period
from pmviz.findings.studied_log import StudiedLog
from pmviz.query.spelling import spelled
from pmviz.views.captions import capitalised

_MAIN_SHARE, _FEW_PATHS = 0.8, 10  # A process has main paths if so few of them cover this share of its cases.
_LEAST_CONCENTRATION = 1.25  # A bottleneck has this many times the waiting that its share of the steps would give it.
_LEAST_WAITING, _LEAST_REPEATED = 0.1, 0.03  # shares of all waiting and of the cases, below which nobody would act
_MOST_REPEATED = 2 / 3  # If more of the cases that have an activity repeat it, that is the routine and no rework.
_TELLING_GAP = 0.3  # between the shares of two sides' cases that take a step
_MOST_TRIED = 20  # The activities that most cases repeat are tested.


def overview(study: StudiedLog) -> Found:
    cases, summary = study.noun.counted(study.size), study.map.fields["summary"]
    activities = sum(node["kind"] == "activity" for node in study.map.nodes)
    notes = [
        f"{cases}, with {summary['events']:,} events of {activities:,} activit{'y' if activities == 1 else 'ies'}."
    ]
    figures = {"events": summary["events"], "activities": activities}
    if study.has_durations:
        median = study.median(study.timed)
        half = f"Half are done within {study.length(median)}" if median else "Half take no time at all"
        title, exhibit = f"{cases} in {period(study.days)}. {half}", study.exhibits.histogram("@duration")
        more = {"start": summary["start"], "end": summary["end"], "median": median}
        yield Finding("overview", title, exhibit, study.size, [*notes, *biases(study)], figures | more)
        return
    title = f"{cases} go through {number(activities, 'activity', 'activities')}"
    exhibit = study.exhibits.histogram("@events")
    notes.append("The log does not say how long anything takes.")
    yield Finding("overview", title, exhibit, study.size, notes, figures)


def paths(study: StudiedLog) -> Found:
    view, many = ExhibitView(is_simplified=bool(study.floating)), study.noun.many
    counts = sorted((row["count"] for row in timeline_rows(study.exhibits.document(view))), reverse=True)
    needed, covered = next((i, n) for i, n in enumerate(accumulate(counts), 1) if n >= _MAIN_SHARE * study.size)
    if len(counts) == 1:
        title = f"All {many} take the same path" if study.size > 1 else f"The only {study.noun.one} takes this path"
    elif counts[0] == 1:
        title = f"No two {many} take the same path"
    elif counts.count(1) >= _MAIN_SHARE * study.size:
        title = f"{percent(counts.count(1), study.size)} of the {many} take a path that no other takes"
    elif needed <= _FEW_PATHS:
        title = f"{capitalised(number(needed, 'path'))} cover{'s' * (needed == 1)} "
        title += f"{percent(covered, study.size)} of the {many}"
    else:
        title = f"It takes {needed:,} paths to cover {percent(covered, study.size)} of the {many}. "
        title += f"The commonest has {percent(counts[0], study.size)}"
    notes = [f"{study.noun.counted(study.size)} take {len(counts):,} different paths."] if len(counts) > 1 else []
    notes = notes or [f"The log has {study.noun.counted(study.size)}."]
    if study.floating:
        notes.append(f"That is without {names(study.floating)}, which can come at many points.")
    figures = {
        "paths": needed,
        "covered": covered,
        "commonest": counts[0],
        "all_paths": len(counts),
        "unique": counts.count(1),
    }
    exhibit = study.exhibits.picture(view, "paths")
    yield Finding("paths", title, exhibit, study.size, notes, figures | {"set_aside": study.floating})


def bottleneck(study: StudiedLog) -> Found:
    if not study.has_durations:
        yield NotFound("bottleneck", "A bottleneck cannot be found, since the log has no times that differ.")
        return
    waits, steps, sources = Counter[str](), Counter[str](), Counter[tuple[str, str]]()
    for edge in (edge for edge in study.map.edges if "waiting" in edge):
        # Where two activities overlap, nothing waits.
        total = max(round(edge["waiting"]["total"]), 0)
        waits[edge["target"]] += total
        steps[edge["target"]] += int(edge["frequency"])
        sources[edge["source"], edge["target"]] = total
    everything = waits.total()
    worst = max(sorted(waits), key=waits.__getitem__, default="")
    fair_share = steps[worst] / (steps.total() or 1)
    if not everything or waits[worst] < max(_LEAST_WAITING, _LEAST_CONCENTRATION * fair_share) * everything:
        yield NotFound("bottleneck", "No activity has much more of the waiting than its share of the steps.")
        return
    traces = study.events.steps.trace_counts(study.timed)
    cases = sum(count for trace, count in traces.items() if worst in trace[1:])
    source = max(sorted(each for each, target in sources if target == worst), key=lambda each: sources[each, worst])
    mean = study.length(waits[worst] / steps[worst])
    where = (
        "All of" if sources[source, worst] == waits[worst] else f"{percent(sources[source, worst], waits[worst])} of"
    )
    notes = [
        f"{study.noun.counted(cases)} wait for it, for a mean of {mean} each time.",
        f"{where.replace('>99%', 'Nearly all')} that comes after {name(source)}.",
    ]
    if others := sorted(each for each in waits if each != worst and waits[each]):
        second = max(others, key=waits.__getitem__)
        notes.append(f"Next is the waiting before {name(second)}, with {percent(waits[second], everything)}.")
    longest = max(edge["waiting"]["max"] for edge in study.map.edges if "waiting" in edge and edge["target"] == worst)
    if cases > 1 and longest > waits[worst] / 2:
        notes.append(f"A single wait of {study.length(longest)} is most of it.")
    title = f"{percent(waits[worst], everything)} of all waiting comes before {name(worst)}"
    view = study.showing(ExhibitView(measure="total"), source, worst)
    exhibit = study.exhibits.picture(view, "bottleneck")
    yield Finding("bottleneck", title, exhibit, cases, notes, {"activity": worst, "share": waits[worst] / everything})


def rework(study: StudiedLog) -> Found:
    """Takes the activity whose repeats lose the most time. Cases that never reach it are no fair comparison."""
    having, repeating, many = Counter[str](), Counter[str](), study.noun.many
    for trace, count in study.events.steps.trace_counts(study.chosen).items():
        having.update(dict.fromkeys(trace, count))
        repeating.update({activity: count for activity, times in Counter(trace).items() if times > 1})
    common = [each for each in sorted(repeating) if repeating[each] >= _LEAST_REPEATED * study.size]
    unusual = [
        each for each in common if each not in study.floating and repeating[each] <= _MOST_REPEATED * having[each]
    ]
    tried = [each for each in unusual if is_large_enough(repeating[each], having[each])]
    tried = sorted(tried, key=lambda each: -repeating[each])[:_MOST_TRIED]
    medians = {each: found for each in tried if (found := _slower_medians(study, each))}
    if not (medians if study.has_durations else tried):
        reasons = (
            (tried, f"{capitalised(many)} that repeat an activity do not take much longer."),
            (
                unusual,
                f"To judge a repeated activity takes {LEAST_CASES} {many} that repeat it, and as many that do not.",
            ),
            (common, f"Only routine activities are repeated, such as {names(common[:1] or [''])}."),
            (repeating, f"No activity is repeated in as many as {percent(_LEAST_REPEATED, 1)} of the {many}."),
        )
        yield NotFound("rework", next((text for any_of, text in reasons if any_of), "No activity is ever repeated."))
        return
    activity = max(medians, key=lambda each: repeating[each] * (medians[each][0] - medians[each][1]), default=tried[0])
    count, condition = repeating[activity], f"@count({spelled(activity)})>1"
    title = f"{percent(count, study.size)} of the {many} repeat {name(activity)}"
    notes = [f"{study.noun.counted(count)} have it more than once, and {having[activity] - count:,} just once."]
    figures: dict[str, object] = {"activity": activity, "condition": condition, "share": count / study.size}
    if medians:
        slow, quick = medians[activity]
        title += f", and take {study.length(slow - quick)} longer"
        notes.append(f"Their median is {study.length(slow)}, against {study.length(quick)}.")
        figures |= {"median": slow, "median_of_rest": quick}
    where = (f"@activity={spelled(activity)}",) if having[activity] < study.size else ()
    view = ExhibitView(where, condition, ("More than once", "Once"))
    if medians and not _has_a_way_back(study.exhibits.document(view), activity):
        view = study.timed_view(view, "total")
    yield Finding(
        "rework", title, study.exhibits.picture(study.showing(view, activity), "rework"), count, notes, figures
    )


def _has_a_way_back(comparison: Document, activity: str) -> bool:
    """Whether a step to the activity sets the repeating cases apart. If all take the same steps, only time shows it."""
    totals = side_totals(comparison)
    shares = (case_shares(edge, totals) for edge in comparison.edges if edge["target"] == activity)
    return any((first or 0) - (second or 0) > _TELLING_GAP for first, second in shares)


def _slower_medians(study: StudiedLog, activity: str) -> tuple[float, float] | None:
    """The median durations of the cases that repeat it and of those that have it once, if the first is much longer."""
    having, repeating = (study.timed & study.meeting([f"@count({spelled(activity)})>{times}"]) for times in (0, 1))
    if not is_large_enough(repeating.sum(), having.sum()):
        return None
    is_slower = takes_longer(study.events.durations[having], repeating[having])
    return (study.median(repeating), study.median(having & ~repeating)) if is_slower else None


def deviation(study: StudiedLog) -> Found:
    if study.log.replayer is None:
        return
    view = ExhibitView(is_checked=True)
    conformance = study.exhibits.document(view).fields["conformance"]
    cases, unaligned = conformance["cases"], conformance.get("unaligned", 0)
    unchecked = [f"{unaligned:,} more could not be checked."] if unaligned else []
    if not conformance["ranking"]:
        yield NotFound(
            "deviation", " ".join([f"All {conformance['fitting']:,} {study.noun.many} fit the model.", *unchecked])
        )
        return
    deviating, (worst, *others) = cases - conformance["fitting"] - unaligned, conformance["ranking"][:3]
    first, *texts = (deviation_text(each | {"activity": name(each["activity"])}) for each in (worst, *others))
    title = f"{percent(deviating, cases)} of the {study.noun.many} deviate from the model. Most often, {first}"
    notes = [f"{study.noun.counted(deviating)} deviate, and {worst['cases']:,} of them in that way.", *unchecked]
    moved = (each for each in conformance["ranking"][3:] if each["kind"] == "out_of_order")
    notes += [f"In {each['cases']:,} it is out of order." for each in moved if each["activity"] == worst["activity"]]
    notes += [f"{text} in {each['cases']:,}." for text, each in zip(texts, others, strict=True)]
    exhibit = study.exhibits.picture(view, "deviation")
    figures = {"share": deviating / cases, "fitness": conformance["fitness"], "deviations": conformance["ranking"]}
    yield Finding("deviation", title, exhibit, deviating, notes, figures)
