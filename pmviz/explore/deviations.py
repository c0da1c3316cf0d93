"""The conditions that keep the cases of one line in the ranking of deviations."""

from collections import Counter
from typing import Literal

from pmviz.document.model import Variant
from pmviz.query.spelling import spelled

DeviationKind = Literal["skipped", "extra", "out_of_order"]


def deviation_conditions(kind: DeviationKind, activity: str, variants: list[Variant]) -> list[str]:
    """`variants` are those of the whole checked log, so the conditions stay right when the other ones change.

    `@skipped` and `@extra` test single moves. The ranking pairs a skip with an extra step of the same activity, calls
    that out of order, and counts as skipped or extra only what is left over.
    """
    name = spelled(activity)
    if kind == "out_of_order":
        return [f"@skipped={name}", f"@extra={name}"]
    opposite = "extra" if kind == "skipped" else "skipped"
    has_some_left: dict[int, bool] = {}  # by the rank of each variant that has both kinds
    for rank, variant in enumerate(variants, 1):
        moves = Counter[str](each["kind"] for each in variant.get("deviations", ()) if each["activity"] == activity)
        if len(moves) == 2:
            has_some_left[rank] = moves[kind] > moves[opposite]
    if all(has_some_left.values()):
        return [f"@{kind}={name}"]
    if not any(has_some_left.values()):
        return [f"@{kind}={name}", f"@{opposite}!={name}"]
    return [f"@{kind}={name}", "@variant!=" + "|".join(str(rank) for rank, left in has_some_left.items() if not left)]
