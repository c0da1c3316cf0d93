"""Frames around the groups of nodes that another program has placed."""

from pmviz.document.groups import ROOT, Nesting, group_title
from pmviz.document.model import Document
from pmviz.errors import quoted
from pmviz.geometry.frames import FRAME_PADDING, TITLE_INSET, frame_box, is_placed, set_frame, title_size, title_strip
from pmviz.geometry.shapes import Box, box_of_boxes, node_box
from pmviz.layout.common.boxes import overlap
from pmviz.messages import warn


def frame_given_places(document: Document) -> None:
    """Gives a frame to each group that came without one, unless any such frame would also hold other nodes."""
    nesting = Nesting(document)
    contents: list[list[Box]] = [[] for _ in nesting.groups]
    for node, home in zip(document.nodes, nesting.of_node, strict=True):
        contents[home].append(node_box(node))
    frames: dict[int, Box] = {}
    for number in range(len(nesting.groups) - 1, ROOT, -1):
        group, (left, top, right, bottom) = nesting.groups[number], box_of_boxes(contents[number])
        left, top, bottom = left - FRAME_PADDING, top - title_strip(group), bottom + FRAME_PADDING
        right = max(right + FRAME_PADDING, left + title_size(group)[0] + 2 * TITLE_INSET)
        frames[number] = frame_box(group) if is_placed(group) else (left, top, right, bottom)
        contents[nesting.parent[number]].append(frames[number])
    missing = [number for number in frames if not is_placed(nesting.groups[number])]
    for number in missing:
        strangers = [
            node_box(n)
            for n, home in zip(document.nodes, nesting.of_node, strict=True)
            if not nesting.holds(number, home)
        ]
        strangers += (box for other, box in frames.items() if nesting.common(number, other) not in (number, other))
        if any(overlap(frames[number], box) for box in strangers):
            name = quoted(group_title(nesting.groups[number]))
            warn(f"as the nodes are placed, a frame around {name} would hold others too, so the frames are left out")
            return
    for number in missing:
        set_frame(nesting.groups[number], frames[number])
