"""Runs a method of `order` on each component of a document, and sets the components side by side."""

from collections import Counter

from pmviz.document.graphs import Arc
from pmviz.document.groups import Nesting
from pmviz.document.model import Document, Dummy, Node, StageRecord, edge_ends, traits_of
from pmviz.document.stages import stage_records
from pmviz.errors import unknown_name
from pmviz.layout.automatic import chosen_method, load_method
from pmviz.layout.common.borders import Wall, write_borders
from pmviz.layout.common.layered import Layered, Subgraph, components, read_layered
from pmviz.layout.common.object_types import places_by_type, places_of_other_types
from pmviz.layout.common.pins import recorded_pins, terminals
from pmviz.layout.common.previous import PreviousDrawing
from pmviz.layout.common.weights import importance
from pmviz.layout.layering.stage import dag_of, layers_digest
from pmviz.layout.options import Options
from pmviz.layout.ordering.problem import NO_TYPE, Method, OrderProblem
from pmviz.layout.records import new_record
from pmviz.messages import warn

# Layers that the search may add above and below, so that a node at either end can get out of the way as well.
_SPARE_LAYERS = 2
# Pixels: the usual width of a place, and of a box with two or three words.
_MARK_WIDTH, _BOX_WIDTH = 28, 110


def run(document: Document, options: Options, like: Document | None) -> StageRecord:
    name = chosen_method("order", document, options["order_method"])
    ends = edge_ends(document)
    record = new_record("order", name, options, method_runs=any(source != target for source, target in ends))
    method: Method = load_method("pmviz.layout.ordering", name)
    movable = stage_records(document).get("layer", {}).get("movable") == layers_digest(document)
    nesting = Nesting(document)
    # The layers of a graph with groups were chosen for the frames' area, which the search does not see.
    moving = movable and name == "reinsertion" and not options["keep_layers"] and not nesting
    spacers = _kept_spacers(document) if moving else []
    highest, lowest = _layer_limits(document, moving, spacers)
    types, weights = _numbered_types(document, options), importance(document)
    if nesting and name != "reinsertion":
        warn(f"`order --method {name}` does not keep groups together, so their frames may be left out")
    keeps_groups = bool(nesting) and name == "reinsertion"
    parts = _from_left_to_right(components(len(types), ends, nesting if keeps_groups else None), types, options)
    previous = PreviousDrawing(like, document) if like else None
    if previous:
        parts.sort(key=lambda part: previous.middle(part.nodes))
        for node, level in enumerate(previous.levels):
            if level is not None:
                highest[node] = lowest[node] = document.nodes[node]["layer"]
    # `--like` and `--last` tie the components' layers together, so then none may be added or taken out.
    resizing = moving and not previous and not recorded_pins(document).last

    places = places_by_type(document)
    filled: Counter[int] = Counter()
    walls: dict[int, list[Wall]] = {}
    for part in parts:
        graph, _ = read_layered(document, ends, part)
        if graph.chains or part.groups:
            padded = _padded(graph, _SPARE_LAYERS if resizing else 0)
            problem = OrderProblem(
                padded,
                [types[node] for node in part.nodes],
                [_usual_width(document.nodes[node]) for node in part.nodes],
                [weights[edge] for edge in graph.edges],
                traits_of(document).span_price,
                [max(highest[node] - padded.first_layer, 0) for node in part.nodes],
                [min(lowest[node] - padded.first_layer, len(padded.rows) - 1) for node in part.nodes],
                previous.old_places(graph) if previous else [],
                len(part.edges) / max(len(ends), 1),
                _within(part, spacers),
                places_of_other_types(places, document, part.nodes),
            )
            ordered = _framed(problem, nesting, options) if part.groups else method(problem, options, record)
            graph = _closed_up(ordered, graph.first_layer) if resizing else ordered
        _write(document, graph, filled, walls)
    if keeps_groups:
        write_borders(nesting, walls)
    if movable:
        stages = document.fields["layout"]["stages"]
        stages["layer"] = stages["layer"] | {"movable": layers_digest(document)}
    return record


def _framed(problem: OrderProblem, nesting: Nesting, options: Options) -> Layered:
    from pmviz.layout.ordering.framed import framed

    return framed(problem, nesting, options)


def _usual_width(node: Node) -> float:
    """Sizes are settled later, and a guess is enough to tell a wide order from a narrow one."""
    return node.get("width", _MARK_WIDTH if node.get("kind") in ("place", "silent", "start", "end") else _BOX_WIDTH)


