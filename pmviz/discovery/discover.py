"""Picks the model for a log, and has it built."""

import os
from collections import Counter
from collections.abc import Sequence
from typing import Literal, get_args

from pmviz.discovery.load import read
from pmviz.discovery.nets import object_centric_net, petri_net
from pmviz.discovery.object_maps import flattened, object_centric_map, with_types
from pmviz.discovery.process_map import map_graph
from pmviz.discovery.spool import spooled
from pmviz.discovery.summary import summarise
from pmviz.discovery.variants import Traces, ranked
from pmviz.document.model import Document
from pmviz.errors import OptionError, PmvizError, listed
from pmviz.formats.log import CaseLog, DateOrder, Engine, LogOptions, ObjectLog, Passes
from pmviz.formats.source import Origin, Source, opened
from pmviz.messages import timed, warn

Model = Literal["dfg", "petri", "ocpn"]
Lifecycle = Literal["auto", "all"]
_TABLE_OPTIONS = ("case", "activity", "classifier", "time", "date_order", "skip_bad_rows")


@timed("discover")
def discover(
    source: Origin | Source | Document,
    *,
    model: Model | None = None,
    case: str | None = None,
    activity: str | Sequence[str] | None = None,
    classifier: str | None = None,
    time: str | None = None,
    date_order: DateOrder | None = None,
    lifecycle: Lifecycle = "auto",
    noise: float = 0.0,
    case_ids: bool = False,
    object_types: Sequence[str] = (),
    skip_bad_rows: bool = False,
    engine: Engine = "auto",
    spark_master: str | None = None,
) -> Document:
    """The process map or the net of an event log.

    A model or a document comes back as it is, unless it has variants and another `model` is asked for.
    `object_types` keeps those types of an object-centric log. With one, each of its objects is a case.
    """
    _check_choice("model", model, Model)
    _check_choice("date_order", date_order, DateOrder)
    _check_choice("lifecycle", lifecycle, Lifecycle)
    if not 0 <= noise <= 1:
        raise OptionError(f"--noise is {noise:g}, and must be from 0 to 1")
    _check_choice("engine", engine, Engine)
    first, *more = [activity] if isinstance(activity, str) else activity or [""]
    if first and classifier:
        raise OptionError("the activity comes from --activity or from --classifier, not both")
    if spark_master and engine != "spark":
        raise OptionError("--spark-master goes with --engine spark")
    options = LogOptions(
        case, first or None, time, date_order, tuple(more), classifier, skip_bad_rows, case_ids, engine
    )
    if engine == "spark":
        if not isinstance(source, str | os.PathLike) or source == "-":
            raise OptionError("--engine spark needs the path of a file or a folder")
        from pmviz.formats.spark_table import spark_passes

        _refuse_types(object_types)
        with spark_passes(os.fspath(source), options, spark_master) as passes:
            return _from_runs(passes, "", model or "dfg", lifecycle, noise)
    if isinstance(source, Document):
        _refuse_types(object_types)
        _warn_of_unused(options)
        return _rediscover(source, model, noise)
    with opened(source) as content:
        found = read(content, options)
        if not (isinstance(found, CaseLog) or (isinstance(found, ObjectLog) and found.from_table)):
            _warn_of_unused(options)
        if not isinstance(found, ObjectLog):
            _refuse_types(object_types)
        elif object_types:
            found, model = _narrowed(found, object_types, model, case_ids), model or "dfg"
        if isinstance(found, Document):
            return _rediscover(found, model, noise)
        return discover_log(found, model=model, lifecycle=lifecycle, noise=noise, case_ids=case_ids)


def discover_log(
    log: CaseLog | ObjectLog,
    *,
    model: Model | None = None,
    lifecycle: Lifecycle = "auto",
    noise: float = 0.0,
    case_ids: bool = False,
) -> Document:
    if isinstance(log, CaseLog):
        with spooled(log.runs) as passes:
            return _from_runs(passes, log.name, model or "dfg", lifecycle, noise)
    if not log.events:
        raise PmvizError("the log has no events with objects")
    if case_ids:
        warn("--case-ids has no effect on an object-centric graph; it goes with one --object-type")
    if model == "dfg" and noise:
        warn("--noise has no effect on a process map; it goes with --model ocpn")
    return object_centric_map(log) if model == "dfg" else object_centric_net(log, noise)


def _from_runs(passes: Passes, name: str, model: Model, lifecycle: Lifecycle, noise: float) -> Document:
    summary = summarise(passes, only_complete=lifecycle == "auto")
    document = _from_traces(summary.traces, name, model, noise)
    summary.write_to(document)
    return document


def _narrowed(log: ObjectLog, object_types: Sequence[str], model: Model | None, case_ids: bool) -> CaseLog | ObjectLog:
    wanted = dict.fromkeys([object_types] if isinstance(object_types, str) else object_types)
    log = with_types(log, wanted)
    return log if len(wanted) > 1 or model == "ocpn" else flattened(log, keep_ids=case_ids).popitem()[1]


def _refuse_types(object_types: Sequence[str]) -> None:
    if object_types:
        hint = "`pmviz filter --object-type` keeps some types of a finished graph."
        raise PmvizError("--object-type needs an object-centric log, and this input is none", hint=hint)


def _from_traces(traces: Traces, name: str, model: Model, noise: float) -> Document:
    if not any(traces):
        raise PmvizError("the log has no events")
    if model == "dfg" and noise:
        warn("--noise has no effect on a process map; it goes with --model petri")
    if model == "dfg":
        variants = ranked(traces)
        nodes, edges = map_graph(variants)
        document = Document({"kind": "dfg", "nodes": nodes, "edges": edges, "variants": variants})
    else:
        document = petri_net(traces, noise, object_type="case" if model == "ocpn" else None)
    if name:
        document.fields["name"] = name
    return document


def _rediscover(document: Document, model: Model | None, noise: float) -> Document:
    is_that_model = model is None or document.kind == ("dfg" if model == "dfg" else "ocpn")
    if is_that_model and not noise:
        return document
    if "variants" not in document.fields:
        raise PmvizError("this is a finished graph with no variants to discover from", hint="Give the event log.")
    traces: Traces = Counter()
    for variant in document.fields["variants"]:
        traces[tuple(variant["activities"])] += variant["count"]
    return _from_traces(+traces, document.name, model or ("petri" if document.kind == "ocpn" else "dfg"), noise)


def _check_choice(name: str, value: str | None, choices: object) -> None:
    if value is not None and value not in get_args(choices):
        raise OptionError(f"{name} is {value!r}, and must be one of {listed(get_args(choices))}")


def _warn_of_unused(options: LogOptions) -> None:
    if given := [f"--{name.replace('_', '-')}" for name in _TABLE_OPTIONS if getattr(options, name)]:
        warn(f"ignored {', '.join(given)}: this input is not a table or an XES log")
