"""Reads a table of each node's id and status, from CSV or JSON."""

from pmviz.document.json_text import parse_json
from pmviz.errors import PmvizError
from pmviz.formats.detect import syntax_of
from pmviz.formats.models.graph_table import columns_of, read_status_table
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.source import Origin, opened
from pmviz.formats.syntax.csv_rows import csv_rows
from pmviz.formats.syntax.encoding import as_utf8, decoded
from pmviz.formats.syntax.json_rows import json_rows


def read_statuses(origin: Origin) -> dict[str, str]:
    """JSON is a list of rows, an object with such a list, or an object from id to status."""
    with opened(origin) as source:
        is_json = syntax_of(source.head) == "json"
        data = source.whole()
        if not is_json:
            rows = csv_rows(decoded(data), lambda cells: len(columns_of(cells, GraphOptions())))
            return read_status_table(next(rows, (1, []))[1], ((f"line {line}", cells) for line, cells in rows))
        value = parse_json(as_utf8(data))
        if isinstance(value, dict):
            lists = (part for part in value.values() if isinstance(part, list))
            value = next(lists, [{"id": id, "status": status} for id, status in value.items()])
        if not isinstance(value, list):
            raise PmvizError("this is not a table of id and status")
        return read_status_table(*json_rows(value)) if value else {}
