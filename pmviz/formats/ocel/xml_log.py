"""Object-centric event logs as XML. OCEL 2.0 writes values as XML attributes, and OCEL 1.0 as keyed elements."""

from pmviz.errors import PmvizError
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.ocel.object_log import (
    Assignment,
    EventRow,
    ObjectLink,
    ObjectRecords,
    add_object,
    assignments,
    events_as_written,
    kept_values,
    linked_records,
)
from pmviz.formats.source import Source
from pmviz.formats.syntax.xml_text import feed, line_of, local_name, new_parser, text_chunks
from pmviz.messages import progress

# Depths in <log><events><event><objects><relationship>, and in OCEL 1.0's <log><events><event><list><string>.
_SECTION, _ENTRY, _FIELD, _LINK = 2, 3, 4, 5


def read_ocel_xml(source: Source, options: LogOptions, names: AttributeNames) -> ObjectRecords:
    reader = _OcelXml(names)
    with progress("Reading the log") as advance:
        for text in text_chunks(source, is_stream=True):
            feed(reader.parser, text)
            advance(source.share_read())
        feed(reader.parser, "", last=True)
    return linked_records(events_as_written(reader.events, options), reader.types, reader.attributes, reader.related)


class _OcelXml:
    def __init__(self, names: AttributeNames) -> None:
        self.parser = new_parser()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.events: list[EventRow] = []
        self.types: dict[str, str] = {}
        self.related: list[ObjectLink] = []
        self._referred: list[tuple[str, str]] = []
        self._depth = 0
        self._section = self._field = self._place = ""
        self._values: dict[str, str] = {}
        self._links: list[str] = []
        self.attributes: dict[str, list[Assignment]] = {}
        self._names = names
        self._found: list[Assignment] = []
        self._is_in_attribute = False
        if names:
            self.parser.CharacterDataHandler = self._text

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth == _LINK and self._section == "events" and self._field in ("objects", "relationships", "omap"):
            link = attributes.get("value" if self._field == "omap" else "object-id")
            if link is None:
                raise PmvizError("the event's link names no object", place=line_of(self.parser))
            self._links.append(link.strip())
        elif self._depth == _LINK and self._section == "objects" and self._field in ("objects", "relationships"):
            self._referred.append((attributes.get("object-id", "").strip(), attributes.get("qualifier", "").strip()))
        elif self._depth == _LINK and self._names and self._field in ("attributes", "vmap", "ovmap"):
            name = attributes.get("key", attributes.get("name", ""))
            self._found.append(Assignment(name, attributes.get("value", ""), attributes.get("time", "")))
            self._is_in_attribute = True
        elif self._depth == _FIELD:
            self._field = attributes.get("key", local_name(tag)).strip().removeprefix("ocel:")
            if "value" in attributes:
                self._values.setdefault(self._field, attributes["value"])
        elif self._depth == _ENTRY:
            self._values, self._links, self._found, self._place = attributes, [], [], line_of(self.parser)
            self._referred = []
        elif self._depth == _SECTION:
            self._section = local_name(tag)

    def _text(self, text: str) -> None:
        if self._is_in_attribute:
            self._found[-1] = self._found[-1]._replace(value=self._found[-1].value + text)

    def _end(self, tag: str) -> None:
        self._is_in_attribute = False
        if self._depth == _ENTRY:
            self._add_entry(local_name(tag), self._values)
        self._depth -= 1

    def _add_entry(self, tag: str, values: dict[str, str]) -> None:
        if (self._section, tag) == ("events", "event"):
            activity = values.get("activity", values.get("type", ""))
            time = values.get("timestamp", values.get("time", ""))
            found = kept_values({each.name: each.value for each in self._found}, self._names) if self._names else ()
            self.events.append(EventRow(activity, time.strip(), self._links, self._place, found))
        elif (self._section, tag) == ("objects", "object"):
            if "id" not in values:
                raise PmvizError("the object has no id", place=self._place)
            add_object(self.types, values["id"].strip(), values.get("type", ""), self._place)
            self.related += ((values["id"].strip(), *link) for link in self._referred)
            for name, value, time in self._found:
                self.attributes.setdefault(values["id"].strip(), []).extend(
                    assignments({name: value}, time, self._names)
                )
