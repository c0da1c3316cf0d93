"""The differences of a comparison as rows, the largest first."""

import json
from typing import Any, Literal, cast

from pmviz.comparison.differences import Difference, Differences, differences
from pmviz.document.edge_steps import direct_only, indirect_mark
from pmviz.document.model import Document, Edge, Node, StepFigures, in_working_time, node_text
from pmviz.document.sides import SIDE_WORDS, cases_in_view, check_sides_have, key_of, share_text
from pmviz.messages import note
from pmviz.tabular import table_text
from pmviz.text.figures import ABSENT, duration_text
from pmviz.text.names import printable

TableFormat = Literal["table", "csv", "json", "markdown"]

_TOP = 20  # rows, which fit a terminal
_Row = tuple[Node | Edge, Difference]


def ranked_differences(document: Document, found: Differences) -> list[_Row]:
    items: list[Node | Edge] = [*document.nodes, *document.edges]
    rows = [(item, each) for item in items if (each := found.of.get(key_of(item))) and each.gap is not None]
    # Findings come first, or the large and chance differences of rare steps would bury them.
    return sorted(rows, key=lambda row: (row[1].significant is False, -abs(round(row[1].gap or 0, 12))))


def differences_text(document: Document, format: TableFormat, measure: str, top: int | None) -> str:
    """CSV and JSON have plain numbers: shares from 0 to 1, and seconds. A difference is the first less the second."""
    check_sides_have(document, measure)
    found = differences(document, measure)
    rows = ranked_differences(document, found)
    for_people = format in ("table", "markdown")
    shown = rows[: top or (_TOP if for_people else None)]
    names = {node["id"]: node_text(node) or node.get("label", node["id"]) for node in document.nodes}
    if for_people:
        return _worded(document, found, shown, len(rows), names, format)
    columns = _columns(measure, any(indirect_mark(item) for item, _ in rows))
    records = [dict(zip(columns, _cells(*row, names), strict=False)) for row in shown]
    if format == "json":
        whole = {
            "sides": document.fields["sides"],
            "cases_in_view": cases_in_view(document),
            "working_time": document.fields.get("working_time"),
            "measure": measure,
            "test": " ".join(found.describe_test()),
        }
        return json.dumps(whole | {"differences": records}, ensure_ascii=False, indent=1) + "\n"
    if not found.tests:
        note(" ".join(found.describe_test()))
    cells = [["" if v is None else str(v).lower() if isinstance(v, bool) else v for v in r.values()] for r in records]
    return table_text(columns, cells, "csv")


def _columns(measure: str, has_indirect: bool) -> list[str]:
    figure = {"cases": "share", "total": "total_per_case"}.get(measure, measure)
    figures = ["first_cases", "second_cases", f"first_{figure}", f"second_{figure}"]
    indirect = ["first_indirect_cases", "second_indirect_cases"] if has_indirect else []
    return ["kind", "source", "target", *figures, "difference", "p_adjusted", "significant", "only", *indirect]


def _cells(item: Node | Edge, each: Difference, names: dict[str, str]) -> list[Any]:
    source, *target = (names[id] for id in key_of(item))
    return [
        *(("edge", source, target[0]) if target else ("activity", source, None)),
        *_cases(direct_only(item)),
        *(round(value or 0, 9) for value in (*each.values, -(each.gap or 0))),
        None if each.p is None else float(f"{each.p:.6g}"),
        each.significant,
        None if each.only is None else SIDE_WORDS[each.only],
        *_indirect_cases(item),
    ]


def _cases(item: Node | Edge | StepFigures) -> list[int]:
    return [side["cases"] for side in item["sides"]]


def _indirect_cases(item: Node | Edge) -> list[int]:
    edge = cast(Edge, item)
    return _cases(edge["indirect_steps"]) if "indirect_steps" in edge else [0, 0]


def _worded(
    document: Document, found: Differences, rows: list[_Row], of_rows: int, names: dict[str, str], format: Any
) -> str:
    sides = [" ".join(printable(side["name"]).split()) for side in document.fields["sides"]]
    working = in_working_time(document)

    def cells(item: Node | Edge, each: Difference) -> list[str]:
        gap = each.gap or 0
        texts = (duration_text(v or 0, working) if found.timed else share_text(v) for v in each.values)
        size = duration_text(abs(gap), working) if found.timed else f"{100 * abs(gap):.1f} points"
        return [
            " → ".join(names[id] for id in key_of(item)),
            *map(_side_cell, texts, _cases(direct_only(item)), _indirect_cases(item)),
            ("−" if gap > 0 else "+" if gap else "") + size,
            ABSENT if each.p is None else "<0.001" if each.p < 0.001 else f"{each.p:.3f}",
            {True: "yes", False: "no", None: "not tested"}[each.significant],
        ]

    header = ["activity or edge", *sides, "difference", "corrected p", "significant"]
    figure = {"cases": "share of cases", "total": "total time for each case"}.get(
        found.measure, f"{found.measure} time"
    )
    first, second = (f"{total:,}" for total in found.totals)
    notes = [
        f"Each side shows its {figure}, and in brackets how many of its {first} or {second} cases have the step.",
        " ".join(found.describe_test() + ["Significant differences come first."] * bool(found.tests)),
    ]
    if any(indirect_mark(item) for item, _ in rows):
        notes.append("Only direct steps are compared. After a + come the cases that step over what is out of view.")
    if found.totals != cases_in_view(document):
        notes.append("The filter hides some cases, whose steps are not counted.")
    if len(rows) < of_rows:
        notes.append(f"These are {len(rows):,} of {of_rows:,} rows; --top shows more.")
    return "\n".join([table_text(header, [cells(*row) for row in rows], format), *notes, ""])


def _side_cell(figure: str, cases: int, indirect: int) -> str:
    return f"{figure} ({cases:,} +{indirect:,})" if indirect else f"{figure} ({cases:,})"
