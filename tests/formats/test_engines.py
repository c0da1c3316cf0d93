"""Every engine gives the document that the reader in memory gives."""

import csv
import gzip
import io
import os
import random
import signal
import statistics
import subprocess
import sys
import time
import warnings
from datetime import datetime, timedelta
from subprocess import PIPE

import duckdb
import openpyxl
import pytest

from pmviz.discovery.discover import discover
from pmviz.document.json_text import to_json
from pmviz.errors import PmvizError
from pmviz.formats import table
from pmviz.formats.logs import chunking
from pmviz.formats.rows import text_file
from pmviz.formats.tables import duckdb_engine, duckdb_events
from pmviz.log import durations
from tests.support import pmviz

HEADER = ["Case ID", "Activity", "Start", "End", "Lifecycle", "Sorting"]
SPELLINGS = {
    "iso": lambda t: t.isoformat(),
    "as SQL writes": str,
    "offset": lambda t: f"{t + timedelta(hours=2):%Y-%m-%d %H:%M:%S}.250+02:00",
    "day first": lambda t: f"{t.day}.{t.month}.{t:%y} {t.hour}:{t:%M:%S}",
    "am and pm": lambda t: f"{t:%m/%d/%Y %I:%M:%S %p}",
    "epoch": lambda t: str(int((t - datetime(1970, 1, 1)).total_seconds() * 1000)),
}


