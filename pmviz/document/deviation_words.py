"""The results of a check in words, which the table and the picture share."""

import math

from pmviz.document.conformance_types import Conformance, Deviation, RankedDeviation

_PREDICATES = {"skipped": "is skipped", "extra": "is an extra step", "out_of_order": "is out of order"}


def deviation_text(deviation: Deviation | RankedDeviation) -> str:
    return f"{deviation['activity']} {_PREDICATES[deviation['kind']]}"


def fitting_share_text(conformance: Conformance) -> str:
    """The share is rounded toward the middle at its ends, so that 100% means all cases and 0% none."""
    tenths = 1000 * conformance["fitting"] / (conformance["cases"] or 1)
    tenths = math.floor(tenths) if tenths > 999 else math.ceil(tenths) if tenths < 1 else round(tenths)
    return f"{tenths / 10:g}%"


def verdict_text(conformance: Conformance) -> str:
    cases, fitting, unaligned = conformance["cases"], conformance["fitting"], conformance.get("unaligned")
    text = f"{fitting_share_text(conformance)} of the cases fit the model ({fitting:,} of {cases:,})"
    return f"{text}, and {unaligned:,} could not be aligned" if unaligned else text
