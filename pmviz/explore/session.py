"""Draws and saves what the page asks for, with the functions that the commands call."""

import hashlib
from functools import cached_property
from itertools import pairwise
from pathlib import PurePath
from typing import Literal, NamedTuple

from msgspec.structs import replace

from pmviz.cases.value_lists import describe_attributes
from pmviz.discovery.process_map import terminal_ids
from pmviz.document.json_text import to_json
from pmviz.document.model import Document, SelectRequest, SetAside, timeline_rows
from pmviz.document.stages import STAGES, is_done
from pmviz.document.status import with_statuses
from pmviz.errors import PmvizError
from pmviz.explore.conditions import described_conditions
from pmviz.explore.fitted import fitted_request
from pmviz.explore.memo import Memo, key_of
from pmviz.explore.notices import Messages
from pmviz.explore.objects import ObjectCounts
from pmviz.explore.opening import describe_input, describe_settings, settings_of
from pmviz.explore.pipeline import pipeline, stem_of
from pmviz.explore.plan import LayoutPlan, has_layers, order_settings, plan_for, spelled_out
from pmviz.explore.request import Choice, Picture, Request, shape_of
from pmviz.explore.status_file import StatusFile
from pmviz.explore.subject import Subject
from pmviz.export.export import export
from pmviz.findings.finding import Report
from pmviz.findings.report import findings_of
from pmviz.geometry.shapes import XY
from pmviz.layout.pipeline import layout, run_stage
from pmviz.log.durations import figures_of
from pmviz.messages import listening, note
from pmviz.metrics.measure import measure
from pmviz.options import only, with_defaults
from pmviz.render.graph.extracted import extracted_nodes
from pmviz.render.options import PictureFormat, PictureOptions, RenderOptions
from pmviz.render.output.headline import key_figures
from pmviz.render.output.scene import Json, has_timeline, map_part, timeline_part
from pmviz.render.picture import render
from pmviz.views.apply import apply_view
from pmviz.views.other_paths import with_every_path

SaveFormat = PictureFormat | Literal["json", "bpmn", "input"]

_KEPT_RESULTS = 96


class Piped(NamedTuple):
    """Input that has no file. The pipeline reads it under this name, and the page saves it so."""

    name: str
    content: bytes


