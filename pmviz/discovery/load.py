"""Any input as a document. Each reader is imported only when its format turns up, so that stages start fast."""

from typing import TYPE_CHECKING, Any

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.detect import json_format_of, syntax_of
from pmviz.formats.encoding import as_utf8
from pmviz.formats.source import Origin, Source, opened

if TYPE_CHECKING:
    from pmviz.formats.log import CaseLog, LogOptions, ObjectLog


def load(source: Origin | Source) -> Document:
    """A document as it is, a model imported, a log discovered with the defaults."""
    with opened(source) as content:
        found = read(content)
        if isinstance(found, Document):
            return found
        from pmviz.discovery.discover import discover_log

        return discover_log(found)


def import_model(source: Origin | Source) -> Document:
    """The document of a Petri net. A log is discovered with the defaults, and a document stays as it is."""
    return load(source)


def read(source: Source, options: "LogOptions | None" = None) -> "Document | CaseLog | ObjectLog":
    """What the input holds. A log may be a stream, so it must be used while the source is open."""
    syntax = syntax_of(source.head)
    if syntax == "json":
        return _read_json(source)
    if syntax == "pnml":
        from pmviz.formats.pnml import read_pnml

        return read_pnml(source)
    from pmviz.formats.log import LogOptions

    if syntax == "xes":
        from pmviz.formats.xes import read_xes

        return read_xes(source, options or LogOptions())
    from pmviz.formats.event_table import read_csv

    return read_csv(source, options or LogOptions())


def _read_json(source: Source) -> "Document | ObjectLog":
    value = _json_value(as_utf8(source.stream.read()))
    match json_format_of(value):
        case "ocel":
            from pmviz.formats.ocel_json import read_ocel_json

            return read_ocel_json(value)
        case "ocpn":
            from pmviz.formats.ocpn_json import read_ocpn_json

            return read_ocpn_json(value)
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
        if json_format_of(value) != "ocel":
            raise
        # Through the strict parser after all, which refuses text that cannot be written again.
        return parse_json(json.dumps(value).encode())
