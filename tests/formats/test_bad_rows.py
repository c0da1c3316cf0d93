"""Skipping is suggested only where it would keep most rows."""

import pytest

from tests.formats.test_zones import as_ocel, as_xes
from tests.support import pmviz

pytestmark = pytest.mark.usefixtures("one_duckdb")
GOOD = "1,A,2024-01-31 10:00"
NAMED = ["--case", "case", "--activity", "activity", "--time", "time"]


def refusal(data, *flags):
    return pmviz("discover", *flags, stdin=data, expect=1).stderr.decode()


def table(*rows):
    return "\n".join(["case,activity,time", *rows, ""]).encode()


@pytest.mark.parametrize("engine", ["python", "duckdb"])
@pytest.mark.parametrize(
    ("bad", "remedy"),
    [
        ("1,B,31st at noon", "--time-format"),
        ("1,B,", "--time"),
        (",B,2024-01-31 11:00", "--case"),
        ("1,,2024-01-31 11:00", "--activity"),
        ("1,B,2024-01-31 11:00,late", "quotes"),
    ],
)
def test_a_table(bad, remedy, engine):
    assert "--skip-bad-rows" in refusal(table(GOOD, GOOD, GOOD, bad), "--engine", engine, *NAMED)
    said = refusal(table(GOOD, bad, bad, bad), "--engine", engine, *NAMED)
    assert "--skip-bad-rows" not in said and remedy in said and "line 3" in said


def test_the_commonest_fault_decides_the_advice():
    said = refusal(table(GOOD, ",B,2024-01-31 11:00", *["1,B,noon"] * 3), *NAMED)
    assert "no case" in said and "'noon'" in said and "--time-format" in said and "--skip-bad-rows" not in said


def test_a_large_table_is_judged_by_rows_from_all_over_it(monkeypatch):
    monkeypatch.setattr("pmviz.formats.table.ROWS_WEIGHED", 3000)
    assert "--skip-bad-rows" not in refusal(table(*[GOOD] * 3000, *[",B,2024-01-31 11:00"] * 6000), *NAMED)


def test_a_mix_of_orders_suggests_that_of_most_rows():
    rows = [f"1,A,{day}/01/2024" for day in (13, 14, 15)] + ["1,B,01/16/2024", "1,B,01/17/2024"] * 5
    assert "--date-order mdy --skip-bad-rows" in refusal(table(*rows))


@pytest.mark.parametrize("written", [as_xes, as_ocel])
@pytest.mark.parametrize(
    ("times", "flags"),
    [
        (("0", "45"), "--time-format s"),
        (("1712131200000", "1712131245000"), "--time-format ms"),
        (("31.01.2024 10:00:00", "31.01.2024 10:00:45"), "--date-order dmy"),
    ],
)
def test_times_of_another_form_in_xes_and_ocel(written, times, flags):
    own = ["--object-type", "order"] * (written is as_ocel)
    said = refusal(written(*times))
    assert said.endswith(f"pmviz discover {flags}\n") and "--skip-bad-rows" not in said
    assert b",45,2," in pmviz("cases", *flags.split(), *own, stdin=written(*times)).stdout


def test_an_xes_log_whose_activity_has_another_key():
    log = as_xes("2024-01-31", "2024-02-01")
    assert "--skip-bad-rows" in refusal(log.replace(b"concept:name", b"step", 1))
    said = refusal(log.replace(b"concept:name", b"step"))
    assert "--activity" in said and "--skip-bad-rows" not in said
