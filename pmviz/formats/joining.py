"""Several inputs as one log."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.logs.log import AttributeNames, LogStream
from pmviz.formats.logs.options import LOG_DEFAULTS, LogOptions
from pmviz.formats.models.options import GraphOptions
from pmviz.formats.rows.table import Table
from pmviz.messages import warn

if TYPE_CHECKING:
    from pmviz.formats.ocel.object_log import ObjectRecords
    from pmviz.log.event_log import EventLog


def joined(
    parts: Sequence["Document | LogStream | ObjectRecords | Table"],
    log: LogOptions | None,
    graph: GraphOptions | None,
    attributes: AttributeNames,
    *,
    expects_log: bool = True,
) -> Document | LogStream:
    tables = [part for part in parts if isinstance(part, Table)]
    contents = [part for part in parts if not isinstance(part, Table)]
    if tables:
        from pmviz.formats.table import read_tables

        options = (log or LOG_DEFAULTS) | {"case_ids": True} if contents else log or LOG_DEFAULTS
        contents.append(read_tables(tables, options, graph, attributes, wants_log=expects_log and log is not None))
    if len(contents) == 1 and isinstance(contents[0], Document | LogStream):
        return contents[0]
    streams = [part for part in contents if isinstance(part, LogStream)]
    if len(streams) == len(contents):
        return LogStream(_chained(streams))
    object_logs = [part for part in contents if not isinstance(part, Document | LogStream)]
    if len(object_logs) == len(contents):
        from pmviz.formats.ocel.object_log import object_stream

        return object_stream(object_logs, attributes, log or LOG_DEFAULTS)
    raise PmvizError(
        "these inputs cannot be read as one log",
        hint="They must all be logs of cases, or all be object-centric. Give a model or a document on its own.",
    )


def _chained(logs: Sequence[LogStream]) -> Iterator["EventLog"]:
    """One log after the other. They are streams, so a case that goes on in the next one cannot be put together."""
    earlier: set[str] = set()
    repeated = 0
    for log in logs:
        own: set[str] = set()
        for chunk in log.chunks:
            own.update(chunk.ids)
            yield chunk
        repeated += len(own & earlier)
        earlier |= own
    if repeated:
        warn(f"{repeated:,} ids of cases come again in a later input, where each counts as a case of its own")
