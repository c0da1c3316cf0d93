"""Every colour of a picture, in one value."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    """Colours are `#rrggbb`."""

    background: str
    ink: str
    soft_ink: str
    box: str
    outline: str
    line: str
    rare_line: str
    heavy_line: str
    start: str
    end: str
    shades: tuple[str, ...]
    """The fills of activities, from rare to frequent."""
    palette: tuple[str, ...]
    """The colours of object types, in the order they are given out."""


LIGHT = Theme(
    background="#ffffff",
    ink="#17212e",
    soft_ink="#556272",
    box="#f5f7fa",
    outline="#465364",
    line="#5f6c7d",
    rare_line="#b3bcc8",
    heavy_line="#1c2b40",
    start="#00805e",
    end="#b8480a",
    # No mid-tones: text is hard to read on them, whether it is dark or light.
    shades=("#f1f6fc", "#dae8f7", "#b9d4f0", "#8fbae6", "#2f6db5", "#1a4680"),
    # Okabe and Ito's colours for colour-blind readers, then Paul Tol's wine, indigo and olive.
    # Their yellow is left out, as a thin line of it vanishes on white.
    palette=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#882255", "#332288", "#999933"),
)
