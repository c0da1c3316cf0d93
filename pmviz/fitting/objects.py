"""Fits an object-centric net or map. It is simplified if the whole of it cannot be read."""

from collections.abc import Callable

from pmviz.document.model import Document, FilterRequest, traits_of, types_with_variants
from pmviz.document.stages import drop_layout
from pmviz.fitting.drawing import Drawer, FittedDrawing, least_faulty
from pmviz.fitting.filters import with_filter
from pmviz.fitting.shaping import Shaper
from pmviz.fitting.target import CLEAR_TEXT, MOST_TANGLE
from pmviz.layout.options import Options
from pmviz.views.apply import request_of

# A net of objects is small once it is simplified. So it is folded or narrowed until its names have this many pixels.
_LARGE_TEXT = 16
# One step of a net takes two layers. So where names would be too small, closer layers and smaller places gain much.
_CRAMPED: Options = {"layer_gap": 12, "label_padding": 5, "place_size": 16}

_Fitter = Callable[[Document], FittedDrawing]


def fitted_objects(base: Document, drawer: Drawer, fitted_as_is: _Fitter) -> FittedDrawing:
    """`fitted_as_is` fits a view without simplifying it. Of a map it may hide paths."""
    if not (simplifying := _simplifying_filter(base)):
        return _with_large_names(base, drawer, fitted_as_is)
    wanted = CLEAR_TEXT if drawer.seeks_clarity else drawer.min_text
    whole = _aiming_at(wanted, base, drawer)
    if whole.text_size >= wanted and not whole.faults:
        return whole
    simplified = _with_large_names(with_filter(base, simplifying), drawer, fitted_as_is)
    return least_faulty([whole, simplified])


def _with_large_names(view: Document, drawer: Drawer, fitted_as_is: _Fitter) -> FittedDrawing:
    """A map can hide paths to gain room. A net cannot, and is set closer instead."""
    if not traits_of(view).is_net:
        return fitted_as_is(view)
    fitted = _aiming_at(_LARGE_TEXT, view, drawer) if drawer.seeks_clarity else fitted_as_is(view)
    if fitted.text_size >= drawer.min_text:
        return fitted
    if drawer.picture["measure"] == "frequency":
        view = Document({"label_figures": ["frequency"], **view.fields})  # The arcs then keep no room for times.
    cramping = drawer._replace(settled=_CRAMPED | drawer.settled)
    # A net without folds is the easier to follow, so it is folded only if that alone meets the target.
    unfolded = cramping.best_drawing(drop_layout(view), {}, 0, None)
    if unfolded.faults and not (folded := cramping.best_drawing(drop_layout(view), {}, MOST_TANGLE, None)).faults:
        return folded
    return least_faulty([fitted, unfolded])


def _aiming_at(text_size: float, view: Document, drawer: Drawer) -> FittedDrawing:
    """Draws all of the view. Names under `text_size` are a fault only if they are under the drawer's own size too."""
    return drawer.best_drawing(view, {}, MOST_TANGLE, Shaper(drawer.scale(view), drawer.settled, text_size))


def _simplifying_filter(document: Document) -> FilterRequest:
    """The user's filter with --simplify added. It is empty if that would set nothing aside, or override the user."""
    asked, types = request_of(document).get("filter", {}), types_with_variants(document)
    if any(each.get("chosen") for each in types):
        asked = FilterRequest(object_types=[each["name"] for each in types]) | asked
    names = asked.get("object_types", [each["name"] for each in types])
    holders = {holder for each in types if each["name"] in names for holder in each.get("implied", {}).values()}
    has_resources = "object_types" not in asked and any(each["resource"] for each in types)
    # Without the type that implies them, the links would be the only sign of their activities.
    if "simplify" in asked or not holders.issubset(names) or not (holders or has_resources):
        return {}
    return asked | {"simplify": True}
