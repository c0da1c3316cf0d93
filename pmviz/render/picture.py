"""From a document to the bytes of a picture."""

from collections.abc import Sequence
from importlib import import_module
from typing import Unpack, cast

from pmviz.document.model import Document, traits_of
from pmviz.document.stages import clear_from, is_done, is_placed_by_author
from pmviz.document.status import with_statuses
from pmviz.errors import OptionError, PmvizError
from pmviz.geometry.sizes import figure_count
from pmviz.layout.options import STAGE_OPTIONS, Options
from pmviz.layout.pipeline import complete, layout
from pmviz.layout.records import recorded_options
from pmviz.messages import note, timed
from pmviz.options import with_defaults
from pmviz.render.graph.measures import measures_of
from pmviz.render.graph.measures.totals import with_totals
from pmviz.render.options import RenderOptions, SettledOptions, color_max_of
from pmviz.render.output.notations import picture_of
from pmviz.render.output.svg import Svg, check_drawable, draw
from pmviz.themes.theme import DARK, LIGHT
from pmviz.themes.theme_file import find_theme

BINARY_FORMATS = ("png", "pdf")
# A note advises `--fit` if the names are smaller than `_TINY_TEXT` when the whole picture is shown on this screen.
_SCREEN, _TINY_TEXT = (1600, 900), 8.5  # px
# Nodes and edges in all. Each takes several kB more in the formats that are made from the SVG.
_MOST_ITEMS_BEYOND_SVG = 100_000


def render(document: Document, **given: Unpack[RenderOptions]) -> bytes:
    """The picture of a document, which is laid out first if it has to be."""
    return render_settled(document, settled_options(given))


def settled_options(given: RenderOptions) -> SettledOptions:
    """The options with their defaults, and with the theme read. It raises whatever is known before any input is."""
    asked = with_defaults(RenderOptions, given)
    options = with_defaults(SettledOptions, {**asked, **_measures(asked["measure"])})
    if options["color_max"] is not None:
        color_max_of(options["color_max"])
    _check_format(options)
    options["theme"] = find_theme(options["theme"])
    _check_look(options)
    return options


def _measures(asked: Sequence[str]) -> dict[str, str | None]:
    """The measure that has the colours, and the second one."""
    names = list(dict.fromkeys([asked] if isinstance(asked, str) else asked)) or ["frequency"]
    if len(names) > 2:
        raise OptionError(f"--measure is given {len(names)} times, and a label has room for two figures")
    if names[0] == "none" and len(names) > 1:
        hint = f"For its colours alone, write --measure {names[1]} --measure none."
        raise OptionError(f"--measure none writes no figures, and --measure {names[1]} would", hint=hint)
    first, second, *_ = ("frequency", "none") if names == ["none"] else (*names, None)
    return {"measure": first, "second_measure": second}


def with_room_for_figures(document: Document, options: SettledOptions) -> Document:
    """A copy that tells the layout which figures will be written. If they need more room, it is placed again."""
    second = options["second_measure"]
    lacks_room = document.fields.get("label_figures") == ["frequency"] and options["measure"] != "frequency"
    if (
        (second is None and not lacks_room)
        or options["debug"]
        or (options["view"] == "timeline" and options["format"] != "html")
    ):
        return document
    figures: list[str] = [] if second == "none" else [options["measure"], *filter(None, [second])]
    if len(figures) > 1 and options["format"] == "html":
        figures = list(measures_of(with_totals(document)))  # The page's reader can make any of them the first.
    if document.fields.get("label_figures") == figures:
        return document
    told = Document(document.fields | {"label_figures": figures}).copy()
    if not figures or not is_done(document, "position") or is_placed_by_author(document):
        return told
    check_drawable(document, options)
    advice = "; `render --fit` allows for them" * ("fit" in document.fields)
    note(f"{'two figures' if second else 'times'} need more room, so the nodes are placed again{advice}")
    late = {*STAGE_OPTIONS["position"], *STAGE_OPTIONS["route"]}
    placed_with = {name: value for name, value in recorded_options(document).items() if name in late}
    clear_from(told, "position")
    return layout(told, **cast(Options, placed_with))


