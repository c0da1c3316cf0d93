"""Gives each column of an event table its role. What the user has not named is guessed, where it is clear."""

from collections.abc import Sequence

from msgspec import Struct, field

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.tables import case_columns
from pmviz.formats.tables.case_columns import Guess
from pmviz.formats.tables.profile import Column, SampledCases, column_named
from pmviz.formats.tables.time_columns import (
    Moment,
    end_for,
    event_time,
    has_unit,
    may_count_time,
    moments_in,
    named_moment,
)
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
    free = [column for column in columns if column not in case + activity]
    moments = moments_in(free)
    if options["milestones"]:
        roles = _of_milestones(free, moments, case, time)
    else:
        case, activity = _case_and_activity(free, moments, case, activity, header, has_time=bool(time or moments))
        moments = [moment for moment in moments if not {*moment.columns} & {*case, *activity}]
        roles = Roles(case, activity)
        _add_times(roles, free, moments, time, end)
        _add_others(roles, free)
    used = {column for moment in roles.moments() for column in moment.columns}
    if not used:
        moments = moments or [Moment(column) for column in free if column not in case and may_count_time(column)]
    roles.unused = [moment for moment in moments if any(moment.values) and not used.issuperset(moment.columns)]
    return roles


def has_cases_and_times(columns: Sequence[Column], others: Sequence[int]) -> bool:
    """Tells whether a table may be a log, although the columns `others` look like the two ends of edges."""
    moments = [moment for moment in moments_in(columns) if moment.is_dated()]
    ends = [column for column in columns if column.index in others]
    rest = [column for column in columns if column not in ends]
    return bool(moments) and case_columns.has_cases(rest, moments, ends)


def report_roles(roles: Roles, options: LogOptions) -> None:
    def titles(columns: Sequence[Column | Moment | None]) -> str:
        return ", ".join(quoted(column.title) for column in columns if column)

    found = {
        "case": "" if options["case"] else titles(roles.case),
        "activity": "" if options["activity"] else titles(roles.activity),
        "time": "" if roles.time and len(options["time"]) == len(roles.time.columns) else titles([roles.time]),
        "end": "" if roles.end and len(options["end"]) == len(roles.end.columns) else titles([roles.end]),
        "steps": "" if options["time"] else titles(roles.milestones),
        "lifecycle": titles([roles.lifecycle]),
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


def _of_milestones(free: list[Column], moments: list[Moment], case: list[Column], named: list[Column]) -> Roles:
    steps = [named_moment([column], moments) for column in named] or _steps_among(moments) or moments
    steps = list({step.columns: step for step in steps}.values())
    if not steps:
        raise PmvizError("found no columns of times for --milestones", hint="Name each with --time.")
    row_id = None if case else case_columns.guess_row_id(free, steps)
    return Roles([row_id] if row_id else case, milestones=steps)


def _steps_among(moments: list[Moment]) -> list[Moment]:
    return [moment for moment in moments if moment.is_dated() and moment.has_happened()]


def _case_and_activity(
    free: list[Column],
    moments: list[Moment],
    case: list[Column],
    activity: list[Column],
    header: Sequence[str],
    *,
    has_time: bool,
) -> tuple[list[Column], list[Column]]:
    guesses = {"case": Guess(case, True) if case else case_columns.guess_case(free, moments, activity)}
    is_guessed, case = not case, case or guesses["case"].likeliest()
    guesses["activity"] = Guess(activity, True) if activity else case_columns.guess_activity(free, moments, case)
    activity = activity or guesses["activity"].likeliest()
    unclear = {role: guess for role, guess in guesses.items() if not guess.is_clear}
    scope = case_columns.guess_scope(free, moments, case[0], activity[0]) if is_guessed and case and activity else None
    if scope and not unclear:
        cause = f"the same {quoted(case[0].title)} comes with more than one {quoted(scope.title)}"
        hint = "Name both with --case if these are different cases, or else one."
        raise Unclear(cause, {"case": [scope.name, case[0].name]}, hint=hint)
    if not unclear:
        return case, activity

    rivals = next(((role, guess) for role, guess in unclear.items() if guess.are_rivals), None)
    if rivals:
        cause = f"the {rivals[0]} could be in any of {listed(column.title for column in rivals[1].candidates)}"
    else:
        cause = f"cannot tell which column holds the {' and which the '.join(unclear)}"
    flags = " ".join(f"--{role} COLUMN" for role in unclear)
    hint = f"Use {flags}. The columns are {listed((name or str(i) for i, name in enumerate(header, 1)), 40)}."
    if len(_steps_among(moments)) > 1 and _has_a_row_a_case(free, moments, case):
        hint = f"If a row is a case with a time for each step, use --milestones. Else: {hint[0].lower()}{hint[1:]}"
        raise Unclear(cause, {"milestones": True}, hint=hint)
    times = {column for moment in moments for column in moment.columns}
    others = [column for column in free if column.counts and column not in times and not column.heading.names_time()]
    case = case or [column for column in others if column not in activity][:1]
    activity = activity or [column for column in others if column not in case][:1]
    if not case or not activity or ("case" in unclear and not rivals and case_columns.holds_phrases(case[0])):
        raise PmvizError(cause, hint=f"{hint} Each row needs the id of the case that it belongs to.")
    case = [scope, *case] if scope else case
    likeliest = {"case": [column.name for column in case], "activity": [column.name for column in activity]}
    counted = [column.name for column in free if has_unit(column) and column not in case + activity]
    if len(counted) == 1 and not has_time:
        likeliest["time"] = counted
    raise Unclear(cause, likeliest, hint=hint)


def _has_a_row_a_case(free: list[Column], moments: list[Moment], case: list[Column]) -> bool:
    row_id = case_columns.guess_row_id(free, moments)
    if not case or not SampledCases(case).longer:
        return True
    steps = _steps_among(moments)
    # A start and its end are one event, such as a patient's visit.
    if len(steps) == 2 and case_columns.is_named_as_a_party(case[0]) and end_for(steps[0], steps, SampledCases(case)):
        return False
    return row_id is not None and not SampledCases([row_id]).longer and not case_columns.is_named_as_an_object(case[0])


def _add_times(roles: Roles, free: list[Column], moments: list[Moment], time: list[Column], end: list[Column]) -> None:
    cases = SampledCases(roles.case)
    if end:
        roles.end = named_moment(end, moments)
        moments = [moment for moment in moments if moment.columns != roles.end.columns]
    roles.time = named_moment(time, moments) if time else event_time(moments, cases)
    if not roles.time and not moments:
        # A column that is named as the time is taken even if it is unreadable, so that the user gets the error.
        taken = {*roles.case, *roles.activity, *end}
        roles.time = next((Moment(c) for c in free if c not in taken and c.counts and c.heading.names_time()), None)
    if not roles.time:
        roles.time, roles.end = roles.end, None
    elif not roles.end:
        roles.end = end_for(roles.time, moments, cases)


def _add_others(roles: Roles, free: list[Column]) -> None:
    taken = {*roles.case, *roles.activity, *(column for moment in roles.moments() for column in moment.columns)}
    rest = [column for column in free if column not in taken]
    roles.lifecycle = case_columns.guess_lifecycle(rest)
    roles.instance = case_columns.guess_instance(rest) if roles.lifecycle else None
    roles.sorting = case_columns.guess_sorting(rest)
