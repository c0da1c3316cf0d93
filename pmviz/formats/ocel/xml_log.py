"""Object-centric event logs as XML. OCEL 2.0 writes values as XML attributes, and OCEL 1.0 as keyed elements."""

from pmviz.errors import PmvizError
from pmviz.formats.logs.log import AttributeNames, Event
from pmviz.formats.ocel.object_log import ObjectRecords, add_object, kept_values, linked_records, object_event
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_text import feed, line_of, local_name, new_parser, text_chunks
from pmviz.messages import progress

# Depths in <log><events><event><objects><relationship>, and in OCEL 1.0's <log><events><event><list><string>.
_SECTION, _ENTRY, _FIELD, _LINK = 2, 3, 4, 5


def read_ocel_xml(source: Source, names: AttributeNames) -> ObjectRecords:
    reader = _OcelXml(names)
    with progress("Reading the log") as advance:
        for text in text_chunks(source, is_stream=True):
            feed(reader.parser, text)
            advance(source.share_read())
        feed(reader.parser, "", last=True)
    return linked_records(reader.events, reader.types, reader.attributes)


class _OcelXml:
    def __init__(self, names: AttributeNames) -> None:
        self.parser = new_parser()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.events: list[Event] = []
        self.types: dict[str, str] = {}
        self._depth = 0
        self._section = self._field = self._place = ""
        self._values: dict[str, str] = {}
        self._links: list[str] = []
        self.attributes: dict[str, tuple[str, ...]] = {}
        self._names = names
        self._found: dict[str, str] = {}
        self._open_attribute: str | None = None
        if names:
            self.parser.CharacterDataHandler = self._text

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth == _LINK and self._section == "events" and self._field in ("objects", "relationships", "omap"):
            link = attributes.get("value" if self._field == "omap" else "object-id")
            if link is None:
                raise PmvizError("the event's link names no object", place=line_of(self.parser))
            self._links.append(link.strip())
        elif self._depth == _LINK and self._names and self._field in ("attributes", "vmap", "ovmap"):
            name = attributes.get("key", attributes.get("name", ""))
            if name not in self._found:  # of an attribute that changes, the first value counts
                self._found[name], self._open_attribute = attributes.get("value", ""), name
        elif self._depth == _FIELD:
            self._field = attributes.get("key", local_name(tag)).strip().removeprefix("ocel:")
            if "value" in attributes:
                self._values.setdefault(self._field, attributes["value"])
        elif self._depth == _ENTRY:
            self._values, self._links, self._found, self._place = attributes, [], {}, line_of(self.parser)
        elif self._depth == _SECTION:
            self._section = local_name(tag)

    def _text(self, text: str) -> None:
        if self._open_attribute is not None:
            self._found[self._open_attribute] += text

    def _end(self, tag: str) -> None:
        self._open_attribute = None
        if self._depth == _ENTRY:
            self._add_entry(local_name(tag), self._values)
        self._depth -= 1

    def _add_entry(self, tag: str, values: dict[str, str]) -> None:
        found = kept_values(self._found, self._names) if self._names else ()
        if (self._section, tag) == ("events", "event"):
            activity = values.get("activity", values.get("type", ""))
            time = values.get("timestamp", values.get("time", ""))
            self.events.append(object_event(activity, time, self._links, self._place, found))
        elif (self._section, tag) == ("objects", "object"):
            if "id" not in values:
                raise PmvizError("the object has no id", place=self._place)
            add_object(self.types, values["id"].strip(), values.get("type", ""), self._place)
            if found:
                self.attributes[values["id"].strip()] = found
