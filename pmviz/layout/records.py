"""Writes a stage's options into its record under `layout.stages`, and recovers them from there."""

from typing import Any, cast

from pmviz.document.model import Document, StageRecord, traits_of
from pmviz.document.stages import STAGES, Stage, stage_record
from pmviz.errors import OptionError, PmvizError
from pmviz.layout.automatic import automatic_method
from pmviz.layout.forms import Form, form_for
from pmviz.layout.options import (
    METHOD_OPTION,
    CycleOptions,
    LayerOptions,
    Options,
    OrderOptions,
    PositionOptions,
    RouteOptions,
    SolverOption,
    methods_of,
)
from pmviz.options import Declared, checked_options, declared, is_default

RECORDED: dict[Stage, dict[str, Declared]] = {
    "break-cycles": declared(CycleOptions) | declared(SolverOption),
    "layer": declared(LayerOptions),
    "order": declared(OrderOptions) | declared(SolverOption),
    "position": declared(PositionOptions),
    "route": declared(RouteOptions),
}
"""The options that each stage's record can hold."""

# An aspect is recorded to this many decimals, and is read back as a ratio with a height of up to this number.
_ASPECT_DECIMALS, _LONGEST_SIDE = 4, 100


def new_record(stage: Stage, method: str, options: Options, *, method_runs: bool = True) -> StageRecord:
    """Records the method, the options of the whole stage, and those of the method. An empty option is left out."""
    general = [name for name, each in RECORDED[stage].items() if not each.option.methods]
    own = [name for name, each in RECORDED[stage].items() if method in each.option.methods and method_runs]
    record: dict[str, Any] = {"method": method}
    for name in general + own:
        if options.get(name) not in (None, (), []):
            record[name] = options.get(name)
    if "aspect" in record:
        record["aspect"] = round(record["aspect"], _ASPECT_DECIMALS)
    return cast(StageRecord, record)


def stage_options(document: Document, stage: Stage) -> Options:
    """Gives the checked options in one stage's record.

    The record of an unknown method gives none, since another program may mean anything by the same names.
    """
    record = stage_record(document, stage)
    if _asked_method(document, stage) not in methods_of(stage):
        return {}
    try:
        options = checked_options(Options, {name: record.get(name) for name in RECORDED[stage]})
    except OptionError as error:
        # The fault is in a file, not on the command line.
        hint = "Correct it, or run `pmviz layout --fresh`."
        raise PmvizError(error.cause, place=f"layout.stages.{stage}", hint=hint) from None
    if aspect := options.get("aspect"):
        options["aspect"] = _unrounded(aspect)
    return options


def recorded_options(document: Document) -> Options:
    """Gives the options that would draw the document again as it is. A method that `auto` would choose is left out."""
    options: dict[str, Any] = {}
    for stage in STAGES:
        if method := _named_method(document, stage):
            options[METHOD_OPTION[stage]] = method
        options.update(stage_options(document, stage))
    if direction := document.fields.get("layout", {}).get("direction"):
        options["direction"] = direction
    return cast(Options, options)


def is_usual(document: Document, name: str, value: object) -> bool:
    """Tells whether an option has its default. The default direction depends on the kind of graph."""
    return value == traits_of(document).direction if name == "direction" else is_default(declared(Options)[name], value)


def recorded_form(document: Document) -> Form:
    return form_for(document, stage_record(document, "position").get("method"))


def _asked_method(document: Document, stage: Stage) -> str:
    """Gives the choice of `--method` that runs the stage's recorded method."""
    method = stage_record(document, stage).get("method", "auto")
    return recorded_form(document).asked_as.get(method, method)


def _named_method(document: Document, stage: Stage) -> str | None:
    """Gives the recorded method if the user must have named it, and None if `auto` would run it too."""
    record, method = stage_record(document, stage), _asked_method(document, stage)
    if "method" not in record or method not in methods_of(stage) or not recorded_form(document).has_choice_of_methods:
        return None
    # Under `auto`, `layer` also adds spacers and records `movable`, so its method's name does not tell.
    was_automatic = "movable" in record if stage == "layer" else method == automatic_method(stage, document)
    return None if was_automatic else method


def _unrounded(aspect: float) -> float:
    """Turns 1.7778 back into 16/9. With the rounded number, every node would move by a fraction of a pixel."""
    for height in range(1, _LONGEST_SIDE + 1):
        ratio = round(aspect * height) / height
        if round(ratio, _ASPECT_DECIMALS) == aspect:
            return ratio
    return aspect
