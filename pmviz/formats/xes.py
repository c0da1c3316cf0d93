"""XES event logs (IEEE 1849), read as a stream of cases."""

from collections.abc import Iterator

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.log import Case, CaseLog, Event, LogOptions, in_order
from pmviz.formats.source import Source
from pmviz.formats.times import instant_of
from pmviz.formats.xml_text import feed, line_of, local_name, new_parser, text_chunks
from pmviz.messages import progress, warn

_NAME, _TIME, _LIFECYCLE = "concept:name", "time:timestamp", "lifecycle:transition"
_IN_LOG, _IN_TRACE, _IN_EVENT = 2, 3, 4


def read_xes(source: Source, options: LogOptions) -> CaseLog:
    if options.case not in (None, _NAME, f"case:{_NAME}"):
        raise PmvizError("the cases of an XES log are its traces", hint="Leave out --case.")
    return _Reader(source, options).log


class _Reader:
    """Goes by depth, so that an attribute nested in another is never taken for the event's own."""

    def __init__(self, source: Source, options: LogOptions) -> None:
        self.log = CaseLog(self._cases(source))
        self._activity_key, self._time_key = options.activity or _NAME, options.time or _TIME
        self._time_was_named = options.time is not None
        self._parser = new_parser()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._depth = 0
        self._in_trace = self._in_event = False
        self._case_id = ""
        self._attributes: dict[str | None, str | None] = {}
        self._events: list[Event] = []
        self._finished: list[Case] = []
        self._traces = self._timed = self._untimed = self._outside = 0

    def _cases(self, source: Source) -> Iterator[Case]:
        with progress("Reading the log") as advance:
            for text in text_chunks(source):
                feed(self._parser, text)
                yield from self._finished
                self._finished.clear()
                advance(source.share_read())
            feed(self._parser, "", last=True)
            yield from self._finished
        if self._time_was_named and self._untimed and not self._timed:
            keys = listed(filter(None, self._attributes))
            raise PmvizError(f"no event has the attribute {quoted(self._time_key)}", hint=f"The last one has {keys}.")
        if self._untimed:
            warn(f"{self._untimed:,} events have no {self._time_key}, so their cases are in the order of the file")
        if self._outside:
            warn(f"left out {self._outside:,} events that are in no trace")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth = depth = self._depth + 1
        if depth == _IN_EVENT:
            if self._in_event:
                self._attributes[attributes.get("key")] = attributes.get("value")
        elif depth == _IN_TRACE and self._in_trace:
            if tag == "event" or local_name(tag) == "event":
                self._in_event, self._attributes = True, {}
            elif attributes.get("key") == _NAME:
                self._case_id = attributes.get("value", "")
        elif depth == _IN_LOG:
            name = local_name(tag)
            if name == "trace":
                self._traces += 1
                self._in_trace, self._case_id, self._events = True, str(self._traces), []
            elif name == "event":
                self._outside += 1
            elif attributes.get("key") == _NAME:
                self.log.name = attributes.get("value", "").strip()

    def _end(self, tag: str) -> None:
        depth = self._depth
        self._depth = depth - 1
        if depth == _IN_TRACE and self._in_event:
            self._in_event = False
            self._events.append(self._event())
        elif depth == _IN_LOG and self._in_trace:
            self._in_trace = False
            self._finished.append(Case(self._case_id, in_order(self._events)))

    def _event(self) -> Event:
        attributes = self._attributes
        activity = (attributes.get(self._activity_key) or "").strip()
        if not activity:
            keys = listed(filter(None, attributes)) or "none"
            raise PmvizError(
                f"an event has no {quoted(self._activity_key)}",
                place=line_of(self._parser),
                hint=f"Name the attribute that holds the activity with --activity. This event has {keys}.",
            )
        instant = None
        if time := attributes.get(self._time_key):
            self._timed += 1
            if (instant := instant_of(time)) is None:
                raise PmvizError(
                    f"cannot read the time {quoted(time)}",
                    place=line_of(self._parser),
                    hint="XES writes times as 2024-01-31T14:30:00+01:00.",
                )
        else:
            self._untimed += 1
        return activity, instant, (attributes.get(_LIFECYCLE) or "").strip().lower(), None
