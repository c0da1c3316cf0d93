"""What the page can ask of a session. Each route has the type of its body, and a function that answers it."""

from collections.abc import Callable
from typing import Annotated, Any

from msgspec import Meta, Struct, field

from pmviz.cases.case_list import CaseList, ListOrder
from pmviz.cases.charts import charts
from pmviz.cases.offers import activity_offers, edge_offers, value_offers
from pmviz.cases.replay import replay
from pmviz.cases.value_lists import CalendarUnit, attribute_values, commonest_at, period_values
from pmviz.discovery.process_map import terminal_ids
from pmviz.document.model import traits_of
from pmviz.explore.conditions import FormFields, spelled_condition, with_activities
from pmviz.explore.deviations import DeviationKind, deviation_conditions
from pmviz.explore.request import Choice, Request
from pmviz.explore.session import SaveFormat, Session
from pmviz.findings.report import ReportFormat, written
from pmviz.log.columns import Mask
from pmviz.query.case_values import ACTIVITIES
from pmviz.render.output.scene import Json
from pmviz.views.filtering import filter_choice, kept_variants
from pmviz.views.folded_variants import variants_in_view

_Pixels = Annotated[int, Meta(ge=100, le=100_000)]


class _Nothing(Struct):
    pass


class _OfView(Struct):
    request: Request


class _Fit(_OfView):
    room: tuple[_Pixels, _Pixels]
    min_text: Annotated[float, Meta(ge=1, le=200)] | None = None


class _Draw(_OfView):
    have: str | None = None
    metrics: bool = True


class _Save(_OfView):
    format: SaveFormat


class _OfEdge(_OfView):
    edge: tuple[str, str]


class _Reveal(_OfView):
    activities: Annotated[list[str], Meta(min_length=1, max_length=2)]


class _OfCases(Struct):
    cases: Choice


class _OfCharts(_OfCases):
    between: tuple[str, str] | None = None


class _OfNode(_OfCases):
    node: str
    performer: str | None = None
    most: Annotated[int, Meta(ge=1)] = 5
    """How many performers are listed."""


class _OfValues(_OfCases):
    attribute: str = ""
    unit: CalendarUnit | None = None
    search: str = ""


class _OfList(_OfCases):
    order: ListOrder = field(default_factory=ListOrder)
    offset: Annotated[int, Meta(ge=0)] = 0


class _Find(_OfCases):
    text: str


class _OfCase(_OfCases):
    id: str
    case: int | None = None
    """Its number, since XES may give two cases one id."""


class _OfDeviation(Struct):
    kind: DeviationKind
    activity: str


class _Report(_OfCases):
    format: ReportFormat


def _fit(session: Session, asked: _Fit) -> Json:
    fitted = session.fit(asked.request, asked.room, asked.min_text)
    return {"request": fitted, "is_net": traits_of(session.viewed(asked.request)).is_net}


def _save(session: Session, asked: _Save) -> Json:
    name, content = session.save(asked.request, asked.format)
    return {"name": name, "content": content}


def _charts(session: Session, asked: _OfCharts) -> Json:
    log = session.subject.chosen(asked.cases)
    split = log.conditions_for([asked.cases["split"]])[0] if "split" in asked.cases else None
    return charts(log, split, with_activities("@time", list(asked.between)) if asked.between else None)


def _values(session: Session, asked: _OfValues) -> Json:
    log, chosen = session.subject.cases(asked.cases)
    if asked.unit:
        return period_values(log, chosen, asked.unit, asked.search)
    session.subject.chosen(asked.cases).check_attribute(asked.attribute)
    return attribute_values(log, chosen, asked.attribute, asked.search)


def _node(session: Session, asked: _OfNode) -> Json:
    (log, chosen), by = session.subject.cases(asked.cases), asked.cases.get("map_by")
    for attribute in filter(None, (by, asked.performer)):
        session.subject.chosen(asked.cases).check_attribute(attribute)
    if by is not None:
        done_here = commonest_at(log, chosen, asked.node, by, None, asked.most)
        return value_offers(log, chosen, by, asked.node) | {"who": done_here}
    who = asked.performer and commonest_at(log, chosen, asked.node, None, asked.performer, asked.most)
    return activity_offers(log, chosen, asked.node) | {"who": who}


