"""Any input as a document."""

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.document.model import Document
from pmviz.formats.source import Source


def load(source: Source) -> Document:
    """A document as it is, a model imported, a log discovered with the defaults."""
    return checked(parse_json(source.stream.read()))
