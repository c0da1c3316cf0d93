"""Damaged Parquet and xlsx files, from a seed, give a result or an error of our own."""

import io
import random
import zipfile
from contextlib import suppress

import openpyxl
import pytest

from pmviz.discovery.discover import discover
from pmviz.errors import PmvizError
from tests.formats.test_engines import HEADER, events, write_parquet
from tests.formats.test_mutations import with_tokens_changed

pytestmark = [pytest.mark.filterwarnings("ignore::UserWarning"), pytest.mark.usefixtures("one_duckdb")]
ROUNDS = 60


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [HEADER, *events(12)]:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def with_a_byte_changed(data, chance):
    at = chance.randrange(len(data))
    return data[:at] + chance.randbytes(1) + data[at + 1 :]


def with_the_sheet_changed(data, chance):
    """Still a sound archive, so the damage gets past its checksums."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, with_tokens_changed(part.decode(), chance) if "worksheets/" in name else part)
    return file.getvalue()


def count_read(data, mutated):
    chance, read = random.Random(0), 0
    for _ in range(ROUNDS):
        with suppress(PmvizError):
            read += bool(discover(mutated(data, chance)).edges)
    return read


@pytest.mark.parametrize("mutated", [with_a_byte_changed, with_the_sheet_changed])
def test_a_damaged_workbook_is_read_or_refused(mutated):
    assert 0 < count_read(workbook(), mutated) < ROUNDS


def test_damaged_parquet_is_read_or_refused(tmp_path):
    write_parquet(events(12), tmp_path / "log.parquet")
    assert 0 < count_read((tmp_path / "log.parquet").read_bytes(), with_a_byte_changed) < ROUNDS
