"""Fitting a drawing to a page."""

from typing import Unpack

from pmviz.api.documents import Input, loaded
from pmviz.api.keywords import with_keywords
from pmviz.document.model import Document
from pmviz.fitting import fit as fitting
from pmviz.fitting.options import FitOptions
from pmviz.fitting.pages import check_page


@with_keywords
def fit(source: Input, **options: Unpack[FitOptions]) -> Document:
    """The clearest drawing for a page, or with `min_text` the most complete one. It warns if it cannot be read.

    `page` is `slide`, `a4`, `a4-landscape`, `letter`, or a size as `"85x120mm"`, `"7x5in"` or `(1920, 1080)`.
    `min_text` is a number of pixels, or a text such as `"9pt"`.
    A filter or a layout option that the document has already stays. `fields["fit"]` tells which ones were chosen.
    """
    check_page(options.get("page") or "slide", options.get("min_text"))  # first, since reading a log may take long
    return fitting.fit(*loaded(source), **options)
