"""What is explored: a finished graph, a log of cases or an object-centric log, and the graphs made of it."""

from dataclasses import replace
from typing import Any, cast

from pmviz.cases.case_list import CaseList
from pmviz.comparison.sources import joined_halves
from pmviz.conformance.check import checked_model
from pmviz.discovery.discover import document_of, summarised_document, summary_of
from pmviz.discovery.options import DiscoverOptions
from pmviz.discovery.summary import VariantDetail, report_oddities, tally
from pmviz.discovery.variants import counted
from pmviz.document.model import Document, View
from pmviz.errors import PmvizError, quoted
from pmviz.explore.memo import Memo, key_of
from pmviz.explore.request import Choice, choice_of
from pmviz.log.columns import Mask
from pmviz.log.event_log import EventLog, ObjectLog
from pmviz.options import only, with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import Opened, flattened, with_types
from pmviz.query.options import ReadingOptions
from pmviz.query.request import LogRequest
from pmviz.views.apply import apply_view, request_of
from pmviz.views.exact_times import fill_in_times
from pmviz.views.other_paths import with_every_path, with_paths

# How many results are cached. The first covers four object types, each with its log and its list of cases.
_KEPT_LOGS, _KEPT_GRAPHS, _KEPT_VIEWS = 8, 12, 32