def events(count=600, spell=SPELLINGS["iso"]):
    """Unsorted, with ties, awkward ids and padded cells."""
    rng = random.Random(1)
    ids = ["NA", "null", "007", "7", 'a,"b"', *(f"c{i}" for i in range(count // 6))]
    rows = []
    for _ in range(count):
        start = datetime(2024, 1, 5) + timedelta(seconds=400_007 * rng.randrange(9))
        times = spell(start), spell(start + timedelta(seconds=rng.randrange(9000)))
        step = rng.choice(["complete"] * 5 + ["START"])
        rows.append([rng.choice(ids), rng.choice(["Pay", "Prüfen ", "Ship"]), *times, step, str(rng.randrange(3))])
    return rows


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([HEADER, *rows])
    return text.getvalue().encode()


def in_memory(data, **options):
    return to_json(discover(data, engine="python", case_ids=True, **options))


@pytest.fixture
def no_way_back(monkeypatch):
    monkeypatch.setattr(duckdb_events.TableLoader, "_from_python", None)
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_PART", 200)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_duckdb_reads_every_spelling_of_time_alike(no_way_back, monkeypatch, spelling):
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_PART", 10_000)
    data = b"\xef\xbb\xbfExport\r\n" + as_csv(events(spell=SPELLINGS[spelling]), ";")
    assert to_json(discover(data, engine="duckdb", case_ids=True)) == in_memory(data)


@pytest.mark.parametrize("events_in_a_part", [10_000, 500, 50], ids=["whole", "scanned", "written"])
def test_duckdb_sorts_alike_in_any_parts_and_chunks(no_way_back, monkeypatch, events_in_a_part):
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_PART", events_in_a_part)
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_CHUNK", 30)
    rows = events()
    rows += [[f"alike{i}", activity, *rows[i][2:4], "complete", "1"] for i in range(20) for activity in ("Pay", "Ship")]
    assert to_json(discover(as_csv(rows), engine="duckdb", case_ids=True)) == in_memory(as_csv(rows))


@pytest.mark.parametrize("events_in_a_part", [10_000, 500, 50], ids=["whole", "scanned", "written"])
def test_cases_whose_ids_share_a_hash_stay_apart(no_way_back, monkeypatch, events_in_a_part):
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_PART", events_in_a_part)
    monkeypatch.setattr(duckdb_engine, "_HASH_OF_ID", "length(id)")
    data = as_csv(events())
    assert to_json(discover(data, engine="duckdb", case_ids=True)) == in_memory(data)


ODD_TIMES = ["infinity", "epoch", "2024-01-05 24:00:00", "2024-02-30 10:00:00", "12024-01-05 10:00:00", "2024-01-05"]
ODD_TIMES += ["0001-01-01 (BC) 00:00:00", "2024-01-05 10:00:00.5", "2024-01-05 10:00:00.50", "2024-01-05 10:00:00+02"]


@pytest.mark.filterwarnings("ignore")
def test_odd_times_among_those_that_sql_writes_are_read_as_in_memory(no_way_back):
    rows = events(spell=str)
    rows[1:1] = [["c1", "Pay", odd, "", "complete", "1"] for odd in ODD_TIMES]
    found = discover(as_csv(rows), engine="duckdb", skip_bad_rows=True, case_ids=True)
    assert to_json(found) == in_memory(as_csv(rows), skip_bad_rows=True)


def test_a_large_zipped_table_goes_to_duckdb_in_any_encoding(monkeypatch):
    monkeypatch.setattr(table, "LARGE", 1000)
    monkeypatch.setattr(text_file, "LARGE", 1000)
    data = as_csv(events())
    assert to_json(discover(gzip.compress(data), case_ids=True)) == in_memory(data)
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert to_json(discover(data.decode().encode("cp1252"), case_ids=True)) == in_memory(data)


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_bad_rows_are_named_or_skipped_and_counted(no_way_back, engine):
    rows = events()
    spoiled = [*rows[:70], ["x", "Pay", "soon", "", "", "1"], ["", "Pay", *rows[0][2:]], *rows[70:]]
    with pytest.raises(PmvizError, match="line 72, column 'Start': cannot read the time 'soon'"):
        discover(as_csv(spoiled[:71]), engine=engine)
    with pytest.warns(UserWarning, match="skipped 2 bad rows"):
        result = discover(as_csv(spoiled), engine=engine, skip_bad_rows=True, case_ids=True)
    assert to_json(result) == in_memory(as_csv(rows))


def test_duckdb_asks_when_day_and_month_both_fit():
    with pytest.raises(PmvizError, match="--date-order"):
        discover(b"case,activity,time\n1,a,01/02/2024 10:00\n1,b,03/02/2024 10:00\n", engine="duckdb")


def test_a_sorting_column_breaks_ties_and_columns_join_to_an_activity():
    data = b"CASE_ID;ACTIVITY_EN;EVENTTIME;SORTING;Team\n1;b;2024-01-01;10;x\n1;a;2024-01-01;9;y\n"
    for engine in ("python", "duckdb"):
        assert discover(data, activity=["ACTIVITY_EN", "Team"], engine=engine).fields["variants"][0]["activities"] == [
            "a+y",
            "b+x",
        ]


def write_parquet(rows, path):
    source = path.with_name("source.csv")
    source.write_bytes(as_csv(rows))
    types = {"Case ID": "VARCHAR", "Start": "TIMESTAMP", "End": "TIMESTAMP"}
    duckdb.read_csv(str(source), dtype=types).write_parquet(str(path))
    source.unlink()


def test_parquet_and_xlsx_give_what_csv_gives(tmp_path):
    rows = events()
    write_parquet(rows, tmp_path / "log.parquet")
    (tmp_path / "log.parquet").rename(tmp_path / "[x]*")
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Events")
    for row in [
        ["Export"],
        [],
        HEADER,
        *([a, b, *map(datetime.fromisoformat, (c, d)), e, int(f)] for a, b, c, d, e, f in rows),
    ]:
        sheet.append(row)
    book.save(tmp_path / "log.xlsx")
    for name in ("[x]*", "log.xlsx"):
        assert to_json(discover(tmp_path / name, case_ids=True)) == in_memory(as_csv(rows))
        with pytest.raises(PmvizError):
            discover((tmp_path / name).read_bytes()[:900])


def test_the_median_stays_exact_when_durations_are_only_counted(monkeypatch):
    monkeypatch.setattr(durations, "_MOST_KEPT", 16)
    monkeypatch.setattr(chunking, "_EVENTS_IN_A_CHUNK", 100)
    rng = random.Random(2)
    waits = [rng.randrange(10 ** rng.randrange(1, 8)) for _ in range(1000)]
    rows = "".join(f"{i},a,1000000000\n{i},b,{10**9 + wait}\n" for i, wait in enumerate(waits))
    edge = discover(f"case,activity,time\n{rows}".encode()).edges[1]
    expected = {
        "mean": statistics.fmean(waits),
        "median": statistics.median(waits),
        "min": min(waits),
        "max": max(waits),
        "total": sum(waits),
    }
    assert edge["waiting"] == pytest.approx(expected, abs=1e-6, rel=0)


def test_a_small_table_does_not_import_duckdb():
    assert b"duckdb" not in pmviz("discover", stdin=as_csv(events()), env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr


def test_a_table_of_many_parts_with_no_good_row_is_refused(no_way_back):
    data = b"case,activity,time\n" + b",Pay,2020-01-01 10:00:00\n" * 500
    with pytest.raises(PmvizError, match="no events"), warnings.catch_warnings(action="ignore"):
        discover(data, engine="duckdb", skip_bad_rows=True)


ENDLESS_QUERY = """
import signal, sys
from pmviz.cli.main import main
from pmviz.formats.tables import duckdb_events

def load(table, *arguments):
    print("started", file=sys.stderr, flush=True)
    table._database.all("SELECT sum(hash(range)) FROM range(1e15::BIGINT)")

duckdb_events.TableLoader.load = load
signal.signal(signal.SIGINT, signal.default_int_handler)  # a test run in the background ignores the signal
main()
"""


def test_ctrl_c_in_a_query_is_not_taken_for_a_bad_table(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(as_csv(events()))
    (scratch := tmp_path / "scratch").mkdir()
    command = [sys.executable, "-c", ENDLESS_QUERY, "discover", path, "--engine", "duckdb"]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, env=os.environ | {"TMPDIR": str(scratch)}) as process:
        try:
            assert b"started\n" in iter(process.stderr.readline, b"")
            time.sleep(1)  # so that the signal meets DuckDB, and not the Python before it
            process.send_signal(signal.SIGINT)
            output, said = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, output, said.strip()) == (130, b"", b"")
    assert list(scratch.iterdir()) == []
