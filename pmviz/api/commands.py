"""Each command as a function. None changes the document that it is given."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Unpack

from pmviz.api.options import CycleOptions, Input, LayerOptions, LayoutOptions, OrderOptions, PositionOptions
from pmviz.discovery import load as loading
from pmviz.discovery.discover import discover
from pmviz.document.checks import checked
from pmviz.document.json_text import to_json
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.export.export import export
from pmviz.formats.files import write_whole
from pmviz.formats.plain_graph import GraphKind, GraphOptions
from pmviz.formats.source import Origin
from pmviz.layout.options import CycleMethod, LayerMethod, OrderMethod, PositionMethod, Preset, RouteMethod
from pmviz.layout.pipeline import layout as run_layout
from pmviz.layout.pipeline import run_stage
from pmviz.metrics.inspection import inspect
from pmviz.metrics.measure import measure
from pmviz.render.picture import render
from pmviz.views import requests

__all__ = ["Document", "PmvizError", "discover", "export", "inspect", "render"]


def read(source: Input) -> Document:
    """A document, checked. A model is imported and a log is discovered, with the defaults."""
    return checked(source.fields) if isinstance(source, Document) else loading.load(source)


def write(document: Document, path: str | os.PathLike[str]) -> None:
    """Saves the document as JSON, whole or not at all."""
    write_whole(path, to_json(read(document)))


def import_model(
    source: Origin,
    *,
    kind: GraphKind | None = None,
    id: str | None = None,
    label: str | None = None,
    description: str | None = None,
    status: str | None = None,
    predecessors: str | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
) -> Document:
    """`pmviz import`. All but `kind` name the columns of a table."""
    options = GraphOptions(kind, id, label, description, status, predecessors, source_column, target_column)
    return loading.import_model(source, options)


def filter(
    source: Input,
    *,
    activities: float | None = None,
    paths: float | None = None,
    variants: int | None = None,
    min_frequency: int | None = None,
    object_types: Iterable[str] = (),
    reduce: bool = False,
) -> Document:
    """Shows a part of the graph. With no option, it shows all of it again."""
    return requests.filter_document(
        read(source),
        activities=activities,
        paths=paths,
        variants=variants,
        min_frequency=min_frequency,
        object_types=object_types,
        reduce=reduce,
    )


def extract_node(source: Input, *names: str, restore: Iterable[str] = ()) -> Document:
    """Takes activities out of the traces. `restore` puts some back."""
    return requests.extract_node(read(source), names, restore=restore)


def trace(
    source: Input,
    name: str | None,
    *,
    direction: Literal["back", "forward"] = "back",
    depth: int | Literal["all"] = "all",
) -> Document:
    """Shows what leads to an activity, or follows it. None for the name undoes that."""
    return requests.trace(read(source), name, direction=direction, depth=depth)


def select(
    source: Input,
    *,
    edges: Iterable[tuple[str, str]] = (),
    match: Literal["any", "all"] = "any",
    variants: Iterable[int] = (),
) -> Document:
    """Marks edges with their variants, or variants by rank. With neither, it clears the selection."""
    return requests.select(read(source), edges=edges, match=match, variants=variants)


def break_cycles(source: Input, *, method: CycleMethod = "auto", **options: Unpack[CycleOptions]) -> Document:
    """Chooses the edges that are drawn against the flow."""
    return run_stage(read(source), "break-cycles", cycle_method=method, **_given(options, CycleOptions))


def layer(source: Input, *, method: LayerMethod = "auto", **options: Unpack[LayerOptions]) -> Document:
    """Puts each node in a layer."""
    return run_stage(read(source), "layer", layer_method=method, **_given(options, LayerOptions))


def order(source: Input, *, method: OrderMethod = "auto", **options: Unpack[OrderOptions]) -> Document:
    """Orders each layer for few crossings."""
    return run_stage(read(source), "order", order_method=method, **_given(options, OrderOptions))


def position(source: Input, *, method: PositionMethod = "auto", **options: Unpack[PositionOptions]) -> Document:
    """Gives each node its size and its coordinates."""
    return run_stage(read(source), "position", position_method=method, **_given(options, PositionOptions))


def route(source: Input, *, method: RouteMethod = "auto") -> Document:
    """Draws the edges and places their labels."""
    return run_stage(read(source), "route", route_method=method)


def layout(
    source: Input, *, preset: Preset | None = None, fresh: bool = False, **options: Unpack[LayoutOptions]
) -> Document:
    """Runs the stages that are missing, and those from the first that is given an option."""
    return run_layout(read(source), preset=preset, fresh=fresh, **_given(options, LayoutOptions))


def metrics(source: Input) -> Document:
    """The document with its figures in `fields["metrics"]`."""
    return measure(read(source))


def _given(options: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    for name in options.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = dict(options)
    for name in ("first", "last", "type_order"):
        if isinstance(given.get(name), str):
            given[name] = [given[name]]
    if given.get("like") is not None:
        given["like"] = read(given["like"])
    return given
