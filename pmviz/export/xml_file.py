"""XML files whose text and attributes may be anything that a user wrote."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pmviz.geometry.shapes import number
from pmviz.text.names import printable


def child(parent: Element, tag: str, text: str | None = None, /, **attributes: str | float) -> Element:
    """Adds an element. `as_` is written as `as`."""
    element = ElementTree.SubElement(parent, tag)
    for name, value in attributes.items():
        element.set(name.rstrip("_"), printable(value) if isinstance(value, str) else number(value))
    element.text = text and printable(text)
    return element


def xml_file(root: Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
