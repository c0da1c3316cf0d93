"""A workflow as a table of operations, and any other graph as a table of edges."""

import csv
import io
import re
from typing import Any, cast

from pmviz.document.bpmn import element_noun, flow_noun
from pmviz.document.edge_steps import direct_only
from pmviz.document.groups import PATH_SEPARATOR, ROOT, Nesting, group_title
from pmviz.document.model import Document, Edge, Node, Times, bypassed, edge_ends, edge_type, node_text, traits_of
from pmviz.document.sides import SIDE_WORDS, SIDES, case_shares, is_comparison, side_totals
from pmviz.export.ids import respelled_ids, unused_id
from pmviz.messages import warn
from pmviz.text.names import spreadsheet_text

_Table = tuple[list[str], list[list[str | float]]]
_FIGURES = tuple(Times.__annotations__)
_MAP_HEADER = [
    "cases",
    *(f"{times}_{figure}" for times in ("waiting", "source_service", "target_service") for figure in _FIGURES),
    "bypass",
]
_FLOW_HEADER = ["type", "source_type", "target_type", "source_frame", "target_frame"]
_SIDE_HEADER = ["side", "share", "frequency", *_MAP_HEADER[:-1]]
_STEP_HEADER = ["frequency", "cases", *(f"waiting_{figure}" for figure in _FIGURES)]


def write(document: Document) -> str:
    header, rows = _operations(document) if traits_of(document).table_of == "operations" else _edges(document)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue()


def _operations(document: Document) -> _Table:
    # An id that held a separator could not be told from a list of two.
    ids = respelled_ids(document, lambda id: spreadsheet_text(re.sub(r"[;|\n]", "_", id).strip()))
    predecessors: dict[str, list[str]] = {id: [] for id in ids}
    for edge in document.edges:
        predecessors[edge["target"]].append(ids[edge["source"]])
    if labelled := sum(bool(edge.get("label")) for edge in document.edges):
        warn(f"the table has a row for each operation, so it leaves out the labels of edges: {labelled:,}")
    nesting = Nesting(document)
    paths = _group_paths(nesting)
    return ["id", "label", "description", "status", "predecessors", *(["group"] if nesting else [])], [
        [
            ids[node["id"]],
            node.get("label", ""),
            node.get("description", ""),
            node.get("status", ""),
            ";".join(predecessors[node["id"]]),
            *([paths[group]] if nesting else []),
        ]
        for node, group in zip(document.nodes, nesting.of_node, strict=True)
    ]


def _group_paths(nesting: Nesting) -> list[str]:
    """For each group, its titles from the outermost inward. A reader tells groups apart by these, so all differ."""
    paths, taken = [""], set[str]()
    for group, parent in zip(nesting.groups[1:], nesting.parent[1:], strict=True):
        title = (group_title(group).strip() or group["id"]).replace(PATH_SEPARATOR, PATH_SEPARATOR.strip())
        paths.append(unused_id(paths[parent] + PATH_SEPARATOR + title if parent != ROOT else title, taken))
    return paths


def _edges(document: Document) -> _Table:
    ids, ends = respelled_ids(document, lambda id: spreadsheet_text(id.strip())), edge_ends(document)
    if lone := len(document.nodes) - len({end for pair in ends for end in pair}):
        warn(f"the table has a row for each edge, so it leaves out the nodes that have none: {lone:,}")
    header = ["source", "target", "label", "source_label", "target_label", "object_type", "frequency", "weight"]
    is_map, of_flows = traits_of(document).counts_cases, traits_of(document).table_of == "flows"
    nesting = Nesting(document)
    paths, homes = _group_paths(nesting), nesting.of_node
    totals = side_totals(document) if is_comparison(document) else None
    rows: list[list[str | float]] = []
    for edge, (a, b) in zip(document.edges, ends, strict=True):
        source, target = document.nodes[a], document.nodes[b]
        texts = [edge.get("label", ""), node_text(source), node_text(target), edge_type(edge, source, target) or ""]
        rows.append([ids[source["id"]], ids[target["id"]], *texts, edge.get("frequency", ""), edge.get("weight", "")])
        if of_flows:
            rows[-1] += flow_noun(edge), element_noun(source), element_noun(target), paths[homes[a]], paths[homes[b]]
        if is_map:
            rows[-1] += _map_cells(edge, source, target)
        for side in SIDES if totals else ():
            share = case_shares(edge, totals or ())[side]
            rows[-1] += [document.fields["sides"][side]["name"], "" if share is None else round(share, 9)]
            rows[-1] += _side_cells(side, edge, source, target)
    header += _MAP_HEADER if is_map else _FLOW_HEADER if of_flows else []
    header += [f"{side}_{name}" for side in SIDE_WORDS if totals for name in _SIDE_HEADER]
    if any("indirect_steps" in edge for edge in document.edges):
        sides = ["", *(f"{side}_" for side in SIDE_WORDS if totals)]
        header += [f"{kind}_{side}{name}" for kind in ("direct", "indirect") for side in sides for name in _STEP_HEADER]
        for row, edge in zip(rows, document.edges, strict=True):
            row += _step_cells(edge, has_sides=bool(totals))
    return header, rows


def _step_cells(edge: Edge, *, has_sides: bool) -> list[str | float]:
    """The figures of an edge's direct steps and of its indirect ones, each followed by those of the sides."""
    none = {"frequency": 0, "cases": 0}
    cells: list[str | float] = []
    for steps in cast(list[dict[str, Any]], [direct_only(edge), edge.get("indirect_steps", none)]):
        for part in [steps, *(steps.get("sides", [none, none]) if has_sides else ())]:
            times = part.get("waiting", {})
            cells += [part.get("frequency", ""), part.get("cases", ""), *(times.get(name, "") for name in _FIGURES)]
    return cells


def _side_cells(side: int, *items: Edge | Node) -> list[str | float]:
    edge, source, target = (cast(Any, item["sides"][side] if "sides" in item else {}) for item in items)
    return [edge.get("frequency", ""), *_map_cells(edge, source, target)[:-1]]


def _map_cells(edge: Edge, source: Node, target: Node) -> list[str | float]:
    """The cells that a map adds to an edge's row. Times are in seconds, and an unknown figure leaves its cell empty."""
    times = [edge.get("waiting", {}), source.get("service", {}), target.get("service", {})]
    figures: list[str | float] = [
        cast(dict[str, float], known).get(figure, "") for known in times for figure in _FIGURES
    ]
    return [edge.get("cases", ""), *figures, bypassed(edge) or ""]
