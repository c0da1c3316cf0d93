"""What the page builds its controls from: the graph before any view, and the settings on offer."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from pmviz.document.groups import group_title, whole_graph
from pmviz.document.kinds import Notation
from pmviz.document.model import Document, Graph, is_checked, traits_of, types_with_variants
from pmviz.document.stages import is_placed_by_author
from pmviz.explore.request import Settings
from pmviz.layout.options import LayoutOptions
from pmviz.layout.records import is_usual, recorded_options
from pmviz.options import Declared, declared
from pmviz.render.graph.measures import measures_of
from pmviz.render.options import ContentOptions
from pmviz.render.output.scene import Json, has_timeline, node_name
from pmviz.views.filtering import FilterOptions, filters_for
from pmviz.views.folds import fold_ids


class Controls(NamedTuple):
    """What the page offers for the graphs of one notation."""

    extracts: bool = True
    folds: bool = True
    is_fitted: bool = True
    """The graph is filtered and turned to fit the window."""
    follows_anchor: bool = True
    """Each view is laid out like the one that the page opened with."""
    settings_panel: Literal["graph", "bpmn"] = "graph"
    exports: tuple[tuple[str, str], ...] = ()
    """The formats that Save offers beside pictures and the document, each with its name in the menu."""


_CONTROLS: dict[Notation, Controls] = {
    "graph": Controls(),
    # Modellers pan along a model, and would not have it turned to fit a window.
    "bpmn": Controls(
        extracts=False,
        folds=False,
        is_fitted=False,
        follows_anchor=False,
        settings_panel="bpmn",
        exports=(("bpmn", "BPMN"),),
    ),
}


def controls_for(document: Document) -> Controls:
    return _CONTROLS[traits_of(document).notation]


def settings_of(document: Document) -> Settings:
    """The options that drew the input, where they are not the defaults. The page starts with those."""
    if is_placed_by_author(document):
        return {}
    recorded = recorded_options(document).items()
    return {name: value for name, value in recorded if not is_usual(document, name, value)}


def filters_of(document: Document) -> list[str]:
    """The filters that the page has a control for, with this graph."""
    has_types = bool(types_with_variants(document))
    return filters_for(traits_of(document), has_variants=has_timeline(document), has_types=has_types)


def describe_input(document: Document) -> Json:
    nodes = document.fields.get("view", {}).get("whole", {"nodes": document.nodes})["nodes"]
    variants = document.fields.get("variants", []) if has_timeline(document) else []
    steps = [node for node in nodes if node.get("kind") not in ("start", "end")]
    steps.sort(key=lambda node: (node.get("kind") in ("place", "silent"), node_name(node).casefold()))
    traits, controls = traits_of(document), controls_for(document)
    return {
        "kind": document.kind,
        "node_noun": traits.node_noun,
        "is_net": traits.is_net,
        **controls._asdict(),
        "is_authors": is_placed_by_author(document),
        "counts_cases": traits.counts_cases,
        "is_checked": is_checked(document),
        "filters": filters_of(document),
        "steps": [{"id": node["id"], "name": node_name(node)} for node in steps]
        + (_groups_as_steps(whole_graph(document)) if controls.folds else []),
        "types": sorted({node["object_type"] for node in nodes if "object_type" in node}),
        "variants": len(variants),
        "longest": max((len(variant["activities"]) for variant in variants), default=len(nodes)),
        "measures": measures_of(document),
    }


def _groups_as_steps(whole: Graph) -> list[Json]:
    """A group can be extracted or traced too."""
    ids = fold_ids(whole)
    return [
        {"id": ids[group["id"]], "name": f"{group_title(group) or group['id']} (group)", "group": group["id"]}
        for group in whole.get("groups", ())
    ]


def describe_settings() -> Json:
    """Every option that the page can set, so that it has a control for each."""
    layout = declared(LayoutOptions)
    return {
        "defaults": {name: each.option.default for name, each in layout.items()},
        "choices": {name: each.choices for name, each in layout.items() if each.choices},
        "layout": _described(layout.values()),
        "filter": _described(declared(FilterOptions).values()),
        "picture": _described(declared(ContentOptions).values()),
    }


def _described(options: Iterable[Declared]) -> Json:
    return {
        each.name: {
            "type": "list" if each.is_list else each.scalar and each.scalar.__name__,
            "choices": each.choices,
            "default": each.option.default,
            "help": each.option.help,
            "least": each.option.range and each.option.range.least,
            "most": each.option.range and each.option.range.most,  # infinity is sent as null
        }
        for each in options
    }
