"""Fits a request to the room that the page has for the map."""

from typing import cast

from msgspec.structs import replace

from pmviz.document.model import Document, traits_of
from pmviz.explore.opening import controls_for
from pmviz.explore.plan import spelled_out
from pmviz.explore.request import Request, checked_settings, shape_of
from pmviz.fitting.drawing import FittedDrawing
from pmviz.fitting.fit import fit_to_page
from pmviz.geometry.shapes import XY
from pmviz.layout.options import Options
from pmviz.render.options import PictureOptions
from pmviz.views.apply import request_of

CHOSEN_BY_FIT = {
    "filter": ("activities", "paths", "min_frequency", "object_types"),
    "layout": ("direction", "node_gap", "layer_gap", "label_padding", "wrap_width", "aspect", "columns", "effort"),
}
"""What the page takes out of a request to have it fitted again."""

# A map in one column is easier to follow as the view changes, so a folded one must show this share more of the flow.
_WORTH_A_FOLD = 0.08
_SPARED_MARGIN = 20  # px on the screen, by which the margins of a picture are wider than those of the page's map


def fitted_request(request: Request, viewed: Document, room: XY, min_text: float, picture: PictureOptions) -> Request:
    """Adds to a request what `fit` chooses for its graph, which is `viewed`. What the request sets itself stays."""
    if not controls_for(viewed).is_fitted:
        return request
    page = room[0] + _SPARED_MARGIN, room[1] + _SPARED_MARGIN
    given = cast(Options, spelled_out(checked_settings(request.layout)))
    fitted = fit_to_page(viewed, page, min_text=min_text, picture=picture, given=Options(columns=1) | given)
    if "columns" not in given and (fitted.faults or _hidden_share(fitted) > _WORTH_A_FOLD):
        folded = fit_to_page(viewed, page, min_text=min_text, picture=picture, given=given)
        if not folded.faults and (fitted.faults or _hidden_share(folded) < _hidden_share(fitted) - _WORTH_A_FOLD):
            fitted = folded
    view, settings = request.view | {"filter": fitted.filter}, request.layout
    if folded_groups := request_of(fitted.document).get("fold"):
        view["fold"] = folded_groups
    # A net or a workflow that is too large anyway is read by panning, and folds and narrow gaps would only hinder that.
    if fitted.text_size >= min_text or traits_of(viewed).counts_cases:
        settings = {name: value for name, value in fitted.layout.items() if name not in given} | settings
        if settings.get("columns") == 1 and "aspect" not in settings:
            del settings["columns"]  # Only an aspect would fold it.
    return replace(request, view=view, layout=settings, anchor=shape_of(view), anchor_cases=request.cases)


def _hidden_share(fitted: FittedDrawing) -> float:
    hidden = fitted.document.fields.get("view", {}).get("hidden")
    return hidden["share"] if hidden else 0
