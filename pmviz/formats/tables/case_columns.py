"""Which column holds the case and which the activity, by their names and by their values.

A case column has many values that each recur a few times, close in time. An activity has few, which vary in a case.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.profile import Column, SampledCases
from pmviz.formats.tables.time_columns import Moment
from pmviz.formats.times.formats import NUMBER

_LEAST_FILLED = 0.9  # share of the rows
_MOST_OF_THE_PERIOD = 0.3  # that a case lasts on average. A person or a product is there for all of it.
_LEAST_VARYING = 0.3  # share of the longer cases, in which an activity column must change
_MOST_ACTIVITIES = 700  # the most varied public log, BPIC2011, has 624
_ROWS_FOR_EVIDENCE = 12  # with fewer, values can speak against a name, but cannot stand in for one
_LEAST_ALIKE = 0.8  # share of the parts of cases that begin alike, if each is a case of its own
_OBJECT, _PARTY, _ID, _UNNAMED = range(4)
_CASE_NAMES = (vocabulary.CASE_OBJECT, vocabulary.CASE_PARTY, vocabulary.SOME_ID)


class Guess(NamedTuple):
    candidates: list[Column]
    """The likeliest candidate comes first."""
    is_clear: bool
    are_rivals: bool = False
    """Each of the candidates has an equally good name."""
    joined: int = 1
    """This many of the first candidates together make up the likeliest reading."""

    def likeliest(self) -> list[Column]:
        return self.candidates[: self.joined]


def guess_case(columns: Sequence[Column], moments: Sequence[Moment], activity: Sequence[Column]) -> Guess:
    """`activity` is empty unless the user named it."""
    if named := _best_named(columns, vocabulary.CASE):
        return Guess(named, len(_different(named)) == 1, are_rivals=True)
    time = max(moments, key=lambda moment: len(set(moment.values)), default=None)
    times = time.rough_times() if time else []
    times = times if any(rough is not None for rough in times) else []
    usable = [column for column in _texts_and_ids(columns, moments) if not _is_surely_activity(column)]
    found = [_CaseCandidate(column, times) for column in usable if _can_be_case(column)]
    # Within an activity's instance, or within a status, nothing is left to vary.
    found = [
        each for each in found if _activities(activity or _texts_and_ids(columns, moments), each.column, each.cases)
    ]
    found.sort(key=lambda each: (each.name_rank, not each.is_convincing, each.period_share, -len(each.column.counts)))
    convincing = [each for each in found if each.is_convincing]
    if not found:
        return Guess(_best_named(usable, _CASE_NAMES) or sorted(usable, key=lambda c: not _can_be_case(c)), False)
    if found[0].name_rank >= _ID and not convincing:
        is_all_that_is_left = len(usable) == 1 and found[0].name_rank == _ID
        return Guess([each.column for each in found], is_all_that_is_left)
    best = found[0] if found[0].name_rank < _ID else convincing[0]
    if best.name_rank == _OBJECT:
        rivals = [each for each in found if each.name_rank == _OBJECT] + ([] if best.is_convincing else convincing)
    else:
        rivals = convincing + [each for each in found if each.name_rank == _PARTY]
        rivals += [] if best.is_convincing else [each for each in found if each.name_rank == _ID]
    candidates = _different([best.column, *(each.column for each in rivals)])
    if best.column.heading.is_(vocabulary.SERVED_PARTY):
        convincing = [each for each in convincing if not each.cases.varying_share(best.column.values)]
    if best.name_rank == _PARTY and not best.is_convincing and convincing:
        candidates.sort(key=lambda column: column is not convincing[0].column)
    # The rows of one change share a number and a time. An address stands in for a user only if there is no better.
    has_clock = time is not None and (len(time.columns) > 1 or time.columns[0].kind != "day")
    instants = [each.column for each in found if time and has_clock and each.cases.varying_share(time.values) == 0]
    candidates.sort(key=lambda column: (column in instants, column.heading.is_(vocabulary.ADDRESS)))
    return Guess(candidates, len(candidates) == 1, are_rivals=True)


def guess_activity(columns: Sequence[Column], moments: Sequence[Moment], case: Sequence[Column]) -> Guess:
    columns = [column for column in columns if column not in case]
    if named := _best_named(columns, vocabulary.ACTIVITY[: vocabulary.SURE_ACTIVITY_ROWS]):
        return Guess(named, len({tuple(column.values) for column in named}) == 1, are_rivals=True)
    columns = [column for column in columns if not _numbers_the_rows(column)] or columns
    usable = _texts_and_ids(columns, moments)
    fitting = _activities(usable, None, SampledCases(case))
    former = [column for column in fitting if column.heading.is_(vocabulary.FORMER)]
    fitting = [column for column in fitting if column not in former] or former
    # A name such as `Event` or `Action` counts even if every case has only one, unless another column does vary.
    if named := _best_named(fitting, vocabulary.ACTIVITY) or _best_named(columns, vocabulary.ACTIVITY[:5]):
        steps = [column for column in fitting if column.kind == "text" and not _holds_outcomes(column)]
        rivals = _different(steps + named if all(map(_holds_outcomes, named)) else named)
        return Guess(rivals, len(rivals) == 1, are_rivals=True)
    fields, values = (_best_named(fitting, [name]) for name in (vocabulary.CHANGED_FIELD, vocabulary.NEW_VALUE))
    if fields and values:
        return Guess([fields[0], values[0]], False, joined=2)
    fitting.sort(key=lambda column: (not column.heading.is_(vocabulary.PERHAPS_ACTIVITY), column.kind == "number"))
    fitting = _different(fitting)
    texts = [column for column in fitting if column.kind != "number"]
    is_clear = not former and len(texts) == 1 and _recurs(texts[0]) and len(texts[0].values) >= _ROWS_FOR_EVIDENCE
    return Guess(texts if is_clear else fitting or usable, is_clear)


def guess_scope(columns: Sequence[Column], moments: Sequence[Moment], case: Column, activity: Column) -> Column | None:
    """A column for each of whose values the case ids start again, as sessions may be numbered for each user."""
    if case.heading.rank_in(vocabulary.CASE) is not None:
        return None
    cases = SampledCases([case])
    ids = [column for column in _texts_and_ids(columns, moments) if not column.heading.is_(vocabulary.ADDRESS)]
    for column in columns:
        is_named = column.heading.is_(vocabulary.SCOPE)
        may_be = is_named or (column in ids and column.heading.rank_in(_CASE_NAMES) is not None)
        if not may_be or column is activity or column.filled() < len(column.values):
            continue
        # Ids that lie within the cases are those of their parts, such as an order's items.
        crosses = cases.varying_share(column.values) and SampledCases([column]).varying_share(case.values)
        if crosses and (is_named or _splits_into_cases(cases, column, activity)):
            return column
    return None


def guess_row_id(columns: Sequence[Column], moments: Sequence[Moment]) -> Column | None:
    """Finds the id in a table with one case in each row. Any column whose values all differ gives the same map."""
    unique = [c for c in _texts_and_ids(columns, moments) if len(c.counts) == len(c.values)]
    names = (*vocabulary.CASE, vocabulary.CASE_OBJECT, vocabulary.SOME_ID)
    return next(iter(_best_named(columns, vocabulary.CASE) or _best_named(unique, names)), None)


def guess_lifecycle(columns: Sequence[Column]) -> Column | None:
    return next(iter(_best_named(columns, vocabulary.LIFECYCLE) or filter(_is_lifecycle, columns)), None)


def guess_instance(columns: Sequence[Column]) -> Column | None:
    return next(iter(_best_named(columns, vocabulary.INSTANCE)), None)


def guess_sorting(columns: Sequence[Column]) -> Column | None:
    return next((column for column in _best_named(columns, vocabulary.SORTING) if column.kind == "number"), None)


def is_named_as_an_object(column: Column) -> bool:
    return column.heading.rank_in((*vocabulary.CASE, vocabulary.CASE_OBJECT)) is not None


def is_named_as_a_party(column: Column) -> bool:
    return column.heading.is_(vocabulary.CASE_PARTY)


def holds_phrases(column: Column) -> bool:
    """Tells whether a column holds remarks, and not ids or names."""
    phrases = sum(count for text, count in column.counts.items() if len(text.split()) > 2 and not text[0].isdigit())
    return column.heading.rank_in(_CASE_NAMES) is None and phrases > _LEAST_FILLED * column.counts.total()


def has_cases(columns: Sequence[Column], moments: Sequence[Moment], activity: Sequence[Column]) -> bool:
    """An id that recurs, or the id of something such as a ticket. A plan's tasks have ids too, but each only once."""
    if any(is_named_as_an_object(column) and not column.heading.is_(vocabulary.BARE_ID) for column in columns):
        return True
    found = guess_case(columns, moments, activity).candidates
    return any(_recurs(column) and column.heading.rank_in(_CASE_NAMES) is not None for column in found)