def _edge(session: Session, asked: _OfEdge) -> Json:
    if "map_by" in asked.request.cases:
        return {"offers": []}  # Conditions name activities, and this edge joins values of an attribute.
    (log, chosen), viewed = session.subject.cases(asked.request.cases), session.viewed(asked.request)
    variants = viewed.fields["variants"]
    left_out = filter_choice(variants, viewed.fields.get("view", {})).left_out
    return edge_offers(log, chosen, asked.edge, terminal_ids(variants), left_out)


def _reveal(session: Session, asked: _Reveal) -> Json:
    """The filter that also shows one activity, or the step between two. Nothing else comes into view with it."""
    filter, viewed = asked.request.view.get("filter", {}), session.viewed(asked.request)
    filter["keep_edges"] = [*filter.get("keep_edges", ()), [asked.activities[0], asked.activities[-1]]]
    if "variants" in filter and "variants" in viewed.fields:
        in_kept_variants = kept_variants(variants_in_view(viewed), {"filter": filter}).activities
        if not in_kept_variants.issuperset(asked.activities):
            del filter["variants"]
    return {"filter": filter}


def _listed(session: Session, choice: Choice) -> tuple[CaseList, Mask]:
    return session.subject.case_list(choice), session.subject.cases(choice)[1]


def _cases(session: Session, asked: _OfList) -> Json:
    cases, chosen = _listed(session, asked.cases)
    return cases.page(chosen, asked.order, asked.offset)


def _save_cases(session: Session, asked: _OfList) -> Json:
    cases, chosen = _listed(session, asked.cases)
    listing = cases.listing(chosen, asked.order)
    return {"name": session.file_name("cases.csv"), "content": listing.written("csv").encode()}


def _find(session: Session, asked: _Find) -> Json:
    cases, chosen = _listed(session, asked.cases)
    return {"found": cases.found(chosen, asked.text)}


def _case(session: Session, asked: _OfCase) -> Json:
    cases, chosen = _listed(session, asked.cases)
    found = cases.one_case(chosen, asked.id, asked.case, asked.cases.get("map_by"))
    for kind in ("skipped", "extra") if session.subject.has_model else ():
        moves = ACTIVITIES[f"@{kind}"](session.subject.chosen(asked.cases).held)
        if activities := moves.texts.at(moves.cases == found["case"]).texts():
            found["attributes"].append((kind, ", ".join(activities)))
    return found


def _deviation(session: Session, asked: _OfDeviation) -> Json:
    variants = session.subject.document({"model": "checked"}).fields["variants"]
    return {"where": deviation_conditions(asked.kind, asked.activity, variants)}


def _findings(session: Session, asked: _OfCases) -> Json:
    report = session.findings(asked.cases)
    return {
        "findings": [
            {"kind": each.kind, "title": each.title, "notes": each.notes, "view": each.exhibit.view._asdict()}
            for each in report.findings
        ],
        "not_found": [each.reason for each in report.not_found],
    }


def _report(session: Session, asked: _Report) -> Json:
    content = written(session.findings(asked.cases), asked.format)
    return {"name": session.file_name(f"report.{asked.format}"), "content": content}


def _replay(session: Session, asked: _OfView) -> Json:
    log, chosen = session.subject.cases(asked.request.cases)
    return replay(log, chosen, session.viewed(asked.request), asked.request.cases.get("map_by"))


ROUTES: dict[str, tuple[type[Struct], Callable[[Session, Any], Json]]] = {
    "/open": (_Nothing, lambda session, _: session.opening),
    "/fit": (_Fit, _fit),
    "/draw": (_Draw, lambda session, asked: session.draw(asked.request, asked.have, measures=asked.metrics)),
    "/save": (_Save, _save),
    "/status": (_Nothing, lambda session, _: session.poll_status()),
    "/charts": (_OfCharts, _charts),
    "/values": (_OfValues, _values),
    "/node": (_OfNode, _node),
    "/edge": (_OfEdge, _edge),
    "/reveal": (_Reveal, _reveal),
    "/condition": (FormFields, lambda _, fields: spelled_condition(fields)),
    "/cases": (_OfList, _cases),
    "/save-cases": (_OfList, _save_cases),
    "/find": (_Find, _find),
    "/case": (_OfCase, _case),
    "/deviation": (_OfDeviation, _deviation),
    "/findings": (_OfCases, _findings),
    "/report": (_Report, _report),
    "/replay": (_OfView, _replay),
}
