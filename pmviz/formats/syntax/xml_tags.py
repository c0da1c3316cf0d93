"""Reads XML whole, as a tree.

`element_tree` gives the standard library's elements. `root_tag` gives `Tag`s, which know their byte offsets, so that an
export can replace parts of a file and keep the rest.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, TreeBuilder

from pmviz.errors import PmvizError
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_text import feed, line_of, local_name, new_parser, text_chunks, with_ampersands_escaped

DEEPEST = 200  # levels of elements, so that recursive readers stay within Python's stack
WHERE = "<where>"  # No attribute of a file can have this name.
_START_TAG = re.compile(rb"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")


@dataclass(eq=False, slots=True)
class Tag:
    """An XML element. The offsets of its start, its content and its end count the bytes of the text in UTF-8."""

    prefix: str
    name: str
    attributes: dict[str, str]
    namespaces: dict[str, str]
    """This maps each prefix to its namespace, whether this element or an ancestor declares it."""
    parent: "Tag | None"
    place: str
    start: int
    content_start: int
    end: int = 0
    text: str = ""
    children: "list[Tag]" = field(default_factory=list)

    @property
    def namespace(self) -> str:
        return self.namespaces.get(self.prefix, "")

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    def flag(self, attribute: str) -> bool | None:
        return {"true": True, "1": True, "false": False, "0": False}.get(self.get(attribute).lower())

    def all(self, name: str) -> "list[Tag]":
        return [child for child in self.children if child.name == name]

    def first(self, name: str) -> "Tag | None":
        return next((child for child in self.children if child.name == name), None)

    def descendants(self) -> "Iterator[Tag]":
        """Yields this element, and then all the elements within it."""
        yield self
        for child in self.children:
            yield from child.descendants()

    def ancestors(self) -> "Iterator[Tag]":
        tag = self.parent
        while tag:
            yield tag
            tag = tag.parent


def root_tag(text: str) -> Tag:
    data, parser = text.encode(), new_parser()
    # XML allows nothing before its declaration, but a pasted file often starts with a blank line.
    moved = re.sub(r"\A(\ufeff?)([ \t\r\n]+)(<\?xml.*?\?>)", r"\1\3\2", text)
    tags: list[Tag] = []
    texts: list[list[str]] = []
    roots: list[Tag] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(tags) == DEEPEST:
            raise PmvizError(f"the XML is nested more than {DEEPEST} deep", place=line_of(parser))
        parent, at = tags[-1] if tags else None, parser.CurrentByteIndex
        namespaces = parent.namespaces if parent else {}
        if declared := {key[6:]: value for key, value in attributes.items() if key[:6] in ("xmlns", "xmlns:")}:
            namespaces = namespaces | declared
        prefix, _, name = name.rpartition(":")
        whole = _START_TAG.match(data, at)
        assert whole  # the parser has just read it
        tags.append(Tag(prefix, name, attributes, namespaces, parent, line_of(parser), at, whole.end()))
        (parent.children if parent else roots).append(tags[-1])
        texts.append([])

    def end(name: str) -> None:
        tag = tags.pop()
        tag.text = "".join(texts.pop())
        is_empty = data.endswith(b"/>", 0, tag.content_start)
        tag.end = tag.content_start if is_empty else data.index(b">", parser.CurrentByteIndex) + 1

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: texts[-1].append(piece)
    try:
        feed(parser, moved, last=True)
    except PmvizError as error:
        if not error.hint and error.cause.startswith("bad XML") and with_ampersands_escaped(text) != text:
            error.hint = "Write each & of a name as &amp;."
        raise
    return roots[0]


def element_tree(source: Source, *, escape_ampersands: bool = False) -> Element:
    """Tags lose their namespace prefix, and each element has its place in the file as the attribute `WHERE`."""
    builder, parser = TreeBuilder(), new_parser()
    open_tags: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_tags) == DEEPEST:
            raise PmvizError(
                f"the XML is nested more than {DEEPEST} deep",
                place=line_of(parser),
                hint="Export the model without its pages or groups.",
            )
        open_tags.append(builder.start(local_name(tag), attributes | {WHERE: line_of(parser)}).tag)

    parser.StartElementHandler, parser.CharacterDataHandler = start, builder.data
    parser.EndElementHandler = lambda tag: builder.end(open_tags.pop())
    chunks = text_chunks(source)
    for text in [with_ampersands_escaped("".join(chunks))] if escape_ampersands else chunks:
        feed(parser, text)
    feed(parser, "", last=True)
    return builder.close()