class _CaseCandidate:
    def __init__(self, column: Column, times: Sequence[float | None]) -> None:
        self.column, self.cases, self._times = column, SampledCases([column]), times
        self.name_rank = column.heading.rank_in((*_CASE_NAMES, ".*")) or _OBJECT

    @cached_property
    def period_share(self) -> float:
        """How much of the sample's period the rows of one value cover, on average. With no times, rows stand in."""
        times = self._times or range(len(self.column.values))

        def span(rows: Sequence[int]) -> float:
            known = [time for row in rows if (time := times[row]) is not None]
            return max(known) - min(known) if known else 0

        return fmean(map(span, self.cases.longer)) / (span(range(len(times))) or 1)

    @cached_property
    def is_convincing(self) -> bool:
        rows, values = len(self.column.values), len(self.column.counts)
        is_many = rows >= _ROWS_FOR_EVIDENCE and values >= max(3, rows**0.4)
        mostly_recurs = sum(map(len, self.cases.longer)) >= rows / 2
        return is_many and mostly_recurs and self.period_share <= _MOST_OF_THE_PERIOD


def _best_named(columns: Sequence[Column], names: Sequence[str]) -> list[Column]:
    for expression in names:
        if found := [column for column in columns if column.heading.is_(expression)]:
            return found
    return []


