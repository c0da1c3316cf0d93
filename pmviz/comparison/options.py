"""The options of `compare`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal, TypedDict

from pmviz.discovery.options import DiscoverOptions
from pmviz.options import Option, Range

_FOR_NETS = ("model", "miner", "noise")

if TYPE_CHECKING:
    _MapOptions = DiscoverOptions
else:
    # Whatever `discover` takes to read a log, so that a new option there is one here too.
    _MapOptions = TypedDict(
        "_MapOptions",
        {name: each for name, each in DiscoverOptions.__annotations__.items() if name not in _FOR_NETS},
        total=False,
    )


class _SideOptions(TypedDict, total=False):
    split: Annotated[
        str | None, Option(None, "Compare the cases of one log that meet this condition with the rest.", "CONDITION")
    ]
    names: Annotated[
        Sequence[str],
        Option(
            (),
            "A name for one of the two sets of cases. Give it twice, once for each, in their order.",
            "NAME",
            flag="--name",
        ),
    ]


class CompareOptions(_SideOptions, _MapOptions):
    """Which cases are compared, and how the logs are read."""


class TableOptions(TypedDict, total=False):
    measure: Annotated[
        Literal["cases", "mean", "median", "min", "max", "total"],
        Option(
            "cases", "What the list of differences compares: the share of cases that have a step, or one of its times."
        ),
    ]
    top: Annotated[
        int | None,
        Option(
            None,
            "List only the N largest differences. By default table and markdown have 20, and csv and json have all.",
            "N",
            Range(1),
        ),
    ]
