"""Which column says that a row starts or completes its activity, and what its words mean."""

from collections.abc import Sequence
from functools import lru_cache

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.tables import vocabulary
from pmviz.formats.tables.headings import Heading
from pmviz.formats.tables.profile import Column, SampledCases, best_named
from pmviz.formats.unclear import Unclear

_MOST_WORDS = 12  # The lifecycle of XES has 13 transitions, and no real log uses all of them.
_LEAST_PAIRED = 0.6  # share of the activities in cases that have both marks. The others may be under way.
_LEAST_ENDS = 0.5  # share of the rows. With a row for `schedule` as well, it is two thirds.
_ENDS = {"start", "complete"}


@lru_cache(maxsize=1024)
def standard_transition(word: str) -> str:
    """The name that XES has for a transition such as `begin` or `finished`. An unknown word stays, in lower case."""
    if word.lower() in vocabulary.TRANSITIONS:
        return word.lower()
    plain = Heading(word)
    return next((name for name, words in vocabulary.TRANSITION_WORDS.items() if plain.is_(words)), word.lower())


def has_standard_transitions(column: Column) -> bool:
    return len(column.counts) <= _MOST_WORDS and _ENDS <= set(map(str.lower, column.counts)) <= vocabulary.TRANSITIONS


def has_both_ends(column: Column) -> bool:
    """Tells whether most rows have a word for the start or one for the end, and both occur."""
    # Among other letters, B and C are more likely activities than `begin` and `complete`.
    if len(column.counts) > (2 if any(len(word) == 1 for word in column.counts) else _MOST_WORDS):
        return False
    ends = [sum(rows for word, rows in column.counts.items() if standard_transition(word) == end) for end in _ENDS]
    return all(ends) and sum(ends) >= _LEAST_ENDS * column.counts.total()


def marks_steps_of(column: Column, activity: Sequence[Column], cases: SampledCases) -> bool:
    """Tells whether most activities have a row for their start and one for their end, by this column.

    A status that gives the last state of each task has the same words, but only one of them for each task.
    """
    if not has_both_ends(column) or not cases.longer:
        return False
    marks: dict[tuple[object, ...], set[str]] = {}
    for case, rows in enumerate(cases.longer):
        for row in rows:
            step = (case, *(each.values[row] for each in activity))
            marks.setdefault(step, set()).add(standard_transition(column.values[row]))
    return sum(found >= _ENDS for found in marks.values()) >= _LEAST_PAIRED * len(marks)


def guess_lifecycle(columns: Sequence[Column], case: Sequence[Column], activity: Sequence[Column]) -> Column | None:
    if named := best_named(columns, vocabulary.LIFECYCLE) or list(filter(has_standard_transitions, columns)):
        return named[0]
    cases = SampledCases(case) if any(map(has_both_ends, columns)) else None
    column = next((column for column in columns if cases and marks_steps_of(column, activity, cases)), None)
    if column and (others := [w for w in column.counts if standard_transition(w) not in vocabulary.TRANSITIONS]):
        raise Unclear(
            f"{quoted(column.title)} seems to mark the start and the end of each step, but also has {listed(others)}",
            {"transition": column.name},
            hint="With --transition, only the ends count as steps. With --transition '', every row does.",
        )
    return column


def check_lifecycle(column: Column) -> None:
    """Refuses a column that the user has named, if it could have no effect."""
    if column.counts and "complete" not in map(standard_transition, column.counts):
        hint = f"It needs words such as 'start' and 'complete' or 'end', and has {listed(column.counts)}."
        raise PmvizError(f"no value of {quoted(column.title)} says that a step is complete", hint=hint)
