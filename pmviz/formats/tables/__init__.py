"""Tables with one event in each row: the roles of their columns, and the three engines that read them.

1. Each file becomes a `Table` of `formats/rows/`, with a header, rows of text, and a sample that depends only on its
content.

2. One `Plan` settles each column's role, and the format, unit and zone of each time. What stays open raises `Unclear`,
with the options that would settle it. To teach pmviz a new kind of table, add a name to `vocabulary.py`, or a sign to
the role's table of evidence.

3. `RowReader` makes an `Event` of a row, by the plan. That defines what a row means.

4. An engine groups the events into cases, and delivers those in chunks.

Python and Spark call `RowReader` on every row. DuckDB reads in SQL only what cannot come out otherwise, and hands
Python the rest. It delivers the events as columns of numbers, which numpy sorts by case and time. A case is known there
by the hash of its id, and if two ids have shared a hash, the events are sorted again by the ranks of the ids.
`tests/formats/test_one_plan.py` holds the engines to one result.
"""
