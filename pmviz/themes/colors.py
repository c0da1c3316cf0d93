"""Reading, mixing and comparing colours."""

import re
from functools import lru_cache

from pmviz.errors import OptionError, quoted

_REMEMBERED = 4096  # results. A picture asks for the same few colours for each of its edges.


def parse_color(text: str) -> str:
    """The colour as `#rrggbb`, from a CSS colour name or from three or six hex digits."""
    name = text.strip().lower()
    # The # is optional, as a shell may take it for a comment.
    if found := re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", name):
        digits = found[1]
        return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))

    from PIL import ImageColor

    if name not in ImageColor.colormap:
        raise OptionError(f"{quoted(text)} is not a colour", hint="Use #rrggbb, #rgb or a CSS name such as teal.")
    return "#" + bytes(ImageColor.getrgb(name)).hex()


@lru_cache(_REMEMBERED)
def mix(first: str, second: str, share: float) -> str:
    """The colour that is `share` of the way from the first to the second."""
    pairs = zip(_channels(first), _channels(second), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def contrast(first: str, second: str) -> float:
    """The contrast ratio of WCAG 2, from 1 to 21."""
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@lru_cache(_REMEMBERED)
def most_readable(fill: str, *inks: str) -> str:
    return max(inks, key=lambda ink: contrast(fill, ink))


def is_grey(color: str) -> bool:
    return len(set(_channels(color))) == 1


def _channels(color: str) -> bytes:
    return bytes.fromhex(color[1:])


def _luminance(color: str) -> float:
    shares = (channel / 255 for channel in _channels(color))
    red, green, blue = (s / 12.92 if s <= 0.04045 else float(((s + 0.055) / 1.055) ** 2.4) for s in shares)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