def _numbered_types(document: Document, options: Options) -> list[int]:
    present = sorted({node["object_type"] for node in document.nodes if "object_type" in node})
    for name in options["type_order"]:
        if name not in present:
            raise unknown_name("object type", name, present)
    number = {name: i for i, name in enumerate(dict.fromkeys([*options["type_order"], *present]))}
    return [number[node["object_type"]] if "object_type" in node else NO_TYPE for node in document.nodes]


def _from_left_to_right(parts: list[Subgraph], types: list[int], options: Options) -> list[Subgraph]:
    parts = sorted(parts, key=lambda part: -len(part.nodes))
    if options["type_order"]:
        parts.sort(key=lambda part: min((types[n] for n in part.nodes if types[n] != NO_TYPE), default=len(types)))
    return parts


def _kept_spacers(document: Document) -> list[Arc]:
    """Gives the spacers that the present layers obey. Which places are initial may have changed since `layer` ran."""
    layers = [node["layer"] for node in document.nodes]
    spacers = dag_of(document, with_spacers=True).spacers
    return [(upper, lower) for upper, lower in spacers if layers[upper] < layers[lower]]


def _layer_limits(document: Document, movable: bool, spacers: list[Arc]) -> tuple[list[int], list[int]]:
    """Gives each node's highest and lowest layer.

    Pinned nodes stay, and no node joins the layer of a start or end mark.
    """
    layers = [node["layer"] for node in document.nodes]
    if not movable:
        return layers, layers
    pins, marks = recorded_pins(document), terminals(document)
    top = 0 if pins.first or marks.first else -_SPARE_LAYERS
    bottom = max(layers, default=0) + (0 if pins.last or marks.last else _SPARE_LAYERS)
    highest, lowest = [top] * len(layers), [bottom] * len(layers)
    for upper, lower in spacers:
        if upper not in marks.first and lower not in marks.last:
            continue
        border = (layers[upper] + layers[lower] - 1) // 2
        lowest[upper] = min(lowest[upper], max(border, layers[upper]))
        highest[lower] = max(highest[lower], min(border + 1, layers[lower]))
    for node in [*pins.first, *pins.last, *marks.first, *marks.last]:
        highest[node] = lowest[node] = layers[node]
    return highest, lowest


def _within(part: Subgraph, spacers: list[Arc]) -> list[Arc]:
    vertex = {node: i for i, node in enumerate(part.nodes)}
    return [(vertex[upper], vertex[lower]) for upper, lower in spacers if upper in vertex and lower in vertex]


def _write(document: Document, graph: Layered, filled: Counter[int], walls: dict[int, list[Wall]]) -> None:
    """`filled` counts the places that earlier components have taken in each layer, and `walls` has their walls."""
    items: dict[int, Node | Dummy] = {vertex: document.nodes[node] for vertex, node in enumerate(graph.nodes)}
    for index, chain in zip(graph.edges, graph.chains, strict=True):
        edge = document.edges[index]
        if len(edge["via"]) != len(chain) - 2:
            edge["via"] = [{"layer": 0} for _ in chain[2:]]
        items.update(zip(chain[-2:0:-1] if edge["reversed"] else chain[1:-1], edge["via"], strict=True))
    group_of = {vertex: group for group, left, right in graph.frames for vertex in (*left, *right)}
    for layer, row in enumerate(graph.rows, graph.first_layer):
        for vertex in row:
            if vertex in group_of:
                walls.setdefault(layer, []).append(Wall(filled[layer], group_of[vertex]))
            else:
                items[vertex]["layer"], items[vertex]["order"] = layer, filled[layer]
                filled[layer] += 1


def _padded(graph: Layered, spare: int) -> Layered:
    rows = [*([] for _ in range(spare)), *graph.rows, *([] for _ in range(spare))]
    return graph._replace(rows=rows, first_layer=graph.first_layer - spare)


def _closed_up(graph: Layered, first_layer: int) -> Layered:
    """Removes the rows that hold no node, which adds no crossing."""
    rows = [row for row in graph.rows if row and min(row) < len(graph.nodes)]
    gone = {vertex for row in graph.rows if row and min(row) >= len(graph.nodes) for vertex in row}
    chains = [[vertex for vertex in chain if vertex not in gone] for chain in graph.chains] if gone else graph.chains
    return graph._replace(rows=rows, chains=chains, first_layer=first_layer)
