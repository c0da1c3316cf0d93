"""The four view operations. Each changes its own part of the request, and leaves the others as they are."""

from collections.abc import Iterable
from typing import Any, Literal

from pmviz.document.model import Document
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.views.apply import apply_view, node_named, request_of


def filter_document(
    document: Document,
    *,
    activities: float | None = None,
    paths: float | None = None,
    variants: int | None = None,
    min_frequency: int | None = None,
    object_types: Iterable[str] = (),
    reduce: bool = False,
) -> Document:
    """Shows a part of the graph. An option replaces its earlier value, and giving none undoes the filter."""
    given: Any = {"activities": activities, "paths": paths, "variants": variants, "min_frequency": min_frequency}
    given |= {"object_types": _names(object_types) or None, "reduce": reduce or None}
    given = {name: value for name, value in given.items() if value is not None}
    request = request_of(document)
    request["filter"] = request.get("filter", {}) | given if given else {}
    return apply_view(document, request)


def extract_node(document: Document, names: Iterable[str] = (), *, restore: Iterable[str] = ()) -> Document:
    """Takes activities out of the traces, or nodes out of a graph. `restore` puts some back."""
    request = request_of(document)
    extracted = [*request.get("extract", ()), *(node_named(document, name, step=True) for name in _names(names))]
    for name in _names(restore):
        node = node_named(document, name, step=True)
        if node not in extracted:
            raise PmvizError(f"{quoted(name)} is not extracted")
        extracted = [other for other in extracted if other != node]
    request["extract"] = extracted
    return apply_view(document, request)


def trace(
    document: Document,
    name: str | None,
    *,
    direction: Literal["back", "forward"] = "back",
    depth: int | Literal["all"] = "all",
) -> Document:
    """Shows what leads to a node or follows it, up to so many steps. None for the name undoes it."""
    request = request_of(document)
    request.pop("trace", None)
    if name is not None:
        request["trace"] = {"node": name, "direction": direction, "depth": depth}
    return apply_view(document, request)


def select(
    document: Document,
    *,
    edges: Iterable[tuple[str, str]] = (),
    match: Literal["any", "all"] = "any",
    variants: Iterable[int] = (),
) -> Document:
    """Marks edges with the variants that hold them, or variants by rank. Giving neither undoes it."""
    request = request_of(document)
    request["select"] = {"edges": list(map(list, edges)), "match": match, "variants": list(variants)}
    if any(rank < 1 for rank in request["select"]["variants"]):
        raise OptionError("variants are ranked from 1, the most frequent")
    return apply_view(document, request)


def _names(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
