"""Adds to a file's diagrams what its model has and they lack. A file without a diagram lacks everything."""

from dataclasses import replace

from pmviz.document.bpmn_elements import CONNECTIONS, DATA_ASSOCIATIONS, DATA_REFERENCES, FLOWS, SUBPROCESSES
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.details import referred_data
from pmviz.formats.models.bpmn.diagrams import Diagram, Line, Shape
from pmviz.formats.syntax.xml_tags import Tag

_THICKEST_CLOSED_POOL = 120  # px. Editors make a closed pool about 60 thick, and an open one 200 or more.


def with_all_flows(model: Definitions, diagrams: list[Diagram]) -> list[Diagram]:
    """Returns the diagrams as their author placed them, plus a line for each flow that has none."""
    placed = [replace(diagram, shapes=[shape for shape in diagram.shapes if shape.box]) for diagram in diagrams]
    return _with_lines([diagram for diagram in placed if diagram.shapes], model.named(*FLOWS))


def completed(model: Definitions, diagrams: list[Diagram]) -> list[Diagram]:
    """Returns the diagrams with a shape or a line for everything in the model, for a new layout.

    What the author has collapsed stays collapsed: a subprocess, a pool, or the process that a call activity calls.
    """
    diagrams = _widened(model, diagrams)
    completion = _DiagramCompleter(model, diagrams)
    result = [completion.filled(diagram) for diagram in diagrams if diagram.shapes]
    empty_planes = {diagram.root: diagram.plane for diagram in diagrams if not diagram.shapes}
    for root in model.named("collaboration", "choreography") + model.named("process"):
        if completion.needs_diagram(root) and (diagram := completion.filled(Diagram(root))).shapes:
            diagram.plane = empty_planes.pop(root, None)
            result.append(diagram)
    # An empty plane often names the process where it should name the collaboration, or nothing.
    for diagram in result:
        spare = [root for root in empty_planes if root is None or root.name not in SUBPROCESSES]
        if spare and not diagram.plane and not any(shape.tag for shape in diagram.shapes):
            diagram.plane = empty_planes.pop(spare[0])
    # If the author drew lines, but none between a drawn task and its drawn data, that line stays out.
    drawn = {shape.element for diagram in diagrams if diagram.lines for shape in diagram.shapes}
    drawn.update(filter(None, [referred_data(model, element) for element in drawn]))
    unwanted = {
        link
        for link in model.named(*DATA_ASSOCIATIONS)
        if link.parent in drawn and any(model.find(end.text) in drawn for end in link.children)
    }
    return _with_lines(result, [each for each in model.named(*CONNECTIONS) if each not in unwanted])


def _widened(model: Definitions, diagrams: list[Diagram]) -> list[Diagram]:
    """Lets a diagram of one process show its whole collaboration, if that has no other diagram."""
    roots = [diagram.root for diagram in diagrams if diagram.shapes]
    wider: dict[Tag | None, Tag] = {}
    for collaboration in model.named("collaboration"):
        processes = [model.content(pool) for pool in collaboration.all("participant")]
        shown = [root for root in roots if root and root in processes]
        if collaboration not in roots and len(processes) > 1 and len(shown) == 1:
            wider.setdefault(shown[0], collaboration)
    return [replace(diagram, root=wider.get(diagram.root, diagram.root)) for diagram in diagrams]


def _with_lines(diagrams: list[Diagram], connections: list[Tag]) -> list[Diagram]:
    """Adds each connection that no diagram draws to all of them. A sheet later keeps those whose ends it shows."""
    drawn = {line.element for diagram in diagrams for line in diagram.lines}
    lacking = [element for element in connections if element not in drawn]
    return [replace(diagram, lines=[*diagram.lines, *map(Line, lacking)]) for diagram in diagrams]


