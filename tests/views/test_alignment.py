from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from pmviz.document.model import Document
from pmviz.views.alignment import arrange
from pmviz.views.subsequences import PreparedSequence, heaviest_matches

WORDS = st.text("abcd", max_size=12)


def timeline(words, selected=(), **view):
    rows = [{"activities": list(word), "count": 1, "selected": i in selected} for i, word in enumerate(words)]
    return Document({"nodes": [], "edges": [], "view": {"rows": rows, **view}})


def assert_sound(words):
    lines = arrange(timeline(words), "cluster")
    assert sorted(line.row for line in lines) == list(range(len(words)))
    assert all(len(columns) == len(words[row]) and columns == sorted(set(columns)) for row, columns in lines)


@settings(derandomize=True, deadline=None)
@given(WORDS, WORDS)
def test_bit_vectors_find_as_much_as_the_table(first, second):
    matches = PreparedSequence(first).longest_matches(second)
    assert all(first[i] == second[j] for i, j in matches)
    assert len(matches) == len(heaviest_matches(first, [1] * len(first), second, [1] * len(second)))


@settings(derandomize=True, deadline=None)
@given(st.lists(WORDS, max_size=12))
def test_every_step_gets_a_column_of_its_own(words):
    assert_sound(words)


def test_many_rows_and_long_rows_are_aligned():
    assert_sound([*product("abc", repeat=5), "abc" * 600, "acb" * 600])


def test_similar_rows_are_neighbours_and_common_steps_line_up():
    assert arrange(timeline(["abcd", "xyz", "acd"]), "cluster") == [(0, [0, 1, 2, 3]), (2, [0, 2, 3]), (1, [0, 1, 2])]


def test_a_limit_never_drops_a_selected_row():
    assert [line.row for line in arrange(timeline("abcd", selected={3}), limit=2)] == [0, 3]
    assert [line.row for line in arrange(timeline("abcd", selected={2, 3}), limit=1)] == [2, 3]


def test_rows_are_aligned_on_the_traced_activity():
    for order, (direction, at) in product(("frequency", "cluster"), (("back", -1), ("forward", 0))):
        document = timeline(["t", "tat", "tbtat"], trace={"node": "t", "direction": direction, "depth": "all"})
        assert len({line.columns[at] for line in arrange(document, order)}) == 1
