"""The label of an arc in a Petri net: its type and weight on the first line, and then its name."""

import re
from typing import NamedTuple

from pmviz.document.model import Edge

ARC_TYPES = ("inhibitor", "reset", "read", "test")


class ArcText(NamedTuple):
    """The two parts of an arc's label that are not its weight."""

    type: str | None
    """One of `ARC_TYPES` as the label spells it. An ordinary arc has None."""
    name: str


def arc_label(arc_type: str | None, weight: int, name: str) -> str:
    """The label names a special arc's type, since an inhibitor that looked ordinary would say the opposite."""
    first_line = f"{arc_type or ''} {'' if weight == 1 else weight}".strip()
    return f"{first_line}\n{name}".strip()


def arc_text(edge: Edge) -> ArcText:
    """The parts of a label that `arc_label` wrote. Any other label is all name."""
    label, weight = edge.get("label", ""), int(edge.get("weight", 1))
    first_line, _, name = label.partition("\n")
    word = re.sub(r" ?\d+$", "", first_line)
    if word.lower() in ARC_TYPES:
        return ArcText(word, name)
    return ArcText(None, name if first_line == str(weight) else label)
