"""Tables of operations with their predecessors or successors, tables of edges, and tables of statuses."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from pmviz.document.groups import PATH_SEPARATOR
from pmviz.document.model import Document, Edge, Group, Node
from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.models.graph_columns import DEPENDENCIES, ColumnGuess, Columns, named_columns
from pmviz.formats.models.links import Dependency, is_empty, links_in
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.models.plain_graph import graph_document
from pmviz.messages import note, warn
from pmviz.text.names import spellings_of, whole_number

_PlacedRow = tuple[str, Sequence[Any]]
"""A row is its place for messages, and its cells. Cells are text, but in JSON also lists and objects."""

_Record = tuple[str, dict[str, Any]]
"""A record is a row's place, and its cells by their roles."""


def columns_of(header: Sequence[str], options: GraphOptions) -> Columns:
    """Returns each role's column, as far as the header alone tells."""
    return ColumnGuess(header, [], options).columns()


def graph_roles(cells: Sequence[str], options: GraphOptions) -> int:
    """Counts the roles that these cells name as a header of operations or edges. It is 0 without dependencies."""
    try:
        guess = ColumnGuess(cells, [], options)
    except PmvizError:
        return 0
    columns = guess.columns() if guess.may_hold_dependencies() else {}
    return len(columns) if columns.keys() & {*DEPENDENCIES, "target"} else 0


def read_graph_table(header: Sequence[str], rows: Iterable[_PlacedRow], options: GraphOptions) -> Document:
    rows = list(_data_rows(header, rows))
    guess = ColumnGuess(header, [cells for _, cells in rows], options)
    columns = guess.columns()
    if not ({"source", "target"} <= columns.keys() or ("id" in columns and columns.keys() & DEPENDENCIES)):
        cause = "cannot tell which columns hold the operations and their dependencies"
        if times := guess.ends_with_times():
            cause += f": there are times in {listed(times)}"
        raise PmvizError(
            cause,
            hint="Use `pmviz import --id` with `--predecessors` or `--successors`, or `--source --target`. "
            f"The columns are {listed(header, 40)}.",
        )
    named = named_columns(options)
    if guessed := [f"{role} {quoted(header[i])}" for role, i in columns.items() if role not in named]:
        note(f"columns: {', '.join(guessed)}")
    records = list(_records(header, rows, columns))
    if not records:
        raise PmvizError("the table has a header and no rows")
    nodes, edges = _from_edges(records) if "target" in columns else _from_operations(records)
    groups = _groups(records, nodes) if "group" in columns and "target" not in columns else []
    if unused := guess.unused_dependencies(columns):
        warn(f"these columns may hold dependencies, and were not read: {listed(unused)}")
    return graph_document(nodes, edges, options.get("kind") or "workflow", groups=groups)


def read_status_table(header: Sequence[str], rows: Iterable[_PlacedRow]) -> dict[str, str]:
    """Where an id comes again the later row counts, so the table may be a log that grows."""
    columns = columns_of(header, GraphOptions())
    if not {"id", "status"} <= columns.keys():
        raise PmvizError(
            "a table of statuses needs the columns `id` and `status`", hint=f"It has {listed(header, 40)}."
        )
    records = _records(header, _data_rows(header, rows), {role: columns[role] for role in ("id", "status")})
    return {_needed(record, "id", place): record["status"] for place, record in records}


def _data_rows(header: Sequence[str], rows: Iterable[_PlacedRow]) -> Iterator[_PlacedRow]:
    """Leaves out repeats of the header, and the fence that ends a table pasted from Markdown."""
    for place, cells in rows:
        is_fence = bool(cells) and cells[0] == "```" and not any(cells[1:])
        if not is_fence and list(cells) != list(header):
            yield place, cells


