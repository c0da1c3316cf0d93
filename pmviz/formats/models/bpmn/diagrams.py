"""The diagrams of a BPMN file: which elements each shows, and where."""

import math
from dataclasses import dataclass, field

from pmviz.document.bpmn_elements import CONNECTIONS, KIND_OF, SUBPROCESSES
from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.syntax.xml_tags import Tag
from pmviz.geometry.shapes import XY, Box
from pmviz.messages import warn

_INVISIBLE = ("process", "collaboration", "choreography", "laneSet", "childLaneSet")
_FARTHEST = 4e5  # px from zero, so that any frame has a size that a document can hold


@dataclass(eq=False)
class Shape:
    element: Tag
    tag: Tag | None = None
    """This is the <BPMNShape>, if the file has one for the element."""
    box: Box | None = None
    label: Box | None = None
    is_open: bool = False


@dataclass(eq=False)
class Line:
    element: Tag | None
    tag: Tag | None = None
    points: list[XY] = field(default_factory=list)
    label: Box | None = None


@dataclass(eq=False)
class Diagram:
    root: Tag | None
    """The diagram shows this collaboration, process or subprocess."""
    plane: Tag | None = None
    shapes: list[Shape] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    ornaments: list[Shape] = field(default_factory=list)
    """These shapes become no nodes: envelopes on message flows, bands of choreography tasks, and hidden pools."""


def diagrams_of(model: Definitions) -> list[Diagram]:
    """Returns all the file's diagrams, even those with no shapes."""
    diagrams, stale = [], []
    carried = {model.target(flow, "messageRef") for flow in model.named("messageFlow")}
    carried -= {end for association in model.named("association") for end in model.ends(association)}
    for plane in (plane for diagram in model.root.all("BPMNDiagram") for plane in diagram.all("BPMNPlane")):
        diagram = Diagram(model.target(plane, "bpmnElement"), plane)
        for tag in plane.children:
            element = model.target(tag, "bpmnElement")
            if tag.name in ("BPMNShape", "BPMNEdge") and element is None and tag.get("bpmnElement"):
                stale.append(tag)
            elif tag.name == "BPMNEdge":
                points = [(_number(point, "x"), _number(point, "y")) for point in tag.all("waypoint")]
                diagram.lines.append(Line(element, tag, points, _bounds(tag.first("BPMNLabel"))))
            elif tag.name == "BPMNShape" and element and element.name not in CONNECTIONS:
                is_ornament = element in carried or element.name in _INVISIBLE or tag.get("choreographyActivityShape")
                shapes = diagram.ornaments if is_ornament else diagram.shapes
                shapes.append(Shape(element, tag, _bounds(tag), _bounds(tag.first("BPMNLabel"))))
        diagram.root = _root(diagram)
        _hide_empty_pools(model, diagram)
        _open_shapes(model, diagram)
        diagrams += _with_hidden_content(diagram)
    if stale:
        names = listed((tag.get("bpmnElement") for tag in stale), 5)
        warn(f"{stale[0].place}: left out shapes and lines of elements that the model does not have: {names}")
    return diagrams


def is_placed(diagram: Diagram) -> bool:
    """Tells whether a diagram has real coordinates. Generators without a layout put every shape at one spot."""
    shapes = [shape for shape in diagram.shapes if KIND_OF.get(shape.element.name) != "frame"]
    # Some such generators do stack the pools and lanes, so those count only if there is little else.
    shapes = shapes if len(shapes) > 1 else diagram.shapes
    boxes = [shape.box for shape in shapes if shape.box]
    return len({box[:2] for box in boxes}) > 1 or len(boxes) == len(shapes) == 1


def scope_of(element: Tag) -> Tag | None:
    """Returns the innermost subprocess, process or collaboration that declares an element."""
    scopes = (*SUBPROCESSES, "process", "collaboration", "choreography")
    return next((outer for outer in element.ancestors() if outer.name in scopes), None)