class Session:
    """One input, and the caches of what has been drawn of it. Only one thread may use it at a time."""

    def __init__(
        self,
        subject: Subject,
        file: str | Piped,
        messages: Messages | None = None,
        status: StatusFile | None = None,
        *,
        has_columns: bool = False,
    ) -> None:
        """`file` is how a shell names the input. `messages` are the notes and warnings from reading it."""
        self.subject, self._status = subject, status
        self._piped = file if isinstance(file, Piped) else None
        self._file = file.name if isinstance(file, Piped) else file
        self._memo = Memo(_KEPT_RESULTS)
        if status:
            status.refresh()
        cases, view = subject.first_choice, subject.own_view
        source = subject.document(cases)
        self.title = source.name or _title_of(self._file)
        self.first_request = Request(view, shape_of(view), settings_of(source), {}, cases, cases)
        with listening(messages := messages or Messages()):
            if self._piped:
                note(f"the pipeline calls the piped input {self._file}; Save writes that file")
        self.opening: Json = {
            "input": describe_input(source) | {"piped": self._piped and self._file, "live": status is not None},
            "title": self.title,
            "figures": self._object_counts.figures if self._object_counts else key_figures(source),
            "has_log": subject.has_log,
            "has_model": subject.has_model,
            "has_columns": has_columns,
            "object_types": sorted(self._object_counts.of_types) if self._object_counts else [],
            "is_drawn": is_done(source, "position"),
            "fit": source.fields.get("fit", {}),
            "settings": describe_settings(),
            "request": self.first_request,
            "conditions": described_conditions(cases),
            "messages": messages.said,
        }

    def fit(self, request: Request, room: XY, min_text: float | None = None) -> Request:
        """Adds to a request the filter and the layout that `fit` chooses for the `room`. What it sets itself stays."""
        plan = plan_for(self.subject, replace(request, anchor=request.view, anchor_cases=request.cases))
        document = self._with_status(self.subject.viewed(plan.cases, plan.shape))
        options = self._picture_options(plan, request.picture) | {"view": "graph"}
        log = None if "map_by" in plan.cases else self.subject.mapped(plan.cases)
        return self._memo.get(
            key_of("fit", request, room, min_text),
            lambda: fitted_request(request, document, room, min_text, options, log.cases if log else None),
        )

    def draw(self, request: Request, have: str | None = None, *, measures: bool = True) -> Json:
        """The pipeline and the scene's key, and the scene too unless that is the key that the page has.

        The quality metrics take a quarter of the time, so the page asks for them only while they are in sight.
        """
        plan = plan_for(self.subject, request)
        options, select = self._picture_options(plan, request.picture), self._selection(plan, request)
        status, version = (self._status.path, self._status.version) if self._status else (None, None)
        answer: Json = {
            "key": hashlib.sha256(key_of(plan, request.picture, version)).hexdigest(),
            "status": version,
            "pipeline": pipeline(self._file, self.subject, plan, select, options, status),
            "selected_edges": select.get("edges", []),
        }
        if measures:
            answer["metrics"] = self._memo.get(key_of("metrics", plan), lambda: self._metrics(plan))
        if answer["key"] == have:
            return answer
        drawn, log = self._drawn(plan), self.subject.log(plan.cases)
        orders = [options["rows"]] if options["view"] == "both" else []
        scene = map_part(
            self._with_status(drawn), options, [request.picture.get("theme", "light")], has_chips=bool(log)
        )
        scene |= self._memo.get(
            key_of("rows", plan.cases, with_every_path(plan.shape) or plan.shape, orders),
            lambda: timeline_part(drawn, orders),
        )
        return answer | {
            "scene": self._with_log(scene, plan.cases) | {"name": self.title},
            "input": self._input(plan.cases),
            "log": log
            and self._memo.get(key_of("log", plan.cases.get("object_types")), lambda: describe_attributes(log)),
            "conditions": described_conditions(plan.cases),
            "set_aside": _set_aside(drawn),
        }

    def save(self, request: Request, format: SaveFormat) -> tuple[str, bytes]:
        """A file's name and content."""
        if format == "input":
            if not self._piped:
                raise PmvizError("the input has a file already")
            return self._piped
        plan = plan_for(self.subject, request)
        select = self._selection(plan, request)
        drawn = (
            self._lay_out(plan, self.subject.as_piped(plan.cases, plan.shape))
            if format == "json"
            else self._drawn(plan)
        )
        document = apply_view(self._with_status(drawn), plan.shape | {"select": select})
        if format == "bpmn":
            return self.file_name(format), export(document, format="bpmn")
        if format == "json":
            return self.file_name("view.json"), to_json(document)
        picture = only(RenderOptions, self._picture_options(plan, request.picture))
        return self.file_name(format), render(document, **picture | {"format": format})

    def findings(self, cases: Choice) -> Report:
        log, options = self.subject.reported(cases)
        return self._memo.get(key_of("findings", cases), lambda: findings_of(log, [self._file], options))

    def file_name(self, ending: str) -> str:
        return f"{stem_of(self._file)}.{ending}"

    def viewed(self, request: Request) -> Document:
        plan = plan_for(self.subject, request)
        return self.subject.viewed(plan.cases, plan.shape)

    def poll_status(self) -> Json:
        if self._status is None:
            raise PmvizError("explore was started without --status")
        self._status.refresh()
        return {"version": self._status.version, "stale": self._status.stale}

    @cached_property
    def _object_counts(self) -> ObjectCounts | None:
        return ObjectCounts(self.subject.objects) if self.subject.objects is not None else None

    def _metrics(self, plan: LayoutPlan) -> Json:
        return measure(self._drawn(plan)).fields["metrics"]

    def _input(self, cases: Choice) -> Json:
        return self._memo.get(key_of("input", cases), lambda: describe_input(self.subject.document(cases)))

    def _with_log(self, scene: Json, cases: Choice) -> Json:
        """Adds the figures that the log has and the document lacks."""
        if self._object_counts and not self.subject.log(cases):
            for node in scene["nodes"]:
                node["facts"] += self._object_counts.facts(node["name"], node.get("object_type"))
            return scene | {"figures": self._object_counts.figures}
        if "split" in cases:
            log, chosen = self.subject.cases(cases)
            if len(durations := log.durations[chosen & log.is_timed]):
                fields = self.subject.document(cases).fields
                summary = fields["summary"] | {"duration": figures_of(durations)}
                return scene | {"figures": key_figures(Document(fields | {"summary": summary}))}
        return scene

    def _selection(self, plan: LayoutPlan, request: Request) -> SelectRequest:
        """The request's selection, without the edges that are neither in the map nor in any row of the timeline."""
        select, viewed = request.view.get("select", {}), self.subject.viewed(plan.cases, plan.shape)
        present = {(edge["source"], edge["target"]) for edge in viewed.edges}
        if all(tuple(edge) in present for edge in select.get("edges", ())):
            return select
        start, end = ("", "") if "trace" in plan.shape else terminal_ids(viewed.fields.get("variants", []))
        present.update(*(pairwise([start, *row["activities"], end]) for row in timeline_rows(viewed)))
        return select | {"edges": [edge for edge in select["edges"] if tuple(edge) in present]}

    def _with_status(self, document: Document) -> Document:
        return with_statuses(document, self._status.statuses) if self._status else document

    def _picture_options(self, plan: LayoutPlan, picture: Picture) -> PictureOptions:
        viewed = self.subject.viewed(plan.cases, plan.shape)
        types = {node.get("object_type") for node in viewed.nodes}
        # The page has the timeline unless it says otherwise, and sets the style as an option of the layout.
        options = with_defaults(PictureOptions, {"view": "both", **picture, "style": None})
        options["colors"] = {name: color for name, color in (options["colors"] or {}).items() if name in types}
        if options["measure"] not in self._input(plan.cases)["measures"]:
            del options["measure"]
        if options["view"] != "both" or not has_timeline(viewed):
            options["view"] = "graph"
            del options["rows"]
        return with_defaults(PictureOptions, options)

    def _drawn(self, plan: LayoutPlan) -> Document:
        return self._memo.get(key_of("layout", plan), lambda: self._lay_out_in_stages(plan))

    def _lay_out(self, plan: LayoutPlan, document: Document) -> Document:
        return layout(document, like=self._drawn(plan.like) if plan.like else None, **plan.settings)

    def _lay_out_in_stages(self, plan: LayoutPlan) -> Document:
        document = self.subject.viewed(plan.cases, plan.shape)
        if not has_layers(plan.settings) or "layout" in document.fields or any(is_done(document, s) for s in STAGES):
            return self._lay_out(plan, document)
        like = self._drawn(plan.like) if plan.like else None
        # Stage by stage gives the same bytes as `layout`, and the order, which takes longest, can be kept.
        settings = spelled_out(plan.settings)
        early = order_settings(settings)
        key = key_of("order", plan.cases, plan.shape, early, plan.like)
        ordered = self._memo.get(key, lambda: run_stage(document, "order", like=like, **early))
        return run_stage(ordered, "route", like=like, **settings)


def _set_aside(document: Document) -> Json:
    """What `filter --simplify` has taken out of the flow: activities, resources, and types that have lost links."""
    of_objects = document.fields.get("view", {}).get("set_aside", SetAside(resources=[], implied={}))
    return {
        "activities": [node["id"] for node in extracted_nodes(document) if "usually_between" in node],
        "resources": of_objects["resources"],
        "links_of": list(of_objects["implied"]),
    }


def _title_of(file: str) -> str:
    """The file's name without the endings that only tell its format."""
    path = PurePath(file)
    return PurePath(path.stem).stem if path.suffix.lower() in (".gz", ".zip") else path.stem
