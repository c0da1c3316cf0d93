"""What a spreadsheet does to a log: it merges cells, swaps days and months, and rounds long numbers."""

import io
import json
import zipfile
from datetime import datetime

import duckdb
import openpyxl
import pytest

from tests.formats.test_cases import facts
from tests.support import pmviz

pytestmark = pytest.mark.usefixtures("one_duckdb")
HEADER = ["Case ID", "Activity", "Timestamp"]


def workbook(rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def found(data, *flags):
    result = pmviz("discover", *flags, stdin=data)
    return facts(json.loads(result.stdout)), result.stderr.decode()


def test_merged_cells_hold_their_value_for_each_row():
    rows = [["Report"], [], HEADER, ["K1", "A", "2024-01-15"], [None, "B"], [], [None, "C", "2024-01-16"]]
    got, _ = found(workbook(rows, ["A1:C1", "A4:A7", "C4:C5", "B5:B6"]))
    assert (got["variants"], got["waits"]) == ({"A>B>C": 1}, {"A>B": 0, "B>C": 86400})


def test_an_opendocument_sheet_is_read_though_it_tells_no_merged_cells():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = [HEADER, ["K1", "A", "2024-01-15"], ["K1", "B", "2024-01-16"]]
    table = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = (
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}><office:body><office:spreadsheet>"
            f'<table:table table:name="Log">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    got, said = found(data.getvalue())
    assert (got["variants"], got["waits"]) == ({"A>B": 1}, {"A>B": 86400})
    assert "Warning" not in said


def steps(*times):
    return workbook([HEADER, *([1, name, time] for name, time in zip("ABC", times, strict=False))])


@pytest.mark.parametrize("later", ["13/03/2024 09:00", "3/13/24 9:00", "13.03.2024 09:00"])
def test_swapped_days_and_months_are_swapped_back(later):
    got, said = found(steps(datetime(2024, 11, 3, 9), datetime(2024, 12, 3, 9), later))
    assert got["waits"] == {"A>B": 86400, "B>C": 86400} and "swapped" in said


@pytest.mark.parametrize("day", [11, 21])
def test_right_dates_beside_text_stay(day):
    got, said = found(steps(datetime(2024, 3, day), datetime(2024, 3, day + 1), f"{day + 2}/03/2024"))
    assert got["waits"] == {"A>B": 86400, "B>C": 86400} and "swapped" not in said


def test_a_swap_that_is_in_doubt_needs_the_flag():
    data = steps(datetime(2024, 5, 1), "13/03/2024")
    assert pmviz("discover", stdin=data, expect=1).stderr.endswith(b"--date-order dmy\n")
    assert found(data, "--date-order", "dmy")[0]["waits"] == {"A>B": 68 * 86400}


def test_a_whole_year_of_swapped_dates():
    rows = [
        row
        for month in range(1, 13)
        for day in (2, 3)
        for row in (
            [f"{month}-{day}", "A", datetime(2024, day, month)],
            [f"{month}-{day}", "B", f"{day + 20}/{month}/2024"],
        )
    ]
    assert found(workbook([HEADER, *rows]))[0]["waits"] == {"A>B": 20 * 86400}


@pytest.mark.parametrize("engine", ["python", "duckdb"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1712137299", "1.71222E+09"),
        ("1712131200000", "1,71222E+12"),
        ("1.71213E+12", "1.7122E+12"),
        ("20240403080000", "2.02404E+13"),
    ],
)
def test_a_rounded_time_is_refused(first, second, engine):
    data = f"case;activity;time\n1;A;{first}\n1;B;{second}\n".encode()
    assert b"E+" in pmviz("discover", "--engine", engine, stdin=data, expect=1).stderr


def test_an_exact_time_with_an_exponent_is_read():
    assert found(b"case,activity,time\n1,A,1.7121312E12\n1,B,1.712131260e+12\n")[0]["waits"] == {"A>B": 60}


def test_rounded_ids_are_refused_and_other_rounded_numbers_are_not(tmp_path):
    def parquet(columns):
        with duckdb.connect() as connection:
            rows = f"SELECT {columns}, 'A' AS activity, DATE '2024-01-31' AS time FROM range(2) AS t(i)"
            connection.execute(f"COPY ({rows}) TO '{tmp_path}/log.parquet'")
        return (tmp_path / "log.parquet").read_bytes()

    for data in (
        b"Case ID,Activity,Timestamp\n1.23457E+17,A,2024-01-31\n",
        workbook([HEADER, [1.2345678901234e17, "A", "2024-01-31"]]),
        parquet("1e17 + i AS case_id"),
        parquet("(20000000 + i)::FLOAT AS case_id"),
    ):
        assert b"lost their last digits" in pmviz("discover", stdin=data, expect=1).stderr
    assert found(parquet(f"{10**17} + i AS case_id, 1e17 AS amount"))[0]["variants"] == {"A": 2}
