"""From a document to a picture, a file for another program, or figures."""

from typing import Any, Unpack

from pmviz.api.documents import Input, loaded, origin_of, read
from pmviz.api.keywords import with_keywords
from pmviz.document.model import Document
from pmviz.export.export import ExportFormat
from pmviz.export.export import export as export_document
from pmviz.fitting.options import FittedRenderOptions
from pmviz.fitting.pictures import picture_maker
from pmviz.metrics.inspection import inspect as inspect_document
from pmviz.metrics.measure import measure
from pmviz.query.options import ReadingOptions


@with_keywords
def render(document: Input, **options: Unpack[FittedRenderOptions]) -> bytes:
    """The picture, which is laid out first if it has to be.

    `scale` is a PNG's pixels for each pixel of the drawing: by default 2, or less if the drawing is huge.
    `rows` orders the timeline, and `max_rows=None` shows all of it.
    `colors` maps object types to CSS colour names or to `#rrggbb`, and `status` maps ids to statuses.
    `font` is the installed family that a PNG or PDF uses for every label whose characters it has.
    `theme` is `light`, `dark`, `print`, or the path of a theme file.
    `debug` runs no layout stage, and draws the last one that the document has been through.
    `fit` names a page, and runs `pmviz.fit` for it first.
    """
    make_picture = picture_maker(options)  # first, since reading a log may take long
    return make_picture(loaded(document))


def export(document: Input, *, format: ExportFormat) -> bytes:
    """The graph that is in view, as a file of another program. It is UTF-8, unless it was a BPMN file that was not."""
    return export_document(read(document), format=format)


@with_keywords
def inspect(document: Input, **options: Unpack[ReadingOptions]) -> dict[str, Any]:
    """Checks the document and describes it. No layout stage is run, and what none has settled yet is None.

    Of a log, which the options say how to read, it also lists the `attributes`.
    """
    from pmviz.cases.inspecting import inspect_input
    from pmviz.discovery.discover import discover

    if isinstance(document, Document):
        return inspect_document(discover(read(document), **options))
    return inspect_input(origin_of(document), **options)


def metrics(source: Input) -> Document:
    """The document with its figures in `fields["metrics"]`."""
    return measure(read(source))
