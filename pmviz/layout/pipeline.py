"""break-cycles → layer → order → position → route, with the earlier stages run where they are missing."""

from collections.abc import Iterable
from importlib import import_module
from typing import Unpack, cast

from pmviz.document.model import Document, direction_of, traits_of
from pmviz.document.stage_checks import check_stages
from pmviz.document.stages import STAGES, Stage, clear_from, has_result, is_done, stage_records, take_over
from pmviz.document.stubs import with_marks_as_nodes, with_marks_on_edges
from pmviz.layout.forms import Form, check_size, form_for
from pmviz.layout.layering.stubs import choose_stubs
from pmviz.layout.options import (
    DEFAULTS,
    PRESETS,
    SHAPING,
    STAGE_OPTIONS,
    LayoutOptions,
    MethodOptions,
    NodeStyle,
    Options,
)
from pmviz.layout.records import recorded_form, recorded_options, stage_options
from pmviz.messages import note, timed, warn
from pmviz.options import checked_options, only, with_defaults

# No layout of a map with more edges can be read, so the user hears of `filter` before the long search.
_MOST_READABLE_EDGES = 300


def run_stage(document: Document, stage: Stage, *, like: Document | None = None, **given: Unpack[Options]) -> Document:
    """Runs one stage, whether or not it is done, and drops the results of the later ones."""
    like = like and complete(like)
    asked = checked_options(Options, given)
    options = with_defaults(Options, _usual(document) | _taken_from(like) | asked)
    return _with_asked(_run(document, options, like, redo_from=stage, until=stage), asked, ())


def layout(document: Document, *, like: Document | None = None, **given: Unpack[LayoutOptions]) -> Document:
    """Runs the stages that are missing, and those from the first that is given an option.

    An option that is not given has the value that the document was drawn with, unless the layout is `fresh`.
    """
    given = checked_options(LayoutOptions, given)
    fresh, preset = given.get("fresh"), given.get("preset")
    asked = (PRESETS[preset] if preset else Options()) | only(Options, given)
    kept = Options() if fresh else still_usable(document, recorded_options(document), asked)
    if preset:
        # A preset stands for every method, also for those that it leaves to `auto`.
        kept |= cast(Options, only(MethodOptions, DEFAULTS))

    # An empty list or a switch that is off asks for something only if the document has it otherwise.
    names = {name for name, value in asked.items() if kept.get(name) or not (value is False or value == [])}
    redone = [stage for stage in STAGES if fresh or like or names.intersection(STAGE_OPTIONS[stage])]
    like = like and complete(like)
    options = with_defaults(Options, _usual(document) | kept | _taken_from(like) | asked)
    drawn = _run(document, options, like, redo_from=redone[0] if redone else None, until="route")
    return _with_asked(drawn, asked, () if fresh else stage_records(document).get("position", {}).get("asked", ()))


def complete(document: Document, *, style: NodeStyle | None = None) -> Document:
    """Gives the document with every node placed and every edge routed.

    If the nodes were placed in another `style`, they are placed again with the options that they had.
    """
    if style is not None and style != stage_options(document, "position").get("style", DEFAULTS["style"]):
        return layout(document, style=style)
    return _run(document, DEFAULTS | _usual(document), None, redo_from=None, until="route")


def _with_asked(document: Document, asked: Options, earlier: Iterable[str]) -> Document:
    """Records under `asked` the options that the user set to their default, so that `fit` does not change them."""
    take_over(document, "layout", asked)
    stages, now = stage_records(document), {*asked, *earlier}
    if "position" in stages and now.intersection(SHAPING):
        drawn_with = {**stages["position"], "direction": direction_of(document)}
        usual = DEFAULTS | _usual(document)
        if names := [name for name in SHAPING if name in now and drawn_with.get(name) == usual.get(name)]:
            stages["position"] = stages["position"] | {"asked": names}
    return document


def _usual(document: Document) -> Options:
    """Gives the defaults that depend on the kind of graph."""
    return {"direction": traits_of(document).direction}


def _taken_from(like: Document | None) -> Options:
    return {"direction": direction_of(like)} if like else {}


def still_usable(document: Document, recorded: Options, asked: Options) -> Options:
    """Drops from the recorded options the nodes and object types that the document no longer has.

    A recorded pin is also dropped if the user now asks to pin that node at the other end.
    """
    types = {node.get("object_type") for node in document.nodes}
    if "type_order" in recorded:
        recorded["type_order"] = [name for name in recorded["type_order"] if name in types]
    pinned_now = {*asked.get("first", ()), *asked.get("last", ())}
    free = {node["id"] for node in document.nodes if pinned_now.isdisjoint([node["id"], node.get("label")])}
    for side in ("first", "last"):
        if side in recorded and side not in asked:
            recorded[side] = [id for id in recorded[side] if id in free]
    return recorded


def _run(
    document: Document, options: Options, like: Document | None, *, redo_from: Stage | None, until: Stage
) -> Document:
    document = document.copy()
    if redo_from:
        clear_from(document, redo_from)
    form = recorded_form(document) if is_done(document, "position") else form_for(document, options["position_method"])
    missing = _missing_stages(document, form, until)
    if missing:
        check_size(document, form)
        if "order" in missing and len(document.edges) > _MOST_READABLE_EDGES and traits_of(document).counts_cases:
            note(f"a map of {len(document.edges):,} edges is too dense to read; try `pmviz filter --paths 10`")
        _warn_of_partial_results(document, missing)
        clear_from(document, missing[0])
    document, like = with_marks_as_nodes(document), like and with_marks_as_nodes(like)
    check_stages(document)
    import_module(f"pmviz.layout.{form.completion}").fill_in(document, more_stages=bool(missing))
    for stage in missing:
        if stage == "layer":
            choose_stubs(document, options["stubs"])
            document = with_marks_as_nodes(document)
        run = import_module(f"pmviz.layout.{form.stages[stage]}").run
        record = timed(stage)(run)(document, options, like)
        if like and stage != "route":
            record["like"] = True
        document.fields.setdefault("layout", {}).setdefault("stages", {})[stage] = record
    return with_marks_on_edges(document)


def _missing_stages(document: Document, form: Form, until: Stage) -> list[Stage]:
    """Gives the form's stages after the last one that is done."""
    first = max((i + 1 for i, stage in enumerate(STAGES) if is_done(document, stage)), default=0)
    return [stage for stage in STAGES[first : STAGES.index(until) + 1] if stage in form.stages]


def _warn_of_partial_results(document: Document, missing: list[Stage]) -> None:
    for stage in missing:
        present = has_result(document, stage)
        if any(present) and not all(present):
            items = "edges" if stage == "route" else "nodes"
            warn(f"only {sum(present)} of {len(present)} {items} have the result of `{stage}`, so it runs again")
            return
