"""The legend of a comparison: its sides, its scale, its signs and its sentences."""

from collections.abc import Sequence
from functools import partial

from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, Node
from pmviz.document.sides import SIDES, cases_in_view, pair_label, pair_units, share_text
from pmviz.geometry.shapes import XY
from pmviz.geometry.sizes import DOUBLE_GAP, LEAST_PAINTED
from pmviz.render.diverging import DivergingScale
from pmviz.render.graph.legend_entries import LEGEND_FONT, SAMPLE_LENGTH, LegendEntry, stroke_sample
from pmviz.render.graph.measures.times import OVERLAP_NOTE, STATISTICS
from pmviz.render.graph.sides import band_color, draw_only_mark, is_hollow
from pmviz.render.style import Style
from pmviz.text.figures import ABSENT, TimeUnits
from pmviz.text.widths import text_width
from pmviz.views.captions import noun_of, split_of
from pmviz.views.filtering import kept_variants
from pmviz.views.folded_variants import variants_in_view

# Pixels: the length of a step of the scale, the gap between two steps, and the width of their line.
_STEP, _STEP_GAP, _STEP_STROKE = 56.0, 2.0, 7.0
_MARK_WIDTH = 8.0  # px
_NAME_FONT, _TICK_FONT = 14.0, 11.0  # px
_BESIDE = 10.0  # px from the middle of the legend to the text on either side
_TICKS_BELOW, _TICKS_ROOM = 14.0, 12.0  # px from the steps to their figures, and that these add to the row
_TITLE_GAP = 26.0  # px between a side's name and its end of the scale, with what the legend leaves between entries


def comparison_entries(
    document: Document, scale: DivergingScale, style: Style, room: float, units: TimeUnits, *, has_bands: bool
) -> list[list[LegendEntry]]:
    """The scale and the signs. The first side is on the left and the second on the right, as in every label.

    The sides' names stand at the ends of the scale, or above it if `room` is too narrow for that.
    """
    titles = _side_titles(document, scale)
    widths = [text_width(title, _NAME_FONT) for title in titles]
    unit = "longer" if scale.found.timed else "more common"
    steps_width = 6 * _STEP + 2 * (text_width(unit, LEGEND_FONT) + _BESIDE)
    steps = LegendEntry("", steps_width, partial(_steps, unit, scale, units, style), _TICKS_ROOM)
    signs = _signs(scale, style)
    if has_bands:
        inner = "the smaller share" if scale.found.rests_on_fewer else "the direct steps"
        signs.append(LegendEntry(f"inner line: {inner}", SAMPLE_LENGTH, partial(_banded, style)))
    if sum(widths) + 2 * _TITLE_GAP + steps_width <= room:
        first, second = (LegendEntry("", widths[side], partial(_title, titles[side], side, style)) for side in SIDES)
        return [[first, steps, second], signs]
    if 2 * (max(widths) + _BESIDE) > room:
        first, second = (LegendEntry("", widths[side], partial(_title, titles[side], side, style)) for side in SIDES)
        return [[first, second], [steps], signs]
    above = LegendEntry("", 2 * (max(widths) + _BESIDE), partial(_titles, titles, style))
    return [[above], [steps], signs]


def _side_titles(document: Document, scale: DivergingScale) -> list[str]:
    """Each side with its number of cases, as in "2,456 cases that take over 30 days" and "147,914 other cases"."""
    noun, sizes = noun_of(document), [side["cases"] for side in document.fields["sides"]]
    parts = [f"{shown:,} of " * (shown != size) for shown, size in zip(cases_in_view(document), sizes, strict=True)]
    if split_of(document) and min(sizes) > 1:
        return [f"{parts[0]}{sizes[0]:,} {scale.names[0]}", f"{parts[1]}{sizes[1]:,} other {noun.many}"]
    return [f"{name}: {part}{noun.counted(size)}" for name, part, size in zip(scale.names, parts, sizes, strict=True)]


def comparison_notes(
    document: Document, scale: DivergingScale, units: TimeUnits, *, names_figures: bool = True
) -> list[str]:
    found = scale.found
    pair = " | ".join(scale.names)
    if not found.timed:
        notes = [f"Figures are shares of cases, as {pair}."]
    else:
        served = any(any(each is not None for each in scale.difference(node).values) for node in document.nodes)
        times = "waiting and service times" if served else "waiting times"
        per_case = ", divided by the side's cases" if found.measure == "total" else ""
        notes = [f"Figures are {STATISTICS[found.measure]} {times}{per_case}, as {pair}."]
    what = "their difference"
    if not names_figures:
        notes = [f"Each figure is a pair, as {pair}."] * (document.fields.get("label_figures") != [])
        what = f"the difference in {f'{STATISTICS[found.measure]} time' if found.timed else 'the share of cases'}"
    darkest = f", darkest from {_bound_text(scale.bounds[1], scale, units)} on" * scale.is_fixed
    notes.append(f"Colour is {what}{darkest}. Width is the larger share of cases.")
    if found.timed and (durations := _mean_durations(document, units)):
        notes.insert(0, f"A whole {noun_of(document).one} takes {' | '.join(durations)} on average.")
    notes += found.describe_test()
    if found.timed:
        shown = [each for each in found.of.values() if any(value is not None for value in each.values)]
        if any(value is not None and value < 0 for each in shown for value in each.values):
            notes.append(OVERLAP_NOTE)
        items: list[Node | Edge] = [*document.nodes, *document.edges]
        labels = (pair_label(item, found.measure, found.totals, units) for item in items)
        if any(ABSENT in label for label in labels):
            notes.append(f"A dash ({ABSENT}) means that the side has no such figure.")
        timed = (edge for edge in map(direct_only, document.edges) if "waiting" in edge)
        sides = (side for edge in timed for side in edge.get("sides", ()) if side["cases"])
        if any(found.measure not in side.get("waiting", {}) for side in sides):
            notes.append("This view loses some figures. With compare --case-times, none does.")
    if cases_in_view(document) != [side["cases"] for side in document.fields["sides"]]:
        notes.append("Only the cases in view are counted. A share is of all of a side's cases.")
    hidden = document.fields.get("view", {}).get("hidden")
    if hidden and "sides" in hidden and hidden["share"]:
        notes.append(
            f"Of each side's flow, {' | '.join(share_text(side['share']) for side in hidden['sides'])} is hidden."
        )
    return notes


