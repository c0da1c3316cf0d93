"""The explorer's lists of values: those of an attribute, the periods in which cases start, and who does a step."""

from typing import Literal

from pmviz.cases.groups import Grouping, group_counts, group_durations
from pmviz.formats.syntax.numbers import is_number
from pmviz.formats.tables.headings import Heading
from pmviz.log.chunks import Cases
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog, unnamed
from pmviz.query.case_values import attribute_texts, different_values
from pmviz.query.open_log import OpenLog
from pmviz.query.periods import case_periods
from pmviz.query.spelling import spelled
from pmviz.render.output.scene import Json
from pmviz.text.figures import duration_text

CalendarUnit = Literal["year", "quarter", "month"]

_MOST_LISTED = 200  # values. The others are found by searching.
# Names for an attribute that says who did the work, with the surest first.
_PERFORMERS = (
    "(org)?resources?(id|name)?",
    "(performer|originator|user|employee|agent|assignee|assignedto|operator|worker|clerk|handler|actor|staff"
    "|mitarbeiter|bearbeiter|benutzer|medewerker|ressource|recurso|usuario|utilisateur|исполнитель|担当者?)(id|name)?"
    "|(performed|executed|handled|changed|updated|done)by",
    "(org)?(role|group|team|department)(id|name)?",
)


def describe_attributes(opened: OpenLog) -> Json:
    log = opened.held
    filled = {name: found for name in opened.attribute_names if len((found := log.attribute(name)).values) > 1}
    of_steps = [name for name, each in filled.items() if each.of_events.codes[log.steps.events].any()]
    ranks = {name: rank for name in of_steps if (rank := Heading(name).rank_in(_PERFORMERS)) is not None}
    return {
        "attributes": [
            {
                "name": name,
                "values": len(different_values(name, log)),
                "of_steps": name in of_steps,
                "varies": attribute_texts(name, log).varies(),
                "is_number": all(map(is_number, different_values(name, log))),
            }
            for name in filled
        ],
        "activities": log.activities.values[1:],
        "performer": min(ranks, key=ranks.__getitem__, default=None),
        "zone": opened.request.options["time_zone"] or "UTC",
        "is_timed": bool(log.is_timed.any()),
    }


def attribute_values(log: EventLog, chosen: Mask, name: str, search: str) -> Json:
    """The rows of `pmviz cases --by NAME` for the commonest values, each with its spelling in a condition."""
    texts = attribute_texts(name, log)
    rows = _rows(log, chosen, lambda _: texts, search)
    values = sorted(filter(None, rows), key=lambda value: (-rows[value]["cases"], value))
    listed = [rows[value] | {"value": spelled(value)} for value in values[:_MOST_LISTED]]
    if "" in rows:
        listed.append(rows[""] | {"label": "(no value)", "value": ""})
    return {"name": spelled(name), "rows": listed, "more": len(values[_MOST_LISTED:]), "varies": texts.varies()}


def period_values(log: EventLog, chosen: Mask, unit: CalendarUnit, search: str) -> Json:
    """The rows of `pmviz cases --by year` and the like, each with its spelling in a condition."""
    periods = case_periods(unit, log)
    rows = _rows(log, chosen & log.is_timed, lambda _: periods, search)
    listed = [rows[period] | {"value": period} for period in sorted(rows)]
    return {"name": "@start", "rows": listed, "more": 0, "varies": False}


def commonest_at(log: EventLog, chosen: Mask, node: str, map_by: str | None, by: str | None, most: int) -> Json:
    """What the steps of a node in the map by `map_by` are called in the map by `by`, with the commonest first."""
    steps = log.steps_by(map_by)
    names = log.steps_by(by).names.at(chosen[steps.case_of] & steps.names.has(node))
    counts = sorted((-count, name) for name, count in zip(names.values, names.counts(), strict=True) if count)
    return {
        "rows": [{"label": name, "events": -count} for count, name in counts[:most]],
        "more": len(counts[most:]),
        "events": len(names.codes),
        "is_unnamed": by is not None and [name for _, name in counts] == [unnamed(by)],
    }


def _rows(log: EventLog, chosen: Mask, grouping: Grouping, search: str) -> dict[str, Json]:
    """A row for each group whose name holds the text that is searched for."""
    cases = Cases.of(log, chosen)
    figures = group_durations(cases, grouping)
    medians = {value: duration_text(times["median"], log.in_working_time) for (value,), times in figures.items()}
    counts = group_counts(cases, grouping).items()
    found = ((value, count) for (value,), count in counts if search.casefold() in value.casefold())
    return {value: {"label": value, "cases": count, "median": medians.get(value, "")} for value, count in found}
