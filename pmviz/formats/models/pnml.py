"""Petri nets as PNML (ISO/IEC 15909-2), with what ProM, PIPE, WoPeD, TAPAAL and the OCPN Visualizer add to it."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

import msgspec

from pmviz.document.arc_labels import ARC_TYPES
from pmviz.document.model import Amount, Document
from pmviz.errors import PmvizError, quoted
from pmviz.formats.models.net import NetBuilder, special_arc_type
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_tags import WHERE, element_tree
from pmviz.formats.syntax.xml_text import local_name
from pmviz.messages import note, warn

_OWN = "toolspecific[@tool='pmviz']"


def read_pnml(source: Source) -> Document:
    nets = element_tree(source, escape_ampersands=True).findall("net")
    if not nets:
        raise PmvizError("the PNML has no <net>")
    if len(nets) > 1:
        warn(f"the file holds {len(nets)} nets, and only the first was read")
    net, builder = nets[0], NetBuilder()
    _separate_subprocesses(net)
    parts = list(_parts(net))
    _restore_ids(net, parts)
    finals = _final_marking(net)
    for part in parts:
        if part.tag == "place":
            _add_place(builder, part, finals.get(part.get("id"), 0))
        elif part.tag == "transition":
            id = _required(part, "id")
            label = None if _is_silent(part) else _name(part) or id
            builder.transition(
                id, label, guard=part.get("guard", ""), frequency=_frequency(part), where=part.get(WHERE)
            )
    references = {_required(part, "id"): _required(part, "ref") for part in parts if part.tag.startswith("reference")}
    for part in parts:
        # TAPAAL tells an arc's type by its tag, as in <inhibitorArc>.
        if part.tag.lower().endswith("arc") or {"source", "target"} <= part.attrib.keys():
            _add_arc(builder, part, references)
    if any(part.find(tag) is not None for part in parts for tag in ("hlinitialMarking", "hlinscription")):
        warn("this is a coloured net: its places, transitions and arcs were read, and its markings and terms were not")
    return builder.document(_text(net, "name"))


def _separate_subprocesses(net: Element) -> None:
    """WoPeD nests a net for each subprocess, which repeats the places around it. Each copy gets an id of its own."""
    taken = {place.get("id") for place in net.iterfind("place")}
    for page in net.iter("page"):
        for inner in page.iterfind("net"):
            own = [place.get("id") for place in inner.iterfind("place")]
            renamed = {id: f"{page.get('id', 'page')}/{id}" for id in own if id in taken}
            taken.update(own)
            for part in inner:
                for attribute in ("source", "target") if part.tag == "arc" else ("id",):
                    if (id := part.get(attribute)) in renamed:
                        part.set(attribute, renamed[id])


def _parts(net: Element) -> Iterator[Element]:
    """Yields the children of the net and of its pages at any depth, in file order."""
    waiting = [net]
    while waiting:
        element = waiting.pop()
        if element.tag in ("net", "page", "places", "transitions", "arcs"):
            waiting += reversed(element)
        else:
            yield element


def _restore_ids(net: Element, parts: list[Element]) -> None:
    """Restores the ids that pmviz's export changed to be valid XML, unless an edit has made two of them the same."""
    nodes = [part for part in parts if part.tag in ("place", "transition") or part.tag.startswith("reference")]
    ids = [node.findtext(f"{_OWN}/originalId") or node.get("id", "") for node in nodes]
    uses = Counter(ids + [node.get("id", "") for node in nodes])
    originals = {node.get("id"): id for node, id in zip(nodes, ids, strict=True) if uses[id] == 1 and id == id.strip()}
    for element in net.iter():
        for attribute in ("id", "source", "target", "ref", "idref"):
            if (id := element.get(attribute)) in originals:
                element.set(attribute, originals[id])


def _final_marking(net: Element) -> dict[str | None, int]:
    """Returns the number of tokens by the id of their place."""
    markings = [
        {place.get("idref"): count for place in marking.iterfind("place") if (count := _count(place, ".", default=0))}
        for marking in net.iterfind("finalmarkings/marking")
    ]
    if (count := sum(map(bool, markings))) > 1:
        note(f"the net has {count} final markings, and the places of them all are final")
    return {id: tokens for marking in markings for id, tokens in marking.items()}


def _add_place(builder: NetBuilder, place: Element, final_tokens: int) -> None:
    tokens = _count(place, "initialMarking", default=0)
    final_tokens = final_tokens or _count(place, "finalMarking", default=0)
    # pmviz's export adds a token to an initial place that has none, since other tools need one.
    if tokens == 1 and _text(place, f"{_OWN}/initial") == "true":
        tokens = 0
    builder.place(
        _required(place, "id"),
        name=_name(place),
        object_type=_text(place, "toolspecific/objectType"),
        initial=tokens > 0 or _flag(place, "initial"),
        final=final_tokens > 0 or _flag(place, "final"),
        tokens=tokens,
        final_tokens=final_tokens,
        frequency=_frequency(place),
        where=place.get(WHERE),
    )


