"""One rule for zones, whatever the format and the engine."""

import json
import shlex

import duckdb
import pytest

from pmviz.formats.logs import xes
from pmviz.formats.rows.arrow_schema import arrow_columns
from pmviz.formats.times.stamps import HOUR, Stamp, midnight
from pmviz.formats.times.zones import places_that_use, utc_of
from tests.formats.test_cases import FOLDER
from tests.support import pmviz

pytestmark = pytest.mark.usefixtures("one_duckdb")


def as_csv(*times):
    return (
        "case,activity,time\n" + "".join(f"1,{name},{time}\n" for name, time in zip("AB", times, strict=True))
    ).encode()


def as_xes(*times):
    events = (
        f'<event><string key="concept:name" value="{name}"/><date key="time:timestamp" value="{time}"/></event>'
        for name, time in zip("AB", times, strict=True)
    )
    return f"<log><trace>{''.join(events)}</trace></log>".encode()


def as_ocel(*times):
    events = [
        {"type": name, "time": time, "relationships": [{"objectId": "1"}]}
        for name, time in zip("AB", times, strict=True)
    ]
    return json.dumps({"objects": [{"id": "1", "type": "order"}], "events": events}).encode()


@pytest.fixture(params=["python", "duckdb", "scanned xes", "parsed xes", "ocel"])
def listed(request, monkeypatch):
    """Runs `cases` on one case with two times, and returns its row and the messages."""
    monkeypatch.setattr(xes, "_SCANNER_IS_FAST", request.param == "scanned xes")

    def run(times, *flags, expect=0):
        if request.param == "ocel":
            data, own = as_ocel(*times), ["--object-type", "order"]
        else:
            data, own = (
                (as_xes(*times), []) if "xes" in request.param else (as_csv(*times), ["--engine", request.param])
            )
        result = pmviz("cases", *own, *flags, stdin=data, expect=expect)
        return result.stdout.decode().partition("\n")[2], result.stderr.decode()

    return run


@pytest.mark.parametrize(
    ("name", "month", "home", "hours"),
    [
        ("SGT", 3, None, 8),
        ("SGT", 3, "Europe/London", 8),
        ("NPT", 3, "Asia/Kolkata", 5.75),
        ("CLT", 7, None, -4),
        ("CLST", 1, None, -3),
        ("MST", 1, "Europe/Moscow", -7),
        ("AST", 1, "Asia/Riyadh", 3),
        ("AST", 1, "Europe/Moscow", -4),
        ("IST", 7, "Europe/Dublin", 1),
        ("IST", 7, "+05:30", 5.5),
        ("AMT", 7, "Asia/Yerevan", 4),
        ("AMT", 7, None, None),
        ("PST", 1, "Asia/Karachi", None),
        ("CST", 1, "America/Bogota", None),
        ("IST", 1, "Asia/Tehran", None),
        ("XYZ", 1, "Europe/London", None),
    ],
)
def test_an_abbreviation_means_only_a_zone_that_uses_it(name, month, home, hours):
    local = midnight(2024, month, 10)
    assert utc_of(Stamp(local, name), home) == (None if hours is None else local - hours * HOUR)


def test_the_likeliest_meaning_comes_first():
    assert [places_that_use(name)[0] for name in ("IST", "CST", "PST")] == [
        "Asia/Kolkata",
        "America/Chicago",
        "America/Los_Angeles",
    ]
    assert b"such as Asia/Kolkata" in pmviz("discover", "--time-zone", "IST", expect=2).stderr


def test_india_is_suggested(listed):
    times = ("2024-03-04 09:00:00 IST", "2024-03-04 09:00:00 GMT")
    flags = shlex.split(listed(times, "--skip-bad-rows", expect=1)[1].partition("The likeliest:")[2])
    assert flags[-2:] == ["--time-zone", "Asia/Kolkata"]
    assert ",19800," in listed(times, *flags[-2:])[0]


def test_an_unknown_abbreviation_has_a_way_on(listed):
    times = ("2024-03-04 09:00 XYZ", "2024-03-04 10:00 XYZ")
    assert "--time-format" in listed(times, "--time-zone", "Asia/Tokyo", expect=1)[1]
    assert "09:00:00+09:00" in listed(times, "--time-zone", "Asia/Tokyo", "--time-format", "%F %R XYZ")[0]


def test_a_mix_of_times_with_and_without_an_offset(listed):
    times = ("2024-03-04T09:00:00", "2024-03-04T17:00:00Z")
    assert "only some times" in listed(times)[1]
    row, said = listed(times, "--time-zone", "America/New_York")
    assert ",10800," in row and "only some times" not in said


def test_days_that_are_written_as_midnight(listed):
    times = ("2024-01-01T00:00:00.000+01:00", "2024-07-01T00:00:00.000+02:00")
    row, said = listed(times)
    assert "2023-12-31" in row and "dates are in UTC" in said and "such as Europe/Berlin" in said
    row, said = listed(times, "--time-zone", "Europe/Berlin")
    assert row.startswith("1,2024-01-01T00:00:00+01:00,2024-07-01T00:00:00+02:00") and "UTC" not in said
    assert "UTC" not in listed(("2024-01-01T00:00:00-05:00", "2024-01-02T00:00:00-05:00"))[1]


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_a_timestamp_of_parquet_that_has_no_zone_is_local(engine, tmp_path):
    with duckdb.connect() as connection:
        rows = "SELECT 1 AS case_id, 'A' AS activity, TIMESTAMP '2024-03-04 09:00' AS time"
        connection.execute(f"COPY ({rows}) TO '{tmp_path}/log.parquet'")
    result = pmviz("cases", tmp_path / "log.parquet", "--engine", engine, "--time-zone", "Asia/Tokyo")
    assert b"2024-03-04T09:00:00+09:00" in result.stdout


def test_the_spellings_of_postgresql(listed):
    assert ",82800," in listed(("2024-03-30 12:00:00.25+01", "2024-03-31 12:00:00.25+02"))[0]


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_an_end_at_infinity_is_none(engine):
    start = b"2024-03-30 12:00:00+01"
    unfinished = b"case,activity,start,end\n1,A,%b,infinity\n2,A,%b,2024-03-30 13:00:00+01\n" % (start, start)
    assert (
        b"1,2024-03-30T11:00:00Z,2024-03-30T11:00:00Z,0," in pmviz("cases", "--engine", engine, stdin=unfinished).stdout
    )


def test_the_schema_of_arrow_says_which_timestamps_have_no_zone():
    def without_zone(name):
        query = f"SELECT value FROM parquet_kv_metadata('{FOLDER / 'files' / name}') WHERE key = 'ARROW:schema'"
        with duckdb.connect() as connection:
            return arrow_columns(connection.execute(query).fetchone()[0]).without_zone

    assert (without_zone("long-decimal-ids.parquet"), without_zone("zoned-nanoseconds.parquet")) == (
        {"Timestamp"},
        set(),
    )
