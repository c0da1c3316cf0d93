"""Tells the format of an input from its content."""

import re
from typing import Any, Literal

from pmviz.errors import PmvizError, quoted
from pmviz.formats.source import HEAD_SIZE
from pmviz.formats.syntax.dot_start import dot_start
from pmviz.formats.syntax.encoding import preview

Syntax = Literal[
    "json", "xes", "ocel-xml", "sqlite", "duckdb", "pnml", "graphml", "bpmn", "ptml", "dot", "csv", "json-lines",
    "parquet", "zip",
]  # fmt: skip
JsonFormat = Literal["document", "ocel", "ocpn", "wfcommons", "dbt", "table"]

_READABLE = (
    "pmviz reads XES, CSV, Parquet, xlsx, JSON rows, SQLite, DuckDB, OCEL, PNML, BPMN, PTML, DOT, GraphML, "
    "WfCommons, dbt and its own documents."
)
_BINARY: dict[bytes, Syntax] = {b"SQLite format 3\0": "sqlite", b"PAR1": "parquet", b"PK\3\4": "zip"}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an Office file from before 2007",
    b"%PDF": "a PDF",
    b"\x89PNG": "a PNG picture",
}
_BY_ROOT: dict[str, Syntax] = {
    "log": "xes",
    "pnml": "pnml",
    "graphml": "graphml",
    "definitions": "bpmn",
    "ptml": "ptml",
}
_OCEL_KEYS = {"objects", "objectTypes", "eventTypes"}
_XML_ROOT = r"(?s)(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)"
_XML_ASIDES = r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?\?>"
_OCEL_XML = r"<(?:[\w.-]+:)?(?:object-types|event-types|events|objects)[\s/>]|<global\s+scope=.(?:log|object)\b"


def syntax_of(head: bytes, encoding: str | None = None) -> Syntax:
    for magic, syntax in _BINARY.items():
        if head.startswith(magic):
            return syntax
    # DuckDB's mark follows a checksum, and comes before a version number of eight bytes.
    if head[8:12] == b"DUCK" and head[16:20] == bytes(4):
        return "duckdb"
    for magic, what in _UNREADABLE.items():
        if head.startswith(magic):
            raise _unreadable(what)
    text = preview(head, encoding)
    if not text:
        raise PmvizError(
            "the input is empty" if len(head) < HEAD_SIZE else "the input begins with pages of white space"
        )
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise PmvizError("there is a NUL byte, so this is not a text file", place=f"line {line}", hint=_READABLE)
    if dot_start(text) is not None:
        return "dot"
    if re.match(r"\{.*\}[ \t]*[\r\n]\s*\{", text.partition('"nodes"')[0]):
        return "json-lines"
    # JSON after a comment or a Markdown fence still counts as JSON, so that the parser's error names the fault.
    if re.match(r'(?:(?://|/\*|#|```).*\n\s*)*+(?:\{|\[\s*(?:[\[\]{"\d]|$))', text):
        return "json"
    if re.match(r"```\w*\s*<", text):
        raise PmvizError("the XML stands in a Markdown fence", place="line 1", hint="Take out the lines with ```.")
    return _xml_syntax(text) if text.startswith("<") else "csv"


def _xml_syntax(text: str) -> Syntax:
    found = re.match(_XML_ROOT, text)
    root = found[1].lower() if found else ""
    if root == "html" or text[:14].lower() == "<!doctype html":
        raise PmvizError("this is a web page, not a log or a model", hint="Download the raw file.")
    if root == "log" and re.search(_OCEL_XML, re.sub(_XML_ASIDES, "", text)):
        return "ocel-xml"
    if root in _BY_ROOT:
        return _BY_ROOT[root]
    raise _unreadable(f"XML with the root element {quoted(root)}" if root else "XML without a root element")


def json_format_of(value: Any) -> JsonFormat:
    """JSON of no other format counts as a pmviz document, whose checks then say what it lacks."""
    if isinstance(value, list) and value:
        return "table"
    if isinstance(value, dict) and isinstance(value.get("nodes"), dict) and value.keys() & {"parent_map", "metadata"}:
        return "dbt"
    if not isinstance(value, dict) or "nodes" in value:
        return "document"
    if "ocel:events" in value or ("events" in value and (value.keys() & _OCEL_KEYS or not records_in(value))):
        return "ocel"
    if isinstance(value.get("workflow"), dict):
        return "wfcommons"
    if value.keys() & {"places", "transitions"}:
        return "ocpn"
    return "table" if records_in(value) else "document"


def records_in(value: Any) -> list[Any]:
    """Finds the rows of a table in JSON: the value itself, a list with a usual name, or its only list of objects."""
    if isinstance(value, list):
        return value
    named = [name for name in ("operations", "tasks", "steps", "edges", "events") if isinstance(value.get(name), list)]
    lists = [part for part in value.values() if isinstance(part, list) and part and isinstance(part[0], dict)]
    return value[named[0]] if named else lists[0] if len(lists) == 1 else []


def _unreadable(what: str) -> PmvizError:
    return PmvizError(f"this is {what}, which pmviz does not read", hint=_READABLE)
