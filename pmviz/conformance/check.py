"""Puts a log's counts, times and deviations onto a model."""

from collections.abc import Sequence
from typing import Any, Unpack, cast

from pmviz.alignments.figures import TimedCases, add_counts, add_times
from pmviz.alignments.replay import Replayer
from pmviz.conformance.deviations import add_deviations
from pmviz.discovery.from_document import record_cases, timed_variants, traces_in_view
from pmviz.discovery.summary import report_oddities, summarise_for_model
from pmviz.discovery.variants import Traces, ranked
from pmviz.document.conformance_types import NODE_FIELDS
from pmviz.document.model import Document, is_checked, traits_of
from pmviz.document.stages import drop_layout, is_placed_by_author
from pmviz.errors import OptionError, PmvizError, listed
from pmviz.formats.source import Origin, Source
from pmviz.log.chunks import Cases
from pmviz.log.event_log import ObjectLog
from pmviz.messages import timed
from pmviz.options import with_defaults
from pmviz.query.against import NamedModel, replayer_for, unshared_names
from pmviz.query.open_log import OpenLog
from pmviz.query.opening import opened_input, refuse_for_document
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request
from pmviz.text.figures import count_text

# What another log has left in the model: at its top, and on its nodes and edges.
_OLD_FIELDS = ("summary", "conditions", "working_time", "replay", "sides", "variants", "view", "fit", "conformance")
_OLD_SETTINGS = ("metrics", "event_changes", "case_object_type", "label_figures", "object_types", "simplified")
_OLD_FIGURES = ("frequency", "cases", "waiting", "service", "sides", "selected", "synchronization", "status")
_OLD_DETAILS = ("direct_steps", "indirect_steps", "waits_for", "resources", "repeats_count", *NODE_FIELDS)


@timed("check")
def check(sources: Sequence[Origin | Source | Document], **given: Unpack[ReadingOptions]) -> Document:
    """The sources are one log, or a document that has variants. A document that was checked needs no model."""
    options = with_defaults(ReadingOptions, given)
    request = log_request(options)
    # Other commands refuse a model for a document, whose cases they cannot choose.
    options["against"] = None
    if isinstance(sources[0], Document):
        refuse_for_document(options)
        return _of_document(sources[0], request.model)
    with opened_input(cast(Sequence[Origin | Source], sources), request) as found:
        if isinstance(found, ObjectLog):
            hint = f"Choose one --object-type of {listed(found.type_names())}."
            raise PmvizError("a model is checked case by case, and this log is object-centric", hint=hint)
        return _of_document(found, request.model) if isinstance(found, Document) else checked_model(found)


def checked_model(log: OpenLog) -> Document:
    if log.replayer is None:
        raise _no_model()
    summary = summarise_for_model(log.cases, with_ids=log.request.options["case_ids"])
    report_oddities(log, summary.tally)
    document = _with_deviations(log.replayer, summary.tally.traces, log.cases, log.activities)
    add_times(document, log.replayer, TimedCases(log.cases))
    summary.write_to(document)
    log.record_in(document)
    if len(types := set(log.request.options["object_types"])) == 1:
        (document.fields["case_object_type"],) = types
    return _with_spots(document)


def _of_document(source: Document, model: NamedModel | None) -> Document:
    if model is None:
        if is_checked(source):
            return source
        raise _no_model()
    if "variants" not in source.fields:
        hint = "Give the event log first, and the model after --against."
        raise PmvizError(f"this is {traits_of(source).noun} with no cases to check", hint=hint)
    traces = traces_in_view(source)
    activities = sorted({activity for trace in traces for activity in trace})
    replayer = replayer_for(model, activities)
    document = _with_deviations(replayer, traces, None, activities)
    add_times(document, replayer, timed_variants(source, traces))
    record_cases(document, source, traces)
    return _with_spots(document)


def _with_spots(document: Document) -> Document:
    """No layout will keep room for the figures on a diagram that its author drew."""
    if is_placed_by_author(document):
        from pmviz.layout.bpmn.figure_spots import place_figures

        place_figures(document)
    return document


def _no_model() -> OptionError:
    return OptionError("the model is missing", hint="Name it with --against, as in `--against rules.bpmn`.")


def _with_deviations(replayer: Replayer, traces: Traces, cases: Cases | None, logged: Sequence[str]) -> Document:
    document = _without_figures(replayer.model)
    document.fields["variants"] = ranked(traces)
    add_counts(document, replayer, traces)
    add_deviations(document, replayer, traces, cases)
    only_in_log, only_in_model = unshared_names(replayer, logged)
    if replayer.net.ignored:
        document.fields["conformance"]["ignored"] = replayer.net.ignored
    if only_in_log:
        document.fields["conformance"]["only_in_log"] = only_in_log
    if only_in_model:
        document.fields["conformance"]["only_in_model"] = only_in_model
    return document


def _without_figures(model: Document) -> Document:
    """A copy of the model. Only a diagram that its author drew keeps its layout, since new figures need room."""
    bare = model.copy() if is_placed_by_author(model) else drop_layout(model)
    fields = cast(dict[str, Any], bare.fields)
    for name in (*_OLD_FIELDS, *_OLD_SETTINGS):
        fields.pop(name, None)
    for item in (*fields["nodes"], *fields["edges"]):
        if "source" in item and "frequency" in item and item.get("label") == count_text(item["frequency"]):
            del item["label"]
        for name in (*_OLD_FIGURES, *_OLD_DETAILS):
            item.pop(name, None)
    if traits_of(bare).counts_cases:
        # A map's views work its edges out from its variants, and these edges are no longer those of the variants.
        fields["kind"] = "graph"
    return bare
