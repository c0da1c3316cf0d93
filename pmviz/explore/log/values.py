"""The values of an attribute or the periods of the cases' starts, to filter or compare by, and who does a step."""

from typing import Literal

import numpy

from pmviz.discovery.case_times import moment_of
from pmviz.discovery.spelling import spelled
from pmviz.discovery.values import PLAIN_NUMBER, period_of
from pmviz.explore.log.columns import HeldLog, Labelling, Mask, Numbers
from pmviz.explore.log.figures import figures_of
from pmviz.formats.tables.headings import Heading
from pmviz.render.output.scene import Json
from pmviz.text.figures import duration_text

CalendarUnit = Literal["year", "quarter", "month"]

_MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}
_MOST_LISTED, _MOST_PERFORMERS = 200, 5
# What an attribute that says who did the work is called, from the surest.
_PERFORMERS = (
    "(org)?resources?(id|name)?",
    "(performer|originator|user|employee|agent|assignee|assignedto|operator|worker|clerk|handler|actor|staff"
    "|mitarbeiter|bearbeiter|benutzer|medewerker|ressource|recurso|usuario|utilisateur|исполнитель|担当者?)(id|name)?"
    "|(performed|executed|handled|changed|updated|done)by",
    "(org)?(role|group|team|department)(id|name)?",
)


def describe_attributes(log: HeldLog) -> Json:
    of_steps = [name for name, each in log.attributes.items() if each.of_steps.any()]
    ranks = {name: rank for name in of_steps if (rank := Heading(name).rank_in(_PERFORMERS)) is not None}
    return {
        "attributes": [
            {
                "name": name,
                "values": len(each.values) - 1,
                "of_steps": name in of_steps,
                "varies": each.varies,
                "is_number": all(map(PLAIN_NUMBER.fullmatch, each.values[1:])),
            }
            for name, each in log.attributes.items()
        ],
        "activities": log.activities.names,
        "performer": min(ranks, key=ranks.__getitem__, default=None),
        "zone": log.question.options["time_zone"] or "UTC",
        "is_timed": bool(log.is_timed.any()),
    }


def attribute_values(log: HeldLog, chosen: Mask, name: str, search: str) -> Json:
    """The rows of `pmviz cases --by NAME` for the commonest values, each with its spelling in a condition."""
    attribute, wanted = log.attribute(name), search.casefold()
    is_chosen = chosen[attribute.holders]
    holders, held = attribute.holders[is_chosen], attribute.held[is_chosen]
    counts, values = numpy.bincount(held, minlength=len(attribute.values)).tolist(), attribute.values
    codes = [code for code, count in enumerate(counts) if count and wanted in values[code].casefold()]
    codes.sort(key=lambda code: (-counts[code], values[code]))
    rows = [_row(log, values[code], spelled(values[code]), holders[held == code]) for code in codes[:_MOST_LISTED]]
    lacking = chosen.copy()
    lacking[holders] = False
    if lacking.any() and not search:
        rows.append(_row(log, "(no value)", "", numpy.flatnonzero(lacking)))
    return {"name": spelled(name), "rows": rows, "more": max(len(codes) - _MOST_LISTED, 0), "varies": attribute.varies}


def period_values(log: HeldLog, chosen: Mask, unit: CalendarUnit, search: str) -> Json:
    cases, length = numpy.flatnonzero(chosen & log.is_timed), _MONTHS_IN[unit]
    starts, rows = log.starts[cases], []
    while len(cases):
        moment = moment_of(int(starts.min()), log.zone)
        year, first = f"{moment.year:04}", (moment.month - 1) // length * length
        months = [f"{year}-{month + 1:02}" for month in range(first, first + length)]
        last = period_of(months[-1], log.question.options["time_zone"])
        if not last or not (within := starts * 1000 < last.end).any():
            break  # The times lie beyond the calendar.
        label = {"year": year, "quarter": f"{year}-Q{first // 3 + 1}", "month": months[0]}[unit]
        if search.casefold() in label.casefold():
            rows.append(_row(log, label, year if unit == "year" else "|".join(months), cases[within]))
        cases, starts = cases[~within], starts[~within]
    return {"name": "@start", "rows": rows, "more": 0, "varies": False}


def _row(log: HeldLog, label: str, value: str, cases: Numbers) -> Json:
    durations = log.durations[cases[log.is_timed[cases]]]
    median = duration_text(figures_of(durations)["median"], log.in_working_time) if len(durations) else ""
    return {"label": label, "value": value, "cases": len(cases), "median": median}


def commonest_at(log: HeldLog, chosen: Mask, drawn: Labelling, node: str, by: str | None) -> Json:
    """What the steps of a node would be called in the map by an attribute, or by activity, with the commonest first."""
    other = log.labelling(by)
    is_own = chosen[log.case_of] & (drawn.of_steps == drawn.code_of.get(node, -1))
    counts = numpy.bincount(other.of_steps[is_own], minlength=len(other.names)).tolist()
    codes = sorted((code for code, count in enumerate(counts) if count), key=lambda c: (-counts[c], other.names[c]))
    return {
        "rows": [{"label": other.names[code], "events": counts[code]} for code in codes[:_MOST_PERFORMERS]],
        "more": max(len(codes) - _MOST_PERFORMERS, 0),
        "events": sum(counts),
        "is_unnamed": by is not None and codes == [0],
    }
