"""Every function that takes a log takes a data frame, and the frame's types count."""

from datetime import timedelta
from types import SimpleNamespace

import pandas
import pytest

import pmviz
from tests.support import EXAMPLES

pytestmark = [pytest.mark.filterwarnings("ignore::UserWarning"), pytest.mark.usefixtures("one_duckdb")]

ORDERS = EXAMPLES / "orders.csv"


@pytest.fixture(scope="module")
def orders():
    return pandas.read_csv(ORDERS, dtype=str)


@pytest.mark.parametrize(
    "ask",
    [
        pmviz.read,
        pmviz.discover,
        pmviz.cases,
        pmviz.inspect,
        pmviz.render,
        lambda log: pmviz.discover(log, engine="duckdb", where=["Amount>200"]),
        lambda log: pmviz.compare(log, split="Channel=Web"),
        lambda log: pmviz.compare(log, log, names=["a", "b"]),
        lambda log: pmviz.filter(log, activities=50),
        lambda log: pmviz.export(log, format="csv"),
    ],
)
def test_a_frame_gives_what_its_file_gives(orders, ask):
    first_rows = b"".join(ORDERS.read_bytes().splitlines(keepends=True)[:401])
    assert ask(orders[:400]) == ask(first_rows)


def test_several_frames_are_one_log(orders):
    assert pmviz.discover([orders[:700], orders[700:]]) == pmviz.discover(ORDERS)


def test_types_are_kept():
    big = 2**60 + 1  # A float would lose its last digit.
    frame = pandas.DataFrame(
        {
            "case": pandas.array([big, big, big + 1], "Int64"),
            "activity": pandas.Categorical(["NA", "007", "NA"]),
            # The clocks go back in between, so the second event comes 30 minutes after the first.
            "time": pandas.to_datetime(["2024-10-27 00:45", "2024-10-27 01:15", "2024-01-02 00:00"], utc=True),
            "units": [10.0, None, 2.5],
            "urgent": [True, True, False],
            "grace": pandas.to_timedelta([90, 90, None], unit="min"),
        }
    )
    frame["time"] = frame["time"].dt.tz_convert("Europe/Berlin")
    later, earlier = pmviz.cases(frame)[::-1]
    assert later == {
        "id": str(big),
        "start": "2024-10-27T00:45:00Z",
        "end": "2024-10-27T01:15:00Z",
        "duration": 1800,
        "events": 2,
        "variant": 2,
        "units": "10",
        "urgent": "True",
        "grace": "5400",
    }
    assert (earlier["id"], earlier["units"], earlier["grace"]) == (str(big + 1), "2.5", None)
    assert [node["id"] for node in pmviz.discover(frame).nodes[1:-1]] == ["NA", "007"]


def test_durations_serve_as_times_and_a_named_index_as_a_column():
    frame = pandas.DataFrame({"case": [1, 1], "activity": ["b", "a"], "time": [timedelta(days=2), timedelta(0, 0.25)]})
    [_, edge, _] = pmviz.discover(frame.set_index("case")).edges
    assert (edge["source"], edge["waiting"]["mean"]) == ("a", 2 * 86_400 - 0.25)


def test_a_bad_row_is_named_and_an_empty_frame_is_refused():
    frame = pandas.DataFrame({"case": [1, None], "activity": ["a", "b"]})
    with pytest.raises(pmviz.PmvizError, match="row 2, column 'case': the event has no case"):
        pmviz.cases(frame)
    with pytest.raises(pmviz.PmvizError, match="no events"):
        pmviz.cases(frame[:0])
    with pytest.raises(pmviz.PmvizError, match="no columns"):
        pmviz.cases(pandas.DataFrame())
    with pytest.raises(pmviz.PmvizError, match="a Series is not a document, a data frame"):
        pmviz.cases(frame["case"])


def test_a_frame_of_operations_is_a_workflow():
    assert pmviz.import_model(pandas.read_csv(EXAMPLES / "bicycle.csv")) == pmviz.import_model(EXAMPLES / "bicycle.csv")


@pytest.mark.parametrize("collect", [list, tuple, pandas.Index, dict.fromkeys, iter])
def test_columns_may_be_named_in_any_collection(collect):
    document = pmviz.discover(b"x,y,z\n1,a,b\n1,c,d\n", case="x", activity=collect(["y", "z"]))
    assert document.fields["variants"][0]["activities"] == ["a+b", "c+d"]


def test_from_pandas_takes_what_only_acts_like_a_frame(orders):
    assert pmviz.from_pandas(SimpleNamespace(to_csv=orders.to_csv)) == pmviz.from_pandas(orders)
