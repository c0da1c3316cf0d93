"""Holidays and working hours, as people write them."""

from datetime import date

import pytest

import pmviz
from pmviz.query.holidays import holidays_in
from tests.formats.heard import heard

RANGES = [
    *(f"2024-12-24{joint}2024-12-26 Christmas" for joint in ("..", " .. ", "-", " - ", " – ", "/", " to ", " bis ")),
    "Christmas: 24.12.2024 - 26.12.2024",
    "12/24/2024 - 12/26/2024",
    "24 Dec 2024 to December 26, 2024",
    "start,end,name\n2024-12-24,2024-12-26,Break",
    'name;End Date;Start Date\n"Break; long";2024-12-26;2024-12-24',
    "Holidays 2024\n\nFrom\tTo\n2024-12-24 00:00:00\t2024-12-25 23:59:59\n2024-12-26\t\n\t",
    'name,start,end\n"Long\nbreak",2024-12-24,2024-12-26',
    "name,date\nEve,2024-12-24\n1st day,2024-12-25\nWeek 52 2024,20241226",
    "2024-12-24 # moved from 2024-12-23\n2024-12-25 - 1st day\n2024-12-26 - 2. Weihnachtstag",
    "2024-12-24,2024-12-25\n2024-12-26,2024-12-26",
]
REFUSED = [
    "2024-12-24,2024-12-26",
    "2024-12-24 2024-12-26",
    "2024-12-24, 2024-12-25, 2024-12-31",
    "2024-12-24 Christmas (until 2024-12-26)",
    "2024-12-24..26",
    "2024-12-24 - 26",
    "2024-12-24 - 12-26",
    "2024-12-24 - 26 Dec",
    "2024-12-24 to Dec 26",
    "2024-12-24,26.12.",
    "24.-26.12.2024",
    "24-26 Dec 2024",
    "2024-12-26..2024-12-24",
    "2024-12-24 13:00",
    "2024-02-30",
    "Dec 25",
    "01/02/2024",
    "date,observed\n2021-12-25,2021-12-24",
    "name,start,end\nStill open,,",
    "start,days\n2024-12-24,3",
]


@pytest.mark.parametrize("text", RANGES)
def test_three_days(text, tmp_path):
    (path := tmp_path / "days").write_text(text, "utf-8")
    assert holidays_in(path, None) == {date(2024, 12, day) for day in (24, 25, 26)}


@pytest.mark.parametrize("text", REFUSED)
def test_no_date_is_dropped_or_guessed(text, tmp_path):
    (path := tmp_path / "days").write_text(text)
    with pytest.raises(pmviz.PmvizError) as raised:
        holidays_in(path, None)
    assert raised.value.place == f"line {len(text.splitlines())}"


def test_the_flag_gives_the_order_that_the_file_leaves_open(tmp_path):
    (path := tmp_path / "days").write_text("01/02/2024")
    assert holidays_in(path, "dmy") == {date(2024, 2, 1)}


@pytest.mark.parametrize(
    ("hours", "worked", "read_as"),
    [
        ("9-5", 8, "09:00-17:00"),
        ("8:30-4:45", 8.25, "08:30-16:45"),
        ("9-12,1-5", 7, "13:00-17:00"),
        ("9-12,12:30-5", 7.5, "12:30-17:00"),
        ("9am-5pm", 8, ""),
        ("9 AM - 5:30 PM", 8.5, ""),
        ("1-5pm", 4, ""),
        ("9am-5", 8, ""),
        ("10pm-6am", 8, ""),
        ("22-6", 8, ""),
        ("09:00-05:00", 20, ""),
        ("8-10,10-11", 3, ""),
        ("8-10,9-11", 3, ""),
    ],
)
def test_hours_on_a_clock_of_twelve(hours, worked, read_as):
    log = b"case,activity,time\n1,A,2024-01-15 00:00\n1,B,2024-01-17 00:00\n"
    [row], said = heard(pmviz.cases, log, working_hours=f"Mon {hours}")
    assert row["duration"] == worked * 3600
    assert read_as in said and ("read the hours" in said) == bool(read_as)


def test_an_empty_list_of_holidays_is_reported(tmp_path):
    (path := tmp_path / "days").write_text("date,name\n")
    with pytest.warns(UserWarning, match="is empty"):
        assert holidays_in(path, None) == set()
