"""Small arrows along an edge that runs against the flow, so that its direction shows far from its arrowhead."""

from pmviz.geometry.shapes import XY, Box, coordinates, grown, is_inside, line_length, spots_at

_SPACING = 64.0  # px along the line. One is then in sight wherever the eye lands.
_CLEAR_OF_ENDS = 16.0  # px; an arrowhead and as much again
_CLEAR_OF_LABEL = 4.0  # px
_MOST = 40  # No edge has more chevrons. On a very long one they lie further apart.
_WING = 2.4  # px beyond the line's side, which is less than the paper between two lines


def chevron_spots(line: list[XY], label: Box | None) -> list[tuple[XY, XY]]:
    """Spaces chevrons evenly along a line, and leaves out any that would lie under the edge's own label."""
    total = line_length(line)
    count = min(max(round((total - 2 * _CLEAR_OF_ENDS) / _SPACING), 1), _MOST)
    if total < 3 * _CLEAR_OF_ENDS:
        return []
    for number in (count, count + 1):
        goals = [_CLEAR_OF_ENDS + (total - 2 * _CLEAR_OF_ENDS) * (i + 0.5) / number for i in range(number)]
        spots = spots_at(line, goals)
        if spots := [spot for spot in spots if not (label and is_inside(spot[0], grown(label, _CLEAR_OF_LABEL)))]:
            return spots
    return []


def chevron_path(spots: list[tuple[XY, XY]], width: float) -> str:
    """The SVG path of a chevron at each spot, which is a point and the unit vector of the line's direction there."""
    wing, path = width / 2 + _WING, ""
    for (x, y), (dx, dy) in spots:
        left, right = ((x - dx * wing * 0.6 + dy * side, y - dy * wing * 0.6 - dx * side) for side in (wing, -wing))
        path += f"M{coordinates([left])}L{coordinates([(x + dx * wing * 0.6, y + dy * wing * 0.6), right])}"
    return path
