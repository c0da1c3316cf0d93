"""A BPMN document as the stages see it: each diagram's items, links and bands, and the cells that the items take."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from pmviz.document.bpmn import flow_type, frame_type, host_of
from pmviz.document.graphs import by_key
from pmviz.document.groups import used_groups
from pmviz.document.model import Document, Edge, Group, Node, groups_of

NONE = -1
Cell = tuple[int, int]
"""A column and a row."""


@dataclass(eq=False)
class Band:
    """A pool or a lane. One without a group holds what is in no pool, and is not drawn."""

    group: Group | None = None
    lanes: list["Band"] = field(default_factory=list)
    item: int = NONE
    """The number of the item that stands for the band at the end of an edge, or NONE."""

    def leaves(self) -> list["Band"]:
        return [leaf for lane in self.lanes for leaf in lane.leaves()] or [self]

    def within(self) -> list["Band"]:
        """Gives the band and all its lanes, each before the lanes within it."""
        return [self, *(band for lane in self.lanes for band in lane.within())]


@dataclass(eq=False)
class Item:
    """A node that takes one cell of the grid (a solid), a frame around other items, or the outline of a band."""

    node: Node
    """The document's node. A frame for which the document has only a group gets a stand-in."""
    group: Group | None = None
    parent: int = NONE
    members: list[int] = field(default_factory=list)
    band: Band | None = None
    """The innermost band around the item."""
    is_band: bool = False
    events: list[Node] = field(default_factory=list)
    """The item's boundary events."""

    @property
    def is_solid(self) -> bool:
        return not self.is_band and not self.members

    @property
    def is_artifact(self) -> bool:
        return self.node.get("kind") in ("data", "annotation", "region") and not self.members


class ItemLink(NamedTuple):
    """An edge between items. One that ends at a boundary event is a link of its host."""

    edge: Edge
    source: int
    target: int
    type: str

    @property
    def is_sequence(self) -> bool:
        return self.type == "sequenceFlow"

    @property
    def is_message(self) -> bool:
        return self.type == "messageFlow"

    @property
    def is_reversed(self) -> bool:
        return self.edge.get("reversed", False)

    @property
    def ends_on_flow(self) -> bool:
        return not self.edge.get("bpmn", {}).keys().isdisjoint(("source_flow", "target_flow"))


