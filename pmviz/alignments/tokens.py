"""Plays the token game on a net. A marking is one integer, with a field of bits for each place.

The top bit of each field stays clear. Setting it and subtracting then compares all places at once, since a field that
has too few tokens borrows from its own top bit and from no other field.
"""

from collections.abc import Iterable, Iterator

from pmviz.alignments.net import Arc, RunnableNet
from pmviz.errors import PmvizError, quoted

_BITS = 12  # for each place. Longer integers are slower, and no process has 2,048 tokens waiting in one place.
_FIELD, MOST_TOKENS = (1 << _BITS) - 1, (1 << _BITS - 1) - 1


class TokenGame:
    def __init__(self, net: RunnableNet) -> None:
        self.net = net
        self._ones = sum(1 << _BITS * place for place in range(len(net.places)))
        self._tops = self._ones << _BITS - 1
        self.initial, self.final = self._marking(net.initial), self._marking(net.final)
        self._takes = [self._marking(each.inputs) for each in net.transitions]
        self._gives = [self._marking(each.outputs) for each in net.transitions]
        self._kept = [~sum(_FIELD << _BITS * place for place in set(each.resets)) for each in net.transitions]
        self._inhibitors = [each.inhibitors for each in net.transitions]
        self._by_first_input: dict[int | None, list[int]] = {}
        for index, transition in enumerate(net.transitions):
            self._by_first_input.setdefault(transition.inputs[0].place if transition.inputs else None, []).append(index)

    def tokens(self, marking: int, place: int) -> int:
        return marking >> _BITS * place & _FIELD

    def marked(self, marking: int) -> Iterator[int]:
        """The places that have tokens."""
        while marking:
            place = (marking.bit_length() - 1) // _BITS
            yield place
            marking &= (1 << _BITS * place) - 1

    def covers(self, marking: int, other: int) -> bool:
        """Whether each place has at least the tokens that it has in the other marking."""
        return (marking | self._tops) - other & self._tops == self._tops

    def is_safe(self, marking: int) -> bool:
        """Whether no place has more than one token."""
        return marking & self._ones == marking

    def is_enabled(self, marking: int, transition: int) -> bool:
        if not self.covers(marking, self._takes[transition]):
            return False
        inhibitors = self._inhibitors[transition]
        return not inhibitors or all(self.tokens(marking, arc.place) < arc.weight for arc in inhibitors)

    def enabled(self, marking: int) -> list[int]:
        nearby = (each for place in (None, *self.marked(marking)) for each in self._by_first_input.get(place, ()))
        return sorted(each for each in nearby if self.is_enabled(marking, each))

    def fired(self, marking: int, transition: int) -> int:
        after = (marking - self._takes[transition] & self._kept[transition]) + self._gives[transition]
        if after & self._tops:
            place = self.net.places[next(self.marked(after & self._tops))]
            hint = "Look for a loop that starts a parallel branch in each round, and never waits for it."
            raise PmvizError(f"the model is unbounded: tokens pile up without end at {quoted(place)}", hint=hint)
        return after

    def _marking(self, arcs: Iterable[Arc]) -> int:
        marking = 0
        for arc in arcs:
            marking += min(arc.weight, MOST_TOKENS + 1) << _BITS * arc.place
            if marking & self._tops:
                raise PmvizError(f"{quoted(self.net.places[arc.place])} is given more than {MOST_TOKENS:,} tokens")
        return marking
