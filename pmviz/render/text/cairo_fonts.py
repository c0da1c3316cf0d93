"""Lettering for Cairo, which takes one font for a line, whether or not that has the glyphs and the widths.

Cairo also swaps an unknown font for another in silence, so fontconfig is asked which fonts are installed.
"""

import re
import subprocess
from collections.abc import Iterable
from typing import Any

import cairocffi

from pmviz.errors import listed, quoted, unknown_name
from pmviz.messages import warn
from pmviz.render.text.lettering import Lettering, has_right_to_left, runs_right_to_left
from pmviz.text.widths import text_width

_FAMILIES = (
    "Arial",
    "Liberation Sans",
    "DejaVu Sans",
    "Noto Sans",
    "Noto Sans CJK SC",
    "Droid Sans Fallback",
    "WenQuanYi Zen Hei",
    "Arial Unicode MS",
    "Microsoft YaHei",
)
# A font's width is compared with the one that the layout assumed by this typical text.
_SAMPLE = "Check the invoice and send a Payment Reminder 1,234"
_EM = 1000  # Glyphs are measured at this font size.
_MISSING_GLYPH = 0
_SLACK = 1.02  # A line may be wider than assumed by this factor before its font shrinks.
_MOST_SEARCHES = 50
# The letters of Syriac, N'Ko, the scripts of India and Sri Lanka, Tibetan, Myanmar, Khmer, Mongolian and Adlam change
# shape or place by rules that only a font holds.
_SHAPED_BY_FONT = re.compile("[\u0700-\u074f\u07c0-\u07ff\u0900-\u0dff\u0f00-\u109f\u1780-\u18af\U0001e900-\U0001e95f]")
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


class CairoLettering(Lettering):
    """Picks a font of this machine that has the glyphs, and shrinks it if it is wider than layout assumed."""

    def __init__(self, preferred: str | None = None) -> None:
        self._families = [preferred, *_FAMILIES] if preferred else list(_FAMILIES)
        self._fonts: dict[str, _MeasuredFont] = {}
        self._missing: set[str] = set()
        self._sought: set[str] = set()
        self._searches = 0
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

    def directed(self, lines: list[str]) -> tuple[list[str], str | None]:
        """Cairo knows no `direction`, so it gets the glyphs from left to right."""
        if not has_right_to_left("".join(lines)):
            return lines, None
        from pmviz.render.text.visual_order import visual_order

        return [visual_order(line, right_to_left=runs_right_to_left(lines)) for line in lines], None

    def font_for(self, lines: list[str], size: float) -> tuple[str | None, float]:
        text = " ".join(lines)
        if not self._unshaped and _SHAPED_BY_FONT.search(text):
            self._unshaped = text
        font = self._font_with(text)
        # The sample sets the first estimate, so that most labels of a picture shrink alike.
        excess = max(font.width(_SAMPLE) / text_width(_SAMPLE, 1), 1.0)
        if room := max((text_width(line, 1) for line in lines), default=0.0):
            excess = max(excess, max(map(font.width, lines)) / (room * _SLACK))
        return font.family, size / excess

    def _font_with(self, text: str) -> _MeasuredFont:
        font = self._best_for(text)
        # Each search starts a process, so a character is sought once, and the number of searches is limited.
        if (unsought := font.lacks(text) - self._sought) and self._searches < _MOST_SEARCHES:
            self._sought |= unsought
            self._searches += 1
            found = families_with(set("".join(text.split()))) or families_with(font.lacks(text))
            self._families += found[:1]
            font = self._best_for(text)
        self._missing |= font.lacks(text)
        return font

    def _best_for(self, text: str) -> _MeasuredFont:
        for family in self._families:
            if family not in self._fonts:
                self._fonts[family] = _MeasuredFont(family)
            if not self._fonts[family].lacks(text):
                return self._fonts[family]
        return min(self._fonts.values(), key=lambda font: len(font.lacks(text)))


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