@timed("render")
def render_settled(document: Document, options: SettledOptions) -> bytes:
    format = options["format"]
    check_drawable(document, options)
    if format != "svg" and (items := len(document.nodes) + len(document.edges)) > _MOST_ITEMS_BEYOND_SVG:
        raise PmvizError(
            f"the graph has {items:,} nodes and edges, and {format.upper()} can take {_MOST_ITEMS_BEYOND_SVG:,}",
            hint="Write SVG, or draw a part of the graph with `pmviz filter`.",
        )
    document, drawn = with_room_for_figures(document, options), draw
    # A drawing that `fit` has made may be meant for another page than a screen.
    is_fitted = "fit" in document.fields and is_done(document, "route")
    advises = not (is_fitted or options["debug"] or options["view"] == "timeline")
    if options["debug"]:
        from pmviz.render.debug.svg import draw_debug

        drawn = draw_debug
    elif options["view"] != "timeline" or format == "html":
        document = complete(document, style=options["style"])
        if figure_count(document) == 2 and traits_of(document).notation == "bpmn":
            from pmviz.layout.bpmn.figure_spots import place_figures

            place_figures(document := document.copy())
    if options["status"] is not None:
        document = with_statuses(document, options["status"])
    if format == "html":
        from pmviz.render.output.html import to_html

        return to_html(document, options)
    if format == "svg":
        svg = drawn(document, options)
        if advises:
            _note_tiny_text(document, svg)
        return svg.text.encode()

    from pmviz.render.output.cairo_output import pdf_scale, png_size, to_pdf, to_pdf_page, to_png
    from pmviz.render.text.cairo_fonts import CairoLettering

    lettering = CairoLettering(options["font"])
    svg = drawn(document, options, lettering)
    lettering.warn_of_faults(format.upper())
    if advises:
        _note_tiny_text(document, svg)
    if format == "pdf":
        if points := is_fitted and document.fields["fit"].get("page_points"):
            return to_pdf_page(svg, (points[0], points[1]), find_theme(options["theme"]).background)
        return to_pdf(svg, pdf_scale(svg))
    return to_png(svg, *png_size(svg, options["scale"]), find_theme(options["theme"]).background)


def _note_tiny_text(document: Document, svg: Svg) -> None:
    size = picture_of(document).name_size * min(_SCREEN[0] / svg.width, _SCREEN[1] / svg.height)
    if size < _TINY_TEXT and not is_placed_by_author(document):
        gain = (
            "shows its main flow at a size that can be read"
            if traits_of(document).counts_cases
            else "makes them as large as it can"
        )
        note(f"on a screen the names will be {size:.1f} px; `--fit slide` {gain}")


def _check_format(options: SettledOptions) -> None:
    format = options["format"]
    if options["scale"] is not None and format != "png":
        raise OptionError(f"only a PNG has a scale, and this is {format.upper()}", hint="Add --format png.")
    if format in BINARY_FORMATS:
        _require_cairo(format)
    if options["font"] is not None:
        if format not in BINARY_FORMATS:
            raise OptionError(
                f"--font is for PNG and PDF, and {format.upper()} leaves fonts to the viewer", hint="Add --format png."
            )
        from pmviz.render.text.cairo_fonts import check_installed

        check_installed(options["font"])


def _check_look(options: SettledOptions) -> None:
    """Raises for options that do not go together."""
    is_page = options["format"] == "html"
    if is_page and options["theme"] not in (LIGHT, DARK):
        raise OptionError("an HTML page has only the themes light and dark", hint="Write SVG, PNG or PDF.")
    if not options["debug"]:
        return
    if is_page:
        raise OptionError("--debug draws a still picture, not an HTML page", hint="Write SVG, PNG or PDF.")
    if options["view"] != "graph":
        raise OptionError(f"--debug draws only the graph, not --view {options['view']}")
    if options["style"] is not None:
        raise OptionError("--debug moves no node, and --style would", hint="Give --style to `pmviz position`.")


def _require_cairo(format: str) -> None:
    try:
        import_module("cairocffi")
    except (ImportError, OSError):
        raise PmvizError(
            f"{format.upper()} needs the Cairo library, which was not found on this machine",
            hint="Install it (`apt install libcairo2`, `brew install cairo`), or write SVG, which needs nothing.",
        ) from None
