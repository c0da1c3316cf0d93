"""`--decimal` is about text. A number that a file stores as a number has only one meaning."""

import json
import sqlite3
from contextlib import closing

import duckdb
import openpyxl
import pytest

import pmviz
from tests import support


def stored(kind, folder):
    """A log of two cases whose amounts the file stores as the numbers 1.234 and 950."""
    header, rows = (
        ["case", "activity", "time", "amount"],
        [["1", "a", "2024-01-01", 1.234], ["2", "a", "2024-01-02", 950]],
    )
    path = folder / f"log.{kind}"
    if kind == "jsonl":
        path.write_text("".join(json.dumps(dict(zip(header, row, strict=True))) + "\n" for row in rows))
    elif kind == "xlsx":
        book = openpyxl.Workbook()
        for row in [header, *rows]:
            book.active.append(row)
        book.save(path)
    elif kind == "xes":
        event = '<trace><event><string key="concept:name" value="a"/><float key="amount" value="{}"/></event></trace>'
        path.write_text(f"<log>{''.join(event.format(row[3]) for row in rows)}</log>")
    else:
        with closing((sqlite3 if kind == "sqlite" else duckdb).connect(str(folder / "shop.db"))) as database:
            database.execute('CREATE TABLE log ("case" TEXT, activity TEXT, time TEXT, amount DECIMAL(9, 3))')
            database.executemany("INSERT INTO log VALUES (?, ?, ?, ?)", rows)
            database.commit()
            if kind == "parquet":
                database.execute(f"COPY (SELECT * REPLACE (amount::DOUBLE AS amount) FROM log) TO '{path}'")
    return path if path.exists() else folder / "shop.db"


@pytest.mark.parametrize("kind", ["parquet", "duckdb", "sqlite", "xlsx", "jsonl", "xes"])
def test_the_flag_never_rereads_a_stored_number(kind, tmp_path):
    path = stored(kind, tmp_path)
    [row] = pmviz.cases(path, decimal=",", figure=["s=sum(amount)", "n=count(amount>1000)"])
    assert (row["s"], row["n"]) == (951.234, 0)
    described = json.loads(support.pmviz("inspect", path, "--decimal", ",", "--format", "json").stdout)
    assert list(map(float, described["attributes"][0]["range"])) == [1.234, 950]


def test_text_among_stored_numbers_follows_the_flag():
    rows = [{"case": i, "activity": "a", "time": "2024-01-01", "amount": x} for i, x in enumerate([1.234, "2,500"])]
    with pytest.warns(UserWarning, match="taken for a stored number"):
        assert pmviz.cases(json.dumps(rows).encode(), decimal=",", figure="s=sum(amount)")[0]["s"] == 3.734
