"""All engines give the same document, messages and errors, for tables that are longer than the sample."""

import json
import random
import re
from collections import Counter, defaultdict
from functools import cache
from itertools import cycle, pairwise
from statistics import fmean

import duckdb
import pytest

from pmviz.formats.rows import table as any_table
from pmviz.formats.tables import duckdb_engine, duckdb_events
from pmviz.formats.times import written
from tests.formats.messy_tables import SPELLINGS, messy_table
from tests.formats.running import run
from tests.traces import traces_of

pytestmark = pytest.mark.usefixtures("one_duckdb")


@pytest.fixture(autouse=True)
def remembered_times(monkeypatch):
    """Each table is read several times. The pure functions that take an unusual time apart need to see it only once."""
    for name in ("_date_splits", "_after_date"):
        monkeypatch.setattr(written, name, cache(getattr(written, name)))


def by_engine(paths, flags, engines=("python", "duckdb")):
    first, *others = (run("discover", *paths, *flags, "--case-ids", "--engine", engine) for engine in engines)
    for other in others:
        assert re.sub(r"--engine \w+", "--engine python", other[2]) == first[2]
        assert other[:2] == first[:2]
    return first


def check_meaning(output, table):
    cases = defaultdict(list)
    for case, *event in table.events:
        cases[case].append(event)
    waits, services = defaultdict(list), defaultdict(list)
    for events in cases.values():
        events.sort(key=lambda event: event[1])
        for (first, start, end), (second, later, _) in pairwise(events):
            waits[first, second].append((later - (end or start)).total_seconds())
        for activity, start, end in events:
            services[activity] += [(end - start).total_seconds()] if end else []
    document = json.loads(output)
    assert traces_of(document) == Counter(tuple(event[0] for event in events) for events in cases.values())
    found = {
        (edge["source"], edge["target"]): edge["waiting"]["mean"] for edge in document["edges"] if "waiting" in edge
    }
    assert found == pytest.approx({pair: fmean(values) for pair, values in waits.items()}, abs=1e-5, rel=0)
    found = {node["id"]: node["service"]["mean"] for node in document["nodes"] if "service" in node}
    assert found == pytest.approx({name: fmean(values) for name, values in services.items() if values}, abs=1e-5, rel=0)


def check_skipping(paths, table, engines=("python", "duckdb")):
    assert len(table.rows) > any_table.SAMPLE_ROWS
    code, output, said = by_engine(paths, [*table.flags, "--skip-bad-rows"], engines)
    assert code == 0, said
    assert f"skipped {table.bad_rows} bad rows" in said
    check_meaning(output, table)


def check_table(paths, table, engines=("python", "duckdb")):
    check_skipping(paths, table, engines)
    code, _, said = by_engine(paths, table.flags, engines)
    assert code == 1 and "--skip-bad-rows" in said


def write_parquet(table, path):
    with duckdb.connect() as database:
        columns = ", ".join(f'unnest(?::JSON::VARCHAR[]) AS "{name}"' for name in table.header)
        database.execute(
            f"CREATE TEMP TABLE t AS SELECT {columns}", [json.dumps(column) for column in zip(*table.rows, strict=True)]
        )
        database.table("t").write_parquet(str(path))
    return path


def check_newest_first(folder, engines=("python", "duckdb")):
    """A table that is turned upside down and cut in two gives the document of the original, ties included."""
    chance = random.Random(0)
    times = sorted(f"2024-01-{chance.randrange(13, 29)}" for _ in range(400))
    rows = [f"c{chance.randrange(20)},{chance.choice('ABCD')},{time}\n" for time in times]
    for name, part in [("forward", rows), ("new", rows[:199:-1]), ("old", rows[199::-1])]:
        (folder / f"{name}.csv").write_text("case,activity,time\n" + "".join(part))
    code, output, said = by_engine([folder / "new.csv", folder / "old.csv"], [], engines)
    assert (code, said.count("runs newest first")) == (0, 2)
    assert output == by_engine([folder / "forward.csv"], [], ["python"])[1]


def test_files_that_run_newest_first(tmp_path):
    check_newest_first(tmp_path)


@pytest.fixture
def only_sql(monkeypatch):
    """DuckDB may not hand the table back to Python, and has to sort it in parts."""
    monkeypatch.setattr(duckdb_events.TableLoader, "_from_python", None)
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_PART", 1500)


def as_file(table, format, folder, chance):
    if format == "parquet":
        return write_parquet(table, folder / "log.parquet")
    (path := folder / "log [1]*.csv").write_bytes(table.as_csv(chance.choice(",;\t"), chance.choice(["\n", "\r\n"])))
    return path


@pytest.mark.parametrize(("spelling", "format"), list(zip(SPELLINGS, cycle(["csv", "parquet"]))))
def test_every_spelling_of_time(only_sql, short_table, spelling, format, tmp_path):
    """Both formats hand the same texts to the same SQL, so they take turns."""
    table = short_table(0, spelling, count=600, has_end=True)
    check_skipping([as_file(table, format, tmp_path, random.Random(spelling))], table)


