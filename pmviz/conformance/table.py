"""The result of a check as figures, and as a ranked list of its deviations."""

import json
from typing import Literal, cast

from pmviz.document.conformance_types import Conformance, RankedDeviation
from pmviz.document.deviation_words import deviation_text, reservations, verdict_text
from pmviz.document.model import Document, in_working_time
from pmviz.document.sides import share_text
from pmviz.tabular import Cell, harmless, markdown_text, table_text
from pmviz.text.figures import ABSENT, duration_text

CheckFormat = Literal["table", "csv", "json", "markdown"]
FIGURES = ("fitness", "cost", "cases", "fitting", "fitting_share", "deviating", "unaligned")
"""What `--fail-if` can test."""


def figures_of(conformance: Conformance) -> dict[str, float]:
    cases, fitting, unaligned = conformance["cases"], conformance["fitting"], conformance.get("unaligned", 0)
    counts = cases, fitting, fitting / (cases or 1), cases - fitting - unaligned, unaligned
    return dict(zip(FIGURES, (conformance["fitness"], conformance["cost"], *counts), strict=True))


def conformance_text(document: Document, format: CheckFormat) -> str:
    """CSV and JSON have plain numbers: shares from 0 to 1, and seconds."""
    conformance = document.fields["conformance"]
    if format == "json":
        return json.dumps(conformance, ensure_ascii=False, indent=1) + "\n"
    cases, usual = conformance["cases"] or 1, conformance.get("fitting_median_duration")
    ranking = conformance.get("ranking") or cast(list[RankedDeviation], conformance["deviations"])
    if format == "csv":
        header = ["deviation", "kind", "activity", "cases", "share", "count", "median_duration", "median_of_fitting"]
        rows: list[list[Cell]] = [
            [
                *(deviation_text(each), each["kind"], each["activity"]),
                *(each["cases"], round(each["cases"] / cases, 9), each["count"], each.get("median_duration"), usual),
            ]
            for each in ranking
        ]
        return table_text(header, rows, "csv")

    def time(seconds: float | None) -> str:
        return ABSENT if seconds is None else duration_text(seconds, in_working_time(document))

    has_times = any("median_duration" in each for each in ranking)
    header = ["deviation", "cases", "share", "times", *["median duration", "of fitting cases"] * has_times]
    rows = [
        [
            *(deviation_text(each), each["cases"], share_text(each["cases"] / cases), each["count"]),
            *[time(each.get("median_duration")), time(usual)] * has_times,
        ]
        for each in ranking
    ]
    escaped = markdown_text if format == "markdown" else harmless
    fitness, cost = conformance["fitness"], conformance["cost"]
    summary = f"{verdict_text(conformance)}. The fitness is {fitness:.4f}, at a cost of {cost:,}."
    parts = [
        summary + "\n",
        table_text(header, rows, format) if rows else "",
        *(escaped(note) + "\n" for note in reservations(conformance)),
    ]
    return "\n".join(filter(None, parts))
