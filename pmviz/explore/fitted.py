"""Fits a request to the room that the page has for the map."""

from typing import cast

from msgspec.structs import replace

from pmviz.document.model import Document, traits_of
from pmviz.explore.opening import controls_for
from pmviz.explore.plan import spelled_out
from pmviz.explore.request import Request, checked_settings, shape_of
from pmviz.fitting.fit import fit_to_page
from pmviz.fitting.target import LEAST_TEXT
from pmviz.geometry.shapes import XY
from pmviz.layout.options import Options
from pmviz.log.chunks import Cases
from pmviz.render.options import PictureOptions
from pmviz.views.apply import request_of

_SPARED_MARGIN = 20  # px on the screen, by which the margins of a picture are wider than those of the page's map


def fitted_request(
    request: Request, viewed: Document, room: XY, min_text: float | None, picture: PictureOptions, cases: Cases | None
) -> Request:
    """Adds to a request what `fit` chooses for its graph, which is `viewed`. What the request sets itself stays."""
    if not controls_for(viewed).is_fitted:
        return request
    page = room[0] + _SPARED_MARGIN, room[1] + _SPARED_MARGIN
    given = cast(Options, spelled_out(checked_settings(request.layout)))
    fitted = fit_to_page(viewed, page, min_text=min_text, picture=picture, given=given, cases=cases)
    view, settings = request.view | {"filter": request.view.get("filter", {}) | fitted.filter}, request.layout
    if folded_groups := request_of(fitted.document).get("fold"):
        view["fold"] = folded_groups
    # A net or a workflow that is too large anyway is read by panning, and folds and narrow gaps would only hinder that.
    if fitted.text_size >= (min_text or LEAST_TEXT) or traits_of(viewed).counts_cases:
        settings = {name: value for name, value in fitted.layout.items() if name not in given} | settings
    return replace(request, view=view, layout=settings, anchor=shape_of(view), anchor_cases=request.cases)
