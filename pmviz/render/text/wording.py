"""Times, shares and counted things, as people write them."""

from pmviz.document.model import Document, Times
from pmviz.render.text.lettering import has_right_to_left
from pmviz.text.figures import long_duration_text
from pmviz.text.names import printable


def time_figures(times: Times, working: bool) -> list[tuple[str, str]]:
    """The name and the text of each figure that is known."""
    named = (
        ("mean", times.get("mean")),
        ("median", times.get("median")),
        ("least", times.get("min")),
        ("most", times.get("max")),
        ("total", times.get("total")),
    )
    return [(name, long_duration_text(value, working)) for name, value in named if value is not None]


def percent_text(share: float) -> str:
    """A share as a percentage with one decimal. Only zero reads as 0%, and only one as 100%."""
    if 0 < share < 0.001:
        return "<0.1%"
    return ">99.9%" if 0.999 < share < 1 else f"{share:.1%}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def units(document: Document) -> tuple[str, str]:
    """The nouns for a row of the timeline and for what it counts. A case can pass a traced activity many times."""
    if "trace" in document.fields.get("view", {}):
        return "sequence", "occurrence"
    return "variant", "object" if "object_types" in document.fields else "case"


def step_text(source: str, target: str) -> str:
    """ "A → B". Names that run from right to left would swap places around the arrow, so invisible marks hold them."""
    mark = "\u200e" if has_right_to_left(source + target) else ""
    return f"{mark}{source}{mark} → {mark}{target}{mark}"


def one_line(text: str) -> str:
    return " ".join(printable(text).split())
