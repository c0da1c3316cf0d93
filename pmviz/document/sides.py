"""The two sides of a comparison, as a document holds them: their cases, their shares and their variants."""

import math
import re
from collections.abc import Sequence
from typing import Any, cast

from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, Node, SideFigures, Times, Variant, before_view, in_working_time
from pmviz.errors import PmvizError, quoted
from pmviz.text.figures import ABSENT, TimeUnits

SIDES = (0, 1)
SIDE_WORDS = ("first", "second")
PER_CASE = ("case_waits", "case_services", "case_ids")
"""The fields of a variant that have an entry for each case."""
SHARES = ("frequency", "cases")
"""The measures that compare the share of cases. The others are times."""
Key = tuple[str, ...]
"""A node's id, or an edge's source and target."""


def key_of(item: Node | Edge) -> Key:
    fields = cast(dict[str, Any], item)
    return (fields["source"], fields["target"]) if "source" in fields and "target" in fields else (fields["id"],)


def is_comparison(document: Document) -> bool:
    return "sides" in document.fields


def check_sides(document: Document) -> None:
    """Raises if another program has left the parts of a comparison at odds with each other."""
    hint = "Run `pmviz compare` again."
    variants = document.fields.get("variants", [])
    for i, variant in enumerate(variants):
        if sum(side["count"] for side in variant.get("sides", ())) != variant["count"] or "sides" not in variant:
            raise PmvizError("the counts of its `sides` do not add up to its own", place=f"variants[{i}]", hint=hint)
    for side, whole in enumerate(document.fields["sides"] if variants else ()):
        if (found := sum(variant["sides"][side]["count"] for variant in variants)) != whole["cases"]:
            cause = f"it has {whole['cases']:,} cases, and its variants have {found:,}"
            raise PmvizError(cause, place=f"sides[{side}]", hint=hint)
    totals = cases_in_view(document)
    parts: dict[str, Sequence[Node | Edge]] = {"nodes": document.nodes, "edges": document.edges}
    for name, items in parts.items():
        for i, item in enumerate(items):
            if any(side["cases"] > total for side, total in zip(item.get("sides", ()), totals, strict=False)):
                raise PmvizError("a side has more cases here than it has in all", place=f"{name}[{i}]", hint=hint)


def check_sides_have(document: Document, measure: str) -> None:
    """Raises if the measure is a time that one of the sides has nowhere, in view or not."""
    whole = before_view(document)
    items: list[Node | Edge] = [*document.nodes, *document.edges, *whole["nodes"], *whole["edges"]]
    for side, named in enumerate(() if measure in SHARES else document.fields["sides"]):
        if not any(measure in _times(item["sides"][side]) for item in items if "sides" in item):
            raise PmvizError(
                f"--measure {measure} needs such times on both sides, and {quoted(named['name'])} has none",
                hint="`pmviz compare` takes them from logs with timestamps; --time names their column.",
            )


def cases_in_view(document: Document) -> list[int]:
    """For each side, the number of its cases without those that a filter hides whole."""
    hidden = document.fields.get("view", {}).get("hidden")
    gone = [side["cases"] for side in hidden["sides"]] if hidden and "sides" in hidden else [0, 0]
    return [side["cases"] - cases for side, cases in zip(document.fields["sides"], gone, strict=True)]


def side_totals(document: Document) -> list[int]:
    """For each side, what its shares are of: all of its cases. It is 0 if none is in view, so there is no share."""
    sides = zip(document.fields["sides"], cases_in_view(document), strict=True)
    return [side["cases"] if in_view else 0 for side, in_view in sides]


def case_shares(item: Node | Edge, totals: Sequence[int]) -> list[float | None]:
    """For each side, the share of its cases that have the item, from 0 to 1, or None if it has no case in view."""
    if "sides" not in item:
        return [None, None]
    return [side["cases"] / total if total > 0 else None for side, total in zip(item["sides"], totals, strict=True)]


def side_values(item: Node | Edge, measure: str, totals: Sequence[int]) -> list[float | None]:
    """The values that are compared: each side's share of cases, or its time in seconds, or None if unknown.

    They are those of an edge's direct steps, and an edge that has none has nothing to compare.
    """
    item = direct_only(item)
    if item.get("frequency") == 0:
        return [None, None]
    if measure in SHARES or "sides" not in item:
        return case_shares(item, totals)
    values = [_times(side).get(measure) for side in item["sides"]]
    if measure != "total" or values == [None, None]:
        return values
    # Plain totals would only show which side is larger. A side that lacks the step spends no time on it.
    spent = [value if side["cases"] else 0 for value, side in zip(values, item["sides"], strict=True)]
    return [time / cases if time is not None and cases else None for time, cases in zip(spent, totals, strict=True)]


def _times(side: SideFigures) -> dict[str, float]:
    return cast(dict[str, float], side.get("waiting", side.get("service", {})))


def _times_label(item: Node | Edge, values: Sequence[float | None], units: TimeUnits) -> str:
    """A pair such as "3 d | 12 h", with "none" for a side in which no case has the time. It is empty without both."""
    if all(value is None for value in values):
        return ""
    first, second = (
        units.text(value) if value is not None else ABSENT if _times(side) else "none"
        for value, side in zip(values, item["sides"], strict=True)
    )
    # The unit of working hours is long, so it is written once.
    if first.endswith(" work h") and second.endswith(" work h"):
        first = first.removesuffix(" work h")
    return f"{first} | {second}"


def pair_units(working: bool) -> TimeUnits:
    """Each time of a pair has its own unit, but never years, which are hard to compare with days."""
    return TimeUnits(working, most_days=math.inf)


def pair_label(item: Node | Edge, measure: str, totals: Sequence[int], units: TimeUnits) -> str:
    if measure in SHARES:
        return shares_label(item, totals)
    return _times_label(direct_only(item), side_values(item, measure, totals), units)


def pair_labels(document: Document, item: Node | Edge) -> list[str]:
    """The item's label under each measure, so that the layout can keep room for any of them."""
    totals, units = side_totals(document), pair_units(in_working_time(document))
    return [pair_label(item, measure, totals, units) for measure in (SHARES[0], *Times.__annotations__)]


def shares_label(item: Node | Edge, totals: Sequence[int]) -> str:
    """A pair such as "19% | 31%". It is empty for an edge that has no direct step."""
    item = direct_only(item)
    return "" if item.get("frequency") == 0 else " | ".join(map(share_text, case_shares(item, totals)))


def is_shares_label(label: object) -> bool:
    return isinstance(label, str) and all(re.fullmatch(f"[<>]?[0-9.]+%|{ABSENT}", half) for half in label.split(" | "))


def share_text(share: float | None) -> str:
    """A share in whole percents where they say enough. Only zero reads as 0%, and only one as 100%."""
    if share is None:
        return ABSENT
    if 0 < share < 0.0095:
        return "<0.1%" if share < 0.001 else f"{share:.1%}"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def side_variant(variant: Variant, side: int) -> Variant:
    """The variant as one side alone has it."""
    first = variant["sides"][0]["count"]
    cases = slice(first, None) if side else slice(first)
    fields = cast(dict[str, Any], variant)
    own = {name: fields[name][cases] for name in PER_CASE if name in fields}
    return cast(Variant, {"activities": variant["activities"], **own, **variant["sides"][side]})


def side_variants(variants: Sequence[Variant], side: int) -> list[Variant]:
    return [side_variant(variant, side) for variant in variants if variant["sides"][side]["count"]]
