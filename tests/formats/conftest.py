from functools import partial

import pytest

from pmviz.formats.rows import csv_table, table
from tests.formats.messy_tables import messy_table


@pytest.fixture
def short_table(monkeypatch):
    """Makes the sample so small that a short table is still twice as long."""
    for module in (table, csv_table):
        for name, rows in {"FIRST_ROWS": 256, "ROWS_IN_A_RUN": 16, "SAMPLE_ROWS": 512}.items():
            monkeypatch.setattr(module, name, rows)
    monkeypatch.setattr(csv_table, "_ROWS_KEPT", 514)
    return partial(messy_table, count=1000)
