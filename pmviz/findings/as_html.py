"""A report as one HTML file, which needs no network and no script, and prints a finding to a page."""

import base64
from collections.abc import Sequence
from html import escape

from pmviz.findings.finding import NOT_FOUND_TITLE, Finding, Report
from pmviz.render.text.lettering import FONT_FAMILY
from pmviz.text.names import printable
from pmviz.themes.theme import LIGHT

# On a phone a map cannot be read at the width of the screen, so a tap enlarges it, and it then scrolls sideways.
_STYLE = f"""
body {{ margin: 0 auto; max-width: 1500px; padding: 0 1rem; font: 1rem/1.45 {FONT_FAMILY}; color: {LIGHT.ink};
  background: {LIGHT.background}; overflow-wrap: anywhere }}
h1, h2 {{ line-height: 1.2 }}
h1 {{ font-size: clamp(1.5rem, 3vw, 2.4rem) }}
h2 {{ font-size: clamp(1.25rem, 2.4vw, 2rem) }}
a {{ color: {LIGHT.shades[-1]} }}
li {{ margin: .4rem 0 }}
section {{ border-top: 1px solid {LIGHT.rare_line}; margin-top: 2rem }}
figure {{ margin: 0; overflow-x: auto }}
img {{ display: block; margin: auto; width: 100%; max-height: 80vh; object-fit: contain }}
pre {{ white-space: pre-wrap; font-size: .8rem; color: {LIGHT.soft_ink} }}
@media screen and (max-width: 900px) {{
  figure:not(:focus)::after {{ content: "Tap the picture to enlarge it."; font-size: .8rem; color: {LIGHT.soft_ink} }}
  figure:focus img {{ min-width: 1100px; max-height: none }}
}}
@page {{ size: A4 landscape; margin: 12mm }}
@media print {{
  body {{ max-width: none; padding: 0; font-size: 11pt }}
  section {{ border: 0; margin: 0; break-before: page; break-inside: avoid }}
  h2 {{ font-size: 18pt; margin: 0 0 4mm }}
  figure {{ overflow: visible }}
  img {{ height: 125mm; max-height: none }}
  a {{ color: inherit; text-decoration: none }}
}}
"""


def write(report: Report, pictures: Sequence[bytes]) -> bytes:
    links = (f'<li><a href="#finding-{i}">{_text(each.title)}</a></li>' for i, each in enumerate(report.findings, 1))
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(report.title)}</title>\n<style>{_STYLE}</style>\n<h1>{_text(report.title)}</h1>",
        f"<nav><ol>{''.join(links)}</ol></nav>",
        *(_section(i, *page) for i, page in enumerate(zip(report.findings, pictures, strict=True), 1)),
    ]
    if report.not_found:
        reasons = "".join(f"<li>{_text(each.reason)}</li>" for each in report.not_found)
        lines.append(f"<section><h2>{NOT_FOUND_TITLE}</h2><ul>{reasons}</ul></section>")
    return "\n".join([*lines, "</html>\n"]).encode(errors="replace")


def _section(number: int, finding: Finding, svg: bytes) -> str:
    # As an image of its own, a picture's ids and style sheet cannot reach another's.
    image = f'<img src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}" alt="{_text(finding.title)}">'
    return (
        f'<section id="finding-{number}"><h2>{_text(finding.title)}</h2>\n<figure tabindex="0">{image}</figure>\n'
        f"<p>{_text(' '.join(finding.notes))}</p>\n<pre><code>{_text(finding.exhibit.command)}</code></pre></section>"
    )


def _text(text: str) -> str:
    return escape(printable(text))
