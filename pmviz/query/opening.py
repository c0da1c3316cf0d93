"""Opens the input of any command that takes the options for logs, and refuses those that do not fit what it is."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager

import numpy

from pmviz.document.model import Document
from pmviz.errors import PmvizError, quoted, unknown_name
from pmviz.formats.explaining import explaining
from pmviz.formats.logs.log import LogStream
from pmviz.formats.logs.options import EventOptions
from pmviz.formats.read import ReadRequest, read
from pmviz.formats.source import Origin, Source, opened_together
from pmviz.formats.times.options import TimeOptions
from pmviz.log.event_log import EventLog, ObjectLog
from pmviz.log.histories import with_values_in_force
from pmviz.messages import note, warn
from pmviz.options import declared, flag_words, is_default
from pmviz.query.changes import Changes
from pmviz.query.explanations import nothing_kept, warn_of_idle_condition
from pmviz.query.open_log import OpenLog, read_through
from pmviz.query.options import ReadingOptions
from pmviz.query.request import LogRequest
from pmviz.query.spelling import renames_in

_ABOUT_CASES = ("where", "follows", "working_hours", "holidays", "case_times", "map_by", "against")
_CHANGES_OF_CASES, _CHANGES_OF_EVENTS = ("session_gap", "merge_repeats"), ("rename", "keep_activity", "drop_activity")

Opened = OpenLog | ObjectLog | Document


@contextmanager
def opened_input(
    origins: Sequence[Origin | Source], request: LogRequest, *, flatten: bool = True, expects_log: bool = True
) -> Iterator[Opened]:
    """Unless a log is expected or an option is given, a table of operations is a workflow even if it has times."""
    options = request.options
    needs_ids = any(condition.test and condition.test.is_id for condition in request.all_conditions())
    reading: ReadingOptions = options | {"case_ids": options["case_ids"] or needs_ids}
    with ExitStack() as stack:
        found: LogStream | Document
        if options["engine"] == "spark":
            from pmviz.formats.on_spark import log_on_spark

            found = stack.enter_context(log_on_spark(origins, reading, request.attributes))
        else:
            sources = stack.enter_context(opened_together(origins))
            stack.enter_context(explaining(sources, ReadRequest(options), more=_own_flags(options)))
            is_log = expects_log or bool(_given_options(options) - {"case_ids"})
            found = read(*sources, request=ReadRequest(reading, attributes=request.attributes, expects_log=is_log))
        if isinstance(found, LogStream):
            yield opened_log(found, request, flatten=flatten)
        else:
            refuse_for_document(options, is_split=request.split is not None)
            yield found


def opened_log(stream: LogStream, request: LogRequest, *, flatten: bool = True) -> OpenLog | ObjectLog:
    """If one type of an object-centric log is asked for, `flatten` makes each of its objects a case."""
    options = request.options
    if not stream.is_object_centric:
        _refuse_types(options)
        return _chosen_cases(stream, request)
    [log] = stream.chunks
    assert isinstance(log, ObjectLog)
    if not stream.is_table:
        warn_of_unused(options, [*declared(TimeOptions), "skip_bad_rows", "newest_first"])
    types = dict.fromkeys(options["object_types"])
    if len(types) == 1 and flatten:
        return _as_cases(log, options["object_types"][0], request)
    log = with_types(log, types) if types else log
    if asked := _flags_about_cases(options, request.split is not None):
        hint = "Make each object of one type a case, with one --object-type and no --model ocpn."
        raise PmvizError(f"{asked[0]} needs cases, and this log is object-centric", hint=hint)
    if request.changes:
        request.changes.check_against(sorted(log.activities.compacted().values[1:]))
    return request.changes.applied_to(log)


def flattened(log: ObjectLog, object_type: str, request: LogRequest) -> OpenLog:
    """The log in which each object of one type is a case, if it has events. `opened_log` has changed the events."""
    return _as_cases(log, object_type, request._replace(changes=Changes()))


def _as_cases(log: ObjectLog, object_type: str, request: LogRequest) -> OpenLog:
    objects = with_types(log, [object_type])
    cases = EventLog.joined([with_values_in_force(objects.only(objects.lengths > 0))])
    return _chosen_cases(LogStream([cases], object_type, is_object_centric=True), request)


def refuse_for_document(options: ReadingOptions, *, is_split: bool = False) -> None:
    """Refuses the options that choose or measure cases. To pass over them would give the wrong cases' figures."""
    _refuse_types(options)
    if asked := _flags_about_cases(options, is_split) + _flags(options, _CHANGES_OF_EVENTS):
        cause = f"{asked[0]} needs the cases of a log, and this is a finished graph"
        raise PmvizError(cause, hint="Give the event log.")


def warn_of_unused(options: ReadingOptions, used: Collection[str] = ()) -> None:
    """Warns of the options for tables and XES logs, for an input that is neither. It has `used` some of them."""
    given = [option.flag for name, option in declared(EventOptions).items() if options.get(name) and name not in used]
    if given:
        warn(f"ignored {', '.join(given)}: this input is not a table or an XES log")


def _chosen_cases(stream: LogStream, request: LogRequest) -> OpenLog:
    log = read_through(stream, request)
    for condition in request.all_conditions():
        log.check_names(condition)
        warn_of_idle_condition(log, condition)
    log = log.where(request.conditions)
    if not log.count():
        error = nothing_kept(log)
        if not request.may_keep_none:
            raise error
        note(f"{error.cause}. {error.hint}")
    return log


def with_types(log: ObjectLog, wanted: Collection[str]) -> ObjectLog:
    """The objects of these types, and the events that have one."""
    known, used = log.type_names(), log.objects_by_type()
    for name in wanted:
        if name not in known:
            raise unknown_name("object type", name, known)
        if name not in used:
            raise PmvizError(f"no event refers to an object of the type {quoted(name)}")
    return log.only(numpy.any([log.types.has(name) for name in wanted], axis=0))


def _refuse_types(options: ReadingOptions) -> None:
    if options["object_types"]:
        hint = "`pmviz filter --object-type` keeps some types of a finished graph."
        raise PmvizError("--object-type needs an object-centric log, and this input is none", hint=hint)


def _flags_about_cases(options: ReadingOptions, is_split: bool) -> list[str]:
    return _flags(options, _ABOUT_CASES + _CHANGES_OF_CASES) + ["--split"] * is_split


def _flags(options: ReadingOptions, names: Sequence[str]) -> list[str]:
    return [f"--{name.replace('_', '-')}" for name in names if options.get(name)]


def _given_options(options: ReadingOptions) -> set[str]:
    """The names of the options that are not at their default."""
    known = declared(ReadingOptions)
    return {name for name, value in options.items() if name in known and not is_default(known[name], value)}


def _own_flags(options: ReadingOptions) -> list[str]:
    """The flags that a suggested command must repeat, beside those for the readers."""
    own = ("where", "follows", "working_hours", "object_types", *_CHANGES_OF_EVENTS, *_CHANGES_OF_CASES)
    names = [name for name in own if options.get(name)]
    names += [name for name in ("holidays", "against") if isinstance(options.get(name), str)]
    values = {**options, "rename": renames_in(options["rename"])}
    return flag_words(ReadingOptions, {name: values[name] for name in names})
