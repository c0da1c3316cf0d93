"""The results of a check in words, which the table and the picture share."""

import math

from pmviz.document.conformance_types import Conformance, Deviation, RankedDeviation

_PREDICATES = {"skipped": "is skipped", "extra": "is an extra step", "out_of_order": "is out of order"}


def deviation_text(deviation: Deviation | RankedDeviation) -> str:
    return f"{deviation['activity']} {_PREDICATES[deviation['kind']]}"


def verdict_text(conformance: Conformance) -> str:
    """The share is rounded toward the middle at its ends, so that 100% means all cases and 0% none."""
    cases, fitting = conformance["cases"], conformance["fitting"]
    tenths = 1000 * fitting / (cases or 1)
    tenths = math.floor(tenths) if tenths > 999 else math.ceil(tenths) if tenths < 1 else round(tenths)
    text = f"{tenths / 10:g}% of the cases fit the model ({fitting:,} of {cases:,})"
    unaligned = conformance.get("unaligned")
    return f"{text}, and {unaligned:,} could not be aligned" if unaligned else text