def _records(header: Sequence[str], rows: Iterable[_PlacedRow], columns: Columns) -> Iterator[_Record]:
    for role in sorted(columns.keys() & {"id", *DEPENDENCIES, "source", "target"}):
        if header.count(name := header[columns[role]]) > 1:
            raise PmvizError(f"more than one column is called {quoted(name)}", hint="Merge them, or rename one.")
    for place, cells in rows:
        if any(cells[len(header) :]):
            raise PmvizError(
                f"the row has {len(cells)} cells and the header has {len(header)}",
                place=place,
                hint="Put quotes around a value that holds the delimiter, such as a list of predecessors.",
            )
        record = {role: cells[i] if i < len(cells) else "" for role, i in columns.items()}
        for role, value in record.items():
            if isinstance(value, list) and role not in DEPENDENCIES:
                raise PmvizError(f"the {role} is a list", place=place)
            if not all(isinstance(part, str) for part in (value if isinstance(value, list) else [value])):
                raise PmvizError(f"expected text or a number for the {role}, not nested JSON", place=place)
        yield place, record


def _needed(record: dict[str, Any], role: str, place: str) -> str:
    if not record[role]:
        raise PmvizError(f"the row has no {role}", place=place)
    return str(record[role])


def _from_edges(records: list[_Record]) -> tuple[list[Node], list[Edge]]:
    edges: list[Edge] = []
    for place, record in records:
        edges.append({"source": _needed(record, "source", place), "target": _needed(record, "target", place)})
        if record.get("label"):
            edges[-1]["label"] = record["label"]
    # A data frame may write one of the two columns as decimals.
    sources, targets = {edge["source"] for edge in edges}, {edge["target"] for edge in edges}
    if any(all(whole_number(id) != id for id in ids) for ids in (sources, targets)):
        ids = sources | targets
        same = {id: whole_number(id) for id in ids if whole_number(id) in ids}
        for edge in edges:
            edge["source"], edge["target"] = (same.get(end, end) for end in (edge["source"], edge["target"]))
    return [{"id": id} for id in dict.fromkeys(end for e in edges for end in (e["source"], e["target"]))], edges


def _from_operations(records: list[_Record]) -> tuple[list[Node], list[Edge]]:
    places: dict[str, str] = {}
    for place, record in records:
        first = places.setdefault(_needed(record, "id", place), place)
        if first != place:
            raise PmvizError(
                f"the id {quoted(record['id'])} is also that of {first}",
                place=place,
                hint="If each row is one edge, use `pmviz import --source --target`.",
            )
    ids = spellings_of(places)
    links = [(link.id, id, link.label) for id, link in _links(records, "predecessors", ids)]
    # A table with both lists has each edge twice, once from each end.
    known = {*links, *((source, target, "") for source, target, _ in links)}
    onward = ((id, link.id, link.label) for id, link in _links(records, "successors", ids))
    links += (link for link in onward if link not in known)
    edges = [cast(Edge, {"source": a, "target": b} | ({"label": label} if label else {})) for a, b, label in links]
    fields = ("id", "label", "description", "status")
    return [cast(Node, {name: record[name] for name in fields if record.get(name)}) for _, record in records], edges


def _groups(records: list[_Record], nodes: list[Node]) -> list[Group]:
    """Gives each operation its `group`, whose id is its whole path."""
    groups: dict[str, Group] = {}
    for (_, record), node in zip(records, nodes, strict=True):
        parts = [] if is_empty(record["group"]) else record["group"].split(PATH_SEPARATOR)
        for title in filter(None, map(str.strip, parts)):
            parent = node.get("group")
            id = node["group"] = title if parent is None else parent + PATH_SEPARATOR + title
            groups[id] = {"id": id, "label": title}
            if parent is not None:
                groups[id]["parent"] = parent
    return list(groups.values())


def _links(records: list[_Record], role: str, ids: dict[str, str]) -> Iterator[tuple[str, Dependency]]:
    """Yields each operation's id with each entry in its list of predecessors or of successors."""
    for place, record in records:
        for link in links_in(record.get(role, ""), ids):
            if link.id not in ids:
                error = unknown_name("operation", link.id, ids.values())
                error.cause, error.place = f"the {role.removesuffix('s')} {quoted(link.id)} is not in the table", place
                if link.id[0].isdecimal() and not any(id[0].isdecimal() for id in ids):
                    error.hint = "If it is the number of a row, export the plan with its ID column."
                raise error
            yield record["id"], link