class DiagramGraph:
    def __init__(self, group: Group | None, nodes: list[Node], edges: list[Edge], groups: list[Group]) -> None:
        self.group, self.nodes, self.groups = group, nodes, groups
        self.items: list[Item] = []
        self.index: dict[str, int] = {}
        self.bands: list[Band] = []
        self.outlines: list[int] = []
        """Regions that cannot be frames, since their members lie in several. They are drawn around those in the end."""
        self._add_items()
        self.links = [
            ItemLink(edge, self.index[edge["source"]], self.index[edge["target"]], flow_type(edge))
            for edge in edges
            if edge["source"] in self.index and edge["target"] in self.index
        ]
        self._settle_strays()
        self._frame_regions()
        self.links = [
            link for link in self.links if link.source not in self.outlines and link.target not in self.outlines
        ]

    def around(self, item: int) -> list[int]:
        """Gives the frames that hold an item, from the inside out."""
        frames = []
        while (item := self.items[item].parent) != NONE:
            frames.append(item)
        return frames

    def solids(self) -> list[int]:
        return [i for i, item in enumerate(self.items) if item.is_solid and i not in self.outlines]

    def frames(self) -> list[int]:
        """Gives the items that are frames, each after the frames within it."""
        return sorted((i for i, item in enumerate(self.items) if item.members), key=lambda i: -len(self.around(i)))

    def leaves_event(self, link: ItemLink) -> bool:
        return link.edge["source"] != self.items[link.source].node["id"]

    def enters_event(self, link: ItemLink) -> bool:
        return link.edge["target"] != self.items[link.target].node["id"]

    def steps(self) -> list[ItemLink]:
        """Gives the sequence flows between two items of which neither is a band or holds the other."""
        return [
            link
            for link in self.links
            if link.is_sequence
            and not (self.items[link.source].is_band or self.items[link.target].is_band)
            and link.source not in (link.target, *self.around(link.target))
            and link.target not in self.around(link.source)
        ]

    def outer_ends(self, step: ItemLink) -> tuple[int, int]:
        """Gives a step's ends. Where it crosses the border of a subprocess, that subprocess stands for the end within.

        The standard forbids such a flow, but some editors save one.
        """
        sources, targets = (
            [end, *(frame for frame in self.around(end) if self.items[frame].group)]
            for end in (step.source, step.target)
        )
        return [i for i in sources if i not in targets][-1], [i for i in targets if i not in sources][-1]

    def bundles(self) -> list[tuple[int, int]]:
        """Numbers each link's bundle at its source and at its target. Links of one bundle may share a line.

        Links of one type that end at one node form a bundle, unless that node is a pool.
        """
        numbers: dict[tuple[str, str] | int, int] = {}
        found = []
        for i, link in enumerate(self.links):
            ends = (link.source, link.edge["source"]), (link.target, link.edge["target"])
            keys = [i if self.items[item].is_band else (id, link.type) for item, id in ends]
            found.append((numbers.setdefault(keys[0], len(numbers)), numbers.setdefault(keys[1], len(numbers))))
        return found

    def _add(self, item: Item) -> int:
        self.items.append(item)
        self.index[item.node["id"]] = len(self.items) - 1
        return len(self.items) - 1

    def _add_items(self) -> None:
        nodes = {node["id"]: node for node in self.nodes}
        bands = self._make_bands()
        frames: dict[str | None, int] = {}
        homes: dict[int, str | None] = {}
        for group in self.groups:
            node = nodes.get(group["id"], Node(id=group["id"]))
            has_node = node.get("kind") == "frame"
            if band := bands.get(group["id"]):
                band.item = self._add(Item(node, group, band=band, is_band=True)) if has_node else NONE
                continue
            self.items.append(Item(node if has_node else {"id": group["id"], "kind": "frame"}, group))
            frames[group["id"]] = len(self.items) - 1
            homes[len(self.items) - 1] = group.get("parent")
            if has_node:
                self.index[group["id"]] = len(self.items) - 1

        hosts = {
            id: host for id, node in nodes.items() if (host := host_of(node)) in nodes and not host_of(nodes[host])
        }
        for id, node in nodes.items():
            if id not in self.index and id not in hosts:
                homes[self._add(Item(node))] = node.get("group")
        for id, host in hosts.items():
            self.index[id] = self.index[host]
            self.items[self.index[id]].events.append(nodes[id])
        for i, home in homes.items():
            self._put(i, frames.get(home, NONE))
            self.items[i].band = bands.get(home or "")

    def _make_bands(self) -> dict[str, Band]:
        bands: dict[str, Band] = {}
        unpooled = Band()
        top = self.group["id"] if self.group else None
        within = by_key((g.get("parent"), g) for g in self.groups if frame_type(g) in ("participant", "lane"))
        waiting = list(within.get(top, []))
        for group in waiting:
            bands[group["id"]] = band = Band(group)
            if group.get("parent") != top:
                bands[group["parent"]].lanes.append(band)
            else:
                (unpooled.lanes if frame_type(group) == "lane" else self.bands).append(band)
            waiting += within.get(group["id"], [])
        if unpooled.lanes:
            self.bands.append(unpooled)
        return bands

    def _put(self, item: int, frame: int) -> None:
        self.items[item].parent = frame
        if frame != NONE:
            self.items[frame].members.append(item)

    def _settle_strays(self) -> None:
        """Gives each item an innermost band. One that names none joins most of its neighbours."""
        outer = [i for i, item in enumerate(self.items) if item.parent == NONE and not item.is_band]
        neighbours: dict[int, list[int]] = {i: [] for i in outer}
        for link in self.links:
            for one, other in ((link.source, link.target), (link.target, link.source)):
                if not link.is_message and not self.items[other].is_band:
                    neighbours.get(self._outermost(one), []).append(other)

        # What takes part in the flow is in no pool unless it says so. Artifacts may stand in that of their neighbours.
        unpooled = next((band for band in self.bands if band.group is None), Band())
        for item in (self.items[i] for i in outer):
            if item.band is None and not item.is_artifact:
                item.band = unpooled
                self.bands += [] if unpooled in self.bands else [unpooled]
        strays = [i for i in outer if (band := self.items[i].band) is None or band.lanes]
        while settled := [i for i in strays if self._join_neighbours(i, neighbours[i])]:
            strays = [i for i in strays if i not in settled]
        aside = Band()
        for item in (self.items[i] for i in strays):
            item.band = item.band.leaves()[0] if item.band else aside
        if any(self.items[i].band is aside and not self.members_of(i) for i in strays):
            self.bands.append(aside)
        for i, item in enumerate(self.items):
            item.band = self.items[self._outermost(i)].band

    def _join_neighbours(self, stray: int, neighbours: list[int]) -> bool:
        item = self.items[stray]
        allowed = [leaf for band in ([item.band] if item.band else self.bands) for leaf in band.leaves()]
        near = Counter(band for i in neighbours if (band := self.items[self._outermost(i)].band) in allowed)
        if not near:
            return False
        item.band = near.most_common(1)[0][0]
        frames = {self.items[i].parent for i in neighbours}
        if item.node.get("kind") == "annotation" and len(frames) == 1:
            self._put(stray, frames.pop())
        return True

    def _outermost(self, item: int) -> int:
        return [item, *self.around(item)][-1]

    def members_of(self, region: int) -> list[int]:
        named = self.items[region].node.get("bpmn", {}).get("members", ())
        found = {self.index[id] for id in named if id in self.index} - {region}
        return sorted(i for i in found if not self.items[i].is_band and found.isdisjoint(self.around(i)))

    def _frame_regions(self) -> None:
        """Turns each region into a frame around its members.

        The smallest come first, so that a larger one can hold them.
        """
        regions = [i for i, item in enumerate(self.items) if item.node.get("kind") == "region" and self.members_of(i)]
        for region in sorted(regions, key=lambda i: len(self.members_of(i))):
            item, members = self.items[region], self.members_of(region)
            if item.parent != NONE:
                self.items[item.parent].members.remove(region)
                item.parent = NONE
            members = [i for i in members if self.items[i].node.get("kind") != "region"]
            homes = {(self.items[i].parent, self.items[i].band) for i in members}
            if len(homes) != 1:
                self.outlines.append(region)
                continue
            parent, item.band = homes.pop()
            for member in members:
                if parent != NONE:
                    self.items[parent].members.remove(member)
                self._put(member, region)
            self._put(region, parent)


