"""What all charts share: the look, the heading, and a file that has the same bytes each time."""

import io
import logging
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D

from pmviz.cases.plots.options import ChartFormat, ChartOptions
from pmviz.errors import listed
from pmviz.messages import warn
from pmviz.query.changes import change_record
from pmviz.query.open_log import OpenLog
from pmviz.render.text.lettering import FONT_FAMILIES, FONT_FAMILY
from pmviz.render.text.wording import one_line
from pmviz.text.widths import shortened, text_width, wrap
from pmviz.text.words import letters
from pmviz.themes.theme import Theme
from pmviz.themes.theme_file import find_theme
from pmviz.views.captions import capitalised, case_noun, change_sentences, worded

# All lengths are in points. The sheet is 960 px wide, and is read without zooming on a laptop or a slide.
WIDTH, FONT = 720, 10.5
_TITLE_FONT, _PITCH, _MARGIN = 15.0, 1.35, 12
_POINTS_IN_AN_INCH = 72
_PNG_DPI = 192  # twice a screen's, like the PNG of a map
_MOST_LINES = 4  # of the title, and of the notes under it
_LONGEST_END = 60  # characters, which is more than half of any label has room for
_NO_DATES: dict[ChartFormat, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "png": {"Software": "pmviz"},
    "pdf": {"CreationDate": None, "Creator": "pmviz", "Producer": None},
}


class Sheet:
    """One chart, while it is being drawn."""

    def __init__(self, log: OpenLog, theme: Theme, title: str | None) -> None:
        self.theme, self._log, self._title = theme, log, title
        self.noun = case_noun(next(iter(log.request.options["object_types"]), None))
        self.canvas = Canvas(layout="constrained")
        self.color = theme.shades[-2]
        """That of the bars, or of the only line."""

    def panels(self, height: float, rows: int = 1, columns: int = 1, **shared: Any) -> list[Axes]:
        """`height` is that of all of them, without the heading."""
        self._height = height
        return list(self.canvas.subplots(rows, columns, squeeze=False, **shared).flat)

    def legend(self, keys: Sequence[Line2D], names: Sequence[str], *, below: bool = False) -> None:
        """It stands under the panels, or else at the right of the only one."""
        blank = [" "] * len(names)  # matplotlib would leave out a name that starts with an underscore.
        if below:
            widest = max(text_width(name, FONT) for name in names) + 5 * FONT
            columns = min(int((WIDTH - 2 * _MARGIN) // widest), len(names))
            legend = self.canvas.legend(keys, blank, loc="outside lower center", ncols=columns)
        else:
            legend = self.canvas.axes[0].legend(keys, blank, loc="upper left", bbox_to_anchor=(1, 1), handletextpad=0)
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(name)

    def written(self, format: ChartFormat, title: str, notes: Sequence[str] = ()) -> bytes:
        """The `title` gives way to the user's own. The notes follow the sentences that say which cases are shown."""
        self._add_heading(self._title or title, " ".join([*self._about_the_cases(), *notes]))
        file = io.BytesIO()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.canvas.savefig(file, format=format, dpi=_PNG_DPI, metadata=_NO_DATES[format])
        missing = {chr(int(found[1])) for each in caught if (found := re.match(r"Glyph (\d+)", str(each.message)))}
        if format == "svg":  # The viewer picks the fonts, so the file names the same ones as a map does.
            return re.sub(rb'(style="[^"<>]*?font-family: )[^;"]*', rb"\1" + FONT_FAMILY.encode(), file.getvalue())
        if missing:
            warn(f"no font was found for {listed(sorted(missing), 5)}, so the {format.upper()} shows boxes; write SVG")
        return file.getvalue()

    def _about_the_cases(self) -> list[str]:
        log, calendar = self._log, self._log.request.calendar
        clauses = [
            f"in which “{each.values[0]}” is later followed by “{each.values[1]}”"
            if each.is_follows
            else worded(each.text, working=calendar is not None).clause
            for each in log.conditions
        ]
        cases = self.noun.counted(log.size)
        if clauses:
            cases = f"{capitalised(self.noun.many)} {' and '.join(clauses)}: {log.count():,} of {log.size:,}"
        sentences = [f"{cases}.", *change_sentences(change_record(log.request.options))]
        if calendar:
            sentences.append(f"Durations are working time, and a working day has {calendar.hours_a_day():g} hours.")
        return sentences

    def _add_heading(self, title: str, notes: str) -> None:
        room, theme = WIDTH - 2 * _MARGIN, self.theme
        # Bold letters are about a tenth wider than those that are measured.
        lines = [(line, _TITLE_FONT, theme.ink, "bold") for line in _lines(title, room / 1.1, _TITLE_FONT)]
        lines += [(line, FONT, theme.soft_ink, "normal") for line in _lines(notes, room, FONT)]
        height = self._height + _MARGIN + _PITCH * sum(size for _, size, _, _ in lines)
        self.canvas.set_size_inches(WIDTH / _POINTS_IN_AN_INCH, height / _POINTS_IN_AN_INCH)
        top = height - _MARGIN
        for line, size, color, weight in lines:
            self.canvas.text(_MARGIN / WIDTH, (top - size) / height, line, size=size, color=color, weight=weight)
            top -= _PITCH * size
        pad = _MARGIN / _POINTS_IN_AN_INCH
        self.canvas.set_layout_engine("constrained", rect=(0, 0, 1, self._height / height), w_pad=pad, h_pad=pad / 1.5)


@contextmanager
def sheet_for(log: OpenLog, options: ChartOptions) -> Iterator[Sheet]:
    """No setting of the user's own matplotlib reaches the chart, and none of the chart's stays behind."""
    theme = find_theme(options.get("theme", "light"))
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # It reports each font that has no bold.
    with matplotlib.style.context(["default", _settings(theme)]):
        yield Sheet(log, theme, options.get("title"))


def fitted(text: str, width: float) -> str:
    """A user's text on one line that is no wider than this. Long names often differ at the end, so that stays."""
    text = one_line(text)
    if text_width(text, FONT) <= width:
        return text
    end = "".join(letters(text[-_LONGEST_END:])[1:])
    while text_width(end, FONT) > width / 2.2:
        end = "".join(letters(end)[1:])
    return shortened(text, width - text_width(end, FONT), FONT) + end


def wrapped(text: str, width: float) -> str:
    return "\n".join(_lines(text, width, FONT))


def _lines(text: str, width: float, size: float) -> list[str]:
    lines = wrap(one_line(text), width, size)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [shortened(lines[_MOST_LINES - 1], width, size)]
    return lines


def _settings(theme: Theme) -> dict[str, Any]:
    installed = {font.name for font in fontManager.ttflist}
    return {
        "font.family": [family for family in FONT_FAMILIES if family in installed],
        "font.size": FONT,
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "pmviz",
        "pdf.fonttype": 42,  # TrueType, whose text can be searched and copied
        **dict.fromkeys(["figure.facecolor", "axes.facecolor"], theme.background),
        **dict.fromkeys(["text.color", "ytick.labelcolor", "xtick.labelcolor"], theme.ink),
        **dict.fromkeys(["axes.edgecolor", "xtick.color", "ytick.color", "grid.color"], theme.rare_line),
        **dict.fromkeys(["axes.spines.top", "axes.spines.right", "axes.spines.left", "legend.frameon"], False),
        "axes.labelcolor": theme.soft_ink,
        "axes.axisbelow": True,
        "axes.titlesize": FONT,
        "axes.titlelocation": "left",
        "grid.alpha": 0.5,
        "grid.linewidth": 0.6,
        "ytick.major.size": 0,
    }
