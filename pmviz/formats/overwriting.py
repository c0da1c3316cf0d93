"""Keeps an output from destroying an input. Only a document or a model may be replaced, and only in its own format."""

from pmviz.document.json_text import parse_json
from pmviz.errors import OptionError, PmvizError
from pmviz.formats.detect import json_format_of, syntax_of
from pmviz.formats.files import FileName, descriptor_named, recorded_name, write_whole
from pmviz.formats.source import Origin, opened
from pmviz.formats.syntax.encoding import as_utf8


def write_sparing_inputs(path: FileName, data: bytes) -> None:
    """The inputs are those that have been opened within `recording_inputs`."""
    check_not_input(path, data)
    write_whole(path, data)


def check_not_input(target: FileName | int, data: bytes | None = None) -> None:
    """Raises if `data` would destroy an input. Without `data`, it raises if any output would."""
    name = recorded_name(target)
    if name is None:
        return
    # What is written to an open file does not replace its content, but is mixed with it.
    if not isinstance(target, int) and descriptor_named(target) is None:
        format = _rewritable_format(target)
        if format and (data is None or _rewritable_format(data) == format):
            return
    raise OptionError("the output would be written over this input", file=name, hint="Write to another file.")


def _rewritable_format(origin: Origin) -> str | None:
    """The format of a document, or of a model that pmviz can export. Logs, tables and all other files have none."""
    try:
        with opened(origin) as source:
            syntax = syntax_of(source.head)
            if syntax != "json":
                return syntax if syntax in ("bpmn", "pnml", "graphml", "dot") else None
            value = parse_json(as_utf8(source.whole()))
    except PmvizError:
        return None
    if json_format_of(value) == "ocpn":
        return "ocpn"
    return "document" if isinstance(value, dict) and isinstance(value.get("nodes"), list) else None
