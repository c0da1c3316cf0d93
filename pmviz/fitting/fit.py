"""Fits a document to a page: it searches among rough views, and then tests the winner by its real picture."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, Unpack, cast

from pmviz.discovery.variants import counted
from pmviz.document.groups import Nesting
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, FilterRequest, FitRecord, node_text, traits_of, types_with_variants
from pmviz.document.stages import drop_layout, is_placed_by_author, stage_records
from pmviz.errors import quoted
from pmviz.fitting.bpmn import fitted_model
from pmviz.fitting.clearest import clearest_picture, has_clearest_picture
from pmviz.fitting.drawing import Drawer, FittedDrawing, least_faulty, size_text
from pmviz.fitting.filters import ladders_of, sample_view, with_filter
from pmviz.fitting.groups import with_groups_folded
from pmviz.fitting.ladders import Ladder
from pmviz.fitting.objects import fitted_objects
from pmviz.fitting.options import FitOptions
from pmviz.fitting.pages import Page, page_size, text_pixels
from pmviz.fitting.search import ChosenRung, FilterSearch
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import LEAST_TEXT, MOST_TANGLE
from pmviz.fitting.trials import AFTER_ORDER
from pmviz.layout.options import Options
from pmviz.layout.records import is_usual, recorded_options
from pmviz.messages import Advance, Listener, listening, note, progress, timed, warn
from pmviz.options import checked_options, only, with_defaults
from pmviz.render.graph.extracted import extracted_nodes
from pmviz.render.graph.notes import hidden_notes
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import check_drawable
from pmviz.views.apply import apply_view, request_of

if TYPE_CHECKING:
    from pmviz.log.chunks import Cases

# The search runs at most this many times, each time without the filter whose real picture has just failed.
_MOST_SEARCHES = 4
# In a graph that cannot hide anything, a fold is the only way to larger text, so it may have more edges in its turn.
_MOST_TANGLE_OF_WHOLE = 2 * MOST_TANGLE
# If no filter gives the text size that was asked for, the search aims at this share of the largest size that it saw,
# which leaves room for a fuller picture.
_SHARE_OF_LARGEST = 0.97
# On a page that is this many times as wide as high, a clear picture flows sideways. Folded into columns, its process
# would run upward half of the time, which reads badly. On a slide, the largest maps need columns for clear names.
_WIDE_PAGE = 2


class UserSettings(NamedTuple):
    """What the user has set already, which `fit` leaves as it is."""

    filter: FilterRequest
    layout: Options
    fold: list[str]


class _Warnings(Listener):
    """Keeps each warning of the real drawing once, however often it is drawn."""

    def __init__(self) -> None:
        self.texts: dict[str, None] = {}

    def warn(self, text: str) -> None:
        self.texts[text] = None


def fit(document: Document, cases: "Cases | None" = None, **given: Unpack[FitOptions]) -> Document:
    options = with_defaults(FitOptions, given)
    direction = Options(direction=options["direction"]) if options["direction"] else Options()
    fitted = fit_to_page(document, options["page"], min_text=options["min_text"], given=direction, cases=cases)
    report(fitted)
    return fitted.document


def report(fitted: FittedDrawing) -> None:
    page = f"on a page of {fitted.page[0]:.0f} by {fitted.page[1]:.0f} px"
    aside = [quoted(node_text(node)) for node in extracted_nodes(fitted.document) if "usually_between" in node]
    hidden = " ".join([f"Set aside: {', '.join(aside)}."] * bool(aside) + hidden_notes(fitted.document)).rstrip(".")
    if is_placed_by_author(fitted.document):
        hidden = "It stays as its author placed it" + "; `pmviz layout --fresh` lets `fit` choose" * bool(fitted.faults)
    if fitted.faults:
        warn(f"{page}, the best picture has {', and '.join(fitted.faults)}. {hidden or 'Nothing is hidden'}")
    else:
        note(f"{page}, names are {size_text(fitted.text_size)}. {hidden or 'Nothing is hidden'}")


@timed("fit")
def fit_to_page(
    document: Document,
    page: Page,
    *,
    min_text: float | str | None = None,
    picture: PictureOptions | None = None,
    given: Options | None = None,
    cases: "Cases | None" = None,
) -> FittedDrawing:
    """Gives the clearest drawing for the page, or the most complete one whose names have the size `min_text`.

    `picture` is how it will be rendered. `given` are layout options that stay, beside those that the document has. It
    prints nothing about the result, which `report` does. If the document is a map that was discovered from `cases`, the
    drawing has all of its times.
    """
    picture = with_defaults(PictureOptions, only(PictureOptions, picture or {}))
    check_drawable(document, picture)
    given = checked_options(Options, given or {})
    settled = settled_by_user(document)
    size = page_size(page)
    least_text = LEAST_TEXT if min_text is None else text_pixels(min_text, size)
    record: FitRecord = {"page": list(size.pixels), "page_points": list(size.points), "min_text": least_text}
    own, seeks_clarity = settled.layout | given, min_text is None
    is_wide = seeks_clarity and size.pixels[0] > _WIDE_PAGE * size.pixels[1] and traits_of(document).notation == "graph"
    sideways = Options(direction="LR") if is_wide else Options()
    drawer = Drawer(size.pixels, least_text, picture, sideways | own, cases, seeks_clarity)
    warnings = _Warnings()
    with progress("Fitting the page") as advance, listening(warnings):
        base = _without_choices(document, settled, keeps_order=set(given).issubset(AFTER_ORDER))
        base.fields["fit"] = record  # The legend keeps within a narrow page.
        if "variants" in base.fields:
            base.fields["variants"] = counted(base.fields["variants"])  # The many views then count them only once.
        fitted = _FITTERS[traits_of(base).notation](base, drawer, given, advance)
    if "variants" in document.fields:
        fitted.document.fields["variants"] = document.fields["variants"]
    for text in warnings.texts:
        warn(text)
    chosen_filter = {name: value for name, value in fitted.filter.items() if name not in settled.filter}
    fitted.document.fields["fit"] = record | {
        "filter": cast(FilterRequest, chosen_filter),
        "layout": {name: value for name, value in fitted.layout.items() if name not in own},
    }
    if folded := [id for id in request_of(fitted.document).get("fold", ()) if id not in settled.fold]:
        fitted.document.fields["fit"]["fold"] = folded
    return fitted


def _fitted_graph(base: Document, drawer: Drawer, asked: Options, advance: Advance) -> FittedDrawing:
    if types_with_variants(base):
        return fitted_objects(base, drawer, lambda view: _fitted_view(view, drawer, advance))
    return _fitted_view(base, drawer, advance)


def _fitted_view(base: Document, drawer: Drawer, advance: Advance) -> FittedDrawing:
    """Filters a map, folds the groups of a workflow, and otherwise only arranges the whole graph."""
    if drawer.seeks_clarity and has_clearest_picture(base):
        return clearest_picture(base, drawer, advance)
    ladders = ladders_of(base)
    if len(ladders) > 1 or ladders[0].top:
        return _searched(base, ladders, drawer, advance)
    if traits_of(base).fit_folds_groups and Nesting(base):
        return with_groups_folded(base, drawer, _MOST_TANGLE_OF_WHOLE, advance)
    return drawer.best_drawing(base, {}, _MOST_TANGLE_OF_WHOLE, None)


_FITTERS: dict[Notation, Callable[[Document, Drawer, Options, Advance], FittedDrawing]] = {
    "graph": _fitted_graph,
    "bpmn": fitted_model,
}


def _without_choices(document: Document, settled: UserSettings, *, keeps_order: bool) -> Document:
    """Undoes what an earlier `fit` chose: its filter, its folded groups, and the stages that ran with its options."""
    request = request_of(document)
    is_same = (request.get("filter", {}), request.get("fold", [])) == (settled.filter, settled.fold)
    own = request | {"filter": settled.filter, "fold": settled.fold}
    base = document.copy() if is_same else apply_view(document, own)
    earlier = base.fields.pop("fit", {}).get("layout", {})
    return base if keeps_order and set(earlier).issubset(AFTER_ORDER) else drop_layout(base)


def _searched(base: Document, ladders: list[Ladder], drawer: Drawer, advance: Advance) -> FittedDrawing:
    shaper = Shaper(drawer.scale(sample_view(base, {})), drawer.settled, drawer.min_text)
    search = FilterSearch(base, ladders, drawer.settled, shaper, advance)
    attempts: list[FittedDrawing] = []
    for _ in range(_MOST_SEARCHES):
        shaper.least_text = drawer.min_text
        found = search.best()
        if found is None and attempts:
            break
        rung, most_tangle = found or _nearest_miss(search, shaper) or ChosenRung(ladders[0].rung(0), MOST_TANGLE)
        view = drawer.with_times(with_filter(base, rung.filter))
        attempts.append(drawer.best_drawing(view, search.ordering, most_tangle, shaper))
        if not attempts[-1].faults:
            break
        search.refuse(rung)
    return least_faulty(attempts)


def _nearest_miss(search: FilterSearch, shaper: Shaper) -> ChosenRung | None:
    """Searches again for a text size that can be reached.

    Where the legend or a timeline keeps every picture too small, hiding the whole map would gain nothing.
    """
    if not 0 < (text_ratio := search.largest_text_ratio) < 1:
        return None
    shaper.least_text *= text_ratio * _SHARE_OF_LARGEST
    return search.best()


def settled_by_user(document: Document) -> UserSettings:
    """Reads the document's settings, without the defaults that nobody asked for and the choices of an earlier `fit`."""
    earlier = document.fields.get("fit", {})
    filtered: dict[str, Any] = dict(document.fields.get("view", {}).get("filter", {}))
    filter = {name: value for name, value in filtered.items() if earlier.get("filter", {}).get(name) != value}

    asked = stage_records(document).get("position", {}).get("asked", ())
    layout = {
        name: value
        for name, value in recorded_options(document).items()
        if name in asked or not (is_usual(document, name, value) or _is_same(earlier.get("layout", {}), name, value))
    }
    fold = [id for id in document.fields.get("view", {}).get("fold", ()) if id not in earlier.get("fold", ())]
    return UserSettings(cast(FilterRequest, filter), cast(Options, layout), fold)


def _is_same(chosen: dict[str, Any], name: str, value: object) -> bool:
    """Compares numbers loosely, since an aspect comes back from its record as the nearest simple ratio."""
    if isinstance(value, float) and isinstance(chosen.get(name), int | float):
        return math.isclose(value, chosen[name], abs_tol=1e-4)
    return chosen.get(name) == value
