"""The model of a document that came from no BPMN file, as XML that has no diagram yet."""

from xml.etree.ElementTree import Element

from pmviz.document.bpmn import flow_type, frame_type, host_of, type_by_flows
from pmviz.document.bpmn_elements import ACTIVITIES, DATA_ASSOCIATIONS, FLOW_NODES, KIND_OF, SUBPROCESSES
from pmviz.document.groups import enclosing
from pmviz.document.model import Document, Edge, Group, Node, groups_of, node_text
from pmviz.document.stage_checks import edge_name
from pmviz.errors import PmvizError, quoted, unknown_name
from pmviz.export.ids import unused_id, xml_id
from pmviz.export.xml_file import child, xml_file
from pmviz.formats.models.bpmn.definitions import Definitions
from pmviz.formats.models.bpmn.diagrams import Diagram, Line, Shape
from pmviz.formats.models.bpmn.graph import Sheet
from pmviz.formats.models.bpmn.vocabulary import DIAGRAM_NAMESPACES, MODEL, OWN_NAMESPACE
from pmviz.formats.syntax.xml_tags import Tag
from pmviz.text.names import printable

_ARTIFACTS = ("textAnnotation", "group", "association")
# The schema prescribes this order of an element's children. All that are not listed come where the empty name is.
_ORDER = [
    "documentation",
    *("category", "collaboration", "process", "participant", "messageFlow", "incoming", "outgoing", "ioSpecification"),
    *("dataInput", "dataOutput", "inputSet", "outputSet", "property", *DATA_ASSOCIATIONS),
    *("standardLoopCharacteristics", "multiInstanceLoopCharacteristics", "laneSet", "flowNodeRef", "childLaneSet"),
    *("", *_ARTIFACTS),
]


def new_model(document: Document) -> tuple[Definitions, list[Sheet]]:
    """The model, and for each diagram the elements that the document's nodes, groups and edges have become."""
    builder = _ModelXml(document)
    model = Definitions(builder.xml())

    def parsed(element: Element) -> Tag:
        found = model.find(element.attrib["id"])
        assert found
        return found

    sheets: dict[str | None, Sheet] = {}
    for id, element in builder.elements.items():
        if (diagram := builder.diagram_of(id)) not in sheets:
            sheets[diagram] = Sheet(Diagram(parsed(builder.root_of(diagram))), builder.frames.get(diagram or ""))
        sheets[diagram].shapes[id] = Shape(parsed(element), is_open=id in builder.frames)
    for edge, element in zip(document.edges, builder.connections, strict=True):
        sheets[builder.diagram_of(edge["source"])].edges.append((edge, Line(parsed(element))))
    return model, list(sheets.values())


