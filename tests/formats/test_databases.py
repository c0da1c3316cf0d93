"""An ordinary table of events in an SQLite or DuckDB file."""

import gzip
import json
import shlex
import sqlite3
from contextlib import closing

import duckdb
import pytest

from tests.formats.running import run
from tests.formats.test_cases import facts
from tests.support import pmviz, pmviz_process

ROWS = "(1, 'B', '2024-01-31 10:30:00'), (1, 'A', '2024-01-31 09:00:00'), (2, 'A', '2024-01-31 09:00:00')"
EVENTS = f"CREATE TABLE events (case_id INTEGER, activity TEXT, time TIMESTAMP); INSERT INTO events VALUES {ROWS};"
CSV = b"case_id,activity,time\n1,B,2024-01-31 10:30:00\n1,A,2024-01-31 09:00:00\n2,A,2024-01-31 09:00:00\n"


def sqlite(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


def duck(path, script):
    with duckdb.connect(path) as connection:
        connection.execute(script)
    return path


both = pytest.mark.parametrize("made", [sqlite, duck])


def found(*arguments):
    return facts(json.loads(pmviz("discover", *arguments).stdout))


@both
def test_one_table_gives_the_map_of_its_csv_and_the_folder_stays_as_it_was(made, tmp_path):
    path = made(tmp_path / "it's #1 100%?.db", "PRAGMA journal_mode = WAL;" * (made is sqlite) + EVENTS)
    before, expected = (path.read_bytes(), tmp_path.stat().st_mtime_ns), pmviz("discover", stdin=CSV).stdout
    for engine in ("python", "duckdb"):
        assert pmviz("discover", path, "--engine", engine).stdout == expected
    assert pmviz("discover", stdin=gzip.compress(before[0])).stdout == expected
    assert (path.read_bytes(), tmp_path.stat().st_mtime_ns) == before


@both
def test_several_tables_stop_with_a_whole_command(made, tmp_path):
    name = "\"; DROP TABLE events; --'"
    quoted = '"' + name.replace('"', '""') + '"'
    script = f"""{EVENTS} CREATE TABLE {quoted} (case_id INTEGER, activity TEXT, time TEXT);
        INSERT INTO {quoted} VALUES (1, 'X', '01/02/2024'), (1, 'Y', '02/02/2024'), (2, 'X', '01/02/2024'),
            (2, 'Y', '02/02/2024');
        CREATE VIEW first_case AS SELECT * FROM events WHERE case_id = 1"""
    path = made(tmp_path / "log.db", script)
    code, _, said = run("discover", path)
    _, *flags = words = shlex.split(said.partition("The likeliest: pmviz discover")[2])
    assert (code, flags) == (1, ["--date-order", "dmy", "--table", name])
    assert found(*words)["waits"] == {"X>Y": 86400}
    assert found(path, "--table", "FIRST_CASE")["variants"] == {"A>B": 1}
    assert "no table 'evnts'\nThe nearest: 'events'" in run("discover", path, "--table", "evnts")[2]


@both
def test_small_tables_that_hold_no_events_are_passed_over(made, tmp_path):
    people = "CREATE TABLE people (name TEXT, city TEXT); INSERT INTO people VALUES ('Ann', 'Oslo');"
    path = made(tmp_path / "log.db", people + EVENTS + "CREATE TABLE spare AS SELECT * FROM events WHERE false")
    code, output, said = run("discover", path)
    assert (code, facts(json.loads(output))["waits"]) == (0, {"A>B": 5400})
    assert "read the table 'events'" in said


@both
def test_a_damaged_or_empty_database_is_refused(made, tmp_path):
    path = made(tmp_path / "log.db", EVENTS)
    assert b"database" in pmviz("discover", stdin=path.read_bytes()[:5000], expect=1).stderr
    assert "has no table" in run("discover", made(path, "DROP TABLE events"))[2]


def test_the_flag_is_refused_for_other_inputs():
    assert b"--table is for" in pmviz("discover", "--table", "events", stdin=CSV, expect=1).stderr


def test_changes_that_are_still_in_the_write_ahead_log_are_read(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "log.db")) as connection:
        connection.executescript(f"PRAGMA journal_mode = WAL; {EVENTS}")
        before = {file: file.read_bytes() for file in tmp_path.iterdir() if "shm" not in file.name}
        assert found(path)["variants"] == {"A": 1, "A>B": 1}
        assert {file: file.read_bytes() for file in before} == before


@pytest.mark.parametrize(
    "time", ["datetime(time)", "julianday(time)", "strftime('%s', time) + 0", "strftime('%s', time) + 0.0"]
)
@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_each_way_in_which_sqlite_stores_a_time(time, engine, tmp_path):
    script = f"""{EVENTS} CREATE VIEW log AS SELECT iif(case_id = 1, x'ff00', x'fe00') AS case_id, activity,
        {time} AS time, NULL AS remark FROM events"""
    rows = pmviz("cases", sqlite(tmp_path / "log.db", script), "--table", "log", "--engine", engine).stdout
    assert rows.splitlines()[1:] == [
        b"fe00,2024-01-31T09:00:00Z,2024-01-31T09:00:00Z,0,1,1",
        b"ff00,2024-01-31T09:00:00Z,2024-01-31T10:30:00Z,5400,2,2",
    ]


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_the_types_of_duckdb_are_kept(engine, tmp_path):
    script = f"""{EVENTS} CREATE SCHEMA mart; CREATE TYPE step AS ENUM ('A', 'B');
        CREATE TABLE mart.log AS SELECT {10**30}::HUGEINT + case_id AS case_id, activity::step AS activity,
            timezone('UTC', time) AS time, 1.5::DECIMAL(9, 2) AS amount FROM events"""
    flags = ["--table", "mart.log", "--time-zone", "Asia/Tokyo", "--engine", engine]
    rows = pmviz("cases", duck(tmp_path / "log.db", script), *flags).stdout.decode().splitlines()
    assert rows[1] == f"{10**30 + 1},2024-01-31T18:00:00+09:00,2024-01-31T19:30:00+09:00,5400,2,2,1.50"


def test_a_view_without_end_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("pmviz.formats.rows.sqlite_file._STEPS_FOR_ANY_VIEW", 0)
    script = "CREATE VIEW v AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i), 1 FROM n"
    assert "takes too long" in run("discover", sqlite(tmp_path / "log.db", script))[2]


def test_a_view_does_not_reach_other_files(tmp_path):
    (other := tmp_path / "other.csv").write_bytes(CSV)
    code, _, said = run("discover", duck(tmp_path / "log.db", f"CREATE VIEW log AS FROM '{other}'"))
    assert code == 1 and "outside the database" in said


def test_a_duckdb_file_that_is_open_for_writing(tmp_path):
    with duckdb.connect(path := duck(tmp_path / "log.db", EVENTS)):
        # The other process goes first, since a process loses its lock whenever it closes the file.
        for command in (pmviz_process, pmviz):
            assert b"open for writing" in command("discover", path, expect=1).stderr
