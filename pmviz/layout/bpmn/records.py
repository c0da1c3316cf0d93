"""What the stages record for BPMN, and what they cannot be asked for."""

from typing import Any, cast

from pmviz.document.model import StageRecord
from pmviz.document.stages import Stage
from pmviz.errors import OptionError
from pmviz.layout.forms import BPMN
from pmviz.layout.options import DEFAULTS, METHOD_OPTION, STAGE_OPTIONS, Options
from pmviz.layout.records import RECORDED, new_record
from pmviz.messages import warn

_WITHOUT_EFFECT = (
    *("first", "last", "type_order", "alpha"),
    *("place_size", "transition_size", "label_padding", "wrap_width", "style"),
)


def bpmn_record(stage: Stage, name: str, options: Options) -> StageRecord:
    """Records that the method `name` ran. Any other method is refused, and an option with no effect gets a warning."""
    given, defaults = cast(dict[str, Any], options), cast(dict[str, Any], DEFAULTS)
    method, asked = BPMN.asked_as[name], given[METHOD_OPTION[stage]]
    if asked not in ("auto", method):
        raise OptionError(
            f"the method `{asked}` of `{stage}` cannot draw BPMN", hint=f"Leave it out, or use `{method}`."
        )
    idle = [option for option in _WITHOUT_EFFECT if option in STAGE_OPTIONS[stage]]
    for option in idle:
        if given[option] and given[option] != defaults[option]:
            warn(f"{RECORDED[stage][option].flag} has no effect on BPMN")
    return new_record(stage, method, cast(Options, given | dict.fromkeys(idle))) | {"method": name}
