"""Changes to some elements of an XML text, which leave every other byte where it was."""

import re
from collections.abc import Mapping
from html import escape

from pmviz.formats.syntax.xml_tags import Tag
from pmviz.text.names import printable

INDENT = "  "
_ATTRIBUTE = re.compile(rb"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


class Patch:
    """The changes to one text. New elements are given as lines, and get the indent and line ends around them."""

    def __init__(self, text: str) -> None:
        self._data = text.encode()
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._changes: list[tuple[int, int, bytes]] = []

    def __bool__(self) -> bool:
        return bool(self._changes)

    def set(self, tag: Tag, attributes: Mapping[str, str]) -> None:
        spans = {
            found[1].decode(): found.span(2) for found in _ATTRIBUTE.finditer(self._data, tag.start, tag.content_start)
        }
        end = max((span[1] for span in spans.values()), default=tag.start + 1 + len(_written_name(tag).encode()))
        for name, value in attributes.items():
            if name not in spans:
                self._change(end, end, f" {name}={_quoted(value)}")
            elif tag.get(name) != value:
                self._change(*spans[name], _quoted(value))

    def remove(self, tag: Tag) -> None:
        self._change(tag.start - len(self._space_before(tag.start)), tag.end, "")

    def is_removed(self, tag: Tag) -> bool:
        return any(start <= tag.start and tag.end <= end for start, end, _ in self._changes)

    def add_before(self, tag: Tag, lines: list[str]) -> None:
        at = tag.start - len(self._space_before(tag.start))
        self._change(at, at, self._joined(lines, self._indent(tag)))

    def add_after(self, tag: Tag, lines: list[str]) -> None:
        self._change(tag.end, tag.end, self._joined(lines, self._indent(tag)))

    def append(self, parent: Tag, lines: list[str]) -> None:
        """Adds the lines as the parent's last children. An element without children can be appended to only once."""
        if not lines:
            return
        indent = self._indent(parent)
        if parent.children:
            self.add_after(parent.children[-1], lines)
        elif parent.end == parent.content_start:
            closing = self._joined([f"</{_written_name(parent)}>"], indent)
            self._change(parent.end - 2, parent.end, ">" + self._joined(lines, indent + INDENT) + closing)
        else:
            self._change(parent.content_start, parent.content_start, self._joined(lines, indent + INDENT))

    def cut(self, tag: Tag) -> str:
        """Removes an element, and gives its text with the changes that it has had."""
        text = self._text(tag.start, tag.end, [change for change in self._changes if tag.start < change[0] < tag.end])
        self._changes = [change for change in self._changes if not tag.start < change[0] < tag.end]
        self.remove(tag)
        return text

    def text(self) -> str:
        return self._text(0, len(self._data), self._changes)

    def _text(self, at: int, stop: int, changes: list[tuple[int, int, bytes]]) -> str:
        pieces: list[bytes] = []
        for start, end, new in sorted(changes, key=lambda change: change[:2]):
            pieces += self._data[at:start], new
            at = end
        return b"".join([*pieces, self._data[at:stop]]).decode()

    def _change(self, start: int, end: int, new: str) -> None:
        if new or start < end:
            self._changes.append((start, end, new.encode()))

    def _joined(self, lines: list[str], indent: str) -> str:
        return "".join(self._newline + indent + line for line in lines)

    def _indent(self, tag: Tag) -> str:
        return re.split("[\r\n]", self._space_before(tag.start))[-1]

    def _space_before(self, end: int) -> str:
        start = end
        while start and self._data[start - 1] in b" \t\r\n":
            start -= 1
        return self._data[start:end].decode()


def element(name: str, attributes: Mapping[str, str], content: list[str] | None = None) -> list[str]:
    start = name + "".join(f" {key}={_quoted(value)}" for key, value in attributes.items())
    return [f"<{start}>", *(INDENT + line for line in content), f"</{name}>"] if content else [f"<{start} />"]


def _quoted(value: str) -> str:
    return '"' + escape(printable(value)).replace("\n", "&#10;") + '"'


def _written_name(tag: Tag) -> str:
    return f"{tag.prefix}:{tag.name}" if tag.prefix else tag.name
