"""The state of a workflow's operations."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping

from pmviz.document.graphs import by_key
from pmviz.document.model import Document, before_view, is_join_point, traits_of
from pmviz.errors import listed
from pmviz.messages import warn
from pmviz.text.names import spellings_of

_SPELLINGS = {
    "waiting": "waiting pending blocked planned todo notstarted open new onhold none nostatus deferred",
    "ready": "ready queued scheduled released submitted runnable",
    "running": "running inprogress started active busy ongoing processing executing inwork wip",
    "done": "done complete completed finished success succeeded successful ok passed closed cached",
    "failed": "failed failure fail error errored aborted broken killed upstreamfailed",
    "skipped": "skipped skip cancelled canceled omitted ignored",
}
STATES = tuple(_SPELLINGS)
# A folded group in which nothing fails or runs takes the first of these states that a member has.
_CALM = ("ready", "waiting", "done", "skipped")
_STATE_OF = {spelling: state for state, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def state_of(status: str) -> str:
    """The one of `STATES` that a status stands for. A status with an unusual spelling is a state of its own."""
    plain = re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", status).casefold()).rstrip(".")
    return _STATE_OF.get(plain, status.strip())


def operation_states(document: Document) -> dict[str, str]:
    """The state of each node in view, by id. The result is empty if no node has a status.

    An operation without a status is ready if all before it are done, and otherwise waiting. A folded group has the most
    urgent state of its members.
    """
    states = all_states(document)
    states |= {id: _summed_up(counts) for id, counts in _member_states(document, states).items() if counts}
    return {node["id"]: states[node["id"]] for node in document.nodes if node["id"] in states}


def member_states(document: Document) -> dict[str, Counter[str]]:
    """For each folded group in view, how many of its members are in each state."""
    has_folds = any("folded_group" in node for node in document.nodes)
    return _member_states(document, all_states(document)) if has_folds else {}


def _member_states(document: Document, states: Mapping[str, str]) -> dict[str, Counter[str]]:
    folded = (node for node in document.nodes if "folded_group" in node)
    return {node["id"]: Counter(filter(None, map(states.get, node["folded_group"]["members"]))) for node in folded}


def _summed_up(counts: Counter[str]) -> str:
    return next(state for state in ("failed", "running", *sorted(counts.keys() - STATES), *_CALM) if state in counts)


def all_states(document: Document) -> dict[str, str]:
    """The state of each node, in view or not. A join point has no work of its own, so it has only a given state."""
    whole = before_view(document)
    nodes = {node["id"]: node for node in [*whole["nodes"], *document.nodes] if "folded_group" not in node}
    given = {id: state_of(node["status"]) for id, node in nodes.items() if node.get("status", "").strip()}
    if not given or not traits_of(document).derives_status:
        return given
    edges = (edge for edge in [*whole["edges"], *document.edges] if not (whole["nodes"] and edge.get("bypass")))
    following = by_key((edge["source"], edge["target"]) for edge in edges)
    joins = {id for id, node in nodes.items() if is_join_point(node) and id not in given}
    unfinished = [id for id in nodes if id not in joins and given.get(id) != "done"]
    held: set[str] = set()
    for id in unfinished:
        unfinished += joins.intersection(following.get(id, ())) - held
        held.update(following.get(id, ()))
    return {id: given.get(id, "waiting" if id in held else "ready") for id in nodes if id not in joins}


def with_statuses(document: Document, statuses: Mapping[str, str]) -> Document:
    """A copy in which the listed nodes have these statuses. An empty status removes one. Nothing moves."""
    result = document.copy()
    nodes = [node for node in result.nodes if "folded_group" not in node]
    if whole := result.fields.get("view", {}).get("whole"):
        hidden = [node.copy() for node in whole["nodes"]]
        result.fields["view"] = result.fields["view"] | {"whole": whole | {"nodes": hidden}}
        nodes += hidden
    ids = spellings_of([node["id"] for node in nodes])
    statuses = {ids.get(id, id): status for id, status in statuses.items()}
    for node in nodes:
        if statuses.get(node["id"]):
            node["status"] = statuses[node["id"]]
        elif node["id"] in statuses:
            node.pop("status", None)
    if unknown := sorted(statuses.keys() - {node["id"] for node in nodes}):
        warn(f"there is a status for {listed(unknown, 5)}, but no such node")
    return result


def with_folded_statuses(document: Document) -> Document:
    """A copy in which each folded group has its state as a status, for an export, which lacks the members."""
    if not any(member_states(document).values()):
        return document
    result, states = document.copy(), operation_states(document)
    for node in result.nodes:
        if "folded_group" in node and node["id"] in states:
            node["status"] = states[node["id"]]
    return result