def _is_surely_activity(column: Column) -> bool:
    return column.heading.rank_in(vocabulary.ACTIVITY[:-1]) is not None and not column.heading.is_(vocabulary.SOME_ID)


def _texts_and_ids(columns: Sequence[Column], moments: Sequence[Moment]) -> list[Column]:
    """Leaves out the columns of times, measures and people, and those with many gaps."""
    times = {column for moment in moments for column in moment.columns}
    return [
        column
        for column in columns
        if column not in times
        and not column.heading.names_time()
        and column.filled() >= _LEAST_FILLED * len(column.values)
        and not column.heading.is_(vocabulary.NEITHER)
        and not any(map(_has_decimals, column.values[:50]))
    ]


def _has_decimals(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None and text.replace(",", ".").partition(".")[2].strip("0") != ""


def _can_be_case(column: Column) -> bool:
    """One value throughout is more often a constant of the export than a single case."""
    return _recurs(column) and (len(column.counts) > 1 or is_named_as_an_object(column))


def _recurs(column: Column) -> bool:
    return len(column.counts) < column.counts.total()


def _activities(columns: Sequence[Column], case: Column | None, cases: SampledCases) -> list[Column]:
    """Returns the columns whose values could be activities."""

    def fits(column: Column) -> bool:
        rows, values = len(column.values), len(column.counts)
        is_few = values <= _MOST_ACTIVITIES and (rows < _ROWS_FOR_EVIDENCE or values <= 0.8 * rows)
        share = cases.varying_share(column.values) if is_few else 0
        is_id = column.heading.is_(f"{vocabulary.SOME_ID}|{vocabulary.CASE_PARTY}")
        is_named = column.heading.rank_in((*vocabulary.ACTIVITY, vocabulary.PERHAPS_ACTIVITY)) is not None
        return is_few and (share is None or share >= _LEAST_VARYING) and (is_named or not is_id)

    return [column for column in columns if column is not case and not _is_lifecycle(column) and fits(column)]


def _splits_into_cases(cases: SampledCases, column: Column, activity: Column) -> bool:
    """Cases begin alike. The parts that different people did of one case do not."""
    parts: list[list[str]] = []
    for rows in cases.longer:
        steps: dict[str, list[str]] = {}
        for row in rows:
            steps.setdefault(column.values[row], []).append(activity.values[row])
        parts += steps.values() if len(steps) > 1 else ()
    if len(parts) < 4 or 2 * sum(len(set(part)) > 1 for part in parts) <= len(parts):
        return False
    # A file may have its latest event first.
    ends = (Counter(part[end] for part in parts).most_common(1)[0] for end in (0, -1))
    return any(
        count >= _LEAST_ALIKE * len(parts) and 2 * activity.counts[name] <= len(activity.values) for name, count in ends
    )


def _numbers_the_rows(column: Column) -> bool:
    """`event_id` may be a code for the kind of event, but then it recurs."""
    return column.heading.is_(vocabulary.EVENT_ID) and not _recurs(column)


def _holds_outcomes(column: Column) -> bool:
    return all(re.fullmatch(vocabulary.OUTCOME, text, re.IGNORECASE) for text in column.counts)


def _is_lifecycle(column: Column) -> bool:
    values = set(map(str.lower, column.counts)) if len(column.counts) <= len(vocabulary.TRANSITIONS) else set()
    return {"start", "complete"} <= values <= vocabulary.TRANSITIONS


def _different(columns: Sequence[Column]) -> list[Column]:
    """Leaves out each column that says the same as an earlier one in other words, such as a name beside its id."""
    kept: list[Column] = []
    for column in columns:
        if not any(_are_twins(column, earlier) for earlier in kept):
            kept.append(column)
    return kept


def _are_twins(one: Column, other: Column) -> bool:
    if len(one.counts) != len(other.counts):
        return False
    pairs = set(zip(one.values, other.values, strict=True))
    # From and To can also go together, but then they use the same words for different rows.
    shares_words = any(a != b and a in other.counts for a, b in pairs)
    return len(pairs) == len(set(one.values)) and not (shares_words and one.kind != "number")
