"""From a log or a model to a document."""

from collections.abc import Sequence
from typing import Any, Unpack

from pmviz.api.documents import Data, Input, origin_of, read
from pmviz.api.keywords import with_keywords
from pmviz.discovery import discover as discovery
from pmviz.discovery.load import load
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.source import Origin, Source
from pmviz.options import checked_options


@with_keywords
def discover(source: Input | Sequence[Data], **options: Unpack[DiscoverOptions]) -> Document:
    """The process map or the net of an event log.

    A model or a document comes back as it is, unless it has variants and another `model` is asked for.
    `object_types` keeps those types of an object-centric log. With one, each of its objects is a case.
    A list of paths or data frames is read as one log.
    """
    if isinstance(source, Document):
        return discovery.discover(read(source), **options)
    return discovery.discover(*logs_in(source), **options)


def logs_in(source: object) -> list[Origin | Source]:
    """The logs that were given: one, or a list of them."""
    logs: list[Any] = list(source) if isinstance(source, Sequence) and not isinstance(source, str | bytes) else [source]
    if not logs or any(isinstance(each, Document) for each in logs):
        raise PmvizError("a log must be a path, bytes or a data frame, or a list of at least one of them")
    return list(map(origin_of, logs))


@with_keywords
def import_model(source: Data, **options: Unpack[GraphOptions]) -> Document:
    """`pmviz import`. All but `kind` name the columns of a table."""
    return load(origin_of(source), checked_options(GraphOptions, options))