def _root(diagram: Diagram) -> Tag | None:
    """Finds the root from the shapes, since a plane may name nothing, or something that has been renamed."""
    pools = [shape.element for shape in diagram.shapes if shape.element.name == "participant"]
    if pools:
        return pools[0].parent
    scopes = [scope for shape in diagram.shapes if (scope := scope_of(shape.element))]
    return diagram.root or min(scopes, key=lambda scope: len(list(scope.ancestors())), default=None)


def _hide_empty_pools(model: Definitions, diagram: Diagram) -> None:
    """Bizagi gives every diagram a main pool, and hides it by giving it no size."""
    unsized = [shape for shape in diagram.shapes if shape.box and not _area(shape.box)]
    ends = {end for flow in model.named("messageFlow") for end in model.ends(flow)}
    if len(unsized) < len(diagram.shapes):
        pools = [shape for shape in unsized if shape.element.name == "participant" and shape.element not in ends]
        diagram.shapes = [shape for shape in diagram.shapes if shape not in pools]
        diagram.ornaments += pools


def _open_shapes(model: Definitions, diagram: Diagram) -> None:
    boxes = {shape.element: shape.box for shape in diagram.shapes}
    for shape in diagram.shapes:
        if shape.tag and shape.element.name in (*SUBPROCESSES, "callActivity"):
            content = model.content(shape.element)
            inner = [box for step in model.steps(content) if (box := boxes.get(step))]
            said = shape.tag.flag("isExpanded")
            if shape.element.name == "callActivity":
                shape.is_open = bool(said and inner)
            elif said is None:
                shape.is_open = bool(inner and shape.box and _area(shape.box) > sum(map(_area, inner)))
            else:
                shape.is_open = said


def _with_hidden_content(diagram: Diagram) -> list[Diagram]:
    """Moves the content of each collapsed subprocess to a diagram of its own.

    Newer editors do so themselves. Older ones keep those shapes, unseen, in the parent's diagram.
    """
    closed = {shape.element for shape in diagram.shapes if shape.element.name in SUBPROCESSES and not shape.is_open}

    def closed_around(element: Tag | None) -> Tag | None:
        if element is None:
            return None
        # A subprocess declares its own inputs and data associations too, which are drawn outside it.
        if element.name in ("dataInput", "dataOutput", "dataInputAssociation", "dataOutputAssociation"):
            element = next((outer for outer in element.ancestors() if outer.name in KIND_OF), element)
        return next((outer for outer in element.ancestors() if outer in closed), None)

    parts: dict[Tag | None, Diagram] = {None: Diagram(diagram.root, diagram.plane, ornaments=diagram.ornaments)}
    for shape in diagram.shapes:
        root = closed_around(shape.element)
        parts.setdefault(root, Diagram(root)).shapes.append(shape)
    for line in diagram.lines:
        parts.get(closed_around(line.element), parts[None]).lines.append(line)
    return list(parts.values())


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _bounds(holder: Tag | None) -> Box | None:
    if not holder or not (bounds := holder.first("Bounds")):
        return None
    x, y, width, height = (_number(bounds, name) for name in ("x", "y", "width", "height"))
    return x, y, x + max(width, 0), y + max(height, 0)


def _number(tag: Tag, attribute: str) -> float:
    text = tag.get(attribute)
    try:
        # Some tools write the decimal comma of their locale, and NaN for a label that they did not place.
        value = float(text.replace(",", ".") or 0)
    except ValueError:
        raise PmvizError(
            f"the {attribute} of a <{tag.name}> is {quoted(text)}, not a number", place=tag.place
        ) from None
    if not math.isfinite(value) and tag.parent and tag.parent.name == "BPMNLabel":
        return 0
    if not abs(value) <= _FARTHEST:
        cause = f"the {attribute} of a <{tag.name}> is {quoted(text)}, and must lie within {_FARTHEST:,.0f} of zero"
        raise PmvizError(cause, place=tag.place)
    return value