class Subject:
    def __init__(self, found: Opened, reading: ReadingOptions | None = None, request: LogRequest | None = None) -> None:
        """`reading` has the options that were given. An object-centric log needs the `request` that read it."""
        self._found, self._request = _held(found) if isinstance(found, OpenLog) else found, request
        self._logs, self._graphs, self._views = Memo(_KEPT_LOGS), Memo(_KEPT_GRAPHS), Memo(_KEPT_VIEWS)
        self.has_log = not isinstance(found, Document)
        self.objects = found if isinstance(found, ObjectLog) else None
        self.has_model = isinstance(found, OpenLog) and found.replayer is not None
        self.has_several_graphs = self.has_model or self.objects is not None
        self.own_view: View = request_of(found) if isinstance(found, Document) else {}
        self._reading: dict[str, Any] = dict(reading or {})
        # The command line's conditions are the first ones of the page, which can take them away.
        names = ("where", "follows") if self.has_log else ()
        self.first_choice = choice_of(cast(Choice, {name: list(self._reading.pop(name, None) or ()) for name in names}))
        if self.has_model:
            self.first_choice["model"] = "checked"

    def log(self, choice: Choice) -> OpenLog | None:
        """The cases that there are to choose from. An object-centric log has some once a type is chosen."""
        if isinstance(self._found, OpenLog):
            return self._found
        types = choice.get("object_types")
        if self.objects is None or not types or choice.get("model") == "types":
            return None
        return self._logs.get(key_of(types), lambda: self._flattened(*types))

    def chosen(self, choice: Choice) -> OpenLog:
        """The log with the conditions of this choice."""
        log = self.log(choice)
        if log is None:
            raise PmvizError(f"this needs cases, and {'objects are' if self.has_log else 'a finished graph has'} none")
        where, follows = choice.get("where", ()), choice.get("follows", ())
        key = key_of("chosen", choice.get("object_types"), where, follows)
        return self._views.get(key, lambda: log.where(log.conditions_for(where, follows)))

    def cases(self, choice: Choice) -> tuple[EventLog, Mask]:
        """The log, and which of its cases meet the conditions."""
        log = self.chosen(choice)
        return log.held, log.cases.choose(log.held)

    def mapped(self, choice: Choice) -> OpenLog | None:
        """The chosen cases, if the graph is their process map and no comparison."""
        is_map = self.log(choice) and "split" not in choice and choice.get("model") != "checked"
        return self.chosen(choice) if is_map else None

    def case_list(self, choice: Choice) -> CaseList:
        return self._logs.get(key_of("list", choice.get("object_types")), lambda: CaseList(self.chosen(choice)))

    def document(self, choice: Choice) -> Document:
        """The graph before any view. Only a comparison has every case's times, since its tests need them."""
        return self._graphs.get(key_of(choice), lambda: self._graph(choice))

    def viewed(self, choice: Choice, shape: View) -> Document:
        return self._views.get(key_of(choice, shape), lambda: self._view(choice, shape))

    def options_for(self, choice: Choice, shape: View) -> dict[str, Any]:
        """The options with which `discover`, `compare` or `check` makes the graph."""
        log = self.log(choice)
        keeps_times = log is not None and bool(log.held.is_timed.any()) and bool(shape or "split" in choice)
        return self._reading | dict(choice) | {"case_times": keeps_times}

    def reported(self, choice: Choice) -> tuple[OpenLog | ObjectLog, ReadingOptions]:
        """What a report on these cases is made of, and the options with which `report` would read that."""
        log = self.objects if self.objects is not None and not self.log(choice) else self._some_cases(choice)
        return log, only(ReadingOptions, self._reading | dict(choice))

    def as_piped(self, choice: Choice, shape: View) -> Document:
        """The view with the variants' times that the pipeline has. The page does without, since they slow it down."""
        if not self.mapped(choice):
            return self.viewed(choice, shape)
        return apply_view(
            self._graph(choice, "cases" if self.options_for(choice, shape)["case_times"] else "sums"), shape
        )

    def _flattened(self, object_type: str) -> OpenLog:
        assert self.objects is not None and self._request
        return _held(flattened(self.objects, object_type, self._request))

    def _graph(self, choice: Choice, detail: VariantDetail = "duration") -> Document:
        if isinstance(self._found, Document) and not choice:
            return self._found
        if choice.get("model") == "checked":
            return self._checked(choice)
        options = with_defaults(DiscoverOptions, only(DiscoverOptions, self._reading | dict(choice)))
        if self.objects is not None and choice.keys() <= {"model", "object_types"} and not self.log(choice):
            types = choice.get("object_types")
            return document_of(with_types(self.objects, types) if types else self.objects, options)
        log = self._some_cases(choice)
        if choice.get("model") == "ocpn":
            raise PmvizError("the cases of one type are drawn as a map")

        def map_of(cases: OpenLog, detail: VariantDetail) -> Document:
            document = summarised_document(cases, summary_of(cases, options, detail), options)
            document.fields["variants"] = counted(document.fields["variants"])  # Many views will be made of it.
            return document

        if "split" not in choice:
            return map_of(log, detail)
        [split] = log.conditions_for([choice["split"]])
        first, rest = (log.where([*log.conditions, last]) for last in (split, split.opposite()))
        if not first.count() or not rest.count():
            which = "all" if first.count() else "none"
            raise PmvizError(f"{which} of these cases meet {quoted(split.text)}, so there are no two sides to compare")
        halves = [map_of(first, "cases"), map_of(rest, "cases")]
        return joined_halves(halves, choice["split"], choice.get("names", ()), options)

    def _checked(self, choice: Choice) -> Document:
        if "split" in choice or "map_by" in choice:
            raise PmvizError("a model shows one group of cases, by their activities")
        log = self._some_cases(choice)
        # The log was read with its ids for the page's lists, and the document has them only if they were asked for.
        options = log.request.options | {"case_ids": bool(self._reading.get("case_ids"))}
        return checked_model(replace(log, request=log.request._replace(options=options)))

    def _some_cases(self, choice: Choice) -> OpenLog:
        if not (log := self.chosen(choice)).count():
            raise PmvizError("no case would be left, so the conditions stay as they were")
        return log

    def _view(self, choice: Choice, shape: View) -> Document:
        log = self.mapped(choice)
        if log and (every_path := with_every_path(shape)):
            return with_paths(self.viewed(choice, every_path), shape["filter"]["paths"])
        viewed = apply_view(self.document(choice), shape)
        if log:
            fill_in_times(viewed, log.cases, choice.get("map_by"))
        return viewed


def _held(log: OpenLog) -> OpenLog:
    """The whole log in memory. What is odd about it is said now, and not again for each choice of cases."""
    log = log.in_memory()
    report_oddities(log, tally(log.cases, "none"))
    return log
