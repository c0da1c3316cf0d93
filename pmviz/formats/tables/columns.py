"""Gives each column of an event table its role. What the user has not named is guessed, where it is clear."""

from collections.abc import Sequence
from contextlib import suppress

from msgspec import Struct, field

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.activity_column import changed_field_and_value, guess_activity
from pmviz.formats.tables.case_column import guess_case, guess_scope, has_cases, holds_phrases
from pmviz.formats.tables.event_time import check_no_zone_is_lost, end_by_name, guess_end, guess_time, likeliest_end
from pmviz.formats.tables.evidence import Verdict
from pmviz.formats.tables.lifecycle_column import check_lifecycle, guess_lifecycle
from pmviz.formats.tables.profile import Column, SampledCases, best_named, column_named
from pmviz.formats.tables.row_a_case import guess_row_id, may_have_a_row_a_case, steps_among
from pmviz.formats.tables.sample import Sample
from pmviz.formats.tables.time_columns import Moment, has_unit, may_count_time, named_moment
from pmviz.formats.times.reader import is_blank
from pmviz.formats.unclear import Unclear
from pmviz.messages import note, warn


class Roles(Struct):
    case: Sequence[Column]
    """If no column holds the case, each row is a case of its own."""
    activity: Sequence[Column] = ()
    time: Moment | None = None
    end: Moment | None = None
    milestones: Sequence[Moment] = ()
    lifecycle: Column | None = None
    instance: Column | None = None
    sorting: Column | None = None
    unused: list[Moment] = field(default_factory=list)

    def moments(self) -> list[Moment]:
        return [moment for moment in (self.time, self.end, *self.milestones) if moment]


def find_roles(columns: Sequence[Column], header: Sequence[str], options: LogOptions) -> Roles:
    case, activity, time, end = (
        [column_named(name, columns, header) for name in options[role] if name]
        for role in ("case", "activity", "time", "end")
    )
    lifecycle = [column_named(options["transition"], columns, header)] if options["transition"] else []
    sample = Sample([column for column in columns if column not in case + activity + lifecycle])
    moments = sample.moments
    if options["milestones"]:
        roles = _of_milestones(sample, case, time)
    else:
        roles = Roles(*_case_and_activity(sample, case, activity, header, has_named_time=bool(time)))
        moments = [moment for moment in moments if not {*moment.columns} & {*roles.case, *roles.activity}]
        _add_times(roles, sample.columns, moments, time, end, options)
        _add_others(roles, sample.columns, lifecycle, options)
    used = {column for moment in roles.moments() for column in moment.columns}
    if not used:
        moments = moments or [Moment(c) for c in sample.columns if c not in roles.case and may_count_time(c)]
    roles.unused = [moment for moment in moments if any(moment.values) and not used.issuperset(moment.columns)]
    return roles


def has_cases_and_times(columns: Sequence[Column], others: Sequence[int]) -> bool:
    """Tells whether a table may be a log, although the columns `others` look like the two ends of edges."""
    ends = [column for column in columns if column.index in others]
    is_dated = any(moment.is_dated() for moment in Sample(columns).moments)
    return is_dated and has_cases(Sample([column for column in columns if column not in ends]), ends)


def report_roles(roles: Roles, options: LogOptions) -> None:
    def titles(columns: Sequence[Column | Moment | None]) -> str:
        return ", ".join(quoted(column.title) for column in columns if column)

    found = {
        "case": "" if options["case"] else titles(roles.case),
        "activity": "" if options["activity"] else titles(roles.activity),
        "time": "" if roles.time and len(options["time"]) == len(roles.time.columns) else titles([roles.time]),
        "end": "" if roles.end and len(options["end"]) == len(roles.end.columns) else titles([roles.end]),
        "steps": "" if options["time"] else titles(roles.milestones),
        "lifecycle": "" if options["transition"] else titles([roles.lifecycle]),
        "instance": titles([roles.instance]),
        "sorting": titles([roles.sorting]),
    }
    if guessed := [f"{role} {names}" for role, names in found.items() if names]:
        note(f"columns: {', '.join(guessed)}")
    unused = listed(moment.title for moment in roles.unused)
    if not roles.moments():
        cause = f"found no time of the events' own ({unused} may hold times)" if unused else "found no column of times"
        warn(f"{cause}, so events are in the order of the file; name one with --time")
    elif unused:
        note(f"times that were not used: {unused}; see {'--time' if roles.milestones else '--time and --end'}")
    _warn_of_odd_cases(roles)


def _warn_of_odd_cases(roles: Roles) -> None:
    for column in roles.case:
        blanks = [text for text, count in column.counts.items() if count > 1 and is_blank(text)]
        # NA is a real id if the others are short codes too, such as MZ and NB.
        if blanks and not all(text.isalpha() and len(text) <= 3 for text in column.counts):
            warn(f"the rows whose {quoted(column.title)} is {quoted(blanks[0])} were read as one case")
    if roles.milestones and SampledCases(roles.case).longer:
        warn("some cases have several rows, whose steps were put together")


def _of_milestones(sample: Sample, case: list[Column], named: list[Column]) -> Roles:
    steps = [named_moment([column], sample.moments) for column in named] or steps_among(sample.moments)
    steps = list({step.columns: step for step in steps or sample.moments}.values())
    if not steps:
        raise PmvizError("found no columns of times for --milestones", hint="Name each with --time.")
    row_id = None if case else guess_row_id(sample)
    return Roles([row_id] if row_id else case, milestones=steps)


