"""Any input as a document. Each reader is imported only when its format turns up, so that stages start fast."""

from typing import TYPE_CHECKING, Any

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.detect import json_format_of, records_in, syntax_of
from pmviz.formats.encoding import as_utf8, decoded
from pmviz.formats.source import Origin, Source, opened
from pmviz.messages import timed

if TYPE_CHECKING:
    from pmviz.formats.log import CaseLog, LogOptions, ObjectLog
    from pmviz.formats.plain_graph import GraphOptions


def load(source: Origin | Source) -> Document:
    """A document as it is, a model imported, a log discovered with the defaults."""
    return import_model(source, None)


@timed("read")
def import_model(source: Origin | Source, options: "GraphOptions | None" = None) -> Document:
    """The document of a model. A log is discovered with the defaults, and a document stays as it is."""
    with opened(source) as content:
        found = read(content, graph=options)
        if not isinstance(found, Document):
            from pmviz.discovery.discover import discover_log

            return discover_log(found)
        if options and options.kind and options.kind != found.kind:
            from pmviz.formats.plain_graph import as_kind

            return as_kind(found, options.kind)
        return found


def read(
    source: Source, log: "LogOptions | None" = None, graph: "GraphOptions | None" = None
) -> "Document | CaseLog | ObjectLog":
    """What the input holds. A log may be a stream, so it must be used while the source is open."""
    kind = graph.kind if graph else None
    match syntax_of(source.head):
        case "json":
            return _read_json(source, graph)
        case "ocel-xml":
            from pmviz.formats.ocel_xml import read_ocel_xml

            return read_ocel_xml(source)
        case "sqlite":
            from pmviz.formats.ocel_sqlite import read_ocel_sqlite

            return read_ocel_sqlite(source)
        case "pnml":
            from pmviz.formats.pnml import read_pnml

            return read_pnml(source)
        case "graphml":
            from pmviz.formats.graphml import read_graphml

            return read_graphml(source, kind or "graph")
        case "dot":
            from pmviz.formats.dot import read_dot

            return read_dot(decoded(source.stream.read()), kind)
        case "xes":
            from pmviz.formats.log import LogOptions
            from pmviz.formats.xes import read_xes

            return read_xes(source, log or LogOptions())
        case "csv" | "xlsx" | "parquet" as syntax:
            from pmviz.formats.log import LogOptions
            from pmviz.formats.plain_graph import GraphOptions
            from pmviz.formats.table import read_csv, read_parquet, read_xlsx

            reader = {"csv": read_csv, "xlsx": read_xlsx, "parquet": read_parquet}[syntax]
            return reader(source, log or LogOptions(), graph or GraphOptions())


def _read_json(source: Source, graph: "GraphOptions | None") -> "Document | ObjectLog":
    value = _json_value(as_utf8(source.stream.read()))
    match json_format_of(value):
        case "ocel":
            from pmviz.formats.ocel_json import read_ocel_json

            return read_ocel_json(value)
        case "ocpn":
            from pmviz.formats.ocpn_json import read_ocpn_json

            return read_ocpn_json(value)
        case "wfcommons":
            from pmviz.formats.wfcommons import read_wfcommons

            return read_wfcommons(value, (graph and graph.kind) or "workflow")
        case "table":
            from pmviz.formats.graph_table import json_rows, read_graph_table
            from pmviz.formats.plain_graph import GraphOptions

            header, rows = json_rows(records_in(value))
            return read_graph_table(header, rows, graph or GraphOptions())
        case "document":
            return checked(value)


def _json_value(data: bytes) -> Any:
    """Logs saved from pandas have NaN for a missing attribute. A document may not."""
    try:
        return parse_json(data)
    except PmvizError as error:
        import json

        try:
            value = (
                json.loads(data, parse_constant=lambda name: None) if b"NaN" in data or b"Infinity" in data else None
            )
        except (ValueError, RecursionError):
            raise error from None
        if json_format_of(value) not in ("ocel", "table"):
            raise
        # Through the strict parser after all, which refuses text that cannot be written again.
        return parse_json(json.dumps(value).encode())