class _DiagramCompleter:
    """This adds the missing shapes to one diagram after another, and remembers what is shown already."""

    def __init__(self, model: Definitions, diagrams: list[Diagram]) -> None:
        self._model = model
        self._by_author = {shape.element for diagram in diagrams for shape in diagram.shapes + diagram.ornaments}
        self._shown = set(self._by_author)
        self._roots = {diagram.root for diagram in diagrams if diagram.shapes}
        self._flow_ends = {end for flow in model.named("messageFlow") for end in model.ends(flow)}
        self._used_data = {
            model.find(end.text) for link in model.named(*DATA_ASSOCIATIONS) for end in link.children
        } - {model.target(reference, "dataObjectRef") for reference in model.named("dataObjectReference")}

    def needs_diagram(self, root: Tag) -> bool:
        if root in self._roots:
            return False
        if root.name == "process":
            closed = {self._model.content(element) for element in self._by_author}
            return root not in closed and self._shown.isdisjoint(self._model.steps(root))
        pools = root.all("participant")
        is_alone = len(pools) == 1 and not self._shown.isdisjoint(self._model.steps(self._model.content(pools[0])))
        return self._shown.isdisjoint(pools) and not is_alone

    def filled(self, diagram: Diagram) -> Diagram:
        model, shapes = self._model, list(diagram.shapes)
        here = {shape.element for shape in shapes}
        # A new diagram shows everything in its root, even what another diagram shows too.
        taken = self._shown if shapes else here
        scopes = [diagram.root, *(element.parent for element in model.elements if element in here)]
        scopes += (model.content(shape.element) for shape in shapes if self._is_open(shape))
        seen: set[Tag] = set()
        for scope in scopes:
            if scope is None or scope in seen:
                continue
            seen.add(scope)
            for element in self._drawable(scope, here):
                if element not in taken:
                    is_open = element.name in SUBPROCESSES and element not in self._roots and model.steps(element)
                    shapes.append(Shape(element, is_open=bool(is_open)))
                    taken.add(element)
                    if is_open or element.name == "participant":
                        scopes.append(model.content(element))
            if scope.name == "collaboration":
                scopes += self._without_pool(scope)
        self._shown.update(shape.element for shape in shapes)
        return replace(diagram, shapes=shapes)

    def _is_open(self, shape: Shape) -> bool:
        if shape.element.name != "participant" or not shape.box or not shape.tag:
            return shape.is_open
        left, top, right, bottom = shape.box
        return shape.tag.flag("isExpanded") is not False and min(right - left, bottom - top) > _THICKEST_CLOSED_POOL

    def _without_pool(self, collaboration: Tag) -> list[Tag]:
        """Returns the processes that send or get a collaboration's messages, but have no pool in it."""
        model = self._model
        ends = (end for flow in collaboration.all("messageFlow") for end in model.ends(flow) if end)
        owned = {model.content(pool) for pool in collaboration.all("participant")}
        return [outer for end in ends for outer in end.ancestors() if outer.name == "process" and outer not in owned]

    def _drawable(self, scope: Tag, here: set[Tag]) -> list[Tag]:
        model = self._model
        if scope.name not in (*SUBPROCESSES, "process", "collaboration", "choreography"):
            return []
        found = self._pools(scope, here) if scope.name == "collaboration" else self._lanes(scope)
        steps = set(model.steps(scope))
        for child in model.children(scope):
            is_used_data = child.name == "dataObject" and child in self._used_data and not self._by_author
            if child in steps or child.name in (*DATA_REFERENCES, "textAnnotation") or is_used_data:
                found.append(child)
            elif child.name == "ioSpecification" and scope.name == "process" and not self._by_author:
                found += (data for data in child.children if data in self._used_data)
            elif child.name == "group" and self._has_members(child):
                found.append(child)
        return found

    def _has_members(self, region: Tag) -> bool:
        """A BPMN group without a shape has members only if some elements name its category."""
        category = self._model.target(region, "categoryValueRef")
        return bool(category) and any(
            self._model.find(e.text) is category for e in self._model.named("categoryValueRef")
        )

    def _pools(self, collaboration: Tag, here: set[Tag]) -> list[Tag]:
        """Returns the pools to draw. The standard lets an author leave out the frame of one pool."""
        pools = collaboration.all("participant")
        bare = [
            pool
            for pool in pools
            if pool not in self._by_author and not here.isdisjoint(self._model.steps(self._model.content(pool)))
        ]
        is_meant = len(bare) == 1 and (len(pools) == 1 or not self._by_author.isdisjoint(pools))
        return [pool for pool in pools if not (is_meant and pool in bare) or pool in self._flow_ends]

    def _lanes(self, holder: Tag) -> list[Tag]:
        """Returns the lanes of one lane set, since only one can be drawn. Some tools hide a lane that is alone."""
        sets = holder.all("laneSet") + holder.all("childLaneSet")
        drawn = [each for each in sets if not self._by_author.isdisjoint(each.children)]
        lanes = next((each.all("lane") for each in drawn + sets if each.all("lane")), [])
        found = [each for lane in lanes for each in (lane, *self._lanes(lane))]
        is_hidden = holder.name != "lane" and len(found) == 1 and (self._by_author or not found[0].get("name"))
        return [] if is_hidden else found
