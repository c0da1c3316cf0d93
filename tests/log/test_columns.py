"""The operations on a log's columns, beside Python's own sort and statistics."""

import statistics
from array import array
from functools import reduce
from itertools import accumulate
from unittest.mock import patch

import numpy
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from pmviz.formats.tables import duckdb_engine
from pmviz.log import durations
from pmviz.log.chunks import Cases, added
from pmviz.log.columns import Texts
from pmviz.log.scans import number_sequences
from pmviz.log.times import seconds

CASES = 4
# Few different times and ranks, so that there are many ties.
EVENTS = st.lists(st.tuples(st.integers(0, CASES - 1), st.integers(-3, 3), st.sampled_from([-1.5, 0.0, 2.0])))
DURATIONS = st.lists(st.integers(-9, 9) | st.integers(0, 10**9) | st.integers(-(2**62), 2**62), max_size=80)


@given(EVENTS.filter(len), st.booleans(), st.randoms())
def test_events_go_by_case_time_rank_and_row(events, ranked, chance):
    cases, times, ranks = ([event[field] for event in events] for field in range(3))
    rows = chance.sample(range(len(events)), len(events))
    columns = {"key": cases, "time": times, "row": rows} | ({"rank": ranks} if ranked else {})
    order, offsets = duckdb_engine._sorted(
        {n: numpy.array(each) for n, each in columns.items()}, numpy.arange(len(rows))
    )
    assert list(order) == sorted(range(len(events)), key=lambda i: (cases[i], times[i], ranked and ranks[i], rows[i]))
    assert list(offsets) == [0, *accumulate(map(cases.count, sorted(set(cases))))]


def test_cases_with_the_same_steps_get_one_number():
    numbers, sequences = number_sequences(b"a\0b\0" + b"a\0" + b"a\0b\0" + b"a\0c\0", 2, array("q", [0, 2, 3, 3, 5, 7]))
    assert (list(numbers), sequences) == ([0, 1, 2, 0, 3], [b"a\0b\0", b"a\0", b"", b"a\0c\0"])


@given(st.lists(st.lists(st.sampled_from(["", "a", "b"]) | st.integers(0, 999).map(str)), min_size=1))
@example([list(map(str, range(200))), list(map(str, range(100, 400)))])  # The codes outgrow a byte.
def test_columns_of_text_are_joined(columns):
    joined = Texts.joined(list(map(Texts.of, columns)))
    assert joined.texts() == [text for column in columns for text in column]
    assert joined.values == list(dict.fromkeys(["", *joined.texts()]))


class Parts(list):
    """Lists of durations in place of a log's chunks."""

    def fold(self, question):
        return reduce(added, map(question, self))


@given(st.lists(DURATIONS, min_size=1).filter(any), st.sampled_from([0, 5, 10_000]))
@example([[2**62] * 70, [2**62] * 5], 0)  # The total passes 64 bits.
@example([[-(2**62), -1] * 50], 10_000)
@example([[1, 2], [10**9, 10**9 + 1]], 0)  # The two middle durations lie in different buckets.
@pytest.mark.parametrize("in_pairs", [False, True], ids=["one by one", "as workers merge"])
def test_the_figures_are_exact_however_the_durations_are_divided(in_pairs, parts, most_kept):
    class Pairs(list):
        def fold(self, question):
            return reduce(added, (Parts(self[i : i + 2]).fold(question) for i in range(0, len(self), 2)))

    cases = Cases((Pairs if in_pairs else Parts)(parts))
    with patch.object(durations, "_MOST_KEPT", most_kept):
        found = durations.figures_by_key(cases, lambda part, _: {"key": numpy.array(part, numpy.int64)})
    every = [duration for part in parts for duration in part]
    assert found["key"] == {
        "mean": seconds(sum(every) / len(every)),
        "median": seconds(float(statistics.median(every))),
        "min": seconds(min(every)),
        "max": seconds(max(every)),
        "total": seconds(sum(every)),
    }
