"""The Petri net that any model becomes before it is run, and what an alignment with it is."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Arc(NamedTuple):
    place: int
    weight: int = 1
    edge: int | None = None
    """The index of the model's edge that a token passes on this arc, if it passes one."""


@dataclass
class Firing:
    """A transition of the net. One that has no activity is silent."""

    activity: str | None
    inputs: list[Arc]
    outputs: list[Arc]
    node: str | None = None
    """The id of the model's node that runs, if one does. Several transitions may stand for the same node."""
    inhibitors: list[Arc] = field(default_factory=list)
    """The transition cannot fire while one of these places has as many tokens as its arc weighs."""
    resets: list[int] = field(default_factory=list)
    """The transition empties these places before it adds its outputs."""


@dataclass
class RunnableNet:
    places: list[str] = field(default_factory=list)
    """What a message calls each place. Elsewhere a place is its index here."""
    transitions: list[Firing] = field(default_factory=list)
    initial: list[Arc] = field(default_factory=list)
    final: list[Arc] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    """What the model says and the net does not, in words for the user."""

    def place(self, name: str) -> int:
        self.places.append(name)
        return len(self.places) - 1

    def add(self, activity: str | None, inputs: list[Arc], outputs: list[Arc], node: str | None = None) -> Firing:
        self.transitions.append(Firing(activity, inputs, outputs, node))
        return self.transitions[-1]

    def activities(self) -> set[str]:
        return {transition.activity for transition in self.transitions if transition.activity is not None}


NONE = -1
Move = tuple[int, int]
"""The index of a transition and that of a step of the trace. One of the two may be `NONE`.

A step with no transition is extra. A transition with no step is skipped, unless it is silent.
"""


class Alignment(NamedTuple):
    """A run of the net from its initial marking to its final one, side by side with all steps of a trace."""

    cost: int
    """The number of extra and of skipped steps."""
    moves: list[Move]


def activity_name(label: str) -> str:
    """Modellers break a long name into lines, which the log does not."""
    return " ".join(label.split())
