"""What any input holds. Each reader is imported only when its format turns up, so that stages start fast."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.document.model import Document
from pmviz.errors import PmvizError, listed
from pmviz.formats.detect import json_format_of, records_in, syntax_of
from pmviz.formats.limits import DOT_GROWTH, STREAMS_HINT, check_whole
from pmviz.formats.source import Source, errors_in_file
from pmviz.formats.syntax.encoding import as_utf8, checked_encoding, decoded
from pmviz.messages import warn

if TYPE_CHECKING:
    from pmviz.formats.logs.log import AttributeNames, LogStream
    from pmviz.formats.logs.options import LogOptions
    from pmviz.formats.models.options import GraphOptions
    from pmviz.formats.ocel.object_log import ObjectRecords
    from pmviz.formats.rows.table import Table

Content: TypeAlias = "Document | LogStream | ObjectRecords | Table"
"""What one file holds. Several of these may still have to be joined."""


class ReadRequest(NamedTuple):
    """How to read an input. `discover` gives `log`, `import` gives `graph`, and other commands give neither."""

    log: "LogOptions | None" = None
    graph: "GraphOptions | None" = None
    attributes: "AttributeNames | None" = None
    expects_log: bool = True
    """If this is false, a table of operations is read as a workflow even if it has cases and times."""

    def log_options(self) -> "LogOptions":
        from pmviz.formats.logs.options import LOG_DEFAULTS

        return self.log or LOG_DEFAULTS

    def attribute_names(self) -> "AttributeNames":
        from pmviz.formats.logs.log import AttributeNames

        return AttributeNames() if self.attributes is None else self.attributes


def read(*sources: Source, request: ReadRequest | None = None) -> "Document | LogStream":
    """What the inputs hold together. A log may be a stream, so it must be used while they are open."""
    request = request or ReadRequest()
    parts = parts_of(sources, request)
    if len(parts) == 1 and isinstance(parts[0], Document):
        return parts[0]
    from pmviz.formats.joining import joined

    return joined(parts, request.log, request.graph, request.attribute_names(), expects_log=request.expects_log)


def parts_of(
    sources: Sequence[Source], request: ReadRequest, *, in_archive: bool = False, has_others: bool = False
) -> list[Content]:
    """What each input holds. Tables are only opened, since several of them are read by one plan."""
    encoding = request.log["encoding"] if request.log else None
    parts: list[Content] = []
    for source in sources:
        source.encoding = checked_encoding(encoding) if encoding else None
        with errors_in_file(source.name):
            try:
                parts += _parts(source, request, in_archive, has_others or len(sources) > 1)
            except MemoryError:
                raise PmvizError("there is not enough memory to hold it", hint=STREAMS_HINT) from None
    return parts


def _parts(source: Source, request: ReadRequest, in_archive: bool, has_others: bool) -> Sequence[Content]:
    kind = (request.graph or {}).get("kind")
    syntax = syntax_of(source.head, source.encoding)
    if syntax not in ("sqlite", "duckdb", "zip") and not has_others:
        _refuse_table(request)
    match syntax:
        case "json":
            return [_read_json(source, request)]
        case "ocel-xml":
            from pmviz.formats.ocel.xml_log import read_ocel_xml

            return [read_ocel_xml(source, request.log_options(), request.attribute_names())]
        case "sqlite":
            return [_read_sqlite(source, request)]
        case "duckdb":
            from pmviz.formats.rows.duckdb_file import duckdb_file
            from pmviz.formats.table import open_database_table

            with duckdb_file(source, scratch := source.scratch_folder()) as file:
                return [open_database_table(file, source.name, scratch, request.log_options(), request.graph or {})]
        case "pnml":
            from pmviz.formats.models.pnml import read_pnml

            return [read_pnml(source)]
        case "bpmn":
            from pmviz.formats.models.bpmn.read import read_bpmn

            return [read_bpmn(source)]
        case "ptml":
            from pmviz.formats.models.ptml import read_ptml

            return [read_ptml(source)]
        case "graphml":
            from pmviz.formats.models.graphml import read_graphml

            return [read_graphml(source, kind or "graph")]
        case "dot":
            from pmviz.formats.models.dot import read_dot

            return [read_dot(decoded(source.whole(DOT_GROWTH), source.encoding), kind)]
        case "xes":
            from pmviz.formats.logs.xes import read_xes

            transition_of: Callable[[str], str] = str.lower
            if (options := request.log_options())["transition"]:
                from pmviz.formats.tables.lifecycle_column import standard_transition

                transition_of = standard_transition
            # Among several inputs, the ids show whether a case goes on in another.
            options = options | {"case_ids": True} if has_others else options
            return [read_xes(source, options, request.attribute_names(), transition_of)]
        case "zip":
            return _read_zip(source, request, in_archive, has_others)
        case "csv" | "json-lines" | "parquet":
            from pmviz.formats.table import open_table

            return [open_table(source, syntax, request.log_options(), request.graph or {})]


def _refuse_table(request: ReadRequest) -> None:
    if request.log and request.log["table"] is not None:
        raise PmvizError("--table is for an SQLite or DuckDB file, and this is none")


def _read_sqlite(source: Source, request: ReadRequest) -> Content:
    from pmviz.formats.ocel.sqlite_log import is_ocel, read_ocel_sqlite
    from pmviz.formats.rows.sqlite_file import sqlite_file
    from pmviz.formats.table import open_database_table

    log = request.log_options()
    with sqlite_file(source) as file:
        if log["table"] is None and is_ocel(file):
            check_whole(file.size)
            return read_ocel_sqlite(file, log, request.attribute_names())
        return open_database_table(file, source.name, source.scratch_folder(), log, request.graph or {})


def _read_zip(source: Source, request: ReadRequest, in_archive: bool, has_others: bool) -> Sequence[Content]:
    from pmviz.formats.archive import Archive
    from pmviz.formats.ocel.bundle import BUNDLE_INDEX, read_ocel_bundle
    from pmviz.formats.table import open_sheets, open_table

    archive, log = Archive(source), request.log_options()
    if archive.is_workbook():
        if not has_others:
            _refuse_table(request)
        return open_sheets(archive.workbook(), source.name, log, request.graph or {})
    if in_archive:
        raise PmvizError("this archive lies within another", hint="Unzip the outer one.")
    if folder := archive.folder_of(BUNDLE_INDEX):

        def table(name: str) -> "Table":
            member = archive.member(folder[0] + name)
            with errors_in_file(member.name):
                return open_table(member, "parquet" if name.endswith(".parquet") else "csv", log, {})

        index = parse_json(as_utf8(archive.member(folder[0] + BUNDLE_INDEX).whole()))
        return [read_ocel_bundle(index, table, log, request.attribute_names())]
    return parts_of(archive.data_files(), request, in_archive=True, has_others=has_others)


def _read_json(source: Source, request: ReadRequest) -> Content:
    value, kind = _json_value(as_utf8(source.whole(), source.encoding)), (request.graph or {}).get("kind")
    match json_format_of(value):
        case "ocel":
            from pmviz.formats.ocel.json_log import read_ocel_json

            return read_ocel_json(value, request.log_options(), request.attribute_names())
        case "ocpn":
            from pmviz.formats.models.ocpn_json import read_ocpn_json

            return read_ocpn_json(value)
        case "wfcommons":
            from pmviz.formats.models.wfcommons import read_wfcommons

            return read_wfcommons(value, kind or "workflow")
        case "dbt":
            from pmviz.formats.models.dbt import read_dbt

            return read_dbt(value, kind or "workflow")
        case "table":
            from pmviz.formats.rows.json_table import JsonTable

            records = records_in(value)
            parts = value.items() if isinstance(value, dict) else ()
            if others := [name for name, part in parts if isinstance(part, list) and part and part is not records]:
                warn(f"read one list of the JSON as a table, and left out {listed(others)}")
            return JsonTable(records, source.name)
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
