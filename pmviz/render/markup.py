"""SVG elements as text. Everything a user wrote is escaped here, and nowhere else."""

from collections.abc import Iterable
from functools import lru_cache

from pmviz.geometry.shapes import XY, Box, coordinates, number
from pmviz.text.names import printable

Value = str | float | None
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;"})


def element(tag: str, content: str = "", /, **attributes: Value) -> str:
    """An element whose `content` is markup. `stroke_width` becomes `stroke-width`, `class_` `class`, and None is left
    out.
    """
    written = _attributes(attributes)
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def text_element(tag: str, text: str, /, **attributes: Value) -> str:
    return element(tag, _escaped(text), **attributes)


def layer(name: str, children: Iterable[str], /, **attributes: Value) -> str:
    """An SVG group with a line for each child, or nothing if it has no children."""
    lines = element_lines("g", children, class_=name, **attributes)
    return "\n".join(lines) if len(lines) > 2 else ""


def element_lines(tag: str, children: Iterable[str], /, **attributes: Value) -> list[str]:
    """The two tags with the children between them. Joined once, the text of a large picture is copied only once."""
    return [f"<{tag}{_attributes(attributes)}>", *filter(None, children), f"</{tag}>"]


def rectangle(box: Box, /, **attributes: Value) -> str:
    left, top, right, bottom = box
    return element("rect", x=left, y=top, width=right - left, height=bottom - top, **attributes)


def circle(centre: XY, radius: float, /, **attributes: Value) -> str:
    return element("circle", cx=centre[0], cy=centre[1], r=radius, **attributes)


def polygon(points: Iterable[XY], /, **attributes: Value) -> str:
    return element("polygon", points=_corners(tuple(points)), **attributes)


@lru_cache(maxsize=10_000)  # A page has the same arrowheads in each of its drawings.
def _corners(points: tuple[XY, ...]) -> str:
    return coordinates(points)


def _attributes(attributes: dict[str, Value]) -> str:
    return "".join([_attribute(name, value) for name, value in attributes.items() if value is not None])


# A picture repeats a few colours and sizes many times, and a page repeats all coordinates in each of its drawings. This
# holds those of a map with some thousands of edges.
@lru_cache(maxsize=50_000)
def _attribute(name: str, value: str | float) -> str:
    return f' {name.rstrip("_").replace("_", "-")}="{_escaped(value) if isinstance(value, str) else number(value)}"'


def _escaped(text: str) -> str:
    return printable(text).translate(_ENTITIES)
