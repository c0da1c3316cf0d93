"""What a viewer shows when the pointer rests on a node or an edge."""

from collections.abc import Iterator
from typing import cast

from pmviz.document.edge_steps import kinds_of_step
from pmviz.document.model import Edge, Node, StepFigures, Times, bypassed, node_text
from pmviz.document.sides import case_shares, share_text
from pmviz.geometry.member_lines import state_counts
from pmviz.render.style import Style
from pmviz.render.text.wording import counted, step_text, time_figures
from pmviz.text.figures import count_text

_MOST_MEMBERS = 12  # A folded group lists at most this many of its members.
_UNNAMED = {"start": "Start", "end": "End", "silent": "Silent transition", "place": "Place"}


def node_tooltip(node: Node, working: bool) -> str:
    fields = ("description", "object_type", "frequency", "cases", "tokens", "final_tokens", "status")
    lines = [_name(node), *_facts(node, *fields)]
    lines += time_lines(node, working)
    lines += (f"{name} arrives last: {counted(events, 'time')}" for name, events in node.get("waits_for", {}).items())
    lines += (f"resource: {name}" for name in node.get("resources", ()))
    return "\n".join(lines + [role for role in ("initial", "final") if node.get(role)])


def of_members(node: Node, style: Style) -> str:
    """The lines that a folded group adds to its tooltip."""
    if "folded_group" not in node:
        return ""
    members = node["folded_group"]["members"]
    lines = [f"folded group of {style.member_counts.get(node['id']) or counted(len(members), 'node')}"]
    lines += state_counts(style.member_states[node["id"]])
    lines += members if len(members) <= _MOST_MEMBERS else [*members[: _MOST_MEMBERS - 1], "…"]
    return "".join("\n" + line for line in lines)


def edge_tooltip(edge: Edge, source: Node, target: Node, object_type: str | None, working: bool) -> str:
    lines = [step_text(_name(source), _name(target)), *_facts(edge, "frequency", "cases", "weight")]
    lines += time_lines(edge, working)
    lines += (f"{name}: {text}" for name, text in step_facts(edge, working))
    if edge.get("label") and "frequency" not in edge and "weight" not in edge:
        lines.append(edge["label"])
    if object_type is not None:
        lines.append(f"object type: {object_type}")
    if edge.get("variable"):
        lines.append("variable arc")
    if over := bypassed(edge):
        lines.append(f"bypasses what was {over}")
    return "\n".join(lines)


def step_facts(edge: Edge, working: bool) -> Iterator[tuple[str, str]]:
    """For an edge that has indirect steps, the name of each kind of step and a line with its figures."""
    for word, steps in kinds_of_step(edge) if not edge.get("bypass") else ():
        counts = f"{counted(round(steps['frequency']), 'time')} in {counted(steps['cases'], 'case')}"
        times = (f"{figure} {text}" for figure, text in time_figures(steps.get("waiting", {}), working))
        yield word, ", ".join([counts, *times]) if steps["frequency"] else "never"


def side_facts(item: Node | Edge, names: list[str], totals: list[int], working: bool) -> Iterator[tuple[str, str]]:
    """For each side of a comparison, its name and a line with its cases and times at this node or edge.

    An edge that has indirect steps has such lines for each kind of step that it has.
    """
    kinds = [(f", {word}", steps) for word, steps in kinds_of_step(cast(Edge, item)) if steps["frequency"]]
    for ending, figures in kinds or [("", cast(StepFigures, item))]:
        shares = case_shares(cast(Edge, figures), totals)
        for name, side, total, share in zip(names, figures.get("sides", ()), totals, shares, strict=False):
            kind = "waiting" if "waiting" in side else "service"
            times = time_figures(side.get("waiting", side.get("service", {})), working)[:2]
            cases = f"{side['cases']:,} of {counted(total, 'case')} ({share_text(share)})"
            yield name + ending, ", ".join([cases, *(f"{figure} {kind} {text}" for figure, text in times)])


def time_lines(item: Node | Edge, working: bool) -> list[str]:
    return [
        f"{figure} {name} time: {text}"
        for name in ("waiting", "service", "synchronization")
        for figure, text in time_figures(cast(Times, item.get(name, {})), working)
    ]


def _name(node: Node) -> str:
    kind = node.get("kind", "")
    if kind in ("place", "silent") and not node_text(node):
        return f"{_UNNAMED[kind]} {node['id']}"
    return node_text(node) or _UNNAMED.get(kind, node["id"])


def _facts(item: Node | Edge, *fields: str) -> list[str]:
    values = ((field.replace("_", " "), item.get(field)) for field in fields if field in item)
    return [f"{name}: {count_text(value) if isinstance(value, int | float) else value}" for name, value in values]
