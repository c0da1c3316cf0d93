"""The four view operations. Each changes its own part of the request, and leaves the others as they are."""

from collections.abc import Iterable
from typing import Annotated, Literal, TypedDict, Unpack, cast

from pmviz.document.model import Document, FilterRequest, Node
from pmviz.document.stages import take_over
from pmviz.errors import PmvizError, quoted
from pmviz.options import Option, Range, checked_options, declared, is_default, number_or_word, with_defaults
from pmviz.views.apply import apply_view, node_named, request_of
from pmviz.views.filtering import FilterOptions


class ExtractOptions(TypedDict, total=False):
    restore: Annotated[
        Iterable[str],
        Option(
            (),
            "Put back an activity or node that was taken out. The NAME argument can then be left out. Repeatable.",
            "NAME",
        ),
    ]


class TraceOptions(TypedDict, total=False):
    depth: Annotated[
        int | Literal["all"],
        Option("all", "How many steps to follow from the activity.", "N|all", Range(1), parse=number_or_word),
    ]


class SelectOptions(TypedDict, total=False):
    edges: Annotated[
        Iterable[tuple[str, str]],
        Option(
            (), "Highlight this edge, and the variants that contain it. Repeatable.", "SOURCE TARGET", flag="--edge"
        ),
    ]
    match: Annotated[
        Literal["any", "all"],
        Option("any", "Whether a variant must contain any of the edges given with --edge, or all of them."),
    ]
    variants: Annotated[
        Iterable[int],
        Option(
            (),
            "Highlight the path of the variant that has this rank in the timeline, where 1 is the most "
            "frequent. Repeatable.",
            "RANK",
            Range(1),
            flag="--variant",
        ),
    ]


def filter_document(document: Document, **options: Unpack[FilterOptions]) -> Document:
    """Shows a part of the graph. An option replaces its earlier value, and giving none undoes the filter."""
    checked = checked_options(FilterOptions, options)
    given = {name: value for name, value in checked.items() if not is_default(declared(FilterOptions)[name], value)}
    if edges := checked.get("keep_edges"):
        given["keep_edges"] = sorted(
            [node_named(document, source), node_named(document, target)] for source, target in edges
        )
    request = request_of(document)
    request["filter"] = request.get("filter", {}) | cast(FilterRequest, given) if given else {}
    filtered = apply_view(document, request)
    take_over(filtered, "filter", given or declared(FilterOptions))
    return filtered


def extract_node(document: Document, names: Iterable[str] = (), **options: Unpack[ExtractOptions]) -> Document:
    """Takes activities out of the traces, or nodes out of a graph. `restore` puts some back."""
    request = request_of(document)
    names = [names] if isinstance(names, str) else names
    extracted = [*request.get("extract", ()), *(node_named(document, name, step=True) for name in names)]
    floating = [node["id"] for node in _set_aside(document)]
    for name in with_defaults(ExtractOptions, options)["restore"]:
        node = node_named(document, name, step=True)
        if node in floating and request["filter"].get("simplify"):
            # --simplify would set it aside again, so the others are now extracted by name.
            request["filter"] = cast(FilterRequest, {k: v for k, v in request["filter"].items() if k != "simplify"})
            extracted += floating
        if node not in extracted:
            raise PmvizError(f"{quoted(name)} is not extracted")
        extracted = [other for other in extracted if other != node]
    request["extract"] = extracted
    return apply_view(document, request)


def _set_aside(document: Document) -> list[Node]:
    nodes = document.fields.get("view", {}).get("extracted", {"nodes": []})["nodes"]
    return [node for node in nodes if "usually_between" in node]


def trace(
    document: Document,
    name: str | None,
    *,
    direction: Literal["back", "forward"] = "back",
    **options: Unpack[TraceOptions],
) -> Document:
    """Shows what leads to a node or follows it, up to `depth` steps. The name None undoes the trace."""
    request = request_of(document)
    request.pop("trace", None)
    if name is not None:
        depth = with_defaults(TraceOptions, options)["depth"]
        request["trace"] = {"node": name, "direction": direction, "depth": depth}
    return apply_view(document, request)


def select(document: Document, **given: Unpack[SelectOptions]) -> Document:
    """Marks edges with the variants that hold them, or variants by rank. Giving neither undoes it."""
    options = with_defaults(SelectOptions, given)
    request = request_of(document)
    request["select"] = {
        "edges": [list(pair) for pair in options["edges"]],
        "match": options["match"],
        "variants": list(options["variants"]),
    }
    return apply_view(document, request)
