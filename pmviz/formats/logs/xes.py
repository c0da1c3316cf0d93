"""XES event logs (IEEE 1849), read as a stream of cases."""

import html
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from pmviz.errors import PmvizError, listed, quoted, unknown_name
from pmviz.formats.logs import xes_scanner
from pmviz.formats.logs.bad_rows import ROWS_WEIGHED, BadRow, BadRows, bad_row, unreadable_time
from pmviz.formats.logs.chunking import chunks_of
from pmviz.formats.logs.log import AttributeNames, Case, Event, LogStream, in_order
from pmviz.formats.logs.options import LogOptions
from pmviz.formats.source import Source, errors_in_file
from pmviz.formats.syntax.encoding import LineCount
from pmviz.formats.syntax.xml_text import feed, line_of, local_name, new_parser, text_chunks
from pmviz.formats.times.formats import JOINT
from pmviz.formats.times.reader import MISSING, TimeReader
from pmviz.formats.times.settling import given_format, warn_of_mixed_zones
from pmviz.formats.times.zones import note_early_dates
from pmviz.messages import progress, warn

_NAME, _TIME, _LIFECYCLE = "concept:name", "time:timestamp", "lifecycle:transition"
_INSTANCE = "concept:instance"
_ROOT, _IN_LOG, _IN_TRACE, _IN_EVENT = 1, 2, 3, 4
_KEY = re.compile(rb' key="([^"<&]*)" value=')
_FLOAT_KEY = re.compile(r"""<(?:\w+:)?float\s[^<]*?\bkey\s*=\s*(["'])([^<]*?)\1""")
_PROBE = "pmviz-probe"
_LONGEST_SCANNED_TRACE = 1 << 23  # bytes. The scanner starts a trace again with each new piece of the file.
_LINES_AT_A_TIME = 1 << 20
_TRACES_FOR_NAMES = 200  # The first traces show enough attributes to suggest one for a misspelt name.
_TIMES_SAMPLED = 4096  # The first times show whether the log writes whole days as midnight.
# Interpreted, the scanner is slower than the parser.
_SCANNER_IS_FAST = not xes_scanner.__file__.endswith(".py")


def read_xes(
    source: Source, options: LogOptions, attributes: AttributeNames, transition_of: Callable[[str], str] = str.lower
) -> LogStream:
    """`transition_of` gives the name that XES has for a word in the attribute that `--transition` names."""
    if list(options["case"]) not in ([], [_NAME], [f"case:{_NAME}"]):
        raise PmvizError("the cases of an XES log are its traces", hint="Leave out --case.")
    if options["milestones"]:
        raise PmvizError("--milestones is for a table, and this is an XES log")
    reader = XesReader(options, attributes, scan=_SCANNER_IS_FAST, transition_of=transition_of)
    reader.log.chunks = chunks_of(reader.cases(source), attributes.kept, keeps_ids=options["case_ids"])
    return reader.log


