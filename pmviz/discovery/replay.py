"""Replays traces on a process tree, to count how often each of its parts runs.

Each activity has only one leaf in a mined tree, so a block can hand each child just the events that are its own.
A trace is a string here, with a character for each activity, since strings are quick to cut and to compare.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from pmviz.discovery.process_tree import Block, Operator, Tree
from pmviz.discovery.variants import Traces
from pmviz.document.model import Document
from pmviz.log import Trace
from pmviz.messages import note

_FIRST_LETTER = 0x100  # No character from here on has a meaning in a regular expression.


class Runs(NamedTuple):
    """How often a tree runs, and the same for each of its children."""

    times: int
    children: "list[Runs]"


def replay(tree: Tree, traces: Traces) -> tuple[Runs, set[Trace]]:
    """The runs of the traces that fit the tree from start to end, and the other traces, which count nowhere."""
    activities = sorted({activity for trace in traces for activity in trace})
    letters = {activity: chr(_FIRST_LETTER + i) for i, activity in enumerate(activities)}
    root = _Subtree(tree, letters)
    words = {trace: "".join(map(letters.__getitem__, trace)) for trace in traces}
    unfit = {trace for trace, word in words.items() if not (root.alphabet.issuperset(word) and root.fits(word))}
    return root.runs({word: traces[trace] for trace, word in words.items() if trace not in unfit}), unfit


def record_unfit(document: Document, unit: Literal["case", "object"], unfit: int, total: int, lines: str) -> None:
    """`lines` is what the note calls the edges, whose counts leave these cases or objects out."""
    if unfit:
        document.fields["replay"] = {"unit": unit, "fitting": total - unfit, "unfit": unfit}
        note(f"the counts on the {lines} leave out the {unit}s that do not fit it: {unfit:,} of {total:,}")


_Handover = list[tuple["_Subtree", str, int]]
"""How a block divides a word among its children: a child, the word that it runs, and how many times it does."""


class _Subtree:
    """A node of the tree with all below it. It is only asked about words that are made of its own letters."""

    def __init__(self, tree: Tree, letters: Mapping[str, str]) -> None:
        self.operator: Operator | None = None
        self.children: list[_Subtree] = []
        self.word = letters[tree] if isinstance(tree, str) else ""
        if isinstance(tree, Block):
            self.operator = tree.operator
            # The ways back to the start of a loop are one choice.
            looped = [tree.children[0], Block("choice", tree.children[1:])]
            self.children = [
                _Subtree(child, letters) for child in (looped if tree.operator == "loop" else tree.children)
            ]
        self.alphabet: set[str] = set(self.word).union(*(child.alphabet for child in self.children))
        self.once: set[str] = set(self.word)
        """The letters that cannot occur twice in one run of this subtree."""
        if self.operator != "loop":
            self.once.update(*(child.once for child in self.children))
        self._owners = {letter: child for child in self.children for letter in child.alphabet}
        self._removers = [dict.fromkeys(map(ord, self.alphabet - child.alphabet)) for child in self.children]
        self._known: dict[str, _Handover | None] = {}

    def fits(self, word: str) -> bool:
        if self.operator is None:
            return word == self.word
        if word not in self._known:
            handover = self._hand_over(word)
            self._known[word] = (
                handover if handover and all(child.fits(piece) for child, piece, _ in handover) else None
            )
        return self._known[word] is not None

    def runs(self, words: Mapping[str, int]) -> Runs:
        """Counts the runs of this subtree and of all below it. `fits` must have accepted each of the words."""
        handed: dict[_Subtree, Counter[str]] = {child: Counter() for child in self.children}
        for word, count in words.items() if self.children else ():
            for child, piece, times in self._known[word] or ():
                handed[child][piece] += count * times
        children = [child.runs(pieces) for child, pieces in handed.items()]
        return Runs(sum(words.values()), [children[0], *children[1].children] if self.operator == "loop" else children)

    def _hand_over(self, word: str) -> _Handover | None:
        if self.operator == "loop":
            return self._rounds(word)
        if self.operator == "choice":
            child = self._owners[word[0]] if word else self._skip
            return [(child, word, 1)] if child and child.alphabet.issuperset(word) else None
        pieces = [word.translate(remover) for remover in self._removers]
        if self.operator == "sequence" and "".join(pieces) != word:
            return None
        return [(child, piece, 1) for child, piece in zip(self.children, pieces, strict=True)]

    def _rounds(self, word: str) -> _Handover | None:
        """Divides a loop's word between its body and its way back, which take turns. A turn with no event is silent."""
        body, back = self.children
        stretches = re.split(f"({_one_of(back.alphabet)}+)", word)
        handover: _Handover = []
        for part, other, own in ((body, back, stretches[::2]), (back, body, stretches[1::2])):
            for stretch, times in Counter(own).items():
                turns = part._turns(stretch) if stretch and other.fits("") else [stretch]
                if turns is None:
                    return None
                handover += ((part, turn, times * repeats) for turn, repeats in Counter(turns).items())
                if len(turns) > 1:
                    handover.append((other, "", times * (len(turns) - 1)))
        return handover

    def _turns(self, word: str) -> list[str] | None:
        """Cuts a word into runs of this subtree, each as short as the rest allows. So does the miner."""
        pieces = self._border.split(word)
        if all(map(self.fits, set(pieces))):
            return pieces
        path, seen = [(0, self._ends(pieces, 0))], {0}
        while path:
            end = next((end for end in path[-1][1] if end not in seen and self._spans(pieces, path[-1][0], end)), None)
            if end is None:
                path.pop()
            elif end == len(pieces):
                return ["".join(pieces[a:b]) for a, b in pairwise([*(start for start, _ in path), end])]
            else:
                seen.add(end)
                path.append((end, self._ends(pieces, end)))
        return None

    def _spans(self, pieces: list[str], start: int, end: int) -> bool:
        return self.fits("".join(pieces[start:end]))

    def _ends(self, pieces: list[str], start: int) -> Iterator[int]:
        """Where a run that begins at `start` may end."""
        used: set[str] = set()
        for i in range(start, len(pieces)):
            if not used.isdisjoint(pieces[i]):
                return
            used |= self.once.intersection(pieces[i])
            yield i + 1

    @cached_property
    def _skip(self) -> "_Subtree | None":
        """The child of a choice that runs when there is no event. It is the smallest that can."""
        return min((child for child in self.children if child.fits("")), key=lambda c: len(c.alphabet), default=None)

    @cached_property
    def _border(self) -> re.Pattern[str]:
        """Matches the places in a word at which one run can end and the next begin."""
        return re.compile(f"(?<={_one_of(self._outer_letters(-1))})(?={_one_of(self._outer_letters(1))})")

    def _outer_letters(self, direction: int) -> set[str]:
        """The letters that a run can begin with (1) or end with (-1)."""
        letters = set(self.word)
        for child in self.children[::direction] if self.operator == "sequence" else self.children:
            letters |= child._outer_letters(direction)
            if self.operator in ("sequence", "loop") and not child.fits(""):
                break
        return letters


def _one_of(letters: set[str]) -> str:
    """A pattern for any of the letters. No word has a space, which keeps the pattern valid if there are none."""
    return f"[ {''.join(sorted(letters))}]"