def _case_and_activity(
    sample: Sample, case: list[Column], activity: list[Column], header: Sequence[str], *, has_named_time: bool
) -> tuple[list[Column], list[Column]]:
    verdicts: dict[str, Verdict[Column]] = {}
    if not case:
        verdicts["case"] = guess_case(sample, activity)
        case = verdicts["case"].contenders[:1]
    if not activity:
        verdicts["activity"] = guess_activity(sample, case)
        activity = verdicts["activity"].contenders[:1]
    unclear = {role: verdict for role, verdict in verdicts.items() if not verdict.is_clear()}
    scope = guess_scope(sample, case[0], activity[0]) if "case" in verdicts and case and activity else None
    cause, flags = _doubt(unclear), " ".join(f"--{role} COLUMN" for role in unclear or verdicts)
    hint = f"Use {flags}. The columns are {listed((name or str(i) for i, name in enumerate(header, 1)), 40)}."

    if "activity" in verdicts and (unclear or not has_named_time) and may_have_a_row_a_case(sample, case, activity):
        hint = f"If a row is a case with a time for each step, use --milestones. Else: {hint[0].lower()}{hint[1:]}"
        raise Unclear(cause or "cannot tell whether a row is an event or a case", {"milestones": True}, hint=hint)
    if scope and not unclear:
        cause = f"the same {quoted(case[0].title)} comes with more than one {quoted(scope.title)}"
        hint = "Name both with --case if these are different cases, or else one."
        raise Unclear(cause, {"case": [scope.name, case[0].name]}, hint=hint)
    if not unclear:
        return case, activity

    times = {column for moment in sample.moments for column in moment.columns}
    others = [c for c in sample.columns if c.counts and c not in times and not c.heading.names_time()]
    case = case or [column for column in others if column not in activity][:1]
    activity = ("activity" in unclear and changed_field_and_value(sample, case)) or activity
    activity = activity or [column for column in others if column not in case][:1]
    if not case or not activity or ("case" in unclear and unclear["case"].points <= 0 and holds_phrases(case[0])):
        raise PmvizError(cause, hint=f"{hint} Each row needs the id of the case that it belongs to.")
    case = [scope, *case] if scope else case
    likeliest = {"case": [column.name for column in case], "activity": [column.name for column in activity]}
    if not has_named_time:
        likeliest |= _likeliest_times(sample, case, activity)
    raise Unclear(cause, likeliest, hint=hint)


def _doubt(unclear: dict[str, Verdict[Column]]) -> str:
    for role, verdict in unclear.items():
        if len(verdict.contenders) > 1 and verdict.points > 0:
            return f"the {role} could be in any of {listed(column.title for column in verdict.contenders)}"
    return f"cannot tell which column holds the {' and which the '.join(unclear)}" if unclear else ""


def _likeliest_times(sample: Sample, case: list[Column], activity: list[Column]) -> dict[str, list[str]]:
    """The options for times that a suggested command needs, because they would not be guessed."""
    if not sample.moments:
        counted = [column.name for column in sample.columns if has_unit(column) and column not in case + activity]
        return {"time": counted} if len(counted) == 1 else {}
    cases = SampledCases(case)
    with suppress(Unclear):  # That doubt comes up again, with its own options, when the command is tried out.
        time = guess_time(sample.moments, cases)
        if time and not guess_end(time, sample.moments, cases) and (end := likeliest_end(time, sample.moments, cases)):
            return {"time": time.names, "end": end.names}
    return {}


def _add_times(
    roles: Roles,
    free: Sequence[Column],
    moments: list[Moment],
    time: list[Column],
    end: list[Column],
    options: LogOptions,
) -> None:
    cases = SampledCases(roles.case)
    if end:
        roles.end = named_moment(end, moments)
        moments = [moment for moment in moments if moment.columns != roles.end.columns]
    roles.time = named_moment(time, moments) if time else guess_time(moments, cases)
    taken = {*roles.case, *roles.activity, *end}
    if not roles.time and not moments:
        # A column that is named as the time is taken even if it is unreadable, so that the user gets the error.
        roles.time = next((Moment(c) for c in free if c not in taken and c.counts and c.heading.names_time()), None)
    if not roles.time:
        roles.time, roles.end = roles.end, None
        return
    if not roles.end:
        roles.end = (end_by_name if time else guess_end)(roles.time, moments, cases)
    if not time and not options["time_zone"]:
        times = {"time": roles.time} | ({"end": roles.end} if roles.end else {})
        check_no_zone_is_lost(times, [column for column in free if column not in taken], cases)


def _add_others(roles: Roles, free: Sequence[Column], lifecycle: list[Column], options: LogOptions) -> None:
    taken = {*roles.case, *roles.activity, *(column for moment in roles.moments() for column in moment.columns)}
    rest = [column for column in free if column not in taken]
    if lifecycle:
        check_lifecycle(lifecycle[0])
        roles.lifecycle = lifecycle[0]
    elif options["transition"] is None:
        roles.lifecycle = guess_lifecycle(rest, roles.case, roles.activity)
    roles.instance = next(iter(best_named(rest, vocabulary.INSTANCE)), None) if roles.lifecycle else None
    roles.sorting = next((c for c in best_named(rest, vocabulary.SORTING) if c.kind == "number"), None)
