"""Any input as a document: a document as it is, a model imported, and a log discovered with the defaults."""

from typing import TYPE_CHECKING, NamedTuple

from pmviz.document.model import Document
from pmviz.formats.explaining import explaining
from pmviz.formats.read import ReadRequest, read
from pmviz.formats.source import Origin, Source, opened
from pmviz.messages import timed

if TYPE_CHECKING:
    from pmviz.formats.logs.log import LogStream
    from pmviz.formats.models.options import GraphOptions
    from pmviz.log.chunks import Cases


class Loaded(NamedTuple):
    document: Document
    cases: "Cases | None" = None
    """The cases that the document was discovered from, if the input was a log of cases."""

    def __repr__(self) -> str:
        return repr(self.document)  # `--verbose` reports this.


def load(source: Origin | Source, options: "GraphOptions | None" = None) -> Document:
    """`options` say how a model is read."""
    return load_with_cases(source, options).document


@timed("read")
def load_with_cases(source: Origin | Source, options: "GraphOptions | None" = None) -> Loaded:
    request = ReadRequest(graph=options)
    with opened(source) as content, explaining([content], request):
        found = read(content, request=request)
        if not isinstance(found, Document):
            return _discovered(found)
        kind = options.get("kind") if options else None
        if kind and kind != found.kind:
            from pmviz.formats.models.plain_graph import as_kind

            return Loaded(as_kind(found, kind))
        return Loaded(found)


def _discovered(stream: "LogStream") -> Loaded:
    # These modules load numpy, which a command that reads a document must not wait for.
    from pmviz.discovery.discover import document_of
    from pmviz.discovery.options import DiscoverOptions
    from pmviz.options import with_defaults
    from pmviz.query.open_log import OpenLog
    from pmviz.query.opening import opened_log
    from pmviz.query.request import log_request

    options = with_defaults(DiscoverOptions, {})
    log = opened_log(stream, log_request(options))
    return Loaded(document_of(log, options), log.cases if isinstance(log, OpenLog) else None)
