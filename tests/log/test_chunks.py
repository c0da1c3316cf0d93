"""No answer depends on how a log is cut into chunks."""

import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.formats.logs import chunking
from pmviz.formats.tables import duckdb_engine
from pmviz.log import durations
from tests.cases.tickets import as_csv, as_xes, tickets

pytestmark = pytest.mark.usefixtures("one_duckdb")

CASES = tickets(60)
CASES[-1].attributes["late"] = "Only the last chunk has this attribute."
HOURS = {"working_hours": ["Mon-Fri 09:00-17:00"], "time_zone": "Europe/Amsterdam"}


def answers(log, **reading):
    return [
        to_json(pmviz.discover(log, **reading, case_times=True, case_ids=True)),
        to_json(pmviz.discover(log, **reading, **HOURS, map_by="clerk", where=["amount>9", "@duration>1h"])),
        to_json(pmviz.filter(log, activities=50)),
        pmviz.cases(log, **reading),
        pmviz.cases(log, **reading, events=True, where=["urgent=true"]),
        pmviz.cases(log, **reading, by="clerk"),
        pmviz.cases(log, **reading, by="month"),
        pmviz.inspect(log, **reading),
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("way", ["xes", "python", "duckdb"])
def test_small_chunks_give_the_answers_of_one(way, monkeypatch):
    log, reading = (as_xes(CASES), {}) if way == "xes" else (as_csv(CASES[:-1]), {"engine": way})
    expected = answers(log, **reading)
    monkeypatch.setattr(chunking, "_EVENTS_IN_A_CHUNK", 40)
    monkeypatch.setattr(duckdb_engine, "_EVENTS_IN_A_CHUNK", 200)
    monkeypatch.setattr(durations, "_MOST_KEPT", 3)
    assert answers(log, **reading) == expected
    assert ("late" in expected[3][0]) == (way == "xes")
