"""Fits a BPMN model. Nothing of it may be hidden, so only its direction, gaps and rows can make the text larger."""

from collections.abc import Iterator
from typing import cast

from pmviz.document.bpmn import name_of
from pmviz.document.model import Document
from pmviz.document.stages import clear_from, is_placed_by_author
from pmviz.fitting.drawing import Drawer, FittedDrawing, size_text
from pmviz.geometry.bounds import drawing_box
from pmviz.geometry.bpmn_sizes import LABEL_FONT, TASK_FONT, node_label_lines, task_text
from pmviz.layout.options import Options
from pmviz.layout.pipeline import complete, layout
from pmviz.messages import Advance
from pmviz.render.output.svg import Surroundings

# With fewer pixels, there is no room between two symbols for an arrowhead and the mark at a flow's start.
_NARROW_GAPS = Options(node_gap=16, layer_gap=30)
# Modellers expect the flow to run to the right, so a drawing that is turned or folded must have text that is this
# much larger.
_WORTH_A_TURN = 1.1
# Another order changes the size of the text by up to a tenth. So where it has this share of the size that is needed,
# the orders of these seeds are tried too.
_NEARLY_ENOUGH, _OTHER_SEEDS = 0.84, (1, 2, 3)


def fitted_model(document: Document, drawer: Drawer, asked: Options, advance: Advance) -> FittedDrawing:
    """Gives the first drawing whose text is large enough, or else the one with the largest text.

    An author's diagram stays as it is, unless an option of the layout is `asked` for.
    """
    if is_placed_by_author(document) and not asked:
        return _measured(complete(document), Options(), drawer)
    unplaced = document.copy()
    clear_from(unplaced, "position")
    # The search for an order takes longest, and neither direction, gaps nor folds bear on it.
    usual = layout(unplaced, **drawer.settled)
    attempts = []
    for chosen in _choices(drawer.settled, _aspect_of_the_room(usual, drawer)):
        attempts.append(_measured(layout(usual, **chosen), chosen | drawer.settled, drawer))
        if attempts[-1].text_size >= drawer.min_text:
            return attempts[-1]
    nearest = max(attempts, key=lambda each: each.text_size)
    if "seed" not in drawer.settled and nearest.text_size >= _NEARLY_ENOUGH * drawer.min_text:
        for options in (nearest.layout | {"seed": seed} for seed in _OTHER_SEEDS):
            attempts.append(_measured(layout(unplaced, **options), options, drawer))
            if attempts[-1].text_size >= drawer.min_text:
                return attempts[-1]
    return max(attempts, key=lambda each: each.text_size / (_WORTH_A_TURN if _is_turned_or_folded(each) else 1))


def _is_turned_or_folded(attempt: FittedDrawing) -> bool:
    return attempt.layout.get("direction") == "TB" or "aspect" in attempt.layout


def _choices(settled: Options, aspect: float) -> Iterator[Options]:
    """Gives the directions, gaps and folds to try, the most usual first, as far as the user has left them open."""
    narrow = cast(Options, {name: gap for name, gap in _NARROW_GAPS.items() if name not in settled})
    shapes = [Options()]
    if "direction" not in settled:
        shapes.append(Options(direction="TB"))
    if "aspect" not in settled and "columns" not in settled:
        shapes.append(Options(aspect=aspect))
    for shape in shapes:
        yield shape
        if narrow:
            yield shape | narrow


def _aspect_of_the_room(drawn: Document, drawer: Drawer) -> float:
    """Gives the shape of what the margins and the caption leave of the page, when the text is just large enough."""
    left, top, right, bottom = box = drawing_box(drawn)
    around = Surroundings(drawn, drawer.picture).picture_size(box)
    width, height = (
        max(page * TASK_FONT / drawer.min_text - (whole - own), page / 2)
        for page, whole, own in zip(drawer.page, around, (right - left, bottom - top), strict=True)
    )
    return min(max(round(width / height, 2), 0.01), 100)


def _measured(drawn: Document, options: Options, drawer: Drawer) -> FittedDrawing:
    width, height = Surroundings(drawn, drawer.picture).picture_size(drawing_box(drawn))
    texts = [task_text(node) for node in drawn.nodes if node.get("kind", "task") == "task" and name_of(node).strip()]
    sizes = [text.size for text in texts] + [LABEL_FONT] * any(map(node_label_lines, drawn.nodes))
    size = min(sizes, default=TASK_FONT) * min(drawer.page[0] / width, drawer.page[1] / height)
    faults = [f"names of {size_text(size)}, not {drawer.min_text:g}"] * (size < drawer.min_text)
    faults += ["a name that is too long for its task"] * any(not text.is_whole for text in texts)
    return FittedDrawing(drawn, {}, options, drawer.page, size, faults)
