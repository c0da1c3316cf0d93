"""A column's name, and what it says about the column."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, cached_property

from pmviz.formats.tables import vocabulary


@cache
def _pattern(expression: str) -> re.Pattern[str]:
    return re.compile(_without_accents(expression))


def _without_accents(text: str) -> str:
    if text.isascii():
        return text
    # Only Latin letters lose their accents. In other scripts a mark makes another letter.
    return unicodedata.normalize(
        "NFC", re.sub("(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", text))
    )


class Heading:
    """A column's name, as lower-case `words` and as their `plain` concatenation, which the vocabulary matches."""

    def __init__(self, name: str) -> None:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _without_accents(name[:200]))
        self.words = re.findall(r"[^\W_]+", spaced.casefold())
        self.plain = "".join(self.words)

    def is_(self, expression: str) -> bool:
        return _pattern(expression).fullmatch(self.plain) is not None

    def has(self, expression: str) -> bool:
        return _pattern(expression).search(self.plain) is not None

    def rank_in(self, expressions: Sequence[str]) -> int | None:
        return next((rank for rank, expression in enumerate(expressions) if self.is_(expression)), None)

    @cached_property
    def stem(self) -> tuple[str, ...]:
        """The stem is the name's words without those for time, so `Start date` and `StartTime` have the same."""
        ends = _pattern(f"^({vocabulary.TIME_WORD})+|({vocabulary.TIME_WORD})+$")
        words = (word for word in self.words if not _pattern(vocabulary.SHORT_TIME_WORD).fullmatch(word))
        return tuple(filter(None, (ends.sub("", word) for word in words)))

    @cached_property
    def subject(self) -> str:
        """The subject is what a time belongs to: `due` in `Due date`, and nothing in `Event time`."""
        return _pattern(f"^({vocabulary.OF_THE_EVENT})+|({vocabulary.OF_THE_EVENT})$").sub("", "".join(self.stem))

    def without(self, marker: str) -> str | None:
        """Returns the subject without a marker word such as "start", or None if the name lacks that word."""
        if not self.stem:
            return None
        # In scripts without spaces, the marker follows the subject within one word.
        pattern = _pattern(f"([^a-z]*)(?:{marker})(?:at|on)?")
        for i, word in enumerate(self.stem):
            if found := pattern.fullmatch(word):
                return Heading(" ".join([*self.stem[:i], found[1], *self.stem[i + 1 :]])).subject
        return "" if pattern.fullmatch(self.subject) else None

    def names_time(self) -> bool:
        """Tells whether the name says "time" so plainly that even a column of bare numbers counts as times."""
        is_bare = (
            not self.subject and self.plain != "" and not self.is_(f"({vocabulary.OF_THE_EVENT})+|data|tag|am|on|de")
        )
        return is_bare or "" in (self.without(vocabulary.START), self.without(vocabulary.END))

    def names_an_object(self) -> bool:
        """Tells whether the name is that of a case, or of something such as a ticket. A bare `id` is neither."""
        return self.rank_in((*vocabulary.CASE, vocabulary.CASE_OBJECT)) is not None and not self.is_(vocabulary.BARE_ID)

    def may_take_a_role(self) -> bool:
        """Tells whether a column of this name could be guessed to have a role, even beside XES's standard names."""
        names = (vocabulary.CASE[0], vocabulary.ACTIVITY[0], *vocabulary.SORTING, *vocabulary.LIFECYCLE)
        return self.names_time() or self.rank_in((*names, *vocabulary.INSTANCE, "timetimestamp")) is not None


def looks_like_data(cells: Sequence[str]) -> bool:
    """A row in which a cell starts with a date is data, and not a header."""
    return any(re.match(r"\W?\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}", cell) for cell in cells)


def known_roles(cells: Sequence[str], named: Sequence[str]) -> int:
    """Counts the roles whose usual names are among these cells, and the cells that the user has `named`."""
    folded = {cell.casefold() for cell in cells}
    given = sum(name.strip().casefold() in folded for name in named if not name.isdigit())
    if not given and (looks_like_data(cells) or sum(cell[:1].isdigit() for cell in cells) > len(cells) / 2):
        return 0
    headings = [Heading(cell) for cell in cells if cell]
    # The expressions are tried in turn, since the longer ones are slow to compile and seldom needed.
    roles = ((*vocabulary.CASE, vocabulary.CASE_OBJECT), vocabulary.ACTIVITY[:5])
    found = sum(any(heading.is_(name) for name in names for heading in headings) for names in roles)
    return given + found + any(heading.has(vocabulary.TIME_WORD) for heading in headings)


def names_cases(header: Sequence[str]) -> bool:
    """Tells whether a column is named as the case. `cases` does not count, since tables of edges use it for a count."""
    headings = [heading for heading in map(Heading, header) if heading.plain != "cases"]
    return any(heading.is_(name) for name in vocabulary.CASE for heading in headings)
