"""Lettering for Cairo, which takes one font for a text element, whether or not that has the glyphs and the widths.

So each line is cut into runs that have one font each, and the runs are placed side by side here.
Cairo also swaps an unknown font for another in silence, so fontconfig is asked which fonts are installed.
"""

import re
import subprocess
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import cairocffi

from pmviz.errors import listed, quoted, unknown_name
from pmviz.geometry.shapes import XY
from pmviz.messages import warn
from pmviz.render.text.lettering import FONT_FAMILIES, Lettering, has_right_to_left, runs_right_to_left, text_run
from pmviz.text.names import printable
from pmviz.text.widths import text_width

# A font's width is compared with the one that the layout assumed by this typical text.
_SAMPLE = "Check the invoice and send a Payment Reminder 1,234"
_EM = 1000  # Glyphs are measured at this font size.
_MISSING_GLYPH = 0
_SLACK = 1.02  # A line may be wider than assumed by this factor before its font shrinks.
_MOST_SEARCHES = 50
# The letters of Syriac, N'Ko, the scripts of India and Sri Lanka, Tibetan, Myanmar, Khmer, Mongolian and Adlam change
# shape or place by rules that only a font holds.
_SHAPED_BY_FONT = re.compile("[\u0700-\u074f\u07c0-\u07ff\u0900-\u0dff\u0f00-\u109f\u1780-\u18af\U0001e900-\U0001e95f]")
_VARIATION_SELECTORS = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_SHARE_LEFT_OF_ANCHOR = {"start": 0.0, None: 0.5, "middle": 0.5, "end": 1.0}
_GENERIC = ("sans-serif", "sans", "serif", "monospace")


def exact_metrics() -> Any:
    """Hinting rounds each letter's width to whole pixels, which spaces words unevenly."""
    options = cairocffi.FontOptions()
    options.set_hint_metrics(cairocffi.HINT_METRICS_OFF)
    options.set_hint_style(cairocffi.HINT_STYLE_NONE)
    options.set_antialias(cairocffi.ANTIALIAS_GRAY)
    return options


class _MeasuredFont:
    def __init__(self, family: str) -> None:
        self.family = family
        face, size = cairocffi.ToyFontFace(family), cairocffi.Matrix(xx=_EM, yy=_EM)
        self._scaled = cairocffi.ScaledFont(face, size, options=exact_metrics())
        self._known: dict[str, tuple[bool, float]] = {}

    def lacks(self, text: str) -> set[str]:
        return {character for character in text if not character.isspace() and not self._glyph(character)[0]}

    def width(self, text: str) -> float:
        return sum(self._glyph(character)[1] for character in text)

    def _glyph(self, character: str) -> tuple[bool, float]:
        if character not in self._known:
            glyphs = self._scaled.text_to_glyphs(0, 0, character, with_clusters=False)
            present = all(index != _MISSING_GLYPH for index, _, _ in glyphs)
            self._known[character] = present, self._scaled.text_extents(character)[4] / _EM
        return self._known[character]


class _FontRun(NamedTuple):
    text: str
    font: _MeasuredFont


class CairoLettering(Lettering):
    """Picks fonts of this machine that have the glyphs, and shrinks them if they are wider than layout assumed."""

    def __init__(self, preferred: str | None = None) -> None:
        self._families = [preferred, *FONT_FAMILIES] if preferred else list(FONT_FAMILIES)
        self._fonts: dict[str, _MeasuredFont] = {}
        self._missing: set[str] = set()
        self._sought: set[str] = set()
        self._unshaped = ""

    def warn_of_faults(self, format: str) -> None:
        """Warns of the text that the picture could not show as it should. It is called after the drawing."""
        if self._missing:
            warn(
                f"no font was found for {listed(sorted(self._missing), limit=5)}, so the {format} shows boxes\n"
                "Install one, such as Noto, and name it with --font. Or write SVG, which leaves fonts to the viewer."
            )
        if self._unshaped:
            warn(
                f"{quoted(self._unshaped)} is in a script whose letters the {format} does not join as they should be\n"
                "Write SVG, and convert it with a browser."
            )

    def write_at(self, lines: list[str], centres: list[XY], size: float, color: str, anchor: str | None = None) -> str:
        lines = glyphs_from_the_left(lines)
        if not self._unshaped and _SHAPED_BY_FONT.search(text := " ".join(lines)):
            self._unshaped = text
        font_of = self._fonts_for("".join(lines))
        runs = [[_FontRun("".join(run), font) for font, run in groupby(line, font_of.__getitem__)] for line in lines]
        size /= _excess(lines, runs)
        return "".join(_line(line, centre, size, color, anchor) for line, centre in zip(runs, centres, strict=True))

    def _fonts_for(self, text: str) -> dict[str, _MeasuredFont]:
        """Gives each character its font.

        The East Asian characters of a text share a font if any has them all, and so do the others. So no word mixes
        two designs needlessly, and Latin letters and digits look as they do in the rest of the picture.
        """
        font_of: dict[str, _MeasuredFont] = {}
        for _, group in groupby(sorted(set(text), key=lambda each: (_is_east_asian(each), each)), _is_east_asian):
            characters = "".join(group)
            shared = self._font_with(characters)
            for character in characters:
                font_of[character] = font = shared or self._font_with(character) or self._font(self._families[0])
                self._missing |= font.lacks(character)
        return font_of

    def _font_with(self, characters: str) -> _MeasuredFont | None:
        """The first font that has all of these characters. One is sought for those that no known font has."""
        if font := self._known_font_with(characters):
            return font
        lacking = "".join(each for each in characters if not self._known_font_with(each))
        # Each search starts a process, so none is repeated, and their number is limited.
        if lacking and lacking not in self._sought and len(self._sought) < _MOST_SEARCHES:
            self._sought.add(lacking)
            self._families += families_with(lacking)[:1]
        return self._known_font_with(characters)

    def _known_font_with(self, characters: str) -> _MeasuredFont | None:
        return next((font for font in map(self._font, self._families) if not font.lacks(characters)), None)

    def _font(self, family: str) -> _MeasuredFont:
        if family not in self._fonts:
            self._fonts[family] = _MeasuredFont(family)
        return self._fonts[family]


