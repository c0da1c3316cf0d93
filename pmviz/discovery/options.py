"""The options of `discover`."""

from typing import Annotated, Literal, TypedDict

from pmviz.options import Option, Range
from pmviz.query.options import ReadingOptions

Model = Literal["dfg", "petri", "ocpn", "bpmn", "types"]


class _ModelOptions(TypedDict, total=False):
    model: Annotated[
        Model | None,
        Option(
            None,
            "What to discover: a process map (dfg), a Petri net, an object-centric Petri net (ocpn), a BPMN model, "
            "or how the object types relate. The default is ocpn for an object-centric log, and dfg for any other.",
        ),
    ]
    miner: Annotated[
        Literal["inductive", "split"],
        Option(
            "inductive",
            "How a net or a BPMN model is mined. The Split Miner is quicker and gives smaller models, which not every "
            "case fits. With it the default --model is bpmn.",
        ),
    ]
    noise: Annotated[
        float | None,
        Option(
            None,
            "How much rare behaviour to leave out of a net or a BPMN model. The inductive miner's default is 0, at "
            "which every case fits. For the Split Miner it is the frequency threshold η, by default 0.4.",
            "SHARE",
            Range(0, 1),
        ),
    ]
    case_times: Annotated[
        bool,
        Option(
            False,
            "Keep the times of every case in the document. Medians then stay exact under any view, and "
            "`compare` can test differences in time.",
        ),
    ]
    map_by: Annotated[
        str | None,
        Option(
            None,
            "Name the map's nodes after this attribute, such as the resource, instead of the activity. "
            "Conditions still refer to activities.",
            "NAME",
        ),
    ]


class DiscoverOptions(_ModelOptions, ReadingOptions):
    """What to discover, and how to read the log."""
