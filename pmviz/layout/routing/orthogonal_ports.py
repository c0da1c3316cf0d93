"""The ports of orthogonal edges: in line with the other end where that saves two turns, and else near the middle."""

from pmviz.document.graphs import by_key
from pmviz.layout.positioning.alignment import STEPS_A_PIXEL, Rule, aligned
from pmviz.layout.positioning.wiring import PORT_PITCH, LayerLink, NodeSide, Wiring, port_reach
from pmviz.layout.routing.ports import BOTTOM, SLOPED_SHARE, TOP
from pmviz.layout.routing.sheet import RoutingSheet

# A link is not straightened if its two ports cannot come within this many pixels of each other.
_FAR = 24
# Pixels by which two places may differ only through rounding.
_SAME = 0.1


def place_ports(sheet: RoutingSheet, wiring: Wiring, centres: list[float]) -> list[float]:
    """Gives the x of each point of the wiring. Nodes and dummies stay at their centres."""
    wanted = [round(centres[vertex] * STEPS_A_PIXEL) for vertex in wiring.vertex_of]
    lows, highs = wanted.copy(), wanted.copy()
    rules: list[Rule] = []
    for side in wiring.sides:
        low, high = _range(sheet, side)
        gaps = len(side.ports) - 1
        pitch = min(round(PORT_PITCH * STEPS_A_PIXEL), (high - low) // max(gaps, 1))
        for number, port in enumerate(side.ports):
            lows[port], highs[port] = low, high
            wanted[port] += pitch * (2 * number - gaps) // 2
            if number:
                rules.append((port - 1, port, pitch))

    def is_open(top: int, bottom: int) -> bool:
        apart = max(lows[top], lows[bottom]) - min(highs[top], highs[bottom])
        return max(top, bottom) >= len(centres) and apart < _FAR * STEPS_A_PIXEL

    # All ports start at their lowest x. A link that can be straight at all then needs only one of its ends to move.
    links = [link for link in _not_in_even_forks(wiring, centres) if is_open(link.top, link.bottom)]
    distances = aligned(lows, (lows, highs), rules, links, wanted).distances
    # Arrowheads have the first claim to the middle.
    for side in sorted(wiring.sides, key=lambda side: side.is_bottom):
        for port in side.ports:
            distances.settle(port, wanted[port])
    return [x / STEPS_A_PIXEL for x in distances.coordinates()]


def _not_in_even_forks(wiring: Wiring, centres: list[float]) -> list[LayerLink]:
    """Leaves out the slanting links of a node that stands in the middle of its branches, so its port stays centred."""
    offsets = [centres[wiring.vertex_of[link.bottom]] - centres[wiring.vertex_of[link.top]] for link in wiring.links]
    forks = by_key((link.top, offset) for link, offset in zip(wiring.links, offsets, strict=True))
    even = {top for top, own in forks.items() if len(own) > 1 and abs(min(own) + max(own)) < _SAME}
    return [
        link for link, offset in zip(wiring.links, offsets, strict=True) if link.top not in even or abs(offset) < _SAME
    ]


def _range(sheet: RoutingSheet, side: NodeSide) -> tuple[int, int]:
    """Gives the lowest and the highest x of a side's ports. On a sloped outline they keep clear of the self-loops."""
    outline = sheet.outlines[side.node]
    left = right = port_reach(outline.half_across) if outline.flat else SLOPED_SHARE * outline.half_across
    if not outline.flat and sheet.extents.right[side.node] > outline.half_across:
        loop_end, _ = outline.side_point((BOTTOM if side.is_bottom else TOP) * outline.loop_mouth)
        right = SLOPED_SHARE * (loop_end - outline.x)
    if (least := sheet.beside_titles.get((side.node, BOTTOM if side.is_bottom else TOP))) is not None:
        left = max(min(left, outline.x - least), -right)
    return round((outline.x - left) * STEPS_A_PIXEL), round((outline.x + right) * STEPS_A_PIXEL)
