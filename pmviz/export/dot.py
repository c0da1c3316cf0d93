"""Graphviz's DOT. `neato -n2` draws it as pmviz laid it out, and `dot` lays it out afresh."""

import math
import re

from pmviz.document.edge_steps import with_mark
from pmviz.document.groups import Nesting, group_title
from pmviz.document.model import Document, Edge, Group, Node, Route, bypassed, direction_of, framed_text
from pmviz.export.ids import respelled_ids, unused_id
from pmviz.export.nested import nested_lines
from pmviz.export.paints import FRAME, INK, Paints
from pmviz.geometry.frames import frame_box, is_placed, title_box
from pmviz.geometry.labels import caption, edge_label
from pmviz.geometry.shapes import XY, as_bezier, first_part, number
from pmviz.geometry.sizes import ARROW_LENGTH, NODE_FONT, SMALL_FONT, stroke_widths
from pmviz.text.names import printable
from pmviz.text.widths import text_width

_POINTS_PER_INCH = 72
# Graphviz refuses a quoted string of more than 16 kB, but joins shorter ones.
_PIECE = re.compile(r"(?s)(?:\\.|.){1,2000}")


def write(document: Document) -> str:
    ids, paints = respelled_ids(document, _verbatim), Paints(document)
    lines = [
        f"digraph {_quoted(_verbatim(document.name))} {{",
        f"  graph [rankdir={direction_of(document)}];",
        f"  node [fontname=Helvetica, fontsize={number(NODE_FONT)}, fixedsize=shape, style=filled];",
        f"  edge [fontname=Helvetica, fontsize={number(SMALL_FONT)}, arrowsize={ARROW_LENGTH / 10}];",
    ]
    for node in document.nodes:
        lines.append(f"  {_quoted(ids[node['id']])} [{_listed(_node(node, paints))}];")
    names = [_quoted(ids[node["id"]]) + ";" for node in document.nodes]
    taken: set[str] = set()
    lines += nested_lines(Nesting(document), lambda _, group: _cluster(group, taken), names.__getitem__, "}")
    for edge, width in zip(document.edges, stroke_widths(document), strict=True):
        attributes = _edge(edge, paints.line(edge), width)
        lines.append(f"  {_quoted(ids[edge['source']])} -> {_quoted(ids[edge['target']])} [{_listed(attributes)}];")
    return "\n".join([*lines, "}\n"])


def _cluster(group: Group, taken: set[str]) -> str:
    attributes = {"label": _label(group_title(group)), "fontname": "Helvetica", "fontsize": number(NODE_FONT)}
    attributes |= {"style": "rounded", "color": FRAME}
    if is_placed(group):
        left, top, right, bottom = frame_box(group)
        attributes["bb"] = f"{_point((left, bottom))},{_point((right, top))}"
        left, top, right, bottom = title_box(group)
        attributes["lp"] = _point(((left + right) / 2, (top + bottom) / 2))
    name = unused_id("cluster_" + _verbatim(group["id"]), taken)
    return f"subgraph {_quoted(name)} {{ graph [{_listed(attributes)}];"


def _node(node: Node, paints: Paints) -> dict[str, str]:
    text = framed_text(node)
    attributes = {
        "label": _label(text),
        "shape": node["shape"],
        "pos": _point((node["x"], node["y"])),
        "width": f"{node['width'] / _POINTS_PER_INCH:.4f}",
        "height": f"{node['height'] / _POINTS_PER_INCH:.4f}",
        "color": INK,
        "fillcolor": paints.fill(node),
    }
    if beside := caption(node):
        attributes |= {"label": "", "xlabel": _label(text), "xlp": _point(beside.centre)}
        attributes["fontsize"] = number(SMALL_FONT)
    elif (widest := max(text_width(line, NODE_FONT) for line in text.split("\n"))) > node["width"]:
        # Graphviz does not wrap, and line breaks that were added here would come back as part of the label.
        attributes["fontsize"] = number(max(1, 0.92 * NODE_FONT * node["width"] / widest))
    if node.get("final"):
        attributes["penwidth"] = "2.5"
    if "folded_group" in node and node["shape"] == "box":
        attributes["shape"] = "box3d"
    details = {"description": node.get("description"), "status": node.get("status")}
    return attributes | {name: _verbatim(value) for name, value in details.items() if value}


def _edge(edge: Edge, color: str, width: float) -> dict[str, str]:
    attributes = {"pos": _spline(edge["route"]), "color": color}
    if edge.get("variable"):
        attributes["color"] = f"{color}:invis:{color}"
    else:
        attributes["penwidth"] = number(width)
    if over := bypassed(edge):
        attributes["style"] = "dotted" if over == "hidden" else "dashed"
    if label := edge_label(edge):
        attributes |= {"label": _label(with_mark(edge.get("label", label.lines[0]), edge)), "lp": _point(label.centre)}
    return attributes


def _spline(route: Route) -> str:
    """The route in DOT's `pos` format: the tip of the arrow, and then a Bézier that ends where the arrowhead starts."""
    points = as_bezier(route)
    tip = points[-1]
    while len(points) > 4 and math.dist(points[-4], tip) < ARROW_LENGTH:
        del points[-3:]
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        clear = math.dist(first_part(points[-4:], middle)[-1], tip) > ARROW_LENGTH
        low, high = (middle, high) if clear else (low, middle)
    points[-4:] = first_part(points[-4:], high)
    return f"e,{_point(tip)} {' '.join(map(_point, points))}"


def _point(point: XY) -> str:
    # Graphviz's y points up. It moves the drawing to the origin itself.
    return f"{number(point[0])},{number(-point[1])}"


def _verbatim(text: str) -> str:
    """Outside labels a backslash is literal, but it must be doubled before a quote, a line break or the end."""
    return re.sub(r'(?<!\\)(?:\\\\)*\\(?=["\n]|\Z)', r"\g<0>\\", printable(text))


def _label(text: str) -> str:
    escaped = printable(text).replace("\\", "\\\\").replace("\n", "\\n")
    # Graphviz reads HTML entities in plain labels too. An escaped semicolon ends none.
    return re.sub(r"(&#?\w*);", r"\1\\;", escaped)


def _quoted(text: str) -> str:
    pieces = _PIECE.findall(text.replace('"', '\\"')) or [""]
    return " + ".join(f'"{piece}"' for piece in pieces)


def _listed(attributes: dict[str, str]) -> str:
    return ", ".join(f"{name}={_quoted(value)}" for name, value in attributes.items())
