"""Picks the model for a log, and has it built."""

from typing import Unpack

from pmviz.alignments.figures import Timed, TimedCases
from pmviz.discovery.counting import count_in
from pmviz.discovery.from_document import record_cases, timed_variants, traces_in_view
from pmviz.discovery.nets import object_centric_net, petri_net
from pmviz.discovery.object_maps import object_centric_map
from pmviz.discovery.options import DiscoverOptions, Model
from pmviz.discovery.process_map import process_map
from pmviz.discovery.summary import Summary, VariantDetail, report_oddities, summarise, summarise_for_model
from pmviz.discovery.type_graph import type_graph
from pmviz.discovery.variants import Traces, event_counts, ranked
from pmviz.document.chains import with_counts_shown_once
from pmviz.document.model import Document
from pmviz.errors import OptionError, PmvizError, listed, quoted
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.source import Origin, Source
from pmviz.log.event_log import ObjectLog
from pmviz.messages import timed, warn
from pmviz.options import with_defaults
from pmviz.query.changes import record_changes
from pmviz.query.explanations import nothing_kept
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import Opened, opened_input, refuse_for_document, warn_of_unused
from pmviz.query.request import LogRequest, log_request
from pmviz.text.figures import count_text

_MODELS: dict[str, Model] = {"dfg": "dfg", "ocpn": "petri", "bpmn": "bpmn"}
"""The model that gives each kind of document."""


@timed("discover")
def discover(source: Origin | Source | Document, *more: Origin | Source, **given: Unpack[DiscoverOptions]) -> Document:
    """A model or a document comes back as it is, unless it has variants and another `model` is asked for."""
    options = with_defaults(DiscoverOptions, given)
    if options["miner"] == "split" and options["model"] == "dfg":
        raise OptionError("--miner split gives a BPMN model or a net, and a process map needs no miner")
    if options["miner"] == "split":
        options["model"] = options["model"] or "bpmn"
    request = _request(options)
    if isinstance(source, Document):
        if more or options["engine"] == "spark":
            raise OptionError("a document cannot be joined with other inputs, or be read by Spark")
        refuse_for_document(options)
        return _rediscover(source, options)
    with opened_input([source, *more], request, flatten=options["model"] not in ("ocpn", "types")) as found:
        return document_of(found, options)


@timed("discover")
def discover_split(
    *origins: Origin | Source, split: str, **given: Unpack[DiscoverOptions]
) -> tuple[Document, Document]:
    """The map of the cases that meet the condition, and that of the rest. The log is read once."""
    options = with_defaults(DiscoverOptions, given)
    request = _request(options, split)
    with opened_input(origins, request) as log:
        assert isinstance(log, OpenLog) and request.split  # Any other input has been refused.
        meeting, rest = (log.where([*log.conditions, last]) for last in (request.split, request.split.opposite()))
        if not meeting.count():
            raise nothing_kept(meeting)
        if not rest.count():
            cause = f"every case meets {quoted(request.split.text)}, so there is no rest to compare them with"
            raise PmvizError(cause)
        return document_of(meeting, options), document_of(rest, options)


def _request(options: DiscoverOptions, split: str | None = None) -> LogRequest:
    return log_request(options, AttributeNames([] if options["map_by"] is None else [options["map_by"]]), split)


def document_of(found: Opened, options: DiscoverOptions) -> Document:
    if isinstance(found, Document):
        return _rediscover(found, options)
    if isinstance(found, ObjectLog):
        document = _of_objects(found, options)
        record_changes(document, options)
        return document
    if options["model"] == "types":
        raise PmvizError("--model types needs an object-centric log, and this is a log of cases")
    is_map = options["model"] in (None, "dfg")
    if options["case_times"] and not is_map:
        warn("--case-times has no effect on a net or a BPMN model; it goes with --model dfg")
    summary = summary_of(found, options, "cases" if options["case_times"] else "sums")
    report_oddities(found, summary.tally)
    return summarised_document(found, summary, options)


