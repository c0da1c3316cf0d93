"""What a page lists beside a checked model: the ranking of its deviations, and the alignments of its variants."""

from typing import Any

from pmviz.document.conformance_types import RankedDeviation
from pmviz.document.deviation_words import deviation_text, verdict_text
from pmviz.document.model import Document, Node, in_working_time, is_checked, node_text
from pmviz.render.timeline.alignments import aligned_steps
from pmviz.text.figures import duration_text

_MOST_VARIANTS = 200  # The page makes an element for every step of these at once.


def deviation_lists(document: Document) -> dict[str, Any] | None:
    if not is_checked(document):
        return None
    conformance = document.fields["conformance"]

    def time(seconds: float | None) -> str | None:
        return None if seconds is None else duration_text(seconds, in_working_time(document))

    variants = document.fields.get("variants", [])
    names: dict[str, int] = {}
    return {
        "verdict": verdict_text(conformance),
        "usual_duration": time(conformance.get("fitting_median_duration")),
        "ranking": [
            {
                "text": deviation_text(each),
                "kind": each["kind"],
                "activity": each["activity"],
                "cases": each["cases"],
                "duration": time(each.get("median_duration")),
                "path": _main_place(document, each),
            }
            for each in conformance.get("ranking", ())
        ],
        "variants": [
            {
                "count": variant["count"],
                "cost": variant.get("cost"),
                "steps": [(names.setdefault(name, len(names)), kind) for name, kind in aligned_steps(variant)],
            }
            for variant in variants[:_MOST_VARIANTS]
        ],
        "names": list(names),
        "variant_count": len(variants),
    }


def _main_place(document: Document, deviation: RankedDeviation) -> list[str]:
    """The id of the node in view at which the most cases have the deviation, if any has it."""

    def cases_at(node: Node) -> int:
        if deviation["kind"] == "extra":
            return sum(each["cases"] for each in node.get("extra", ()) if each["activity"] == deviation["activity"])
        is_it = "skipped" in node and node_text(node).split() == deviation["activity"].split()
        return node["skipped"]["cases"] if is_it else 0

    return [node["id"] for node in sorted(filter(cases_at, document.nodes), key=cases_at)[-1:]]
