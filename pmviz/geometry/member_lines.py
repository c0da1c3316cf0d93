"""What a folded group says of its members under its title, and the room that is kept for that."""

from collections import Counter

from pmviz.document.model import Document, Node, traits_of
from pmviz.document.status import STATES
from pmviz.geometry.sizes import SMALL_FONT
from pmviz.text.widths import text_width

STACK = 6.0
"""A folded group is drawn as a stack of cards. Those at the back take this many pixels of its width and height."""
# What has happened comes before what is to come.
_ORDER = ("done", "failed", "running", "ready", "waiting", "skipped")


def tells_of_members(document: Document, node: Node) -> bool:
    """Whether the node is a folded group that lists its members' states. A map or net has a count there."""
    traits = traits_of(document)
    return "folded_group" in node and not traits.counts_cases and not traits.is_net


def state_counts(counts: Counter[str]) -> list[str]:
    """A text for each state, such as "7 done" or "1 failed"."""
    return [f"{counts[state]:,} {state}" for state in _ordered(counts)]


def state_lines(counts: Counter[str], width: float, most_lines: int) -> list[str]:
    """The counts of the states, wrapped to fit. Where not all have room, the last ones are counted together."""
    states, texts = _ordered(counts), state_counts(counts)
    for kept in range(len(states), 0, -1):
        others = sum(counts[state] for state in states[kept:])
        lines = _packed([*texts[:kept], *([f"{others:,} other"] if others else [])], width)
        if len(lines) <= most_lines and all(text_width(line, SMALL_FONT) <= width for line in lines):
            return lines
    return []


def widest_state_lines(node: Node, least_width: float) -> list[str]:
    """The lines that take the most room that states could need, so that no box moves when they change."""
    count = len(node["folded_group"]["members"])
    widest = max((f"{count:,} {state}" for state in STATES), key=lambda text: text_width(text, SMALL_FONT))
    texts = [widest] * min(count, len(STATES))
    return _packed(texts, max(least_width, text_width(f"{widest}, {widest},", SMALL_FONT)))


def _ordered(counts: Counter[str]) -> list[str]:
    return [*(state for state in _ORDER if state in counts), *sorted(counts.keys() - _ORDER)]


def _packed(texts: list[str], width: float) -> list[str]:
    lines: list[str] = []
    for text in [*(text + "," for text in texts[:-1]), *texts[-1:]]:
        if lines and text_width(f"{lines[-1]} {text}", SMALL_FONT) <= width:
            lines[-1] += " " + text
        else:
            lines.append(text)
    return lines
