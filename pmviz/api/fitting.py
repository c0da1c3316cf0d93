"""Fitting a drawing to a page."""

from typing import Unpack

from pmviz.api.documents import Input, loaded
from pmviz.api.keywords import with_keywords
from pmviz.document.model import Document
from pmviz.fitting import fit as fitting
from pmviz.fitting.options import FitOptions, page_size


@with_keywords
def fit(source: Input, **options: Unpack[FitOptions]) -> Document:
    """The most complete drawing that can be read on a page. It warns if even the best one cannot.

    `page` is `slide`, `a4`, `a4-landscape`, `letter`, or a size in pixels as `"1920x1080"` or `(1920, 1080)`.
    A filter or a layout option that the document has already stays. `fields["fit"]` tells which ones were chosen.
    """
    if options.get("page") is not None:
        options["page"] = page_size(options["page"])  # first, since reading a log may take long
    return fitting.fit(*loaded(source), **options)
