"""How the two sides differ at each activity and edge in view, and whether chance could explain it."""

from collections import Counter
from typing import NamedTuple

from pmviz.comparison.samples import time_samples
from pmviz.comparison.significance import LEVEL, fisher_exact, holm, mann_whitney
from pmviz.document.edge_steps import direct_only
from pmviz.document.model import Document, Edge, Node
from pmviz.document.sides import SHARES, Key, case_shares, check_sides, key_of, side_totals, side_values

_EXTREMES = ("min", "max")


class Difference(NamedTuple):
    values: list[float | None]
    """For each side its share of cases from 0 to 1, or its time in seconds. A total is divided by the side's cases."""
    shares: list[float | None]
    only: int | None
    """The side that has the step, if the other never does."""
    p: float | None = None
    """The p-value, corrected for the number of tests. It is None if there was no test."""
    significant: bool | None = None

    @property
    def gap(self) -> float | None:
        """The second side's value less the first's."""
        first, second = self.values
        return None if first is None or second is None else second - first


class Differences(NamedTuple):
    measure: str
    of: dict[Key, Difference]
    """The difference at each activity and edge in view."""
    tests: int
    """How many tests the correction allows for."""
    totals: list[int]
    """What each side's shares are of."""

    @property
    def timed(self) -> bool:
        return self.measure not in SHARES

    @property
    def rests_on_fewer(self) -> bool:
        """Whether a difference is only as sure as the side that has the step in fewer cases makes it.

        That holds for a typical time. A share or a total also learns from the cases that lack the step.
        """
        return self.timed and self.measure != "total"

    def describe_test(self) -> list[str]:
        """The test, its level and its correction, or else why there is none, in sentences."""
        if not self.tests:
            if self.measure in _EXTREMES:
                return ["The differences are not tested, since one case decides an extreme."]
            if any(each.gap is not None for each in self.of.values()):
                return [
                    "The differences are not tested.",
                    "A test needs each case's times, which compare --case-times keeps.",
                ]
            return ["There is nothing in view that both sides have a figure for."]
        test = "Mann-Whitney U test on the cases' times" if self.timed else "Fisher's exact test"
        tests = f"{self.tests:,} comparison{'s' * (self.tests != 1)}"
        sentences = [f"{test}, two-sided, at the {LEVEL:.0%} level.", f"Holm's correction allows for {tests}."]
        if untested := sum(each.gap is not None and each.p is None for each in self.of.values()):
            sentences.append(f"Not tested, for lack of their cases' times: {untested:,} more.")
        return sentences


def differences(document: Document, measure: str) -> Differences:
    check_sides(document)
    totals = side_totals(document)
    steps = [node for node in document.nodes if node.get("kind") not in ("start", "end")]
    items: list[Node | Edge] = [*steps, *document.edges]
    found = {key_of(item): untested(item, measure, totals) for item in items}
    samples = time_samples(document, summed=measure == "total") if measure not in SHARES + _EXTREMES else {}

    raw: dict[Key, tuple[float, bool]] = {}
    for item in items:
        key = key_of(item)
        if (gap := found[key].gap) is None:
            continue
        if measure in SHARES:
            first, second = (side["cases"] for side in direct_only(item)["sides"])
            raw[key] = fisher_exact(first, totals[0], second, totals[1]), gap != 0
        elif key in samples:
            pair = samples[key]
            if measure == "total":
                pair = [each + Counter({0.0: total - each.total()}) for each, total in zip(pair, totals, strict=True)]
            if all(pair):
                p, lean = mann_whitney(*pair)
                # A few long waits can pull a mean one way while most cases lean the other. That is no finding.
                raw[key] = p, lean * gap > 0

    # The hidden paths count too, or a filter could make a difference significant.
    hidden = document.fields.get("view", {}).get("hidden")
    tests = len(raw) + (hidden["paths"] if hidden and raw else 0)
    for (key, (_, agrees)), p in zip(raw.items(), holm([p for p, _ in raw.values()], tests), strict=True):
        found[key] = found[key]._replace(p=p, significant=agrees and p <= LEVEL)
    return Differences(measure, found, tests, totals)


def untested(item: Node | Edge, measure: str, totals: list[int]) -> Difference:
    shares = case_shares(direct_only(item), totals)
    having = [side for side, share in enumerate(shares) if share]
    only = having[0] if len(having) == 1 and None not in shares else None
    return Difference(side_values(item, measure, totals), shares, only)
