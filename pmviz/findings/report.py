"""`pmviz report`: reads a log once, looks for each kind of finding, and writes the pages."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated, Literal, TypedDict, Unpack

from pmviz.discovery.summary import report_oddities, tally
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.findings import of_differences, of_objects, of_the_flow
from pmviz.findings.exhibits import Exhibits
from pmviz.findings.finding import Finding, ImageFormat, NotFound, Report
from pmviz.findings.studied_log import StudiedLog
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.source import Origin, Source
from pmviz.log.event_log import ObjectLog
from pmviz.messages import Listener, listening, progress, timed, warn
from pmviz.options import Option, only, with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request
from pmviz.render.picture import settled_options

ReportFormat = Literal["html", "pdf", "pptx", "json"]
_FINDERS = (
    of_the_flow.overview,
    of_the_flow.paths,
    of_the_flow.bottleneck,
    of_the_flow.rework,
    of_differences.driver,
    of_differences.change,
    of_the_flow.deviation,
)
# The format of the pictures that each takes. The module `as_FORMAT` writes it.
_IMAGES: dict[ReportFormat, ImageFormat] = {"html": "svg", "pdf": "pdf", "pptx": "png"}


class _PageOptions(TypedDict, total=False):
    format: Annotated[
        ReportFormat,
        Option("html", "The format of the report. Without this flag, the ending of the file after -o decides."),
    ]
    title: Annotated[str | None, Option(None, "The title of the report, in place of the log's name.", "TEXT")]


class ReportOptions(_PageOptions, ReadingOptions):
    """How the report is written, and of which cases."""


@timed("report")
def report(sources: Sequence[Origin | Source], **given: Unpack[ReportOptions]) -> bytes:
    options = with_defaults(ReportOptions, given)
    reading, format = only(ReadingOptions, options), options["format"]
    if format in _IMAGES:
        settled_options({"format": _IMAGES[format]})  # This finds a missing library before the log is read.
    with opened_input(sources, log_request(reading, AttributeNames(keeps_all=True))) as log:
        if isinstance(log, Document):
            raise PmvizError("a report needs the cases of a log, and this is a finished graph", hint="Give the log.")
        held = log.in_memory().where(log.conditions) if isinstance(log, OpenLog) else log
    if isinstance(held, OpenLog):
        report_oddities(held, tally(held.cases, "none"))
    return written(findings_of(held, sources, reading, options["title"]), format)


def findings_of(
    log: OpenLog | ObjectLog, sources: Sequence[object], options: ReadingOptions, title: str | None = None
) -> Report:
    """The log is in memory, with its conditions. The commands name the files and the options that it was read with."""
    exhibits = Exhibits(log, sources, with_defaults(ReadingOptions, options))
    results: list[Finding | NotFound] = []
    with progress("Looking for findings") as advance, _without_notes():
        if isinstance(log, ObjectLog):
            results += of_objects.findings(log, exhibits)
        else:
            study = StudiedLog(log, exhibits)
            for done, find in enumerate(_FINDERS, 1):
                results += find(study)
                advance(done / len(_FINDERS))
    files = [os.path.basename(each) for each in sources if isinstance(each, str | os.PathLike) and each != "-"]
    return Report(
        title or f"Findings in {', '.join(files) or 'the log'}",
        [each for each in results if isinstance(each, Finding)],
        [each for each in results if isinstance(each, NotFound)],
    )


def written(found: Report, format: ReportFormat) -> bytes:
    if format == "json":
        return _as_json(found)
    pictures: list[bytes] = []
    with progress("Drawing the pages") as advance, _without_notes():
        for finding in found.findings:
            pictures.append(finding.exhibit.draw(_IMAGES[format]))
            advance(len(pictures) / len(found.findings))
    pages: bytes = import_module(f"pmviz.findings.as_{format}").write(found, pictures)
    return pages


@contextmanager
def _without_notes() -> Iterator[None]:
    """The steps of a report would each say what its page says anyway. Their warnings are passed on, each once."""
    warnings: dict[str, None] = {}

    class Collector(Listener):
        def warn(self, text: str) -> None:
            warnings[text] = None

    with listening(Collector()):
        yield
    for text in warnings:
        warn(text)


def _as_json(found: Report) -> bytes:
    findings = [
        {"kind": each.kind, "title": each.title, "command": each.exhibit.command, "cases": each.cases}
        | {"notes": each.notes, **each.figures}
        for each in found.findings
    ]
    whole = {"title": found.title, "findings": findings, "not_found": [each._asdict() for each in found.not_found]}
    return (json.dumps(whole, ensure_ascii=False, indent=1) + "\n").encode(errors="replace")
