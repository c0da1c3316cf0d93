"""What `check` adds to the document. The docstrings of the classes are published in the schema."""

from collections.abc import Mapping
from typing import Annotated, Literal, NotRequired, TypedDict

from msgspec import Meta, ValidationError, convert

_Count = Annotated[int, Meta(ge=0)]
_Seconds = Annotated[float, Meta(ge=-1e21, le=1e21)]


class Occurrences(TypedDict):
    """In how many cases something happens, and how often in all."""

    cases: _Count
    count: _Count


class Departures(Occurrences):
    """How often the cases depart from the model in one way, at one of its nodes."""

    rare: NotRequired[bool]
    """Others are much more frequent, so the picture keeps this one pale and does not name it."""


class ExtraSteps(Departures):
    """Steps of one activity that the model does not allow at that point."""

    activity: str
    before: NotRequired[bool]
    """They open their cases, and the model has no start but this activity. So they come before it, and not after."""


class NodeDeviations(TypedDict, total=False):
    """The fields of `Node` that `check` writes. In any other document they may be the user's own."""

    skipped: Departures
    extra: list[ExtraSteps]
    rare_extra: Occurrences


NODE_FIELDS = tuple(NodeDeviations.__annotations__)


def deviations_at(node: Mapping[str, object]) -> NodeDeviations:
    """Gives none for fields of another shape, which are the user's."""
    found = {name: node[name] for name in NODE_FIELDS if name in node}
    try:
        return convert(found, NodeDeviations) if found else {}
    except ValidationError:
        return {}


class Deviation(Occurrences):
    """An activity that the model requires and the log lacks, or that the log has and the model does not allow."""

    kind: Literal["skipped", "extra"]
    activity: str


class RankedDeviation(Occurrences):
    """A deviation as a person would name it. A step that one case both skips and has extra is out of order."""

    kind: Literal["skipped", "extra", "out_of_order"]
    activity: str
    median_duration: NotRequired[_Seconds]
    """Of the cases that have the deviation."""


class VariantDeviation(TypedDict):
    """A deviation in one variant."""

    kind: Literal["skipped", "extra"]
    activity: str
    at: _Count
    """The index in `activities` of the extra step, or of the step before which one is skipped."""


class Conformance(TypedDict):
    """How well the log's cases follow the model, by optimal alignments. The lists have the most cases first."""

    cases: _Count
    fitting: _Count
    """The cases whose alignment costs nothing."""
    cost: _Count
    """The number of skipped and of extra steps in all cases."""
    fitness: Annotated[float, Meta(ge=0, le=1)]
    """1 − cost / (events + cases × the model's shortest run)."""
    deviations: list[Deviation]
    ranking: NotRequired[list[RankedDeviation]]
    """The rows of the table that `check` writes."""
    fitting_median_duration: NotRequired[_Seconds]
    unaligned: NotRequired[_Count]
    """The cases whose search was past the bound. They count in `cases`, and in no other figure."""
    only_in_log: NotRequired[list[str]]
    """The activities that the model lacks."""
    only_in_model: NotRequired[list[str]]
    """The activities that the log lacks."""
    ignored: NotRequired[list[str]]
    """What the model says and the check did not test, in words."""


def is_conformance(field: object) -> bool:
    """Whether a `conformance` field is pmviz's, and not the user's own."""
    return isinstance(field, dict) and field.keys() >= {"fitting", "deviations"}
