"""A short code and a colour for each activity. They come from the whole log, so no view changes them."""

import colorsys
import re
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, count, islice
from typing import NamedTuple

from pmviz.discovery.variants import counted
from pmviz.document.groups import whole_graph
from pmviz.document.kinds import MARK_KINDS
from pmviz.document.model import Document, before_view, is_checked
from pmviz.document.prefixes import common_prefix
from pmviz.themes.colors import is_grey, most_readable
from pmviz.themes.theme import Theme
from pmviz.views.folds import fold_ids

_CODE_LENGTH = 3
_MOST_TRIES = 40  # A long name has very many combinations of initials, and only the first are tried.
_CONSONANTS = frozenset("BCDFGHJKLMNPQRSTVWXZ")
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
    activities = by_frequency(document)
    folded = fold_ids(whole_graph(document)).values()
    prefix = common_prefix(list(set(activities).difference(folded)))
    codes = _codes([_words(activity.removeprefix(prefix)) for activity in activities])
    for rank, (activity, code) in enumerate(zip(activities, codes, strict=True)):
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
    if is_checked(document):
        # The ids of a model's nodes need not be activities, and the timeline also has the steps that are skipped.
        variants = document.fields.get("variants", ())
        others = sorted({each["activity"] for variant in variants for each in variant.get("deviations", ())})
    return list(dict.fromkeys([*sorted(events, key=lambda activity: (-events[activity], activity)), *others]))


def _words(name: str) -> list[str]:
    """The words of a name in capitals, without possessive endings and small words such as "of"."""
    name = re.sub(r"(?<=\w)['\u2019]s\b", "", name[:200])
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)) or ["?"]
    telling = [word for word in words if word.lower() not in _SMALL_WORDS or word == "A"]
    return [word.upper() for word in telling or words]


def _codes(names: list[list[str]]) -> list[str]:
    """A different code for each name. Those that could spell something are replaced last, so they displace no other."""
    taken: set[str] = set()

    def take(candidates: Iterable[str]) -> str:
        code = next(code for code in candidates if code not in taken)
        taken.add(code)
        return code

    usual = [take(_usual_codes(words)) for words in names]
    return [
        take(_short_codes(words)) if _could_spell(code) and [code] != words else code
        for code, words in zip(usual, names, strict=True)
    ]


def _could_spell(code: str) -> bool:
    """Whether an abbreviation has the shape of a word or a slogan, which might be an offensive one in some language.

    That is so if it ends in a doubled letter, or has three letters and a vowel after the first. Every letter but the
    plain Latin consonants is taken for a vowel.
    """
    if not code.isalpha():
        return False
    return code[-2:] == code[-1] * 2 or (len(code) == _CODE_LENGTH and not _CONSONANTS.issuperset(code[1:]))


def _usual_codes(words: list[str]) -> Iterator[str]:
    """The codes for a name, the best first: its initials, then with a letter of its last word, then with a number."""
    initials = "".join(word[0] for word in words)
    best = (words[0] if len(words) == 1 else initials)[:_CODE_LENGTH]
    yield best
    if len(words) > _CODE_LENGTH:
        for later in islice(combinations(initials[1:], _CODE_LENGTH - 1), _MOST_TRIES):
            yield initials[0] + "".join(later)
    stem = best[: _CODE_LENGTH - 1]
    if not words[-1].isdecimal():
        yield from (stem + letter for letter in words[-1][len(stem) if len(words) == 1 else 1 :])
    yield from (f"{stem}{number}" for number in count(2))


def _short_codes(words: list[str]) -> Iterator[str]:
    """The codes that spell nothing: the first letter with another initial, a letter of the last word, or a number."""
    first, others = words[0][0], "".join(word[0] for word in words[1:]) + words[-1][1:]
    yield from (first + other for other in others if other != first)
    yield from (f"{first}{number}" for number in count(2))


def _color(rank: int, theme: Theme) -> str:
    if rank < len(theme.activities) or all(map(is_grey, theme.activities)):
        return theme.activities[rank % len(theme.activities)]
    # Past the palette, the hues are a golden angle apart, in three lightnesses on which text can be read.
    channels = colorsys.hls_to_rgb(rank * _GOLDEN_TURN % 1, (0.72, 0.27, 0.84)[rank % 3], 0.45 + 0.05 * (rank % 7))
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
