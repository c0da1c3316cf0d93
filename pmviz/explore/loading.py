"""Reads the input into a session. Where a table's columns are unclear, the page settles them."""

import os
from collections.abc import Mapping
from typing import Any, cast

from pmviz.discovery.discover import document_of
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.json_text import to_json
from pmviz.document.model import Document
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.explore.notices import Messages
from pmviz.explore.session import Piped, Session
from pmviz.explore.status_file import StatusFile
from pmviz.explore.subject import Subject
from pmviz.explore.table_preview import table_preview
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.source import Origin, errors_in_file, opened
from pmviz.formats.unclear import Unsettled
from pmviz.messages import listening, note
from pmviz.options import with_defaults
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request
from pmviz.render.output.scene import Json

# The options that the page's form has.
_ASSIGNED = ("case", "activity", "time", "end", "milestones", "date_order", "time_format", "time_zone", "skip_bad_rows")


class Loader:
    def __init__(self, file: str, given: ReadingOptions, status: StatusFile | None = None) -> None:
        self._file, self._given, self._status = file, given, status
        self._origin: Origin = file
        self._doubt: Unsettled | None = None
        if not _can_be_read_again(file):
            with opened(file) as source:
                self._origin = b"".join(source.chunks())

    def first_session(self) -> Session | None:
        """Reads the input as the command line says. Returns None if the page has to ask about the columns first."""
        try:
            return self._read(self._given)
        except Unsettled as doubt:
            if not doubt.likeliest.keys() <= set(_ASSIGNED) or table_preview(self._origin, self._given) is None:
                raise
            self._doubt = doubt
            note(f"{doubt.cause}; the page asks")
            return None

    def assigned(self, roles: Mapping[str, Any]) -> Session:
        for name in roles.keys() - _ASSIGNED:
            raise OptionError(f"there is no setting {quoted(name)}")
        kept = {name: value for name, value in self._given.items() if name not in _ASSIGNED}
        given = cast(ReadingOptions, kept | {name: value for name, value in roles.items() if value})
        session = self._read(given)
        self._given, self._doubt = given, None
        return session

    def columns(self) -> Json:
        """The table's first rows, and the roles that its columns have been given or most likely have.

        The form marks what is `guessed`. The order of the dates is not even guessed, since a wrong one may never show.
        """
        given = cast(ReadingOptions, {**self._given, **(self._doubt.likeliest if self._doubt else {})})
        if (table := table_preview(self._origin, given)) is None:
            raise PmvizError("this input is not a table, so it has no columns to assign")
        roles = {**given, **table.roles, "date_order": self._given.get("date_order")}
        return {
            "title": os.path.basename(self._file) if self._origin == self._file else "the piped input",
            "cause": self._doubt and ": ".join(filter(None, (self._doubt.place, self._doubt.cause))),
            "header": table.header,
            "names": table.names,
            "rows": table.rows,
            "roles": {name: roles[name] for name in _ASSIGNED if roles.get(name)},
            "guessed": sorted(self._doubt.likeliest) if self._doubt else [],
        }

    def _read(self, given: ReadingOptions) -> Session:
        options = with_defaults(DiscoverOptions, given)
        with_ids: DiscoverOptions = options | {"case_ids": True}
        name = "standard input" if self._file == "-" else self._file
        with listening(messages := Messages()), errors_in_file(name):
            request = log_request(with_ids, AttributeNames(keeps_all=True))
            with opened_input([self._origin], request, expects_log=options["case_ids"]) as found:
                if isinstance(found, Document):
                    subject = Subject(document_of(found, options), given if self._origin == self._file else {})
                else:
                    subject = Subject(found, given, request)
                subject.document(subject.first_choice)
        messages.repeat()
        file: str | Piped = self._file
        if isinstance(self._origin, bytes):
            file = (
                Piped("input.log", self._origin)
                if subject.has_log
                else Piped("input.json", to_json(subject.document({})))
            )
        is_table = isinstance(found, OpenLog) and bool(found.stream.is_table or table_preview(self._origin, given))
        return Session(subject, file, messages, self._status, has_columns=is_table)


def _can_be_read_again(file: str) -> bool:
    return file != "-" and os.path.isfile(file) and not file.startswith(("/dev/fd/", "/dev/stdin", "/proc/"))