def summary_of(log: OpenLog, options: DiscoverOptions, detail: VariantDetail) -> Summary:
    if options["map_by"] is not None:
        log.check_attribute(options["map_by"])
    if options["model"] not in (None, "dfg"):
        return summarise_for_model(log.cases, by=options["map_by"], with_ids=options["case_ids"])
    return summarise(log.cases, detail, by=options["map_by"], with_ids=options["case_ids"])


def summarised_document(log: OpenLog, summary: Summary, options: DiscoverOptions) -> Document:
    timed = TimedCases(log.cases, options["map_by"])
    document = _from_traces(summary.tally.traces, log.stream.name, options["model"] or "dfg", options, timed)
    summary.write_to(document)
    log.record_in(document)
    if len(set(options["object_types"])) == 1:
        document.fields["case_object_type"] = options["object_types"][0]
    return document


def _of_objects(log: ObjectLog, options: DiscoverOptions) -> Document:
    if not len(log.starts):
        raise PmvizError("the log has no events with objects")
    if options["model"] == "bpmn":
        raise PmvizError(
            "a BPMN model follows one kind of case, and this is an object-centric log",
            hint=f"Choose one --object-type of {listed(log.type_names())}.",
        )
    if options["miner"] == "split":
        hint = f"Choose one --object-type of {listed(log.type_names())}, with --model bpmn or petri."
        raise PmvizError("the Split Miner follows one kind of case, and this is an object-centric log", hint=hint)
    if options["case_ids"]:
        warn("--case-ids has no effect on an object-centric graph; it goes with one --object-type")
    model = options["model"] or ("dfg" if options["object_types"] else "ocpn")
    if model in ("dfg", "types"):
        if options["noise"]:
            result = "a process map" if model == "dfg" else "a graph of types"
            warn(f"--noise has no effect on {result}; it goes with --model ocpn")
        document = object_centric_map(log) if model == "dfg" else type_graph(log)
    else:
        document = object_centric_net(log, options["noise"] or 0)
    for object_type in document.fields["object_types"] if options["object_types"] else ():
        object_type["chosen"] = True
    return document


def _from_traces(traces: Traces, name: str, model: Model, options: DiscoverOptions, timed: Timed) -> Document:
    if not any(traces):
        raise PmvizError("the log has no events")
    noise, object_type, counts = options["noise"], "case" if model == "ocpn" else None, model != "dfg"
    if model == "dfg" and noise:
        warn("--noise has no effect on a process map; it goes with --model petri")
    if model == "dfg":
        document = process_map(traces)
    elif options["miner"] == "split":
        from pmviz.discovery.split_miner import can_run, split_model, split_net

        document = split_model(traces, noise) if model == "bpmn" else split_net(traces, noise, object_type)
        counts = can_run(document)
    elif model == "bpmn":
        from pmviz.discovery.bpmn import bpmn_model

        document = bpmn_model(traces, noise or 0)
    else:
        document = petri_net(traces, noise or 0, object_type=object_type)
    if counts:
        count_in(document, {None: traces}, event_counts(traces), timed=timed)
    if model != "dfg":
        document.fields["variants"] = ranked(traces)
    if model in ("petri", "ocpn"):
        document.fields["edges"] = with_counts_shown_once({"nodes": document.nodes, "edges": document.edges})
    for edge in document.edges if model == "bpmn" and counts else ():
        edge["label"] = count_text(edge["frequency"])  # Other tools then show the count too.
    if name:
        document.fields["name"] = name
    return document


def _rediscover(document: Document, options: DiscoverOptions) -> Document:
    warn_of_unused(options)
    model, noise = options["model"], options["noise"]
    own = _MODELS.get(document.kind)
    if (model in (None, own) or (model, own) == ("ocpn", "petri")) and not noise and options["miner"] != "split":
        return document
    if model == "types":
        raise PmvizError(
            "--model types needs an object-centric log, and this is a finished graph", hint="Give the log."
        )
    if "variants" not in document.fields:
        raise PmvizError("this is a finished graph with no variants to discover from", hint="Give the event log.")
    traces = traces_in_view(document)
    result = _from_traces(traces, document.name, model or own or "dfg", options, timed_variants(document, traces))
    record_cases(result, document, traces)
    return result
