"""The log rewritten so that a run of one folded group's members is one step.

That step's service runs from its first member's start to its last member's end. So the waits within the run become
part of it, and those before and after stay as they are.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from pmviz.document.groups import whole_graph
from pmviz.document.model import Document, Variant, View
from pmviz.document.sides import SIDES, side_variants
from pmviz.text.names import id_order
from pmviz.views.folds import Folds
from pmviz.views.pooling import added_variants, joined_variants, summed


class _FoldedStep(NamedTuple):
    """The activities of a variant, by their first and last index, that become one step."""

    first: int
    last: int
    is_folded: bool


def variants_in_view(document: Document, request: View | None = None) -> list[Variant]:
    """The variants that filter, extract, trace and select work on: the document's own, with groups folded."""
    variants = document.fields.get("variants", [])
    request = document.fields.get("view", {}) if request is None else request
    return folded_variants(variants, Folds(whole_graph(document), request).stand_ins)


def folded_variants(variants: list[Variant], stand_ins: Mapping[str, str]) -> list[Variant]:
    """The variants with each member replaced by its stand-in. Equal ones are merged, and sorted as `discover` does."""
    if not stand_ins or not variants:
        return variants
    if all("sides" in variant for variant in variants):
        return joined_variants([folded_variants(side_variants(variants, side), stand_ins) for side in SIDES])
    alike: dict[tuple[str, ...], list[dict[str, Any]]] = {}
    for variant in (variant for variant in variants if variant["count"]):
        names = [stand_ins.get(activity, activity) for activity in variant["activities"]]
        runs = _runs(variant["activities"], names, stand_ins)
        alike.setdefault(tuple([names[run.first] for run in runs]), []).append(_figures(variant, runs))
    folded = [cast(Variant, {"activities": list(names), **added_variants(parts)}) for names, parts in alike.items()]
    for variant in folded:
        if "case_ids" in variant:
            variant["case_ids"] = sorted(variant["case_ids"], key=id_order)
    return sorted(folded, key=lambda variant: (-variant["count"], variant["activities"]))


def _runs(activities: list[str], names: list[str], stand_ins: Mapping[str, str]) -> list[_FoldedStep]:
    firsts = [i for i, name in enumerate(names) if not (i and name == names[i - 1] and activities[i] in stand_ins)]
    ends = [*firsts[1:], len(names)]
    return [
        _FoldedStep(first, end - 1, activities[first] in stand_ins) for first, end in zip(firsts, ends, strict=False)
    ]


def _figures(variant: Variant, runs: list[_FoldedStep]) -> dict[str, Any]:
    """The variant's counts and times for its folded steps. Lists of times that do not fit its length are left out."""
    fields = cast(dict[str, Any], variant)
    if not any(run.is_folded for run in runs):
        return fields
    figures: dict[str, Any] = {name: fields[name] for name in ("count", "duration", "case_ids") if name in fields}
    length = len(variant["activities"])
    services, served = variant.get("services", [0] * length), variant.get("served", [0] * length)
    if "waits" not in variant or not len(variant["waits"]) + 1 == len(services) == len(served) == length:
        figures.pop("duration", None)  # A duration without `services` would mean that all events are instants.
        return figures
    figures["waits"], figures["services"] = _times(variant["waits"], services, runs)
    if "served" in variant or "services" not in variant:
        figures["served"] = [variant["count"] if run.is_folded else served[run.first] for run in runs]
    waits = variant.get("case_waits", [])
    own = variant.get("case_services") or [[None] * length] * len(waits)
    if len(waits) == len(own) and {*(len(each) + 1 for each in waits), *map(len, own)} == {length}:
        cases = [_times(*case, runs) for case in zip(waits, own, strict=True)]
        figures["case_waits"], figures["case_services"] = map(list, zip(*cases, strict=True))
    return figures


def _times(
    waits: Sequence[float], services: Sequence[float | None], runs: list[_FoldedStep]
) -> tuple[list[float], list[float | None]]:
    """The waiting times between the folded steps, and the service times of those steps."""
    return [waits[run.last] for run in runs[:-1]], [
        summed([*waits[first:last], *filter(None, services[first : last + 1])]) if is_folded else services[first]
        for first, last, is_folded in runs
    ]
