"""The model in a BPMN file: its elements by id, and what they refer to."""

from collections.abc import Iterator

from pmviz.document.bpmn_elements import CONNECTIONS, FLOW_NODES, FLOWS, KIND_OF, SUBPROCESSES
from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.models.bpmn.vocabulary import MODEL, WITHOUT_SYMBOL
from pmviz.formats.syntax.xml_tags import Tag, root_tag
from pmviz.messages import warn

_DRAWN = frozenset((*KIND_OF, *CONNECTIONS, *WITHOUT_SYMBOL))


class Definitions:
    def __init__(self, xml: str) -> None:
        self.xml, self.root = xml, root_tag(xml)
        if self.root.name != "definitions" or (self.root.namespace and "bpmn" not in self.root.namespace.lower()):
            raise PmvizError(
                f"this is XML of {quoted(self.root.namespace or self.root.name, 80)}, and not BPMN 2.0",
                hint=f"A BPMN file starts with <definitions> of the namespace {MODEL}.",
            )
        self.elements = list(self._within(self.root))
        """These are all the model's elements in file order, without diagrams and extensions."""
        self._by_id: dict[str, Tag] = {}
        for element in self.elements:
            self._register(element)
        self._listed_ends = {
            (self.find(entry.text), entry.name): entry.parent for entry in self.named("incoming", "outgoing")
        }

    def _within(self, parent: Tag) -> Iterator[Tag]:
        for child in self.children(parent):
            yield child
            yield from self._within(child)

    def _register(self, element: Tag) -> None:
        if not (id := element.get("id")):
            if element.name in KIND_OF:
                element.attributes["id"] = f"{element.name} at {element.start}"
            return
        first = self._by_id.setdefault(id, element)
        if first is not element and element.name in _DRAWN:
            if first.name in _DRAWN:
                cause = f"the id {quoted(id)} is also that of the <{first.name}> in {first.place}"
                raise PmvizError(cause, place=element.place)
            self._by_id[id] = element

    def children(self, parent: Tag) -> list[Tag]:
        """Returns the children that belong to the BPMN model, without extensions, diagrams and documentation."""
        return [
            child
            for child in parent.children
            if child.namespace in (self.root.namespace, MODEL, "")
            and child.name not in ("extensionElements", "BPMNDiagram", "documentation")
        ]

    def named(self, *names: str) -> list[Tag]:
        return [element for element in self.elements if element.name in names]

    def find(self, reference: str) -> Tag | None:
        """A reference may have a namespace's prefix."""
        reference = reference.strip()
        return self._by_id.get(reference) or self._by_id.get(reference.partition(":")[2])

    def target(self, element: Tag, attribute: str) -> Tag | None:
        return self.find(element.get(attribute))

    def has_id(self, element: Tag) -> bool:
        """Tells whether the file gives the element an id, by which a diagram can refer to it."""
        return element.get("id") in self._by_id

    def ends(self, connection: Tag) -> tuple[Tag | None, Tag | None]:
        """Returns a connection's source and target. If it names none, a node may list it as outgoing or incoming."""
        source, target = (
            self.target(connection, end) if connection.get(end) else self._listed_ends.get((connection, listing))
            for end, listing in (("sourceRef", "outgoing"), ("targetRef", "incoming"))
        )
        return source, target

    def is_unattached(self, connection: Tag) -> bool:
        """Tells whether a flow or an association names no element at one of its ends. Some editors save those."""
        names = ("sourceRef", "targetRef")
        return any(not end and not connection.get(name) for name, end in zip(names, self.ends(connection), strict=True))

    def steps(self, scope: Tag | None) -> list[Tag]:
        """Returns the activities, events and gateways that lie directly in a process or subprocess."""
        children = self.children(scope) if scope else []
        return [child for child in children if child.name in FLOW_NODES or child.name in WITHOUT_SYMBOL]

    def content(self, holder: Tag) -> Tag | None:
        """Returns the process or subprocess that a pool, a call activity or a subprocess shows when it is open."""
        if holder.name in SUBPROCESSES:
            return holder
        called = self.target(holder, "processRef" if holder.name == "participant" else "calledElement")
        return called if called and called.name == "process" else None

    def check(self, drawn: set[Tag]) -> None:
        """Refuses a broken reference that the drawing needs, and warns of the others, which editors leave behind."""
        stale: list[tuple[Tag, str]] = []
        owned = {self.content(pool) for pool in self.named("participant")}
        has_spare_process = any(process not in owned and self.steps(process) for process in self.named("process"))
        for element in self.elements:
            is_seen = element in drawn or not drawn
            for name, reference in _references(element):
                if name in ("sourceRef", "targetRef"):
                    is_needed = element.name in FLOWS or is_seen
                else:
                    is_needed = name == "attachedToRef" or (name == "processRef" and has_spare_process)
                if self.find(reference) is None and not self._is_imported(element, reference):
                    if is_needed:
                        raise self._dangling(element, name, reference)
                    stale.append((element, reference.strip()))
            self._check_ends(element)
        if stale:
            names = listed(dict.fromkeys(reference for _, reference in stale), 5)
            warn(f"{stale[0][0].place}: passed over references to elements that the file does not have: {names}")

    def _check_ends(self, element: Tag) -> None:
        if element.name in FLOWS:
            for name, end in zip(("sourceRef", "targetRef"), self.ends(element), strict=True):
                allowed = end is None or end.name in FLOW_NODES or end.name in WITHOUT_SYMBOL
                if end and not allowed and not (element.name == "messageFlow" and end.name in KIND_OF):
                    cause = f"the {name} of {described(element)} is {described(end)}, at which no such flow can end"
                    raise PmvizError(cause, place=element.place)
        elif element.name == "boundaryEvent":
            host = self.target(element, "attachedToRef")
            if host is None or KIND_OF.get(host.name, "task" if host.name in WITHOUT_SYMBOL else "") != "task":
                fault = f"is attached to {described(host)}, which is no activity" if host else "has no attachedToRef"
                raise PmvizError(f"{described(element)} {fault}", place=element.place)

    def _is_imported(self, element: Tag, reference: str) -> bool:
        prefix, colon, _ = reference.strip().partition(":")
        imported = {entry.get("namespace") for entry in self.root.all("import")} - {self.root.get("targetNamespace")}
        return bool(colon) and element.namespaces.get(prefix) in imported

    def _dangling(self, element: Tag, name: str, reference: str) -> PmvizError:
        known = (id for id, each in self._by_id.items() if each.name in KIND_OF or each.name == "process")
        return PmvizError(
            f"the {name} of {described(element)} is {quoted(reference.strip())}, and no element has that id",
            place=element.place,
            hint=unknown_name("element", reference, known).hint,
        )


def described(element: Tag) -> str:
    return f"the <{element.name}> {quoted(element.get('id'))}" if element.get("id") else f"a <{element.name}>"


def _references(element: Tag) -> Iterator[tuple[str, str]]:
    """Yields the name and the target id of each reference that affects the drawing."""
    if element.name in _DRAWN:
        for name in ("sourceRef", "targetRef", "attachedToRef", "processRef", "default"):
            if element.get(name):
                yield name, element.get(name)
        outer_end = {"dataInputAssociation": "sourceRef", "dataOutputAssociation": "targetRef", "lane": "flowNodeRef"}
        for entry in element.all(outer_end.get(element.name, "")):
            if entry.text.strip():
                yield entry.name, entry.text