class XesReader:
    """Reads with the quick scanner for as long as that understands the file, and with an XML parser otherwise.

    The parser tells elements by their depth, so an attribute nested in another is never taken for the event's own.
    """

    def __init__(
        self,
        options: LogOptions,
        attributes: AttributeNames,
        *,
        scan: bool,
        transition_of: Callable[[str], str] = str.lower,
    ) -> None:
        self.log = LogStream(())
        self._options, self._names = options, attributes
        self._activity_keys: list[str] = []
        self._time_keys, self._end_keys = options["time"] or [_TIME], options["end"]
        self._scan = scan and len(self._time_keys) == 1 and not self._end_keys and not options["time_format"]
        self._scan &= options["transition"] is None and not options["newest_first"]
        self._lifecycle_key = _LIFECYCLE if options["transition"] is None else options["transition"]
        self._transition_of, self._saw_complete = transition_of, False
        self._times = TimeReader(given_format(options), options["time_zone"])
        self._bad = BadRows(options, "event", is_patient=True)
        self._sample: list[str] = []
        self._event_count = 0
        self._parser = new_parser()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._lines = LineCount()
        self._depth, self._root = 0, ""
        self._in_trace = self._in_event = self._in_event_globals = self._saw_probe = False
        self._attributes: dict[str | None, str | None] = {}
        self._case_attributes: dict[str | None, str | None] = {}
        self._defaults: dict[str | None, str | None] = {}
        self._classifiers: dict[str, str] = {}
        self._events: list[Event] = []
        self._finished: list[Case] = []
        self._traces = self._timed = self._untimed = self._ended = self._outside = self._defaulted = 0

    def cases(self, source: Source) -> Iterator[Case]:
        with errors_in_file(source.name), progress("Reading the log") as advance:
            texts = text_chunks(source, is_stream=True, lines=self._lines)
            for _ in self._read(self._noting_floats(texts) if self._options["decimal"] == "," else texts):
                yield from self._finished
                self._finished.clear()
                advance(source.share_read())
                if self._event_count > ROWS_WEIGHED:
                    self._bad.refuse_any(self._event_count)
            self._bad.refuse_any(self._event_count)
        for named, found in ((self._options["time"], self._timed), (self._end_keys, self._ended)):
            if named and self._attributes and not found:
                keys = listed(filter(None, self._attributes))
                raise PmvizError(f"no event has the attribute {listed(named)}", hint=f"The last one has {keys}.")
        if self._options["transition"] and self._attributes and not self._saw_complete:
            cause = f"no value of {quoted(self._lifecycle_key)} says that a step is complete"
            raise PmvizError(cause, hint=f"The last event has {listed(filter(None, self._attributes))}.")
        self._bad.report()
        warn_of_mixed_zones([self._times], "the log")
        note_early_dates(map(self._times.format.stamp, self._sample[:_TIMES_SAMPLED]), self._times.zone)
        if self._untimed:
            warn(f"{self._untimed:,} events have no {self._time_keys[0]}, so their cases are in the order of the file")
        if self._defaulted:
            warn(f"{self._defaulted:,} events lack an attribute of their activity, and got the log's global value")
        if self._outside:
            warn(f"left out {self._outside:,} events that are in no trace")

    def _read(self, chunks: Iterator[str]) -> Iterator[None]:
        """Reads the text, and yields whenever there may be finished cases for the caller to take."""
        for text in chunks:
            header, mark, rest = text.partition("<trace>") if self._scan and not self._traces else (text, "", "")
            self._scan &= "<!DOCTYPE" not in header
            feed(self._parser, header)
            if mark and self._scan and self._is_between_traces():
                yield from self._scanned((mark + rest).encode(), chunks)
            else:
                feed(self._parser, mark + rest)
            self._scan &= not mark
            yield
        feed(self._parser, "", last=True)
        yield

    def _noting_floats(self, texts: Iterator[str]) -> Iterator[str]:
        last_tag = ""  # It may go on in the next text.
        for text in texts:
            joined = last_tag + text
            self._names.stored_numbers.update(html.unescape(key) for _, key in set(_FLOAT_KEY.findall(joined)))
            last_tag = joined[joined.rfind("<") :]
            yield text

    def _see_keys_in(self, data: bytes) -> None:
        self._see(key.decode(errors="replace") for key in dict.fromkeys(_KEY.findall(data)))

    def _see(self, keys: Iterable[str | None]) -> None:
        """Reports the names of attributes, apart from the keys that give an event its activity and its times."""
        roles = (_NAME, self._lifecycle_key, _INSTANCE, *self._time_keys, *self._end_keys)
        self._names.see([key for key in keys if key and key not in roles])

    def _is_between_traces(self) -> bool:
        """Whether a `<trace>` here is an element. In a comment it is not, and the parser then ignores the probe."""
        feed(self._parser, f"<{_PROBE}/>")
        return self._saw_probe and not self._traces

    def _scanned(self, data: bytes, chunks: Iterator[str]) -> Iterator[None]:
        keys = xes_scanner.Keys(self._time_keys[0], _INSTANCE, _LIFECYCLE, self._keys(), self._names.kept)
        scanner = xes_scanner.Scanner(keys, bool(self._options["time_zone"]))
        time_attribute = re.compile(b' key="%b" value="([^"]*)"' % re.escape(self._time_keys[0].encode()))
        first_line = self._lines.line - data.count(b"\n")
        self._lines.is_kept_by_reader = True
        yield
        while True:
            if self._wants_names():
                self._see_keys_in(data)
                scanner.look_for(keys)  # The list of attributes may have grown.
            taken, can_go_on = scanner.scan(data, self._finished)
            self._event_count += sum([len(case.events) for case in self._finished])
            self._times.zoned |= scanner.zoned()
            if len(self._sample) < _TIMES_SAMPLED:
                self._sample += (text.decode() for text in time_attribute.findall(data, 0, taken))
            self._traces += len(self._finished)
            self._timed += len(self._finished)
            data = data[taken:]
            self._lines.line = first_line + scanner.lines_taken() + data.count(b"\n")
            yield
            if not can_go_on or len(data) > _LONGEST_SCANNED_TRACE:
                return self._hand_over(data, scanner.lines_taken())
            if (text := next(chunks, None)) is None:
                ends_well = data.strip(b" \t\r\n") == f"</{self._root}>".encode()
                return self._hand_over(data, 0 if ends_well else scanner.lines_taken())
            data += text.encode()

    def _hand_over(self, rest: bytes, missed_lines: int) -> None:
        """Lets the parser go on from where the scanner stopped. Empty lines keep its line numbers right."""
        self._lines.is_kept_by_reader = False
        for missed in range(missed_lines, 0, -_LINES_AT_A_TIME):
            feed(self._parser, "\n" * min(missed, _LINES_AT_A_TIME))
        feed(self._parser, rest.decode())

    def _keys(self) -> list[str]:
        """The attributes that make up the activity. Classifiers and globals come before the first trace."""
        options = self._options
        if not self._activity_keys and options["classifier"] is None:
            self._activity_keys = [*filter(None, options["activity"])] or [_NAME]
        elif not self._activity_keys and options["classifier"] is not None:
            if options["classifier"] not in self._classifiers:
                raise unknown_name("classifier", options["classifier"], self._classifiers)
            # A key with a space should be in single quotes. Where it is not, the globals tell.
            spaced = sorted((key for key in self._defaults if key and " " in key), key=len, reverse=True)
            pattern = "|".join(["'[^']*'", *map(re.escape, spaced), r"\S+"])
            self._activity_keys = [
                key.strip("'") for key in re.findall(pattern, self._classifiers[options["classifier"]])
            ] or [_NAME]
        return self._activity_keys

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth = depth = self._depth + 1
        if depth == _IN_EVENT:
            if self._in_event:
                self._attributes[attributes.get("key")] = attributes.get("value")
        elif depth == _IN_TRACE and self._in_trace:
            if tag == "event" or local_name(tag) == "event":
                self._in_event, self._attributes = True, {}
            else:
                self._case_attributes[attributes.get("key")] = attributes.get("value")
        elif depth == _IN_TRACE and self._in_event_globals:
            self._defaults[attributes.get("key")] = attributes.get("value")
        elif depth == _IN_LOG:
            self._start_in_log(local_name(tag), attributes)
        elif depth == _ROOT:
            self._root = tag

    def _start_in_log(self, name: str, attributes: dict[str, str]) -> None:
        self._in_event_globals = name == "global" and attributes.get("scope", "event") == "event"
        if name == "trace":
            self._traces += 1
            self._in_trace, self._case_attributes, self._events = True, {}, []
        elif name == "event":
            self._outside += 1
        elif name == "classifier" and attributes.get("scope", "event") == "event":
            self._classifiers[attributes.get("name", "")] = attributes.get("keys", "")
        elif name == _PROBE:
            self._saw_probe = True
        elif attributes.get("key") == _NAME:
            self.log.name = attributes.get("value", "").strip()

    def _end(self, tag: str) -> None:
        depth = self._depth
        self._depth = depth - 1
        if depth == _IN_TRACE and self._in_event:
            self._in_event = False
            self._add_event()
        elif depth == _IN_LOG and self._in_trace:
            self._in_trace, id = False, self._case_attributes.get(_NAME, str(self._traces)) or ""
            events = self._events[::-1] if self._options["newest_first"] else self._events
            self._finished.append(Case(id, in_order(events), self._values(self._case_attributes)))

    def _add_event(self) -> None:
        self._event_count += 1
        try:
            self._events.append(self._event())
        except BadRow as fault:
            self._bad.add(fault)

    def _event(self) -> Event:
        attributes = self._attributes
        activity = "+".join([(attributes.get(key) or "").strip() or self._default(key) for key in self._keys()])
        time, end = self._time(self._time_keys), self._time(self._end_keys) if self._end_keys else None
        self._timed += time is not None
        self._ended += end is not None
        if time is None:
            time, end = end, None
            self._untimed += time is None
        lifecycle = self._transition_of((attributes.get(self._lifecycle_key) or "").strip())
        self._saw_complete |= lifecycle == "complete"
        instance = (attributes.get(_INSTANCE) or "").strip()
        return Event(activity, time, lifecycle, end, instance, self._values(attributes))

    def _time(self, keys: Sequence[str]) -> int | None:
        text = JOINT.join([(self._attributes.get(key) or "").strip() for key in keys])
        time = self._times.read(text)
        if time is None:
            raise unreadable_time(text, self._times, line_of(self._parser))
        if len(self._sample) < _TIMES_SAMPLED and keys is self._time_keys:
            self._sample.append(text)
        return None if time == MISSING else time

    def _values(self, attributes: dict[str | None, str | None]) -> tuple[str, ...]:
        if self._wants_names():
            self._see(attributes)
        return tuple([(attributes.get(key) or "").strip() for key in self._names.kept]) if self._names.kept else ()

    def _wants_names(self) -> bool:
        return self._names.keeps_all or self._traces < _TRACES_FOR_NAMES

    def _default(self, key: str) -> str:
        if value := (self._defaults.get(key) or "").strip():
            self._defaulted += 1
            return value
        keys = listed(filter(None, self._attributes)) or "none"
        advice = f"Name the attribute that holds the activity with --activity. This event has {keys}."
        raise bad_row(f"an event has no {quoted(key)}", line_of(self._parser), advice)
