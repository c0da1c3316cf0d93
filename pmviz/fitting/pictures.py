"""`render`, with `--fit` before it."""

from collections.abc import Callable

from pmviz.discovery.load import Loaded
from pmviz.document.status import with_statuses
from pmviz.errors import OptionError
from pmviz.fitting.options import FittedRenderOptions
from pmviz.fitting.pages import check_page
from pmviz.layout.options import Options
from pmviz.options import only, with_defaults
from pmviz.render.options import RenderOptions
from pmviz.render.picture import render_settled, settled_options, with_room_for_figures


def picture_maker(given: FittedRenderOptions) -> Callable[[Loaded], bytes]:
    """A function that draws an input. The options are checked now, before any input is read."""
    every = with_defaults(FittedRenderOptions, given)
    options = settled_options(only(RenderOptions, given))
    if every["fit"] is None:
        if given.get("min_text") is not None:
            raise OptionError("--min-text is the size that --fit aims at", hint="Add --fit slide.")
        return lambda loaded: render_settled(loaded.document, options)

    page = every["fit"]
    check_page(page, every["min_text"], "--fit")
    if options["debug"]:
        raise OptionError("--debug moves no node, and --fit would", hint="Run `pmviz fit` first.")
    if options["view"] == "timeline":
        raise OptionError("--fit fits the graph, and --view timeline has none", hint="Shorten it with --max-rows.")

    def fitted_picture(loaded: Loaded) -> bytes:
        from pmviz.fitting.fit import fit_to_page, report

        document, cases = with_room_for_figures(loaded.document, options), loaded.cases
        if options["status"] is not None:
            document = with_statuses(document, options["status"])
        style = Options(style=options["style"]) if options["style"] else Options()
        fitted = fit_to_page(document, page, min_text=every["min_text"], picture=options, given=style, cases=cases)
        report(fitted)
        return render_settled(fitted.document, options | {"status": None})

    return fitted_picture
