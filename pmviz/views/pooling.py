"""The times and the variants of several sets of cases together."""

from collections.abc import Sequence
from typing import Any, cast

from pmviz.document.model import Times, Variant, VariantSide
from pmviz.document.sides import PER_CASE
from pmviz.errors import PmvizError
from pmviz.log.times import seconds

_Fields = dict[str, Any]


def pooled_times(parts: Sequence[Times], counts: Sequence[int] = ()) -> _Fields:
    """The figures of several sets of times together. There is no median, which the parts cannot tell."""
    each = cast(Sequence[_Fields], parts)
    if len(each) < 2:
        return dict(*each)
    pooled = {
        name: pick(part[name] for part in each) for name, pick in (("min", min), ("max", max)) if all_have(each, name)
    }
    if all_have(each, "total"):
        pooled["total"] = summed([part["total"] for part in each])
        if not counts and all(abs(part.get("mean", 0)) >= 1 for part in each):
            # Not every occurrence need have a time. A mean under a second is too coarse to tell how many do.
            counts = [round(part["total"] / part["mean"]) for part in each]
    if all_have(each, "mean") and sum(counts) > 0:
        sums = [part.get("total", part["mean"] * count) for part, count in zip(each, counts, strict=True)]
        pooled["mean"] = seconds(1000 * sum(sums) / sum(counts))
    return pooled


def in_order(times: _Fields) -> Times:
    return cast(Times, {name: times[name] for name in Times.__annotations__ if name in times})


def all_have(parts: Sequence[_Fields], name: str) -> bool:
    return all(name in part for part in parts)


def summed(durations: Sequence[float]) -> float:
    return seconds(sum(round(duration * 1000) for duration in durations))


def joined_variants(sides: Sequence[Sequence[Variant]]) -> list[Variant]:
    """The variants of both sides of a comparison, in the order that `discover` gives those of one log."""
    found: dict[tuple[str, ...], list[list[_Fields]]] = {}
    for i, side in enumerate(sides):
        for variant in side:
            if variant["count"]:
                found.setdefault(tuple(variant["activities"]), [[], []])[i].append(cast(_Fields, variant))
    variants = []
    for activities, by_side in found.items():
        parts = [added_variants(own) if own else {"count": 0} for own in by_side]
        both = added_variants([part for part in parts if part["count"]])
        own = [{name: v for name, v in part.items() if not (name in PER_CASE and name in both)} for part in parts]
        variants.append(cast(Variant, {"activities": list(activities), **both, "sides": own}))
    return sorted(variants, key=lambda variant: (-variant["count"], variant["activities"]))


def added_variants(parts: Sequence[_Fields]) -> _Fields:
    """Adds up variants that have the same activities. A field that any of them lacks is left out."""
    if len(parts) == 1:
        return {name: parts[0][name] for name in VariantSide.__annotations__ if name in parts[0]}
    count = sum(part["count"] for part in parts)
    added: _Fields = {"count": count}
    if all_have(parts, "waits"):
        steps = len(parts[0]["waits"]) + 1
        added["waits"] = _column_sums([part["waits"] for part in parts])
        # A timed variant leaves these out when none of its cases has a service time.
        for name in ("services", "served"):
            if any(name in part for part in parts):
                added[name] = _column_sums([part.get(name, [0] * steps) for part in parts])
        if any("services" in part and "served" not in part for part in parts):
            added.pop("served", None)
    if all_have(parts, "duration"):
        added["duration"] = seconds(1000 * sum(part["duration"] * part["count"] for part in parts) / count)
    if all_have(parts, "case_waits"):
        added["case_waits"] = [waits for part in parts for waits in part["case_waits"]]
        if any("case_services" in part for part in parts):
            unknown = [[None] * (len(waits) + 1) for waits in added["case_waits"]]
            added["case_services"] = [
                each for part in parts for each in part.get("case_services", unknown[: part["count"]])
            ]
    if all_have(parts, "case_ids"):
        added["case_ids"] = [id for part in parts for id in part["case_ids"]]
    return added


def _column_sums(rows: Sequence[Sequence[float]]) -> list[float]:
    if len(set(map(len, rows))) > 1:
        raise PmvizError("the times of a variant do not fit its activities", hint="Run `pmviz discover` again.")
    return [summed(column) for column in zip(*rows, strict=True)]
