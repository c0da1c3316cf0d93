"""Which column holds the case. It has many values that each recur a few times, close in time."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from statistics import fmean

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.activity_column import can_be_activity
from pmviz.formats.tables.evidence import TAKEN_AT_ITS_WORD, Sign, Verdict, weigh
from pmviz.formats.tables.profile import ROWS_FOR_EVIDENCE, Column, SampledCases, are_twins, best_named
from pmviz.formats.tables.sample import Sample

_MOST_OF_THE_PERIOD = 0.3  # that a case lasts on average. A person or a product is there for all of it.
_LEAST_ALIKE = 0.8  # share of the parts of cases that begin alike, if each is a case of its own
_NAMES = (vocabulary.CASE_OBJECT, vocabulary.CASE_PARTY, vocabulary.SOME_ID)
_OBJECT, _PARTY, _ID = range(3)


class _CaseCandidate:
    def __init__(self, column: Column, sample: Sample, has_rivals: bool) -> None:
        self.column, self.sample, self.has_rivals = column, sample, has_rivals
        self.name = column.heading.rank_in(_NAMES)
        self.is_named = self.name in (_OBJECT, _PARTY)
        self.cases = SampledCases([column])

    @cached_property
    def period_share(self) -> float:
        """How much of the sample's period the rows of one value cover, on average."""
        times = self.sample.times

        def span(rows: Sequence[int]) -> float:
            known = [time for row in rows if (time := times[row]) is not None]
            return max(known) - min(known) if known else 0

        return fmean(map(span, self.cases.longer or [[]])) / (span(range(len(times))) or 1)

    @cached_property
    def recurs_as_cases_do(self) -> bool:
        rows, values = len(self.column.values), len(self.column.counts)
        is_many = rows >= ROWS_FOR_EVIDENCE and values >= max(3, rows**0.4)
        mostly_recurs = sum(map(len, self.cases.longer)) >= rows / 2
        return is_many and mostly_recurs and self.period_share <= _MOST_OF_THE_PERIOD

    def can_be_case(self, activity: Sequence[Column]) -> bool:
        """Some activity must change within the cases. Within one status, say, nothing is left to change."""
        others = activity or [column for column in self.sample.names_and_ids if column is not self.column]
        return _recurs_among_others(self.column) and any(can_be_activity(column, self.cases) for column in others)

    def mixes(self, name: str) -> bool:
        named = [column for column in self.sample.names_and_ids if column.heading.is_(name)]
        return any(self.cases.varying_share(column.values) for column in named)

    def is_beside_a_party(self) -> bool:
        named = [column for column in self.sample.names_and_ids if column.heading.is_(vocabulary.CASE_PARTY)]
        return any(len(column.counts) > 1 and not _holds_addresses(column) for column in named)


_SIGNS: Sequence[Sign[_CaseCandidate]] = (
    # The name is that of the thing which a process handles, of a person, or of some id.
    (24, lambda it: it.name == _OBJECT),
    (12, lambda it: it.name == _PARTY),
    (4, lambda it: it.name == _ID),
    # An id is enough if the table has nothing else.
    (6, lambda it: it.name == _ID and not it.has_rivals),
    # The values recur as those of cases do. That can stand in for a name, but does not outweigh an object's.
    (6, lambda it: it.recurs_as_cases_do),
    (9, lambda it: it.recurs_as_cases_do and not it.is_named),
    # The rows of one change to a record share its number and its time.
    (-8, lambda it: it.cases.varying_share(it.sample.clock_times) == 0),
    # A patient or a customer never does the work, and so stays the same throughout a case.
    (-8, lambda it: not it.is_named and it.mixes(vocabulary.SERVED_PARTY)),
    # The first events of all cases may lie close in time, but the number 1 is no case.
    (-9, lambda it: not it.is_named and it.column.heading.is_(vocabulary.COUNTER)),
    # An address stands in for a user only if the table does not name one.
    (-9, lambda it: _holds_addresses(it.column) and it.is_beside_a_party()),
)


def guess_case(sample: Sample, activity: Sequence[Column]) -> Verdict[Column]:
    """`activity` is empty unless the user named it."""
    if named := best_named(sample.columns, vocabulary.CASE):
        return weigh(named, TAKEN_AT_ITS_WORD, are_twins)
    usable = [column for column in sample.names_and_ids if not _is_surely_activity(column)]
    candidates = [_CaseCandidate(column, sample, len(usable) > 1) for column in usable]
    candidates = [each for each in candidates if each.can_be_case(activity)]
    if not candidates:
        named = best_named(usable, _NAMES[:_ID]) or best_named(sample.columns, [vocabulary.EQUIPMENT])
        named = named or best_named(usable, _NAMES)
        return Verdict((named or sorted(usable, key=lambda column: not _recurs_among_others(column)))[:1], 0)
    candidates.sort(key=lambda each: (each.period_share, -len(each.column.counts)))
    contenders, points = weigh(candidates, _SIGNS, lambda one, other: are_twins(one.column, other.column))
    return Verdict([each.column for each in contenders], points)


def guess_scope(sample: Sample, case: Column, activity: Column) -> Column | None:
    """A column for each of whose values the case ids start again, as sessions may be numbered for each user."""
    if case.heading.rank_in(vocabulary.CASE) is not None:
        return None
    cases = SampledCases([case])
    ids = [column for column in sample.names_and_ids if not _holds_addresses(column)]
    for column in sample.columns:
        is_named = column.heading.is_(vocabulary.SCOPE)
        may_be = is_named or (column in ids and column.heading.rank_in(_NAMES) is not None)
        if not may_be or column is activity or column.filled() < len(column.values):
            continue
        # Ids that lie within the cases are those of their parts, such as an order's items.
        crosses = cases.varying_share(column.values) and SampledCases([column]).varying_share(case.values)
        if crosses and (is_named or _splits_into_cases(cases, column, activity)):
            return column
    return None


def has_cases(sample: Sample, activity: Sequence[Column]) -> bool:
    """Looks for an id that recurs, or that of something such as a ticket. A plan's tasks have ids, but each once."""
    if any(column.heading.names_an_object() for column in sample.columns):
        return True
    names = (*vocabulary.CASE, *_NAMES)
    return any(c.recurs() and c.heading.rank_in(names) is not None for c in guess_case(sample, activity).contenders)


def holds_phrases(column: Column) -> bool:
    """Tells whether a column holds remarks, and not ids or names."""
    phrases = sum(count for text, count in column.counts.items() if len(text.split()) > 2 and not text[0].isdigit())
    return column.heading.rank_in(_NAMES) is None and phrases > 0.9 * column.counts.total()


def _holds_addresses(column: Column) -> bool:
    return column.heading.is_(vocabulary.ADDRESS) or all(re.fullmatch(r"(\d+\.){3}\d+", text) for text in column.counts)


def _is_surely_activity(column: Column) -> bool:
    return column.heading.rank_in(vocabulary.ACTIVITY[:-1]) is not None and not column.heading.is_(vocabulary.SOME_ID)


def _recurs_among_others(column: Column) -> bool:
    """One value throughout is more often a constant of the export than a single case."""
    return column.recurs() and (len(column.counts) > 1 or column.heading.is_(vocabulary.CASE_OBJECT))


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
