"""What a report is made of."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

FindingKind = Literal["overview", "paths", "bottleneck", "rework", "driver", "change", "deviation"]
ImageFormat = Literal["svg", "png", "pdf"]
NOT_FOUND_TITLE = "Also looked for, and not found"


class ExhibitView(NamedTuple):
    """What a picture shows of a log, in the terms of the commands' flags. With no field set, it is the map."""

    where: tuple[str, ...] = ()
    split: str = ""
    names: tuple[str, ...] = ()
    model: str = ""
    object_types: tuple[str, ...] = ()
    is_checked: bool = False
    has_case_times: bool = False
    is_simplified: bool = False
    kept_edge: tuple[str, ...] = ()
    """The source and the target of an edge that stays in view however small the page is."""
    measure: str = ""


class Exhibit(NamedTuple):
    """A picture or a chart, and the shell command that draws it."""

    command: str
    draw: Callable[[ImageFormat], bytes]
    view: ExhibitView


class Finding(NamedTuple):
    """One page."""

    kind: FindingKind
    title: str
    exhibit: Exhibit
    cases: int
    """How many cases, or objects, the finding rests on."""
    notes: Sequence[str]
    """Sentences that say which cases those are, and what a reader must know beside the title."""
    figures: Mapping[str, object]
    """What a script may want, with every figure of the title unrounded. Durations are in seconds."""


class NotFound(NamedTuple):
    kind: FindingKind
    reason: str


Found = Iterator[Finding | NotFound]


class Report(NamedTuple):
    title: str
    findings: list[Finding]
    not_found: list[NotFound]
