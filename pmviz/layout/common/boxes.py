"""Whether boxes and segments meet."""

from pmviz.geometry.shapes import XY, Box, box_around, grown


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def around(centre: XY, size: XY, margin: float = 0) -> Box:
    return grown(box_around(centre, *size), margin)


def hull(a: XY, b: XY) -> Box:
    return min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])


def shared_area(a: Box, b: Box) -> float:
    if a[0] >= b[2] or b[0] >= a[2] or a[1] >= b[3] or b[1] >= a[3]:
        return 0
    return (min(a[2], b[2]) - max(a[0], b[0])) * (min(a[3], b[3]) - max(a[1], b[1]))


def meets(a: XY, b: XY, box: Box) -> bool:
    """Tells whether the segment from a to b passes through the inside of the box."""
    enter, leave = 0.0, 1.0
    for start, step, low, high in ((a[0], b[0] - a[0], box[0], box[2]), (a[1], b[1] - a[1], box[1], box[3])):
        if step:
            one, other = (low - start) / step, (high - start) / step
            enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
        elif not low < start < high:
            return False
    return enter < leave - 1e-9
