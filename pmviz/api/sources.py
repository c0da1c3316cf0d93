"""The functions that read a log or a model by options of their own."""

from collections.abc import Sequence
from typing import Any, Unpack, get_args

from pmviz.api.documents import Data, Input, origin_of, origin_or_document, read
from pmviz.api.keywords import with_keywords
from pmviz.cases.cases import CasesOptions, answer_about_cases
from pmviz.cases.plots.options import ChartFormat
from pmviz.comparison import sources
from pmviz.comparison.options import CompareOptions
from pmviz.conformance import check as conformance
from pmviz.discovery import discover as discovery
from pmviz.discovery.load import load
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.model import Document
from pmviz.errors import OptionError, PmvizError
from pmviz.findings import report as reporting
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.source import Origin, Source
from pmviz.options import checked_options
from pmviz.query.options import ReadingOptions


@with_keywords
def discover(source: Input | Sequence[Data], **options: Unpack[DiscoverOptions]) -> Document:
    """The process map or the net of an event log.

    A model or a document comes back as it is, unless it has variants and another `model` is asked for.
    `object_types` keeps those types of an object-centric log. With one, each of its objects is a case.
    A list of paths or data frames is read as one log.
    """
    if isinstance(source, Document):
        return discovery.discover(read(source), **options)
    return discovery.discover(*_logs_in(source), **options)


def _logs_in(source: object) -> list[Origin | Source]:
    """The logs that were given: one, or a list of them."""
    logs: list[Any] = list(source) if isinstance(source, Sequence) and not isinstance(source, str | bytes) else [source]
    if not logs or any(isinstance(each, Document) for each in logs):
        raise PmvizError("a log must be a path, bytes or a data frame, or a list of at least one of them")
    return list(map(origin_of, logs))


@with_keywords
def import_model(source: Data, **options: Unpack[GraphOptions]) -> Document:
    """`pmviz import`. All but `kind` name the columns of a table."""
    return load(origin_of(source), checked_options(GraphOptions, options))


@with_keywords
def cases(source: Data | Sequence[Data], *, format: ChartFormat | None = None, **options: Unpack[CasesOptions]) -> Any:
    """A dictionary for each case, with its duration in seconds. `pandas.DataFrame` takes the list as it is.

    With `by` there is one for each value or period, with `figure` alone a single one, and with `events` one for each
    event. With the `format` svg, png or pdf, the result is the bytes of that table's chart.
    """
    if format not in (None, *get_args(ChartFormat)):
        raise OptionError(f"format is {format!r}, and must be one of {', '.join(get_args(ChartFormat))}")
    result = answer_about_cases(_logs_in(source), options, format).result
    return result if isinstance(result, bytes) else result.records()


@with_keywords
def compare(first: Input, second: Input | None = None, **options: Unpack[CompareOptions]) -> Document:
    """One process map with the figures of both sides, and of each in `sides`.

    The sides are two logs or maps, or the cases of one log that meet the condition `split`, and the rest.
    `names` says what to call the two. The other options say how a log is read, as they do for `discover`.
    """
    given = [first] if second is None else [first, second]
    return sources.compare(list(map(origin_or_document, given)), **options)


@with_keywords
def check(source: Input | Sequence[Data], **options: Unpack[ReadingOptions]) -> Document:
    """The model `against`, with the log's counts, times and deviations. `fields["conformance"]` sums them up.

    The source is a log, or a document that has variants. The model is a path, bytes or a document.
    """
    return conformance.check([read(source)] if isinstance(source, Document) else _logs_in(source), **options)


@with_keywords
def report(source: Data | Sequence[Data], **options: Unpack[reporting.ReportOptions]) -> bytes:
    """The findings of a log, as the bytes of an HTML, PDF, PowerPoint or JSON file."""
    return reporting.report(_logs_in(source), **options)
