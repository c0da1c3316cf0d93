"""From a document and a page to the fitted drawing: a search on sketches, and then the real picture as its test."""

from collections.abc import Callable
from typing import Unpack, cast

from pmviz.document.groups import Nesting
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, FilterRequest, HiddenFlow, traits_of
from pmviz.document.stages import drop_layout, is_placed_by_author
from pmviz.fitting.bpmn import fitted_model
from pmviz.fitting.drawing import Drawer, Fitted, least_faulty, size_text
from pmviz.fitting.filters import ladders_of
from pmviz.fitting.groups import with_groups_folded
from pmviz.fitting.ladders import Ladder
from pmviz.fitting.options import FitOptions, page_size
from pmviz.fitting.search import Found, Search
from pmviz.fitting.settled import Settled, settled_by_user
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import MOST_TANGLE
from pmviz.fitting.trials import AFTER_ORDER
from pmviz.geometry.shapes import XY
from pmviz.layout.options import Options
from pmviz.messages import Advance, Listener, listening, note, progress, timed, warn
from pmviz.options import checked_options, declared, only, with_defaults
from pmviz.render.graph.notes import hidden_notes
from pmviz.render.options import PictureOptions
from pmviz.render.output.svg import check_drawable
from pmviz.views.apply import apply_view, request_of

# Searches, each with what the real picture of the one before has shown.
_MOST_SEARCHES = 4
# Where no graph can hide anything, a fold is the only way to larger text, and may have more edges in its turn.
_MOST_TANGLE_OF_WHOLE = 2 * MOST_TANGLE
# Where no filter gives the size that was asked for, this share of the largest size leaves room for a fuller picture.
_SHARE_OF_LARGEST = 0.97
# Before anything is hidden, the search needs a caption of the usual length to say so.
_USUALLY_HIDDEN: HiddenFlow = {"cases": 0, "activities": 10, "paths": 100, "share": 0.125}


class _Warnings(Listener):
    """Keeps each warning of the real drawing once, however often it is drawn."""

    def __init__(self) -> None:
        self.texts: dict[str, None] = {}

    def warn(self, text: str) -> None:
        self.texts[text] = None


def fit(document: Document, **given: Unpack[FitOptions]) -> Document:
    options = with_defaults(FitOptions, given)
    direction = Options(direction=options["direction"]) if options["direction"] else Options()
    fitted = fit_to_page(document, page_size(options["page"]), min_text=options["min_text"], given=direction)
    report(fitted)
    return fitted.document


def report(fitted: Fitted) -> None:
    page = f"on a page of {fitted.page[0]:g} by {fitted.page[1]:g} px"
    hidden = " ".join(hidden_notes(fitted.document)).rstrip(".")
    if is_placed_by_author(fitted.document):
        hidden = "It stays as its author placed it" + "; `pmviz layout --fresh` lets `fit` choose" * bool(fitted.faults)
    if fitted.faults:
        warn(f"{page}, the best picture has {', and '.join(fitted.faults)}. {hidden or 'Nothing is hidden'}")
    else:
        note(f"{page}, names are {size_text(fitted.text_size)}. {hidden or 'Nothing is hidden'}")


@timed("fit")
def fit_to_page(
    document: Document,
    page: XY,
    *,
    min_text: float = declared(FitOptions)["min_text"].option.default,
    picture: PictureOptions | None = None,
    given: Options | None = None,
) -> Fitted:
    """The most complete drawing whose picture can be read on a page of this size in pixels.

    `picture` is how it will be rendered. `given` are layout options that stay, beside those that the document has.
    It does not tell how the picture came out: `report` does.
    """
    picture = with_defaults(PictureOptions, only(PictureOptions, picture or {}))
    check_drawable(document, picture)
    given = checked_options(Options, given or {})
    settled = settled_by_user(document)
    drawer = Drawer(page, min_text, picture, settled.layout | given)
    warnings = _Warnings()
    with progress("Fitting the page") as advance, listening(warnings):
        base = _without_choices(document, settled, keeps_order=set(given).issubset(AFTER_ORDER))
        fitted = _FITTERS[traits_of(base).notation](base, drawer, given, advance)
    for text in warnings.texts:
        warn(text)
    chosen_filter = {name: value for name, value in fitted.filter.items() if name not in settled.filter}
    fitted.document.fields["fit"] = {
        "page": list(page),
        "min_text": min_text,
        "filter": cast(FilterRequest, chosen_filter),
        "layout": {name: value for name, value in fitted.layout.items() if name not in drawer.settled},
    }
    if folded := [id for id in request_of(fitted.document).get("fold", ()) if id not in settled.fold]:
        fitted.document.fields["fit"]["fold"] = folded
    return fitted


def _fitted_graph(base: Document, drawer: Drawer, asked: Options, advance: Advance) -> Fitted:
    """Filters a map, folds the groups of a workflow, and otherwise only arranges the whole graph."""
    ladders = ladders_of(base)
    if len(ladders) > 1 or ladders[0].top:
        return _searched(base, ladders, drawer, advance)
    if traits_of(base).fit_folds_groups and Nesting(base):
        return with_groups_folded(base, drawer, _MOST_TANGLE_OF_WHOLE, advance)
    return drawer.best_drawing(base, {}, _MOST_TANGLE_OF_WHOLE, None)


_FITTERS: dict[Notation, Callable[[Document, Drawer, Options, Advance], Fitted]] = {
    "graph": _fitted_graph,
    "bpmn": fitted_model,
}


def _without_choices(document: Document, settled: Settled, *, keeps_order: bool) -> Document:
    """The document with only the user's filter and folds, and without the stages that an earlier `fit` has set up."""
    request = request_of(document)
    is_same = (request.get("filter", {}), request.get("fold", [])) == (settled.filter, settled.fold)
    own = request | {"filter": settled.filter, "fold": settled.fold}
    base = document.copy() if is_same else apply_view(document, own)
    earlier = base.fields.pop("fit", {}).get("layout", {})
    return base if keeps_order and set(earlier).issubset(AFTER_ORDER) else drop_layout(base)


def _searched(base: Document, ladders: list[Ladder], drawer: Drawer, advance: Advance) -> Fitted:
    sample = drop_layout(base)
    sample.fields["view"] = {"hidden": _USUALLY_HIDDEN, **sample.fields.get("view", {})}
    shaper = Shaper(drawer.scale(sample), drawer.settled, drawer.min_text)
    search = Search(base, ladders, drawer.settled, shaper, advance)
    attempts: list[Fitted] = []
    for _ in range(_MOST_SEARCHES):
        shaper.least_text = drawer.min_text
        found = search.best()
        if found is None and attempts:
            break
        rung, most_tangle = found or _nearest_miss(search, shaper) or Found(ladders[0].rung(0), MOST_TANGLE)
        request = request_of(base)
        view = apply_view(base, request | {"filter": request.get("filter", {}) | rung.filter}) if rung.filter else base
        attempts.append(drawer.best_drawing(view, search.ordering, most_tangle, shaper))
        if not attempts[-1].faults:
            break
        search.refuse(rung)
    return least_faulty(attempts)


def _nearest_miss(search: Search, shaper: Shaper) -> Found | None:
    """Where the legend or a timeline keeps every picture too small, hiding the whole map would gain nothing."""
    if not 0 < (reach := search.largest_reach) < 1:
        return None
    shaper.least_text *= reach * _SHARE_OF_LARGEST
    return search.best()
