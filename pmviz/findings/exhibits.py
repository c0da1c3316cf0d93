"""Draws each exhibit with the functions of the commands that would draw it, and spells those commands."""

import os
import shlex
from collections.abc import Sequence
from functools import cache
from typing import Any, cast

from pmviz.comparison.sources import joined_halves
from pmviz.conformance.check import checked_model
from pmviz.discovery.discover import document_of, summarised_document, summary_of
from pmviz.discovery.load import Loaded
from pmviz.discovery.options import DiscoverOptions
from pmviz.discovery.summary import VariantDetail
from pmviz.document.model import Document
from pmviz.document.stages import is_placed_by_author
from pmviz.findings.finding import Exhibit, ExhibitView, ImageFormat
from pmviz.fitting.fit import fit_to_page
from pmviz.fitting.options import FittedRenderOptions
from pmviz.fitting.pictures import picture_maker
from pmviz.layout.pipeline import layout
from pmviz.log.event_log import ObjectLog
from pmviz.messages import Silence, listening
from pmviz.options import declared, flag_words, is_default, with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import with_types
from pmviz.query.options import ReadingOptions
from pmviz.views.filtering import FilterOptions
from pmviz.views.requests import filter_document

PAGE = "1500x660"
"""The room in pixels that a slide of 1600 by 900 has left between a title and the notes."""
_STAND_INS = {"against": "MODEL", "holidays": "HOLIDAYS"}  # for what Python has given as an object, and not as a file


class Exhibits:
    def __init__(self, log: OpenLog | ObjectLog, sources: Sequence[object], options: ReadingOptions) -> None:
        paths = [os.fspath(each) if isinstance(each, str | os.PathLike) and each != "-" else "LOG" for each in sources]
        self._files = [f"./{path}" if path.startswith("-") else path for path in paths]
        self._log, self._options = log, options
        self._documents = cache(self._made)

    def document(self, view: ExhibitView) -> Document:
        """Views that differ only in their measure share one document."""
        return self._documents(view._replace(measure=""))

    def picture(self, view: ExhibitView, file: str) -> Exhibit:
        options = cast(FittedRenderOptions, {"fit": PAGE, **({"measure": [view.measure]} if view.measure else {})})
        fresh = _laid_out_to_be_read(self.document(view)) if view.is_checked else None

        def draw(format: ImageFormat) -> bytes:
            return picture_maker(options | {"format": format})(Loaded(fresh or self.document(view)))

        flags = [("--where", each) for each in view.where] + [("--split", view.split), ("--model", view.model)]
        flags += [("--name", each) for each in view.names]
        first = "check" if view.is_checked else "compare" if view.split else "discover"
        words = [word for flag in flags if flag[1] for word in flag] + ["--case-times"] * view.has_case_times
        commands = [self._reading(first, words, view.object_types)]
        if view.is_simplified or view.kept_edge:
            commands.append(shlex.join(["pmviz", "filter", *flag_words(FilterOptions, _filter_of(view))]))
        if fresh:
            commands.append("pmviz layout --fresh")
        commands.append(shlex.join(["pmviz", "render", *flag_words(FittedRenderOptions, options), "-o", f"{file}.svg"]))
        return Exhibit(" | ".join(commands), draw, view)

    def histogram(self, value: str) -> Exhibit:
        def draw(format: ImageFormat) -> bytes:
            from pmviz.cases.plots.histogram import histogram

            assert isinstance(self._log, OpenLog)
            return histogram(self._log, value, format)

        column = [] if value == "@duration" else ["--column", value]
        return Exhibit(self._reading("cases", [*column, "-o", "overview.svg"]), draw, ExhibitView())

    def _made(self, view: ExhibitView) -> Document:
        if view.is_simplified or view.kept_edge:
            return filter_document(self.document(view._replace(is_simplified=False, kept_edge=())), **_filter_of(view))
        log, more = self._log, {"where": [*self._options["where"], *view.where], "model": view.model or None}
        options = with_defaults(DiscoverOptions, {**self._options, **more})
        if isinstance(log, ObjectLog):
            return document_of(with_types(log, view.object_types) if view.object_types else log, options)
        if view.is_checked:
            return checked_model(log)
        if not view.split:
            return summarised_document(log, summary_of(log, options, "sums"), options)
        *shared, last = [*log.conditions, *log.conditions_for([*view.where, view.split])]
        sides = [log.where([*shared, each]) for each in (last, last.opposite())]
        detail: VariantDetail = "cases" if view.has_case_times else "sums"
        maps = [summarised_document(side, summary_of(side, options, detail), options) for side in sides]
        return joined_halves(maps, view.split, view.names, options)

    def _reading(self, command: str, more: list[str], types: Sequence[str] = ()) -> str:
        options: dict[str, Any] = {**self._options, "object_types": list(types) or self._options["object_types"]}
        given = {n: options[n] for n, each in declared(ReadingOptions).items() if not is_default(each, options[n])}
        if command != "check" and not options["where"]:
            given.pop("against", None)
        for name in given.keys() & _STAND_INS.keys():
            given[name] = given[name] if isinstance(given[name], str | os.PathLike) else _STAND_INS[name]
        return shlex.join(["pmviz", command, *self._files, *flag_words(ReadingOptions, given), *more])


def _laid_out_to_be_read(model: Document) -> Document | None:
    """Readers know the author's diagram, so a new layout replaces it only if the new one alone is legible on a page."""
    with listening(Silence()):
        if not is_placed_by_author(model) or not fit_to_page(model, PAGE).faults:
            return None
        fresh = layout(model, fresh=True)
        return None if fit_to_page(fresh, PAGE).faults else fresh


def _filter_of(view: ExhibitView) -> FilterOptions:
    return {
        "simplify": view.is_simplified,
        "keep_edges": [(view.kept_edge[0], view.kept_edge[1])] if view.kept_edge else [],
    }
