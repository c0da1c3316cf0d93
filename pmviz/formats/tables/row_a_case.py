"""Whether a table has a row for each case, with a column for the time of each step."""

from collections.abc import Sequence
from functools import cached_property

from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.activity_column import ActivityCandidate, is_named_as_an_event
from pmviz.formats.tables.event_time import end_by_name, is_constant
from pmviz.formats.tables.evidence import CLEAR_LEAD, Sign, points_of
from pmviz.formats.tables.profile import Column, SampledCases, best_named
from pmviz.formats.tables.sample import Sample
from pmviz.formats.tables.time_columns import Moment

_LEAST_UNIQUE = 0.85  # different ids for each row. An export often has a few records twice.
_ID_NAMES = (*vocabulary.CASE, vocabulary.CASE_OBJECT, vocabulary.SOME_ID)


class _ReadAsEvents:
    """The table as it would be read with a row for each event, with its likeliest case and activity."""

    def __init__(self, sample: Sample, case: Sequence[Column], activity: Sequence[Column]) -> None:
        self.sample, self.case, self.activity, self.cases = sample, case, activity, SampledCases(case)
        self.rows_in_a_case = sum(map(len, self.cases.groups)) / (len(self.cases.groups) or 1)
        # Any record may have the time of its last update. An event may repeat the times of its case.
        steps = [step for step in steps_among(sample.moments) if not step.heading.has(vocabulary.UPDATE)]
        self.steps = [step for step in steps if self.rows_in_a_case < 1.5 or not is_constant(step, self.cases)]

    @cached_property
    def row_ids(self) -> list[Column]:
        ids = [column for column in self.sample.names_and_ids if column.heading.rank_in(_ID_NAMES) is not None]
        return [column for column in ids if len(column.counts) >= _LEAST_UNIQUE * len(column.values)]


_SIGNS: Sequence[Sign[_ReadAsEvents]] = (
    # Read as events, the cases would have hardly any, or those would have no names.
    (20, lambda it: not it.cases.longer),
    (10, lambda it: it.rows_in_a_case < (3 if len(it.steps) > 2 else 1.5)),
    (20, lambda it: not it.activity),
    # Each row has an id of its own. That says more if it is the id of something such as a ticket.
    (10, lambda it: it.row_ids and not any(column.heading.is_(vocabulary.CASE_OBJECT) for column in it.case)),
    (10, lambda it: any(column.heading.names_an_object() for column in it.row_ids)),
    # A start and its end are one event, such as a patient's visit.
    (-10, lambda it: len(it.steps) == 2 and any(end_by_name(step, it.steps, it.cases) for step in it.steps)),
    # The activity's values show a process, or its name says that each row is an event.
    (-30, lambda it: any(ActivityCandidate(c, it.sample, it.cases).runs_from_a_usual_start() for c in it.activity)),
    (-50, lambda it: any(map(is_named_as_an_event, it.activity))),
)


def may_have_a_row_a_case(sample: Sample, case: Sequence[Column], activity: Sequence[Column]) -> bool:
    if len(sample.moments) < 2:
        return False
    reading = _ReadAsEvents(sample, case, activity)
    has_steps = len(reading.steps if reading.cases.longer else steps_among(sample.moments)) > 1
    return has_steps and points_of(reading, _SIGNS) >= CLEAR_LEAD


def steps_among(moments: Sequence[Moment]) -> list[Moment]:
    return [moment for moment in moments if moment.is_dated() and moment.has_happened()]


def guess_row_id(sample: Sample) -> Column | None:
    """Finds the id in a table with one case in each row. Any column whose values all differ gives the same map."""
    unique = [column for column in sample.names_and_ids if len(column.counts) == len(column.values)]
    return next(iter(best_named(sample.columns, vocabulary.CASE) or best_named(unique, _ID_NAMES)), None)
