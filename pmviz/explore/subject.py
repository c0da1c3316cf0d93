"""What is explored: a finished graph, a log of cases or an object-centric log, and the graphs made of it."""

from typing import Any, cast

from pmviz.comparison.sources import joined_halves
from pmviz.discovery.conditions import Condition
from pmviz.discovery.discover import DiscoverOptions, document_of
from pmviz.discovery.object_maps import flattened, with_types
from pmviz.discovery.options import ReadingOptions
from pmviz.discovery.reading import Question, chosen_from
from pmviz.document.model import Document, View
from pmviz.errors import PmvizError, quoted
from pmviz.explore.log.choosing import meeting, meeting_all, parsed
from pmviz.explore.log.columns import HeldLog, Mask
from pmviz.explore.log.holding import held
from pmviz.explore.log.in_view import Examples, fill_in_times
from pmviz.explore.log.maps import VariantTimes, map_of_cases
from pmviz.explore.memo import Memo, key_of
from pmviz.explore.request import Choice, choice_of
from pmviz.formats.logs.log import ObjectLog
from pmviz.options import only, with_defaults
from pmviz.views.apply import apply_view, request_of
from pmviz.views.other_paths import with_every_path, with_paths

_KEPT_LOGS, _KEPT_GRAPHS, _KEPT_VIEWS = 4, 12, 32


class Subject:
    def __init__(
        self,
        found: Document | HeldLog | ObjectLog,
        reading: ReadingOptions | None = None,
        question: Question | None = None,
    ) -> None:
        """`reading` has the options that were given. An object-centric log needs the `question` that read it."""
        self._found, self._question = found, question
        self._logs, self._graphs, self._views = Memo(_KEPT_LOGS), Memo(_KEPT_GRAPHS), Memo(_KEPT_VIEWS)
        self.has_log = not isinstance(found, Document)
        self.objects = found if isinstance(found, ObjectLog) else None
        self.own_view: View = request_of(found) if isinstance(found, Document) else {}
        self._reading: dict[str, Any] = dict(reading or {})
        # The command line's conditions are the first ones of the page, which can take them away.
        names = ("where", "follows") if self.has_log else ()
        self.first_choice = choice_of(cast(Choice, {name: list(self._reading.pop(name, None) or ()) for name in names}))

    def log(self, choice: Choice) -> HeldLog | None:
        """The cases that there are to choose from. An object-centric log has some once a type is chosen."""
        if isinstance(self._found, HeldLog):
            return self._found
        types = choice.get("object_types")
        return self._logs.get(key_of(types), lambda: self._flattened(*types)) if self.objects and types else None

    def cases(self, choice: Choice) -> tuple[HeldLog, Mask]:
        """The log, and which of its cases meet the conditions."""
        log = self.log(choice)
        if log is None:
            raise PmvizError(f"this needs cases, and {'objects are' if self.objects else 'a finished graph has'} none")
        conditions = conditions_of(log, choice)
        key = key_of("chosen", [choice.get(name) for name in ("object_types", "where", "follows")])
        return log, self._views.get(key, lambda: meeting_all(log, conditions))

    def document(self, choice: Choice) -> Document:
        """Before any view. Only a comparison has every case's times, since its tests need them."""
        return self._graphs.get(key_of(choice), lambda: self._graph(choice))

    def viewed(self, choice: Choice, shape: View) -> Document:
        return self._views.get(key_of(choice, shape), lambda: self._view(choice, shape))

    def options_for(self, choice: Choice, shape: View) -> dict[str, Any]:
        """With which `discover` or `compare` makes the graph."""
        log = self.log(choice)
        keeps_times = log is not None and bool(log.is_timed.any()) and bool(shape or "split" in choice)
        return self._reading | dict(choice) | {"case_times": keeps_times}

    def with_all_times(self, viewed: Document, choice: Choice, shape: View) -> Document:
        """With the variants' times as the pipeline has them. The page does without, since they slow every view."""
        if "split" in choice or not self.log(choice):
            return viewed
        whole = self._graph(choice, "cases" if self.options_for(choice, shape)["case_times"] else "sums")
        return Document(viewed.fields | {"variants": whole.fields["variants"]})

    def _flattened(self, object_type: str) -> HeldLog:
        assert self.objects and self._question
        cases = flattened(with_types(self.objects, [object_type]), keep_ids=True, keep_attributes=True)[object_type]
        with chosen_from(cases, self._question) as found:
            return held(found)

    def _graph(self, choice: Choice, times: VariantTimes | None = None) -> Document:
        if isinstance(self._found, Document) and not choice:
            return self._found
        options = with_defaults(DiscoverOptions, only(DiscoverOptions, self._reading | dict(choice)))
        if self.objects and choice.keys() <= {"model"}:
            return document_of(self.objects, options)
        log, chosen = self.cases(choice)
        if choice.get("model") == "ocpn":
            raise PmvizError("the cases of one type are drawn as a map")
        if not chosen.any():
            raise PmvizError("no case would be left, so the conditions stay as they were")

        def map_of(cases: Mask, conditions: list[Condition], times: VariantTimes) -> Document:
            by, ids = options["map_by"], options["case_ids"]
            return map_of_cases(log, cases, conditions, by=by, variant_times=times, case_ids=ids)

        common = conditions_of(log, choice)
        if "split" not in choice:
            return map_of(chosen, common, times or ("durations" if log.is_timed[chosen].all() else "sums"))
        [split] = parsed(log, [choice["split"]])
        first = meeting(log, split)
        if not (chosen & first).any() or not (chosen & ~first).any():
            which = "all" if (chosen & first).any() else "none"
            raise PmvizError(f"{which} of these cases meet {quoted(split.text)}, so there are no two sides to compare")
        halves = [
            map_of(chosen & first, [*common, split], "cases"),
            map_of(chosen & ~first, [*common, split.opposite()], "cases"),
        ]
        return joined_halves(halves, choice["split"], choice.get("names", ()), options)

    def _view(self, choice: Choice, shape: View) -> Document:
        is_map_of_log = "split" not in choice and self.log(choice)
        if is_map_of_log and (every_path := with_every_path(shape)):
            return with_paths(self.viewed(choice, every_path), shape["filter"]["paths"])
        viewed = apply_view(self.document(choice), shape)
        if shape and is_map_of_log:
            fill_in_times(self._views.get(key_of("examples", choice), lambda: self._examples(choice)), viewed)
        return viewed

    def _examples(self, choice: Choice) -> Examples:
        log, chosen = self.cases(choice)
        return Examples(log, log.labelling(choice.get("map_by")), chosen)


def conditions_of(log: HeldLog, choice: Choice) -> list[Condition]:
    return parsed(log, choice.get("where", ()), choice.get("follows", ()))
