"""The results of a check in words, which the table and the picture share."""

import math

from pmviz.document.conformance_types import Conformance, Deviation, RankedDeviation
from pmviz.errors import listed

_PREDICATES = {"skipped": "is skipped", "extra": "is an extra step", "out_of_order": "is out of order"}


def deviation_text(deviation: Deviation | RankedDeviation) -> str:
    return f"{deviation['activity']} {_PREDICATES[deviation['kind']]}"


def reservations(conformance: Conformance, most_names: int = 12) -> list[str]:
    """What a reader must know to trust the figures: the names that only one side has, and what was not tested."""
    names = {"log": conformance.get("only_in_log"), "model": conformance.get("only_in_model")}
    sentences = [f"Only the {side} has {listed(own, most_names)}." for side, own in names.items() if own]
    ignored = conformance.get("ignored")
    return [*sentences, f"Not checked: {'; '.join(ignored)}."] if ignored else sentences


def fitting_share_text(conformance: Conformance) -> str:
    """The share is rounded toward the middle at its ends, so that 100% means all cases and 0% none."""
    tenths = 1000 * conformance["fitting"] / (conformance["cases"] or 1)
    tenths = math.floor(tenths) if tenths > 999 else math.ceil(tenths) if tenths < 1 else round(tenths)
    return f"{tenths / 10:g}%"


def verdict_text(conformance: Conformance) -> str:
    cases, fitting, unaligned = conformance["cases"], conformance["fitting"], conformance.get("unaligned")
    text = f"{fitting_share_text(conformance)} of the cases fit the model ({fitting:,} of {cases:,})"
    return f"{text}, and {unaligned:,} could not be aligned" if unaligned else text
