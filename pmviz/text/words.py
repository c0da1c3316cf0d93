"""Where a line of text may break."""

import re
import unicodedata

# No box shows more characters than these, and a longer text would only cost time.
LONGEST_TEXT = 4000
_SEPARATORS = "._/-"
# Thai, Lao, Tibetan, Myanmar and Khmer put no spaces between words. Chinese and Japanese are told by their width.
_WITHOUT_SPACES = ((0x0E00, 0x109F), (0x1780, 0x17FF))
_KOREAN = ((0x1100, 0x11FF), (0x3130, 0x318F), (0xAC00, 0xD7AF))
# No line starts with a stop, a small kana or mark of length, or a vowel that follows its consonant in Thai or Lao.
_NEVER_FIRST = frozenset(
    ",:;!?%…、。\uff0c\uff0e\uff1a\uff1b\uff01\uff1f・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョะาำๆฯະາຳໆ"
)
# No line ends with a vowel that leads in Thai or Lao, or with a sign that stacks letters in Khmer or Myanmar.
_NEVER_LAST = frozenset("เแโใไເແໂໃໄ\u17d2\u1039")
_OPENING, _CLOSING = ("Ps", "Pi"), ("Pe", "Pf")  # Unicode's categories of brackets and quotation marks
_JOINER = "\u200d"
_SKIN_TONES_AND_TAGS = ((0x1F3FB, 0x1F3FF), (0xE0020, 0xE007F))


def words(text: str) -> list[str]:
    """The pieces between the places where a line may break, each with the spaces or separators that end it."""
    found: list[str] = []
    for run in re.findall(r"[^ \n\u200b]+[ \n\u200b]*|[ \n\u200b]+", text[:LONGEST_TEXT]):
        if run.isascii() and run.rstrip().isalnum():
            found.append(run)
            continue
        start = 0
        for at in range(1, len(run.rstrip(" \n\u200b"))):
            if _may_break(run, start, at):
                found.append(run[start:at])
                start = at
        found.append(run[start:])
    return found


def phrases(paragraph: str) -> list[str]:
    """The words, with each scrap that would look lost on a line of its own joined to a word beside it.

    A word takes at most one scrap on either side, so that a row of single letters still wraps.
    """
    found: list[list[str]] = []
    for word in words(paragraph):
        last = found[-1] if found else []
        follows_scrap = len(last) == 1 and _is_scrap(last[0])
        is_tail = bool(last) and _is_scrap(word) and word[-1] not in _SEPARATORS and not _is_scrap(last[-1])
        if follows_scrap or is_tail:
            last.append(word)
        else:
            found.append([word])
    return list(map("".join, found))


def _is_scrap(word: str) -> bool:
    """Whether a word is one letter or sign, as in `Release A`, or at most two before a separator, as in `01_HOOFD`."""
    text = word.strip()
    if any(map(_needs_no_space, text)):
        return False
    return len(text) <= 1 or (word[-1] in _SEPARATORS and len(text) <= 3)


def letters(word: str) -> list[str]:
    """Each letter with its accents, which no break may part from it."""
    found: list[str] = []
    for character in word:
        if found and _clings(found[-1][-1], character):
            found[-1] += character
        else:
            found.append(character)
    return found


def humps(word: str) -> list[str]:
    """The parts of a name in camel case."""
    return re.split(r"(?<=[a-z])(?=[A-Z][a-z])", word)


def _may_break(run: str, start: int, at: int) -> bool:
    """Whether the word that begins at `start` ends before `at`, in a run of text that has no space."""
    before, after = run[at - 1], run[at]
    if after in _SEPARATORS or after in _NEVER_FIRST or before in _NEVER_LAST or _clings(before, after):
        return False
    if unicodedata.category(before) in _OPENING or unicodedata.category(after) in _CLOSING:
        return False
    if before in _SEPARATORS:
        is_decimal_point = before == "." and run[at - 2 : at - 1].isdecimal() and after.isdecimal()
        # A sign or a leading dot stays with what it leads.
        return not is_decimal_point and any(map(str.isalnum, run[start:at]))
    return _needs_no_space(before) or _needs_no_space(after)


def _needs_no_space(character: str) -> bool:
    if character.isascii() or _is_in(_KOREAN, character):
        return False
    return unicodedata.east_asian_width(character) in ("W", "F", "H") or _is_in(_WITHOUT_SPACES, character)


def _is_in(blocks: tuple[tuple[int, int], ...], character: str) -> bool:
    """Whether the character lies in one of the blocks. A pattern would cost every command 2 ms to compile."""
    return not character.isascii() and any(first <= ord(character) <= last for first, last in blocks)


def _clings(before: str, after: str) -> bool:
    """Whether two characters form one glyph, as a letter does with its accent, or an emoji with its skin tone."""
    is_mark = unicodedata.category(after).startswith("M") or _is_in(_SKIN_TONES_AND_TAGS, after)
    return is_mark or _JOINER in (before, after)