def _mean_durations(document: Document, units: TimeUnits) -> list[str]:
    """The mean duration of each side's cases in view. The list is empty unless all of them have times."""
    fields = document.fields
    variants = kept_variants(variants_in_view(document), fields.get("view", {}))
    means = []
    for side in SIDES:
        parts = [variant["sides"][side] for variant in variants if variant["sides"][side]["count"]]
        if not parts or not all("duration" in part for part in parts):
            return []
        means.append(sum(part["duration"] * part["count"] for part in parts) / sum(part["count"] for part in parts))
    return list(map(_suiting(units, means).text, means))


def _suiting(units: TimeUnits, durations: Sequence[float]) -> TimeUnits:
    """The picture's units, unless one of these durations is too short for them."""
    return pair_units(units.working) if any("<" in units.text(each) for each in durations) else units


def _signs(scale: DivergingScale, style: Style) -> list[LegendEntry]:
    theme, found = style.theme, scale.found.of
    entries: list[LegendEntry] = []

    def add_line(text: str, color: str, width: float) -> None:
        entries.append(LegendEntry(text, SAMPLE_LENGTH, partial(stroke_sample, color, width)))

    on_edges = [each for key, each in found.items() if len(key) == 2]
    if scale.found.tests:
        add_line("no significant difference", theme.no_difference, 4.0)
    if any(each.gap is None for each in on_edges):
        add_line("nothing to compare", theme.rare_line, 4.0)
    if any(each.gap == 0 and each.significant is None for each in on_edges):
        add_line("the same", theme.soft_ink, 3.0)
    for side in SIDES:
        if any(each.only == side for each in found.values()):
            sample = partial(draw_only_mark, side, color=theme.ink)
            entries.append(LegendEntry(f"only in {scale.names[side]}", _MARK_WIDTH, sample))
    return entries


def _banded(style: Style, centre: XY) -> str:
    return stroke_sample(band_color(style), 5.5, centre) + stroke_sample(style.theme.soft_ink, LEAST_PAINTED, centre)


def _title(title: str, side: int, style: Style, centre: XY) -> str:
    return style.lettering.write([title], centre, _NAME_FONT, 0, style.side_color(side, 2))


def _titles(titles: list[str], style: Style, centre: XY) -> str:
    (x, y), write = centre, style.lettering.write
    return (
        write([titles[0]], (x - _BESIDE, y), _NAME_FONT, 0, style.side_color(0, 2), "end")
        + write(["|"], centre, _NAME_FONT, 0, style.theme.soft_ink)
        + write([titles[1]], (x + _BESIDE, y), _NAME_FONT, 0, style.side_color(1, 2), "start")
    )


def _steps(unit: str, scale: DivergingScale, units: TimeUnits, style: Style, centre: XY) -> str:
    """Draws the scale: three steps for each side, which grow outward from the middle."""
    drawn, (x, y) = "", centre
    for side, outward in enumerate((-1, 1)):
        for step in range(3):
            at = x + outward * (step + 0.5) * _STEP, y
            drawn += stroke_sample(style.side_color(side, step), _STEP_STROKE, at, _STEP - _STEP_GAP)
            if is_hollow(side, style):
                drawn += stroke_sample(style.theme.background, DOUBLE_GAP * _STEP_STROKE, at, _STEP - _STEP_GAP)
        at = x + outward * (3 * _STEP + _BESIDE), y
        drawn += style.lettering.write([unit], at, LEGEND_FONT, 0, style.theme.soft_ink, "start" if side else "end")
    return drawn + _ticks(scale, units, style, (x, y + _TICKS_BELOW))


def _bound_text(bound: float, scale: DivergingScale, units: TimeUnits) -> str:
    return _suiting(units, scale.bounds).text(bound) if scale.found.timed else f"{100 * bound:.3g} points"


def _ticks(scale: DivergingScale, units: TimeUnits, style: Style, centre: XY) -> str:
    """Writes the differences at which the steps begin."""
    lower, upper = (_bound_text(bound, scale, units).replace("work h", "h") for bound in scale.bounds)
    x, y = centre
    return "".join(
        style.lettering.write([text], (x + i * _STEP, y), _TICK_FONT, 0, style.theme.soft_ink)
        for i, text in enumerate((upper, lower, "0", lower, upper), -2)
    )
