"""How much room text takes. Layout and rendering measure with the same table, whatever fonts a machine has."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import accumulate, chain

from pmviz.text.names import printable
from pmviz.text.words import LONGEST_TEXT, humps, letters, phrases, words

# Advance widths of the printable ASCII characters, in thousandths of the font size.
# Helvetica, Arial and Liberation Sans share them.
_ASCII_WIDTHS = (
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
)  # fmt: skip
# Estimates in the same unit, for East Asian characters, other capitals, other small letters and digits, and the rest.
_WIDE, _UPPER, _LOWER, _SYMBOL = 1000, 780, 600, 900
_MOST_LINES = 12  # A longer label would dwarf the drawing, so it is cut.
# A word of up to 30 font sizes, or about 60 small letters, is kept whole. A longer one is a hash or a blob.
_WIDEST_WORD = 30
# The number of texts that each cache holds. `fit` and the explorer wrap the same names many times.
_REMEMBERED = 4096

_Paragraphs = tuple[tuple[str, ...], ...]


@cache
def _character_width(character: str) -> int:
    if " " <= character <= "~":
        return _ASCII_WIDTHS[ord(character) - ord(" ")]
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF" or character in "…—‰":
        return _WIDE
    unaccented = unicodedata.normalize("NFD", character)[0]
    if " " <= unaccented <= "~":
        return _character_width(unaccented)
    return _UPPER if category == "Lu" else _LOWER if category[0] in "LN" else _SYMBOL


def text_width(text: str, size: float) -> float:
    return _thousandths(text) * size / 1000


@lru_cache(_REMEMBERED)
def _thousandths(text: str) -> int:
    return sum(map(_character_width, text))


def wrap(text: str, width: float, size: float) -> list[str]:
    """Printable lines no wider than `width`. Past twelve lines the rest is cut, and an ellipsis says so."""
    if text.isprintable() and text_width(text, size) <= width and len(text) <= LONGEST_TEXT:
        return [text.strip()]
    lines = _all_lines(_paragraphs(text), width, size)
    if len(lines) > _MOST_LINES:
        return [*lines[: _MOST_LINES - 1], lines[_MOST_LINES - 1][:-2] + "…"]
    return lines


def wrap_indented(text: str, width: float, size: float, indent: float = 0.0, indented: int = 0) -> list[str]:
    """Wraps all of the text, in any number of lines. The first `indented` are narrower, and may stay empty."""
    lines: list[str] = []

    def is_too_long(line: str) -> bool:
        return text_width(line.rstrip(), size) > width - (indent if len(lines) <= indented else 0)

    for paragraph in _paragraphs(text):
        lines.append("")
        for piece in (piece for word in paragraph for piece in _pieces(word, width, size)):
            while is_too_long(lines[-1] + piece) and (lines[-1] or len(lines) <= indented):
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]


def wrap_evenly(text: str, width: float, size: float) -> list[str]:
    """Wraps into even lines as `wrap_within` does, but exceeds `width` where that keeps a word whole."""
    return wrap_within(text, room_for(text, width, size), size)


def wrap_within(text: str, width: float, size: float) -> list[str]:
    """Wraps into as few lines as `wrap` does, and makes them as narrow as they can be without breaking more words."""
    return list(_even_lines(text, width, size))


@lru_cache(_REMEMBERED)
def _even_lines(text: str, width: float, size: float) -> tuple[str, ...]:
    lines = wrap(text, width, size)
    if len(lines) in (1, _MOST_LINES):
        return tuple(lines)
    paragraphs = _paragraphs(text)
    least = max(text_width(phrase.rstrip(), size) for paragraph in paragraphs for phrase in paragraph)
    while (narrower := max(text_width(line, size) for line in lines) - 1) >= least:
        candidate = _all_lines(paragraphs, narrower, size)
        if len(candidate) > len(lines):
            break
        lines = candidate
    return tuple(lines)


@lru_cache(_REMEMBERED)
def room_for(text: str, width: float, size: float) -> float:
    """The given width, or as much more as keeps each word whole and leaves no single letter alone on a line."""
    if text_width(text, size) <= width:
        return width
    return max(width, widest_word(text, size), _widest(chain.from_iterable(_paragraphs(text)), size))


@lru_cache(_REMEMBERED)
def widest_word(text: str, size: float) -> float:
    """The least width at which no word is broken."""
    return _widest(words(printable(text)), size)


def breaks_a_word(text: str, width: float, size: float) -> bool:
    return text_width(text, size) > width and widest_word(text, size) > width


def _widest(pieces: Iterable[str], size: float) -> float:
    """The width of the widest piece, apart from those that are too long for any box."""
    widths = (text_width(piece.rstrip(), size) for piece in pieces)
    return max((width for width in widths if width <= _WIDEST_WORD * size), default=0.0)


def is_whole(text: str, lines: list[str]) -> bool:
    """Whether the lines show all of a text and break no word, as far as any box could."""
    pieces = ["".join(word.split()) for word in words(printable(text))]
    shown = ["".join(line.split()) for line in lines]
    if "".join(shown) != "".join(pieces):
        return len(_all_lines(_paragraphs(text), _WIDEST_WORD, 1)) > _MOST_LINES
    parts = [part for piece in pieces for part in ([piece] if text_width(piece, 1) <= _WIDEST_WORD else piece)]
    return set(accumulate(map(len, shown))) <= {0, *accumulate(map(len, parts))}


def shortened(line: str, width: float, size: float) -> str:
    """The line if it fits, or else as much of it as fits before an ellipsis."""
    if text_width(line, size) <= width:
        return line
    room = width - text_width("…", size)
    kept = 0
    while kept < len(line) and (room := room - text_width(line[kept], size)) >= 0:
        kept += 1
    return line[:kept].rstrip() + "…"


@lru_cache(_REMEMBERED)
def _paragraphs(text: str) -> _Paragraphs:
    return tuple(tuple(phrases(paragraph)) for paragraph in printable(text).strip().split("\n"))


def _all_lines(paragraphs: _Paragraphs, width: float, size: float) -> list[str]:
    lines = []
    for paragraph in paragraphs:
        lines.append("")
        for piece in (piece for phrase in paragraph for piece in _pieces(phrase, width, size)):
            if lines[-1] and text_width((lines[-1] + piece).rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines]


def _pieces(phrase: str, width: float, size: float) -> list[str]:
    """Splits a phrase that is too wide: into words, those at the capitals of camel case, and those into letters."""

    def fits(piece: str) -> bool:
        return text_width(piece.rstrip(), size) <= width

    if fits(phrase):
        return [phrase]
    pieces = words(phrase)
    for split in (humps, letters):
        pieces = [part for piece in pieces for part in ([piece] if fits(piece) else split(piece))]
    return pieces
