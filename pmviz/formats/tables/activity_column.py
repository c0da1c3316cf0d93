"""Which column holds the activity. It has few values, which change within a case and come in a usual order."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, groupby, pairwise

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.evidence import TAKEN_AT_ITS_WORD, Sign, Verdict, weigh
from pmviz.formats.tables.lifecycle_column import has_both_ends, has_standard_transitions, marks_steps_of
from pmviz.formats.tables.profile import ROWS_FOR_EVIDENCE, Column, SampledCases, are_twins, best_named
from pmviz.formats.tables.sample import Sample

_LEAST_VARYING = 0.3  # share of the longer cases, in which an activity column must change
_MOST_ACTIVITIES = 700  # the most varied public log, BPIC2011, has 624
# Knowing the value before must put right this share of the misses of always guessing the commonest. Sepsis, which has
# little order, reaches 0.3.
_LEAST_ORDER = 0.2
_LEAST_CHANGING = 0.6  # share of the steps within cases. A record's flags and fields mostly stay as they are.
_LEAST_ALIKE = 0.6  # share of the cases that begin with one value, where a process has a usual start
_EVENT, _ACTION, _KIND_OF_EVENT, _NEW_STATUS, _STATUS, _PAGE = range(
    vocabulary.SURE_ACTIVITY_ROWS, len(vocabulary.ACTIVITY)
)


class ActivityCandidate:
    def __init__(
        self, column: Column, sample: Sample, cases: SampledCases, field: Sequence["ActivityCandidate"] = ()
    ) -> None:
        """`field` has all the candidates, this one included."""
        self.column, self.cases, self._sample, self._field = column, cases, sample, field
        self.fits = column in sample.names_and_ids and _has_few_that_vary(column, cases)

    def others(self) -> list["ActivityCandidate"]:
        return [each for each in self._field if each.fits and each is not self]

    @cached_property
    def name(self) -> int | None:
        """The row of the vocabulary that has the name. A column of outcomes loses its name to any other of text."""
        says_how_it_went = _holds_outcomes(self.column) and any(
            other.is_text() and not _holds_outcomes(other.column) for other in self.others()
        )
        return self.column.heading.rank_in(vocabulary.ACTIVITY) if self.fits and not says_how_it_went else None

    @cached_property
    def marked(self) -> list["ActivityCandidate"]:
        """The others whose values have their start and their end marked by this column."""
        others = self.others() if has_both_ends(self.column) else []
        return [other for other in others if marks_steps_of(self.column, [other.column], self.cases)]

    def is_text(self) -> bool:
        return self.fits and self.column.kind != "number" and not _is_id(self.column)

    def is_the_only_text(self) -> bool:
        has_evidence = self.column.recurs() and len(self.column.values) >= ROWS_FOR_EVIDENCE
        rivals = (other for other in self.others() if other.is_text() and not are_twins(other.column, self.column))
        is_outranked = any(
            each.column.heading.rank_in(vocabulary.ACTIVITY) in (_EVENT, _ACTION) for each in self._field
        )
        return self.is_text() and has_evidence and not (_is_former(self.column) or is_outranked or any(rivals))

    @cached_property
    def _runs(self) -> list[list[str]]:
        return self._sample.runs(self.cases, self.column)

    @cached_property
    def _has_order(self) -> bool:
        """Tells whether a value can be foretold from the one before it in its case."""
        pairs = Counter(chain.from_iterable(zip([None, *run], run, strict=False) for run in self._runs))
        # The commonest successor of each value comes last, and so stays.
        likeliest = {before: times for (before, _), times in reversed(pairs.most_common())}
        counts = Counter(chain.from_iterable(self._runs))
        commonest = max(counts.values(), default=0)
        # A successor has to be seen once before it can be foretold.
        foretold = sum(times - 1 for times in likeliest.values())
        return foretold - commonest > _LEAST_ORDER * (counts.total() - commonest)

    def comes_in_blocks(self) -> bool:
        values = [self.column.values[row] for row in self._sample.by_time(range(len(self.column.values)))]
        blocks = len(list(groupby(values)))
        return len(self.column.counts) > 2 and blocks <= 2 * len(self.column.counts) <= len(values) / 2

    def is_coarser_than(self, other: "ActivityCandidate") -> bool:
        return other.runs_like_steps and len(other.column.counts) > len(self.column.counts)

    def is_flag(self) -> bool:
        return len(self.column.counts) <= 2 or not self._has_order

    @cached_property
    def runs_like_steps(self) -> bool:
        if not self.fits or self.column.heading.is_(vocabulary.COUNTER) or self.is_flag():
            return False
        changes = [before != value for run in self._runs for before, value in pairwise(run)]
        return sum(changes) >= _LEAST_CHANGING * len(changes)

    def runs_from_a_usual_start(self) -> bool:
        starts = Counter(run[0] for run in self._runs)
        return self.runs_like_steps and max(starts.values()) >= _LEAST_ALIKE * starts.total()


_SIGNS: Sequence[Sign[ActivityCandidate]] = (
    # A name counts if the values fit. The surer names lie so far apart that no evidence of order can swap them.
    (110, lambda it: it.name == _EVENT),
    (90, lambda it: it.name == _ACTION),
    (70, lambda it: it.name == _KIND_OF_EVENT),
    (50, lambda it: it.name == _NEW_STATUS),
    (30, lambda it: it.name == _STATUS),
    (20, lambda it: it.name == _PAGE),
    (1, lambda it: it.column.heading.is_(vocabulary.PERHAPS_ACTIVITY)),
    # A plain name still counts for something if each case has only one value, or if there are very many.
    (10, lambda it: not it.fits),
    (18, lambda it: it.name is None and it.is_the_only_text()),
    # Each value of an id has its own stretch of time, while activities come again and again.
    (-10, lambda it: it.name is None and it.is_the_only_text() and not it.runs_like_steps and it.comes_in_blocks()),
    # Order alone settles nothing, since the desks or the teams of a process come in order too.
    (8, lambda it: it.runs_like_steps),
    (-1, lambda it: it.runs_like_steps and any(it.is_coarser_than(other) for other in it.others())),
    # A status with two values or with no order is rather a flag of the record, if another column runs like steps.
    (-24, lambda it: it.name == _STATUS and it.is_flag() and any(other.runs_like_steps for other in it.others())),
    (-1, lambda it: _holds_outcomes(it.column)),
    # The state before an event would put each step at the time of the next.
    (-200, lambda it: _is_former(it.column) and any(not _is_former(other.column) for other in it.others())),
    # If a column says `start` and `end` for each value of another, then that other one is the activity.
    (-200, lambda it: it.marked),
    (10, lambda it: any(it in other.marked for other in it.others())),
)


def guess_activity(sample: Sample, case: Sequence[Column]) -> Verdict[Column]:
    columns = [column for column in sample.columns if column not in case]
    if named := best_named(columns, vocabulary.ACTIVITY[: vocabulary.SURE_ACTIVITY_ROWS]):
        return weigh(named, TAKEN_AT_ITS_WORD, lambda one, other: one.values == other.values)
    cases = SampledCases(case)
    field: list[ActivityCandidate] = []
    for column in sorted(columns, key=_unlikeliness):
        # `event_id` may be a code for the kind of event, but then it recurs.
        numbers_the_rows = column.heading.is_(vocabulary.EVENT_ID) and not column.recurs()
        candidate = ActivityCandidate(column, sample, cases, field)
        may_be = not _is_id(column) or (not column.heading.is_(vocabulary.CASE_PARTY) and candidate.runs_like_steps)
        name = column.heading.rank_in(vocabulary.ACTIVITY)
        is_named = name in (_EVENT, _ACTION) or (name == _KIND_OF_EVENT and len(column.counts) > 1 and column.recurs())
        if not numbers_the_rows and may_be and (candidate.fits or is_named):
            field.append(candidate)
    if not field:
        return Verdict([column for column in sample.names_and_ids if column not in case][:1], 0)
    contenders, points = weigh(field, _SIGNS, lambda one, other: are_twins(one.column, other.column))
    return Verdict([each.column for each in contenders], points)


def changed_field_and_value(sample: Sample, case: Sequence[Column]) -> list[Column]:
    """In a history of changes, the step is the field together with its new value. Other tables give nothing."""
    cases = SampledCases(case)
    named = [best_named(sample.names_and_ids, [name]) for name in (vocabulary.CHANGED_FIELD, vocabulary.NEW_VALUE)]
    found = [columns[0] for columns in named if columns and can_be_activity(columns[0], cases)]
    return found if len(found) == 2 else []


def is_named_as_an_event(column: Column) -> bool:
    """A status or a name may as well be that of a whole case."""
    return column.heading.rank_in(vocabulary.ACTIVITY) not in (None, _STATUS) and column.heading.plain != "name"


def can_be_activity(column: Column, cases: SampledCases) -> bool:
    return not _is_id(column) and _has_few_that_vary(column, cases)


def _has_few_that_vary(column: Column, cases: SampledCases) -> bool:
    rows, values = len(column.values), len(column.counts)
    if values > _MOST_ACTIVITIES or (rows >= ROWS_FOR_EVIDENCE and values > 0.8 * rows):
        return False
    share = cases.varying_share(column.values)
    return (share is None or share >= _LEAST_VARYING) and not has_standard_transitions(column)


def _unlikeliness(column: Column) -> tuple[bool, ...]:
    """Among columns with equal points, names are likelier than codes, and anything is likelier than yes or no."""
    return column.kind == "number", column.heading.is_(vocabulary.SOME_ID), len(column.counts) <= 2


def _is_id(column: Column) -> bool:
    is_named = column.heading.rank_in((*vocabulary.ACTIVITY, vocabulary.PERHAPS_ACTIVITY)) is not None
    return not is_named and column.heading.is_(f"{vocabulary.SOME_ID}|{vocabulary.CASE_PARTY}")


def _is_former(column: Column) -> bool:
    return column.heading.is_(vocabulary.FORMER)


def _holds_outcomes(column: Column) -> bool:
    is_status = column.heading.has("status")
    return all(re.fullmatch(vocabulary.OUTCOME + "|[1-5][0-2][0-9]" * is_status, t, re.I) for t in column.counts)