def diagrams_of(document: Document) -> list[DiagramGraph]:
    """Gives the document's diagrams. They hold its own nodes, edges and groups, so a stage can write to those."""
    groups = {group["id"]: group for group in groups_of(document)}

    def diagram_around(id: str | None) -> str | None:
        while id is not None and "parent" in groups[id]:
            id = groups[id]["parent"]
        return id if id is not None and frame_type(groups[id]) == "diagram" else None

    # BPMN's own groups are drawn even if they are empty, so each gets a stand-in for a member.
    stand_ins: list[Node] = [{"id": "", "group": id} for id in groups if frame_type(groups[id])]
    parts: dict[str | None, tuple[list[Node], list[Group]]] = {}
    for group in used_groups(groups_of(document), document.nodes + stand_ins):
        _, inner = parts.setdefault(diagram_around(group["id"]), ([], []))
        inner += [] if diagram_around(group["id"]) == group["id"] else [group]
    for node in document.nodes:
        parts.setdefault(diagram_around(node.get("group")), ([], []))[0].append(node)
    return [DiagramGraph(groups.get(id or ""), nodes, document.edges, inner) for id, (nodes, inner) in parts.items()]


class Span(NamedTuple):
    """The first and the last column and row. A frame's outline has columns and rows of its own."""

    left: int
    top: int
    right: int
    bottom: int


def frame_cells(diagram: DiagramGraph, cells: dict[int, Cell]) -> dict[int, Span]:
    """Gives the spans of the solid items in these cells, and of the frames around them."""
    spans = {item: Span(column, row, column, row) for item, (column, row) in cells.items()}
    for frame in diagram.frames():
        lefts, tops, rights, bottoms = zip(*(spans[member] for member in diagram.items[frame].members), strict=True)
        spans[frame] = Span(min(lefts) - 1, min(tops) - 1, max(rights) + 1, max(bottoms) + 1)
    return spans


def write_layers(diagram: DiagramGraph, spans: dict[int, Span]) -> None:
    """A frame has the layer of its left side, and a boundary event that of its host."""
    first = min((span.left for span in spans.values()), default=0)
    for i, item in enumerate(diagram.items):
        for node in (item.node, *item.events):
            node["layer"] = spans[i].left - first if i in spans else 0


def write_orders(diagram: DiagramGraph, spans: dict[int, Span]) -> None:
    for i, item in enumerate(diagram.items):
        for node in (item.node, *item.events):
            node["order"] = spans[i].top if i in spans else 0
