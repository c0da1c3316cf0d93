"""An inspection as text, for reading and for `grep`. Each fact has a line, which is never wrapped or styled."""

import json
from typing import Any

from pmviz.document.kinds import KINDS
from pmviz.metrics.inspection import Json
from pmviz.tabular import harmless
from pmviz.text.figures import duration_text

Section = tuple[str, list[tuple[str, str]]]
_LONGEST_VALUE = 40  # characters
_STATES = {
    "stood in": "another program stood in",
    "partial": "only some of its fields are there",
    "skipped": "skipped: a later stage is done without it",
    "not run": "not run",
}


def inspection_text(found: Json, *, bold: bool = False) -> str:
    sections = [_contents(found), *_attributes(found.get("attributes", []))]
    if found["groups"]:
        sections.append(_groups(found["groups"]))
    sections.append(("Stages", [(stage["stage"], _stage(stage)) for stage in found["stages"]]))
    if (edges := found["reversed_edges"]) is not None:
        sections.append((f"Reversed edges: {len(edges):,}", [(f"edges[{e['edge']}]", _ends(e)) for e in edges]))
    if found["layers"] is not None:
        has_dummies = KINDS[found["kind"]].has_dummies
        # On a grid the crossings are never counted, so there the items themselves tell whether they are ordered.
        have_order = all(item["order"] is not None for layer in found["layers"] for item in layer["items"])
        ordered = found["crossings"] is not None or (have_order and not has_dummies)
        sections.append(_layers(found["layers"], ordered=ordered, has_dummies=has_dummies))
    if found["crossings"] is not None:
        sections.append(_crossings(found["crossings"]))
    return "\n".join(_written(section, bold) for section in sections)


def _contents(found: Json) -> Section:
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in found["node_kinds"].items())
    loops = f" (self-loops: {found['self_loops']:,})" if found["self_loops"] else ""
    whole, indirect = found["whole"], found["edges_with_indirect_steps"]
    is_whole = (whole["nodes"], whole["edges"]) == (found["nodes"], found["edges"])
    rows = {
        "name": found["name"],
        "kind": found["kind"],
        "nodes": f"{found['nodes']:,}" + (f" ({kinds})" if kinds else ""),
        "edges": f"{found['edges']:,}{loops}",
        "indirect": f"{indirect:,} of the edges have steps over activities that are out of view" if indirect else "",
        "in all": "" if is_whole else f"{whole['nodes']:,} nodes and {whole['edges']:,} edges, without the view",
        **{
            name: ", ".join(f"{n:,} {type}" for type, n in found.get(name, {}).items())
            for name in ("elements", "flows")
        },
        "object types": ", ".join(found["object_types"]),
        "objects": ", ".join(
            f"{each['objects']:,} {each['name']}" + " (a resource)" * each["resource"] for each in found["objects"]
        ),
        "variants": f"{found['variants']:,}" if found["variants"] else "",
        "cases": f"{found['cases']:,}" if found["variants"] else "",
        "sides": " | ".join(f"{side['name']} ({side['cases']:,})" for side in found["sides"] or ()),
        **_summary(found["summary"] or {}, working=bool(found["working_time"])),
        "changed events": _settings(found["event_changes"] or {}),
        "conditions": _settings(found["conditions"] or {}),
        "working time": _settings(found["working_time"] or {}),
        "view": _settings(found["view"]),
        "drawing": _settings(found["drawing"]),
    }
    return "Document", [(name, text) for name, text in rows.items() if text]


def _groups(groups: list[Json]) -> Section:
    depths: dict[str | None, int] = {None: -1}
    rows = []
    for group in groups:
        depths[group["id"]] = depths[group["parent"]] + 1
        id = "" if group["id"] == group["label"] else f", id {group['id']}"
        count = f"{group['nodes']:,} {'node' if group['nodes'] == 1 else 'nodes'}"
        rows.append(("  " * depths[group["id"]] + harmless(group["label"]), count + id))
    return f"Groups: {len(groups):,}", rows


def _summary(summary: Json, working: bool) -> dict[str, str]:
    figures = summary.get("duration", {}).items()
    return {
        "events": f"{summary['events']:,}" if summary else "",
        "period": " to ".join(summary[end] for end in ("start", "end") if end in summary),
        "duration": ", ".join(f"{name} {duration_text(seconds, working)}" for name, seconds in figures),
    }


def _attributes(attributes: list[Json]) -> list[Section]:
    sections: dict[str, list[tuple[str, str]]] = {}
    for each in sorted(attributes, key=lambda each: each["of"] != "case"):
        owner = f"{each['of']} objects" if each["counted"] == "objects" else f"{each['of']}s"
        title = harmless(f"Attributes of {owner}, with the number of {each['counted']} that have a value")
        count = f"{'over ' * each['has_more_values']}{each['values']:,} {'value' if each['values'] == 1 else 'values'}"
        span = " from {} to {}".format(*each["range"]) if each["range"] and each["values"] > 1 else ""
        commonest = ", ".join(f"{_cut(item['value'])} ({item['count']:,})" for item in each["commonest"])
        sections.setdefault(title, []).append((harmless(each["name"]), f"{count}{span}: {commonest}"))
    return list(sections.items())


def _cut(value: str) -> str:
    return value if len(value) <= _LONGEST_VALUE else value[: _LONGEST_VALUE - 1] + "…"


def _stage(stage: Json) -> str:
    if stage["state"] != "ran":
        return _STATES[stage["state"]]
    return f"{stage['method'] or 'ran'}  {_settings(stage['options'])}".rstrip()


def _layers(layers: list[Json], *, ordered: bool, has_dummies: bool) -> Section:
    def item(found: Json) -> str:
        name = found["node"] if "node" in found else f"({_ends(found)})"
        return f"{found['order']}: {name}" if ordered else name

    title = f"Layers: {len(layers):,}, {'in order' if ordered else 'not ordered yet'}"
    title += ", with dummies in parentheses" * has_dummies
    return title, [(str(layer["layer"]), " | ".join(map(item, layer["items"]))) for layer in layers]


def _crossings(gaps: list[Json]) -> Section:
    rows = [("layers {}-{}".format(*gap["layers"]), f"{gap['count']:,}") for gap in gaps if gap["count"]]
    return f"Crossings: {sum(gap['count'] for gap in gaps):,}", rows


def _ends(edge: Json) -> str:
    return f"{edge['source']} → {edge['target']}"


def _settings(values: Json) -> str:
    def shown(value: Any) -> str:
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    return " ".join(f"{name}={shown(value)}" for name, value in values.items())


def _written(section: Section, bold: bool) -> str:
    title, rows = section
    width = max((len(name) for name, _ in rows), default=0)
    lines = [f"  {name:<{width}}  {harmless(text)}" for name, text in rows]
    return "\n".join([f"\x1b[1m{title}\x1b[0m" if bold else title, *lines]) + "\n"
