"""The functions that change what is in view."""

from typing import Literal, Unpack

from pmviz.api.documents import Input, read, viewed
from pmviz.api.keywords import with_keywords
from pmviz.document.model import Document
from pmviz.views import requests
from pmviz.views.filtering import FilterOptions
from pmviz.views.requests import ExtractOptions, SelectOptions, TraceOptions


@with_keywords
def filter(source: Input, **options: Unpack[FilterOptions]) -> Document:
    """Shows a part of the graph. With no option, it shows all of it again."""
    return viewed(source, lambda document: requests.filter_document(document, **options))


@with_keywords
def extract_node(source: Input, *names: str, **options: Unpack[ExtractOptions]) -> Document:
    """Takes activities out of the traces. `restore` puts some back."""
    return viewed(source, lambda document: requests.extract_node(document, names, **options))


@with_keywords
def trace(
    source: Input, name: str | None, *, direction: Literal["back", "forward"] = "back", **options: Unpack[TraceOptions]
) -> Document:
    """Shows what leads to an activity, or follows it. None for the name undoes that."""
    return viewed(source, lambda document: requests.trace(document, name, direction=direction, **options))


@with_keywords
def select(source: Input, **options: Unpack[SelectOptions]) -> Document:
    """Marks edges with their variants, or variants by rank. With neither, it clears the selection."""
    return requests.select(read(source), **options)
