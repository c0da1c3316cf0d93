"""Carries out a plan in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from pmviz.formats.logs.bad_rows import BadRows
from pmviz.formats.logs.chunking import chunks_of
from pmviz.formats.logs.log import Case, in_order
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.rows.table import Table
from pmviz.formats.tables.plan import Plan
from pmviz.formats.tables.row_reader import Record, RowReader
from pmviz.log.event_log import EventLog


def python_chunks(tables: Sequence[Table], plan: Plan, options: LogOptions) -> Iterator[EventLog]:
    bad = BadRows(options)
    read = [list(RowReader(plan, table, number).records(table.rows(), bad)) for number, table in enumerate(tables)]
    by_case: defaultdict[str, list[Record]] = defaultdict(list)
    for number in sorted(range(len(tables)), key=plan.row_key):
        for record in reversed(read[number]) if plan.newest_first[number] else read[number]:
            by_case[record[0]].append(record)
    bad.report(with_file=len(tables) > 1)
    plan.warn_of_mixed_zones()
    cases = (case_of(id, records) for id, records in by_case.items())
    yield from chunks_of(cases, list(plan.attributes), keeps_ids=options["case_ids"])


def case_of(id: str, records: Iterable[Record]) -> Case:
    """Sorts a case's records by time, then by rank, and then as they are given."""
    return Case(id, in_order([event for _, _, event in sorted(records, key=itemgetter(1))]))
