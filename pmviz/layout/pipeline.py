"""break-cycles → layer → order → position → route, with the earlier stages run where they are missing."""

from importlib import import_module
from typing import Any, get_args

from pmviz.document.model import Document, direction_of
from pmviz.document.stage_checks import check_stages
from pmviz.document.stages import STAGES, Stage, clear_from, has_result, is_done, record_of
from pmviz.errors import OptionError
from pmviz.layout.dummies import lay_dummies, order_dummies
from pmviz.layout.limits import check_size
from pmviz.layout.options import PRESETS, STAGE_OPTIONS, NodeStyle, Options, Preset, RouteMethod, checked_options
from pmviz.messages import note, timed, warn

_FOLDERS: dict[Stage, str] = {
    "break-cycles": "cycles",
    "layer": "layering",
    "order": "ordering",
    "position": "positioning",
    "route": "routing",
}

_MOST_READABLE_EDGES = 300


def run_stage(document: Document, stage: Stage, **given: Any) -> Document:
    """Runs one stage, whether or not it is done, and drops the results of the later ones."""
    return _run(document, _options(given), redo_from=stage, until=stage)


def layout(document: Document, *, preset: Preset | None = None, fresh: bool = False, **given: Any) -> Document:
    """Runs the stages that are missing, and those from the first that is given an option."""
    if preset is not None and preset not in PRESETS:
        raise OptionError(f"--preset is {preset!r}, and must be one of {', '.join(PRESETS)}")
    given = (PRESETS[preset] if preset else {}) | _without_unset(given)
    asked = [stage for stage in STAGES if fresh or given.keys() & STAGE_OPTIONS[stage]]
    return _run(document, _options(given), redo_from=asked[0] if asked else None, until="route")


def complete(document: Document, *, style: NodeStyle | None = None) -> Document:
    """The document with every node placed and every edge routed.

    A `style` that the nodes do not have yet places them again, with the options that they had.
    """
    placed, routed = record_of(document, "position"), record_of(document, "route")
    if style is None or style == placed.get("style", "boxes"):
        return _run(document, Options(), redo_from=None, until="route")
    given = {name: placed.get(name) for name in STAGE_OPTIONS["position"] if isinstance(placed.get(name), int | float)}
    given |= {"style": style, "direction": direction_of(document), "position_method": placed.get("method")}
    if routed.get("method") in get_args(RouteMethod):
        given["route_method"] = routed["method"]
    return _run(document, _options(given), redo_from="position", until="route")


def _run(document: Document, options: Options, *, redo_from: Stage | None, until: Stage) -> Document:
    document = document.copy()
    if redo_from:
        clear_from(document, redo_from)
    first = max((i + 1 for i, stage in enumerate(STAGES) if is_done(document, stage)), default=0)
    if options.position_method == "ring":
        first = max(first, STAGES.index("position"))  # a ring has no layers
    missing = STAGES[first : STAGES.index(until) + 1]
    if missing:
        check_size(document, ring=options.position_method == "ring")
    if "order" in missing and len(document.edges) > _MOST_READABLE_EDGES and document.kind == "dfg":
        note(f"a map of {len(document.edges):,} edges is too dense to read; try `pmviz filter --paths 10`")
    if missing:
        _warn_of_partial_results(document, missing)
        clear_from(document, missing[0])
    check_stages(document)
    _fill_in(document, more_stages=bool(missing))
    for stage in missing:
        record = timed(stage)(import_module(f"pmviz.layout.{_FOLDERS[stage]}.stage").run)(document, options)
        if options.like and stage != "route":
            record["like"] = True
        document.fields.setdefault("layout", {}).setdefault("stages", {})[stage] = record
    return document


def _fill_in(document: Document, *, more_stages: bool) -> None:
    """Adds what follows from the fields that another program wrote."""
    if more_stages and is_done(document, "layer"):
        lay_dummies(document)
        if is_done(document, "order"):
            order_dummies(document)
    if is_done(document, "position") and not all(
        node.keys() >= {"shape", "width", "height"} for node in document.nodes
    ):
        from pmviz.layout.positioning.fitting import fit_nodes

        fit_nodes(document, Options())


def _warn_of_partial_results(document: Document, missing: tuple[Stage, ...]) -> None:
    for stage in missing:
        present = has_result(document, stage)
        if any(present) and not all(present):
            items = "edges" if stage == "route" else "nodes"
            warn(f"only {sum(present)} of {len(present)} {items} have the result of `{stage}`, so it runs again")
            return


def _without_unset(given: dict[str, Any]) -> dict[str, Any]:
    return {
        name: value
        for name, value in given.items()
        if value is not None and value is not False and value not in ((), [])
    }


def _options(given: dict[str, Any]) -> Options:
    given = _without_unset(given)
    if "like" in given:
        given["like"] = complete(given["like"])
        given.setdefault("direction", direction_of(given["like"]))
    return checked_options(given)
