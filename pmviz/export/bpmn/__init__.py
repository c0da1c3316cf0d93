"""BPMN 2.0 files. In a file that was read, only the diagrams change. Any other model is written whole."""

from pmviz.document.model import Document
from pmviz.errors import PmvizError, quoted
from pmviz.export.bpmn.diagrams import redrawn
from pmviz.export.bpmn.edits import sheets_for
from pmviz.export.bpmn.new_model import new_model
from pmviz.formats.syntax.encoding import checked_encoding


def write(document: Document) -> bytes:
    file = document.fields.get("bpmn", {})
    if "xml" not in file:
        return redrawn(*new_model(document), document).encode()
    encoding = file.get("encoding", "utf-8")
    try:
        checked_encoding(encoding)
    except PmvizError:
        raise PmvizError(f"there is no encoding {quoted(encoding)}", place="bpmn.encoding") from None
    return redrawn(*sheets_for(document, file["xml"]), document).encode(encoding, "xmlcharrefreplace")
