"""Markdown as roff: headings, paragraphs, lists, tables and code blocks, with code, bold text and links in a line."""

import re
from collections.abc import Iterator

# Unescaped, a formatter may print these as typographic marks, which a shell does not take.
_ESCAPES = {"\\": r"\e", "-": r"\-", "'": r"\(aq", '"': r"\(dq", "`": r"\(ga", "~": r"\(ti", "^": r"\(ha"}
_BLOCK = re.compile(r"^```.*?^```$|^#[^\n]*|^\S.*?(?=\n\n|\n```|\n?\Z)", re.MULTILINE | re.DOTALL)
_LINK = re.compile(r"\[([^\]]+)\]\(([^)#]*)[^)]*\)")


def escape(text: str) -> str:
    escaped = "".join(_ESCAPES.get(mark, mark if mark.isascii() else rf"\[u{ord(mark):04X}]") for mark in text)
    return rf"\&{escaped}" if escaped.startswith(".") else escaped


def bold(text: str) -> str:
    return rf"\fB{escape(text)}\fR"


def italic(text: str) -> str:
    return rf"\fI{escape(text)}\fR"


def inline(text: str) -> str:
    text = _LINK.sub(_link, " ".join(text.split()))
    parts = re.split(r"(`[^`]+`|\*\*[^*]+\*\*)", text)
    return "".join(
        bold(part[1:-1] if part[0] == "`" else part[2:-2]) if index % 2 else escape(part)
        for index, part in enumerate(parts)
    )


def code(lines: list[str]) -> list[str]:
    return [".PP", ".RS 4", ".EX", *map(escape, lines), ".EE", ".RE"]


def items(markdown: str) -> list[str]:
    """Returns the entries of a bulleted list, each on one line."""
    return [" ".join(item.split()) for item in re.split(r"^- ", markdown, flags=re.MULTILINE)[1:]]


def bullets(entries: list[str]) -> list[str]:
    return [line for entry in entries for line in (r".IP \(bu 2", inline(entry))]


def blocks(markdown: str) -> Iterator[str]:
    for block in _BLOCK.findall(markdown):
        if block.startswith("```"):
            yield from code(block.splitlines()[1:-1])
        elif block.startswith("## "):
            yield f".SH {inline(block[3:].upper())}"
        elif block.startswith("#"):
            yield f".SS {inline(block.lstrip('#'))}"
        elif block.startswith("|"):
            yield from _table(block)
        elif block.startswith("- "):
            yield from bullets(items(block))
        else:
            yield from (".PP", inline(block))


def _link(link: re.Match[str]) -> str:
    label, target = link.groups()
    if not target:
        return label
    return f"{label} ({target if '://' in target else 'docs/' + target})"


def _table(block: str) -> Iterator[str]:
    """Each row becomes a tagged paragraph, because columns of prose do not fit a terminal."""
    head, _, *rows = (
        [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in block.splitlines()
    )
    yield f".SS {inline(head[0].capitalize())}"
    for tag, *cells in rows:
        lines = [
            inline(cell if title == "meaning" else f"{title}: {cell}")
            for title, cell in zip(head[1:], cells, strict=True)
            if cell
        ]
        yield from (".TP", inline(tag), "\n.br\n".join(lines))
