"""A short code and a colour for each activity. They come from the whole log, so no view changes them."""

import colorsys
import re
from collections.abc import Iterator
from itertools import chain, combinations, count, islice
from typing import NamedTuple

from pmviz.discovery.counted_variants import counted
from pmviz.document.groups import whole_graph
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, before_view
from pmviz.document.prefixes import common_prefix
from pmviz.render.rude_codes import is_rude
from pmviz.themes.colors import is_grey, most_readable
from pmviz.themes.theme import Theme
from pmviz.views.folds import fold_ids

_CODE_LENGTH = 3
_MOST_TRIES = 40
_SMALL_WORDS = {"a", "an", "and", "at", "by", "from", "in", "of", "on", "or", "the", "to", "with"}
_GOLDEN_TURN = 0.381966  # The golden angle, in full turns.


class ActivityKey(NamedTuple):
    """How the timeline shows an activity: its code, its colour, and the colour of text on that."""

    code: str
    color: str
    ink: str


def activity_keys(document: Document, theme: Theme) -> dict[str, ActivityKey]:
    """The key of each activity, by id. The most frequent comes first, and has the first choice of both."""
    keys = {}
    taken: set[str] = set()
    activities = by_frequency(document)
    folded = fold_ids(whole_graph(document)).values()
    prefix = common_prefix(list(set(activities).difference(folded)))
    for rank, activity in enumerate(activities):
        code = next(code for code in _codes(activity.removeprefix(prefix)) if code not in taken and not is_rude(code))
        taken.add(code)
        color = _color(rank, theme)
        keys[activity] = ActivityKey(code, color, most_readable(color, theme.ink, theme.background))
    return keys


def by_frequency(document: Document) -> list[str]:
    """The activities, in the order of their keys."""
    events = counted(document.fields.get("variants", ())).events
    view = document.fields.get("view", {})
    nodes = [*before_view(document)["nodes"], *document.nodes]
    others = [node["id"] for node in nodes if node.get("kind") not in MARK_KINDS]
    others += chain.from_iterable(row["activities"] for row in view.get("rows", ()))
    return list(dict.fromkeys([*sorted(events, key=lambda activity: (-events[activity], activity)), *others]))


def _codes(name: str) -> Iterator[str]:
    """The best first: initials, then letters of the last word, then a number."""
    name = re.sub(r"(?<=\w)['\u2019]s\b", "", name[:200])
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)) or ["?"]
    words = [
        word.upper() for word in [word for word in words if word.lower() not in _SMALL_WORDS or word == "A"] or words
    ]
    initials = "".join(word[0] for word in words)
    best = (words[0] if len(words) == 1 else initials)[:_CODE_LENGTH]
    yield best
    if len(words) > _CODE_LENGTH:
        for later in islice(combinations(initials[1:], _CODE_LENGTH - 1), _MOST_TRIES):
            yield initials[0] + "".join(later)
    stem = best[: _CODE_LENGTH - 1]
    if not words[-1].isdecimal():
        yield from (stem + letter for letter in words[-1][len(stem) if len(words) == 1 else 1 :])
    # No number mends a rude stem.
    while is_rude(stem):
        stem = stem[:-1]
    yield from (f"{stem}{number}" for number in count(2))


def _color(rank: int, theme: Theme) -> str:
    if rank < len(theme.activities) or all(map(is_grey, theme.activities)):
        return theme.activities[rank % len(theme.activities)]
    # Past the palette, the hues are a golden angle apart, in three lightnesses on which text can be read.
    channels = colorsys.hls_to_rgb(rank * _GOLDEN_TURN % 1, (0.72, 0.27, 0.84)[rank % 3], 0.45 + 0.05 * (rank % 7))
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