def glyphs_from_the_left(lines: list[str]) -> list[str]:
    """Cairo knows no `direction`, joins no letter with its accent, and draws characters that are meant to be unseen."""
    lines = [unicodedata.normalize("NFC", re.sub(" +", " ", printable(line).strip())) for line in lines]
    if has_right_to_left("".join(lines)):
        from pmviz.render.text.visual_order import visual_order

        lines = [visual_order(line, right_to_left=runs_right_to_left(lines)) for line in lines]
    visible = ("".join(each for each in line if unicodedata.category(each) != "Cf") for line in lines)
    return [_VARIATION_SELECTORS.sub("", line) for line in visible]


def _is_east_asian(character: str) -> bool:
    return unicodedata.east_asian_width(character) in ("W", "F", "H")


def _width(runs: list[_FontRun]) -> float:
    return sum(run.font.width(run.text) for run in runs)


def _excess(lines: list[str], runs: list[list[_FontRun]]) -> float:
    """The factor by which the fonts must shrink, so that the lines take no more room than layout has measured."""
    # The sample sets the first estimate, so that most labels of a picture shrink alike. It says nothing of a font
    # that has no Latin letters, nor of East Asian characters, which are as wide in every font.
    fonts = {font for line in runs for text, font in line if not _is_east_asian(text[0]) and not font.lacks(_SAMPLE)}
    excess = max([1.0, *(font.width(_SAMPLE) / text_width(_SAMPLE, 1) for font in fonts)])
    room = max((text_width(line, 1) for line in lines), default=0.0)
    return max(excess, max(map(_width, runs)) / (room * _SLACK)) if room else excess


def _line(runs: list[_FontRun], at: XY, size: float, color: str, anchor: str | None) -> str:
    if len(runs) == 1:
        return text_run(runs[0].text, at, size, color, anchor=anchor, family=runs[0].font.family)
    written, x = "", at[0] - _SHARE_LEFT_OF_ANCHOR[anchor] * size * _width(runs)
    for text, font in runs:
        # SVG drops the spaces at the ends of an element, so the run starts after them.
        if shown := text.strip():
            start = x + size * font.width(text[: text.index(shown)])
            written += text_run(shown, (start, at[1]), size, color, anchor="start", family=font.family)
        x += size * font.width(text)
    return written


def families_with(characters: Iterable[str]) -> list[str]:
    """The families that have all of these characters, sans-serif ones first."""
    charset = " ".join(f"{ord(character):x}" for character in sorted(characters))
    families = {names[0] for names in _listed(f":scalable=true:charset={charset}")}
    return sorted(families, key=lambda family: ("Sans" not in family, len(family), family))


def check_installed(family: str) -> None:
    """Raises unless the font family is installed. Where there is no fontconfig to ask, any name passes."""
    known = sorted({name for names in _listed(":") for name in names})
    if known and _plain(family) not in map(_plain, (*known, *_GENERIC)):
        raise unknown_name("installed font", family, known)


def _plain(family: str) -> str:
    return family.replace(" ", "").casefold()


def _listed(pattern: str) -> list[list[str]]:
    """The family names of each font that fits a fontconfig pattern."""
    command = ["fc-list", "--format", "%{family}\n", pattern]
    try:
        found = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError):
        return []
    return [line.split(",") for line in found.stdout.decode(errors="replace").splitlines() if line]