def _is_silent(transition: Element) -> bool:
    return (
        transition.get("invisible", "").lower() == "true"
        or _flag(transition, "silent")
        or any("$invisible$" in tool.get("activity", "") for tool in transition.iterfind("toolspecific"))
        or _text(transition, "toolspecific/property[@key='invisible']").lower() == "true"
    )


def _add_arc(builder: NetBuilder, arc: Element, references: dict[str, str]) -> None:
    # TAPAAL's transport arc leads from a place through a transition to a place.
    stops = ("source", "transition", "target") if "transition" in arc.attrib else ("source", "target")
    weight = _count(arc, "weight", default=_count(arc, "toolspecific/weight", default=1))
    if _text(arc, "inscription"):
        weight = _count(arc, "inscription", default=weight)
    name = _name(arc)
    for source, target in pairwise(_resolved(_required(arc, stop), references) for stop in stops):
        builder.arc(
            source,
            target,
            weight=weight,
            variable=_flag(arc, "variableArc"),
            arc_type=_arc_type(arc),
            name="" if name == arc.get("id") else name,
            frequency=_frequency(arc),
            where=arc.get(WHERE),
        )


def _arc_type(arc: Element) -> str:
    """The standard leaves the spelling open: an element, an attribute or a flag, on the arc or in a tool's part."""
    found = []
    for holder in (arc, *arc.iterfind("toolspecific")):
        labels = list(holder.attrib.items())
        for label in holder:
            labels.append((label.get("key", label.tag), label.get("value") or _text(label, ".")))
        for name, value in labels:
            name = re.sub(r"[_-]", "", local_name(name).lower()).removeprefix("is")
            if name in ("arctype", "arckind") or (name in ("type", "kind") and _is_type(value, holder)):
                found.append(value)
            elif name.removesuffix("arc") in ARC_TYPES and value.lower() not in ("false", "0"):
                found.append(name)
    found.append(arc.tag if arc.tag.lower().endswith("arc") else "")
    return next(filter(None, map(special_arc_type, found)), "")


def _is_type(value: str, holder: Element) -> bool:
    """Within <toolspecific>, `type` may be the style of the line, so only known types of arc count there."""
    return holder.tag != "toolspecific" or special_arc_type(value) in ARC_TYPES


def _resolved(id: str, references: dict[str, str]) -> str:
    """Follows reference nodes to the real node. A cycle of references ends at an id that no node has."""
    for _ in references:
        if id not in references:
            break
        id = references[id]
    return id


def _required(element: Element, attribute: str) -> str:
    if not (value := element.get(attribute, "").strip()):
        raise PmvizError(f"the <{element.tag}> has no {attribute}", place=element.get(WHERE))
    return value


def _text(element: Element, path: str) -> str:
    """Returns the text of a label. The standard puts it in <text>, PIPE in <value>, and some tools in neither."""
    texts = (element.findtext(path + inner, "").strip() for inner in ("/text", "/value", ""))
    return next(filter(None, texts), "")


def _name(element: Element) -> str:
    return _text(element, "name") or element.get("name", "").strip()


def _flag(element: Element, name: str) -> bool:
    return _text(element, f"toolspecific/{name}").lower() in ("true", "1")


def _frequency(element: Element) -> float | None:
    """Returns how often the log used this node or arc, which pmviz's export writes for a discovered net."""
    if not (text := _text(element, f"{_OWN}/frequency")):
        return None
    try:
        amount: float = msgspec.json.decode(text, type=Amount)
    except msgspec.DecodeError:
        raise PmvizError(f"{quoted(text)} is not a frequency", place=element.get(WHERE)) from None
    return int(amount) if amount.is_integer() else amount


def _count(element: Element, path: str, *, default: int) -> int:
    """Returns the number in a label, or in an attribute of that name."""
    if not (text := _text(element, path) or element.get(path, "").strip()):
        return default
    # PIPE 4 counts tokens by colour: "Default,2,Red,1".
    numbers = text.split(",")[1::2] if re.match(r"[^\d,][^,]*,", text) else [text]
    found = [re.fullmatch(r"\s*(\d{1,15})(?:\.0*)?\s*", number) for number in numbers]
    if not all(found):
        raise PmvizError(f"{quoted(text)} is not a number of tokens", place=element.get(WHERE))
    return sum(int(number[1]) for number in found if number)