class _ModelXml:
    """Builds the XML elements of a document's frames, nodes and edges."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._groups = {group["id"]: group for group in groups_of(document)}
        self._nodes = {node["id"]: node for node in document.nodes}
        self.frames = {id: group for id, group in self._groups.items() if "bpmn" in group}
        wanted = [*self._nodes, *self.frames, *(edge.get("bpmn", {}).get("id", "") for edge in document.edges)]
        self._taken = {id for id in wanted if id == xml_id(id)}
        self._ids = {id: id if id == xml_id(id) else self._new_id(id) for id in self._nodes | self.frames}
        self._root = Element("definitions", xmlns=MODEL)
        self.elements: dict[str, Element] = {}
        """The element of each node and frame, by its id."""
        self._scopes: dict[str | None, Element] = {}
        """The process or subprocess that holds the content of a frame, a diagram, or the whole document."""
        self._collaborations: dict[str | None, Element] = {}
        self._sources = {edge["source"] for edge in document.edges if flow_type(edge) == "sequenceFlow"}
        self._targets = {edge["target"] for edge in document.edges if flow_type(edge) == "sequenceFlow"}
        frames = [id for id, group in self.frames.items() if frame_type(group) != "diagram"]
        for id in sorted(frames, key=lambda id: len(self._around(id))):
            self._add_frame(self.frames[id])
        for node in document.nodes:
            if node["id"] not in self.elements:
                self._add_node(node)
        self._edge_ids = self._ids_of_edges()
        self.connections = [self._add_edge(edge, id) for edge, id in zip(document.edges, self._edge_ids, strict=True)]
        for edge, element in zip(document.edges, self.connections, strict=True):
            _add_documentation(element, edge)

    def xml(self) -> str:
        root = self._root
        root.attrib |= {f"xmlns:{prefix}": name for prefix, name in DIAGRAM_NAMESPACES.items()}
        if any("pmviz:frequency" in element.attrib for element in root.iter()):
            root.set("xmlns:pmviz", OWN_NAMESPACE)
        _set(root, id=self._new_id("definitions"), name=self._document.name, targetNamespace=f"{OWN_NAMESPACE}:model")
        root.set("exporter", "pmviz")
        for element in root.iter():
            ways = len(element.findall("incoming")) > 1, len(element.findall("outgoing")) > 1
            if KIND_OF.get(element.tag) == "gateway" and any(ways):
                element.set("gatewayDirection", "Mixed" if all(ways) else "Converging" if ways[0] else "Diverging")
            element[:] = sorted(element, key=lambda part: _ORDER.index(part.tag if part.tag in _ORDER else ""))
        return xml_file(root)

    def diagram_of(self, id: str) -> str | None:
        return self._innermost(id, "diagram")

    def root_of(self, diagram: str | None) -> Element:
        return self._collaborations[diagram] if diagram in self._collaborations else self._scopes[diagram]

    def _new_id(self, wanted: str) -> str:
        return unused_id(xml_id(wanted), self._taken)

    def _around(self, id: str) -> list[str]:
        """The frames that hold a node or a frame, from the inside out."""
        node = self._nodes.get(id)
        if node and (host := host_of(node)):
            return self._around(host)
        outer = self.frames[id].get("parent") if id in self.frames else self._nodes[id].get("group")
        return [id for id in enclosing(self._groups, outer) if id in self.frames] if outer in self._groups else []

    def _innermost(self, id: str, *types: str) -> str | None:
        return next((outer for outer in self._around(id) if frame_type(self.frames[outer]) in types), None)

    def _holder(self, id: str) -> str | None:
        """The innermost frame around a node that has a process of its own. A lane has none."""
        return self._innermost(id, "participant", "callActivity", "diagram", *SUBPROCESSES)

    def _scope(self, holder: str | None) -> Element:
        """The process or subprocess that holds a frame's content. A process is made when the first element needs it."""
        if holder not in self._scopes:
            process = child(self._root, "process", id=self._new_id("process"), isExecutable="false")
            self._scopes[holder] = process
            if holder in self.elements:
                owner = self.elements[holder]
                owner.set("processRef" if owner.tag == "participant" else "calledElement", process.attrib["id"])
            elif holder in self._collaborations:
                self._add_bare_pool(holder)
        return self._scopes[holder]

    def _collaboration(self, diagram: str | None) -> Element:
        if diagram not in self._collaborations:
            self._collaborations[diagram] = child(self._root, "collaboration", id=self._new_id("collaboration"))
            if diagram in self._scopes:
                self._add_bare_pool(diagram)
        return self._collaborations[diagram]

    def _add_bare_pool(self, diagram: str | None) -> None:
        """The standard allows one pool to be drawn without a frame."""
        process = self._scopes[diagram].attrib["id"]
        child(self._collaborations[diagram], "participant", id=self._new_id("pool"), processRef=process)

    def _add_frame(self, group: Group) -> None:
        id, type = group["id"], group["bpmn"]["type"]
        if type == "participant":
            parent = self._collaboration(self.diagram_of(id))
        elif type == "lane":
            outer = next(iter(self._around(id)), None)
            is_inner = outer is not None and frame_type(self.frames[outer]) == "lane"
            owner, tag = (
                (self.elements[outer], "childLaneSet") if outer and is_inner else (self._scope(outer), "laneSet")
            )
            parent = self._only_child(owner, tag)
        else:
            parent = self._scope(self._holder(id))
        element = self._add_element(parent, type, id, group.get("label", id))
        if type in SUBPROCESSES:
            self._scopes[id] = element
        if id in self._nodes:
            self._add_details(element, self._nodes[id])
        else:
            _add_documentation(element, group)

    def _add_node(self, node: Node) -> None:
        id, type, holder = node["id"], self._type(node), self._holder(node["id"])
        label = node_text(node) if "label" in node or node.get("kind", "task") == "task" else ""
        is_outside_pools = holder == self.diagram_of(id) and holder in self._collaborations
        if is_outside_pools and type in _ARTIFACTS:
            parent = self._collaborations[holder]
        elif is_outside_pools and KIND_OF[type] == "data":
            pools = (pool for pool, element in self.elements.items() if element.tag == "participant")
            parent = self._scope(next((p for p in pools if p in self._scopes and self.diagram_of(p) == holder), holder))
        else:
            parent = self._scope(holder)
        if type in ("dataInput", "dataOutput"):
            parent = self._only_child(parent, "ioSpecification")
            self._only_child(parent, "inputSet"), self._only_child(parent, "outputSet")
        element = self._add_element(parent, type, id, "" if type in _ARTIFACTS else label)
        if type == "textAnnotation":
            child(element, "text", label)
        elif type == "group" and label:
            category = child(self._root, "category", id=self._new_id("category"))
            value = child(category, "categoryValue", id=self._new_id("categoryValue"), value=label)
            element.set("categoryValueRef", value.attrib["id"])
        if type == "dataObjectReference":
            data = child(parent, "dataObject", id=self._new_id("dataObject"))
            element.set("dataObjectRef", data.attrib["id"])
        if "collection" in node.get("bpmn", {}).get("markers", ()) and type != "dataStoreReference":
            (data if type == "dataObjectReference" else element).set("isCollection", "true")
        self._add_details(element, node)

    def _type(self, node: Node) -> str:
        type = type_by_flows(node, self._sources, self._targets)
        if KIND_OF.get(type, "frame") == "frame":
            known = (name for name, kind in KIND_OF.items() if kind != "frame")
            raise unknown_name("type of node", type, known, f"the node {quoted(node['id'])}")
        return "dataStoreReference" if type == "dataStore" else type

    def _add_element(self, parent: Element, type: str, id: str, name: str) -> Element:
        element = self.elements[id] = child(parent, type, id=self._ids[id])
        _set(element, name=name)
        for outer in self._around(id) if type in FLOW_NODES else ():
            if frame_type(self.frames[outer]) != "lane":
                break
            child(self.elements[outer], "flowNodeRef", self._ids[id])
        return element

    def _add_details(self, element: Element, node: Node) -> None:
        _set_frequency(element, node)
        _add_documentation(element, node)
        details, type = node.get("bpmn", {"type": element.tag}), element.tag
        markers = details.get("markers", ())
        if host := host_of(node):
            element.set("attachedToRef", self._ids[host])
        if details.get("non_interrupting") and type in ("boundaryEvent", "startEvent"):
            element.set("cancelActivity" if type == "boundaryEvent" else "isInterrupting", "false")
        if details.get("parallel_multiple") and KIND_OF[type] in ("event", "gateway"):
            element.set(*("parallelMultiple", "true") if KIND_OF[type] == "event" else ("eventGatewayType", "Parallel"))
        if details.get("triggered_by_event") and type in SUBPROCESSES:
            element.set("triggeredByEvent", "true")
        if details.get("instantiates") and type in ("receiveTask", "eventBasedGateway"):
            element.set("instantiate", "true")
        if "calls" in details and type == "callActivity":
            called = child(self._root, details["calls"], id=self._new_id(details["calls"]))
            element.set("calledElement", called.attrib["id"])
        for trigger in details.get("triggers", ()) if KIND_OF[type] == "event" else ():
            definition = child(element, f"{trigger}EventDefinition", id=self._new_id(f"{element.get('id')}_{trigger}"))
            if trigger == "link":
                definition.set("name", element.get("name", ""))
            elif trigger == "conditional":
                child(definition, "condition")
        if type == "participant" and "parallel" in markers:
            child(element, "participantMultiplicity", maximum=2)
        elif type in ACTIVITIES:
            _set(element, isForCompensation="true" * ("compensation" in markers))
            if "parallel" in markers or "sequential" in markers:
                child(element, "multiInstanceLoopCharacteristics", isSequential=str("sequential" in markers).lower())
            elif "loop" in markers:
                child(element, "standardLoopCharacteristics")

    def _ids_of_edges(self) -> list[str]:
        ids, used = [], set(self._ids.values())
        for number, edge in enumerate(self._document.edges, 1):
            id = edge.get("bpmn", {}).get("id", "")
            ids.append(id if id == xml_id(id) and id not in used else self._new_id(id or f"flow{number}"))
            used.add(ids[-1])
        return ids

    def _add_edge(self, edge: Edge, id: str) -> Element:
        type, details = flow_type(edge), edge.get("bpmn", {"type": "sequenceFlow"})
        source, target = self.elements[edge["source"]], self.elements[edge["target"]]
        holder, diagram = self._holder(edge["source"]), self.diagram_of(edge["source"])
        if fault := self._fault(edge, source.tag, target.tag):
            raise PmvizError(f"{edge_name(edge)} is a {type}, which {fault}", hint="Give it another `bpmn.type`.")
        if type in DATA_ASSOCIATIONS:
            return self._add_data_association(type, id, source, target)
        is_between_pools = type == "messageFlow" or (type == "association" and holder not in self._scopes)
        parent = self._collaboration(diagram) if is_between_pools else self._scope(holder)
        ends = self._end(edge, details.get("source_flow"), source), self._end(edge, details.get("target_flow"), target)
        element = child(parent, type, id=id, sourceRef=ends[0], targetRef=ends[1])
        if type == "association":
            _set(element, associationDirection=details.get("arrows", ""))
        else:
            _set(element, name=edge.get("label", ""))
        _set_frequency(element, edge)
        if type == "sequenceFlow":
            child(source, "outgoing", id), child(target, "incoming", id)
            if details.get("default"):
                source.set("default", id)
            if details.get("conditional"):
                child(element, "conditionExpression")
        return element

    def _fault(self, edge: Edge, source: str, target: str) -> str | None:
        """Why BPMN does not allow this edge between elements of these types, or None if it does."""
        type, ends = flow_type(edge), (edge["source"], edge["target"])
        if self.diagram_of(ends[0]) != self.diagram_of(ends[1]):
            return "cannot lead from one diagram to another"
        if type == "sequenceFlow" and not FLOW_NODES.issuperset((source, target)):
            return "joins only activities, events and gateways"
        if type == "sequenceFlow" and self._holder(ends[0]) != self._holder(ends[1]):
            return "cannot cross the border of a pool or subprocess"
        if type in DATA_ASSOCIATIONS:
            data, user = (source, target) if type == "dataInputAssociation" else (target, source)
            if KIND_OF[data] != "data" or KIND_OF[user] not in ("task", "event"):
                return (
                    f"leads {'from data to' if type == 'dataInputAssociation' else 'to data from'} an activity or event"
                )
        return None

    def _end(self, edge: Edge, flow: str | None, element: Element) -> str:
        """The id of what an association ends on: a flow of its diagram, or else the element."""
        diagram = self.diagram_of(edge["source"])
        for other, id in zip(self._document.edges, self._edge_ids, strict=True) if flow else ():
            if other.get("bpmn", {}).get("id") == flow and self.diagram_of(other["source"]) == diagram:
                return id
        return element.attrib["id"]

    def _add_data_association(self, type: str, id: str, source: Element, target: Element) -> Element:
        if type == "dataOutputAssociation":
            element = child(source, type, id=id)
        else:
            element = child(target, type, id=id)
            child(element, "sourceRef", source.get("id"))
            # The schema wants a target within the activity.
            target = self._only_child(target, "property")
        child(element, "targetRef", target.get("id"))
        return element

    def _only_child(self, parent: Element, tag: str) -> Element:
        found = parent.find(tag)
        return child(parent, tag, id=self._new_id(f"{parent.get('id')}_{tag}")) if found is None else found


def _set(element: Element, **attributes: str) -> None:
    """Sets the attributes whose values are not empty."""
    element.attrib |= {name: printable(value) for name, value in attributes.items() if value}


def _add_documentation(element: Element, item: Node | Edge | Group) -> None:
    if "bpmn" in item and (text := item["bpmn"].get("documentation")):
        child(element, "documentation", text)


def _set_frequency(element: Element, item: Node | Edge) -> None:
    if "frequency" in item:
        element.set("pmviz:frequency", f"{item['frequency']:.15g}")