@pytest.mark.parametrize("format", ["csv", "parquet"])
@pytest.mark.parametrize(("spelling", "has_end"), [("iso", False), ("seconds", False), ("day and clock", True)])
def test_csv_and_parquet(only_sql, short_table, spelling, has_end, format, tmp_path):
    table = short_table(1, spelling, has_end=has_end)
    check_table([as_file(table, format, tmp_path, random.Random(spelling))], table)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[:-3000] + data[-3000:].replace(b"\n", b"\r\n", 3),
        lambda data: data.replace(b',"Ship, fast"', b', "Ship, fast"'),
        lambda data: data[:-3000] + data[-3000:].replace(b'"Ship, fast"', b'"Ship, fast"  '),
        lambda data: data + b"\n\n   \n",
        lambda data: data.replace(b"\nx,c1", b"\n\n\nx,c1"),
        lambda data: data.replace(b"\nx,c1", b'\n5" disk,c1'),
        lambda data: b"\xef\xbb\xbfExport of today\n\n" + data,
        lambda data: data.decode().encode("utf-16"),
    ],
    ids=["line ends", "space before", "space after", "spaces", "empty lines", "stray quote", "title", "UTF-16"],
)
def test_csv_that_duckdb_would_read_otherwise(short_table, spoil, tmp_path):
    table = short_table(2, "iso")
    (path := tmp_path / "log.csv").write_bytes(spoil(table.as_csv()))
    check_skipping([path], table)


def test_uneven_rows(short_table, tmp_path):
    table = short_table(3, "iso")
    table.rows.insert(900, ["x", "c1"])
    table.rows.insert(920, [*table.rows[0], "more"])
    (path := tmp_path / "log.csv").write_bytes(table.as_csv())
    check_table([path], table._replace(bad_rows=table.bad_rows + 2))


def in_three_files(table, folder):
    """Of three formats, and with their columns in another order each."""
    third = len(table.rows) // 3
    first, second, last = (
        table._replace(rows=table.rows[start:end]) for start, end in pairwise([0, third, 2 * third, None])
    )
    second = second._replace(
        header=[name.upper() for name in table.header[::-1]],
        rows=[row[::-1] for row in second.rows if row != table.header],
    )
    (folder / "a.csv").write_bytes(second.as_csv(";"))
    lines = (json.dumps(dict(sorted(zip(table.header, row, strict=True)))) for row in last.rows)
    (folder / "b.jsonl").write_text("\n".join(lines))
    return [write_parquet(first, folder / "c.parquet"), folder / "a.csv", folder / "b.jsonl"]


def test_several_files(tmp_path):
    table = messy_table(4, "day first")
    check_table(in_three_files(table, tmp_path), table)


def test_one_date_that_the_sample_misses_settles_the_order(tmp_path):
    rows = [f"{i // 2},{'AB'[i % 2]},0{1 + i % 2}/03/2024 10:00\n" for i in range(12_000)]
    (path := tmp_path / "log.csv").write_text("case,activity,time\n" + "".join(rows))
    assert "--date-order" in by_engine([path], [])[2]
    for date, wait in (("13/03/2024", 86_400), ("03/13/2024", 31 * 86_400)):
        path.write_text("case,activity,time\n" + "".join([*rows[:2301], f"x,A,{date} 10:00\n", *rows[2301:]]))
        edges = json.loads(by_engine([path], [])[1])["edges"]
        assert [edge["waiting"]["mean"] for edge in edges if "waiting" in edge] == [wait]


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Australia/Lord_Howe"])
def test_every_minute_of_the_nights_when_clocks_change(only_sql, zone, tmp_path):
    days = ["2024-03-31", "2024-04-07", "2024-10-06", "2024-10-27"]
    rows = (
        f"{day}{minute},{name},{day} {hour}:{minute:02}:00\n"
        for day in days
        for minute in range(60)
        for hour, name in enumerate("ABCDE")
    )
    (path := tmp_path / "log.csv").write_text("case,activity,time\n" + "".join(rows))
    assert by_engine([path], ["--time-zone", zone])[0] == 0


def test_lifecycles_with_instances_ranks_and_joined_ids(only_sql, tmp_path):
    chance = random.Random(5)
    columns = [
        ["1", "1+2", "\\", "9"],
        ["2+3", "3", *map(str, range(150))],
        "AB",
        ["start", "START", "complete", "ate_abort", ""],
        ["", "i", "j "],
        ["1", "2,5", "-3", "", "x", "1e3"],
        [f"2024-01-01 10:0{minute}:00" for minute in range(5)],
    ]
    rows = [list(map(chance.choice, columns)) for _ in range(4500)]
    header = ["order", "item", "activity", "lifecycle", "concept:instance", "sorting", "time"]
    (path := tmp_path / "log.csv").write_text("\n".join(map(";".join, [header, *rows])))
    _, output, said = by_engine([path], ["--case", "order", "--case", "item"])
    assert "instance 'concept:instance', sorting 'sorting'" in said
    assert sum(variant["count"] for variant in json.loads(output)["variants"]) == len({(a, b) for a, b, *_ in rows})
