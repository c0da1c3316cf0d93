"""Tells a table of events from one of operations or edges, by its header."""

from itertools import chain

from pmviz.document.model import Document
from pmviz.formats.columns import known_roles, names_cases
from pmviz.formats.csv_rows import csv_rows
from pmviz.formats.encoding import decoded
from pmviz.formats.event_table import read_table
from pmviz.formats.graph_table import graph_roles, read_graph_table
from pmviz.formats.log import CaseLog, LogOptions, ObjectLog
from pmviz.formats.ocel_table import names_object_types, read_ocel_table
from pmviz.formats.plain_graph import GraphOptions
from pmviz.formats.source import Source


def read_csv(source: Source, log: LogOptions, graph: GraphOptions) -> CaseLog | ObjectLog | Document:
    rows = csv_rows(
        decoded(source.stream.read()), lambda cells: max(known_roles(cells, log), graph_roles(cells, graph))
    )
    line, header = next(rows, (1, []))
    asked = any(graph)
    if names_object_types(header) and log.case is None and not asked and not names_cases(header):
        return read_ocel_table(header, rows, log)
    if asked or (graph_roles(header, graph) and log == LogOptions() and not names_cases(header)):
        return read_graph_table(header, ((f"line {line}", cells) for line, cells in rows), graph)
    return read_table(chain([(line, header)], rows), log)
