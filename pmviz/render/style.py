"""What one picture is drawn with: the theme, the lettering, the look of each type and activity, and the focus."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from pmviz.document.groups import whole_graph
from pmviz.document.model import (
    Document,
    Edge,
    FoldedGroup,
    Node,
    in_working_time,
    is_join_point,
    resources_of,
    traits_of,
)
from pmviz.document.status import STATES, member_states, operation_states
from pmviz.geometry.member_lines import tells_of_members
from pmviz.geometry.outlines import Outlines
from pmviz.layout.records import stage_options
from pmviz.render.activity_keys import ActivityKey, activity_keys
from pmviz.render.options import PictureOptions
from pmviz.render.text.lettering import Lettering
from pmviz.render.text.wording import counted
from pmviz.themes.colors import most_readable, parse_color
from pmviz.themes.theme import Pen, Theme, type_pens
from pmviz.themes.theme_file import find_theme

FADED = 0.27
"""A node or edge that no selected variant passes keeps this share of its colour."""


class Focus(NamedTuple):
    """What a document's view singles out: selected variants, selected edges, and the traced node."""

    on_variants: bool
    on_edges: frozenset[tuple[str, ...]]
    traced: str | None

    def fades(self, item: Node | Edge) -> bool:
        return self.on_variants and not item.get("selected")

    def picks(self, edge: Edge) -> bool:
        """Whether the edge was selected itself, not as a step of a variant."""
        if not edge.get("selected"):
            return False
        return not self.on_variants or (edge["source"], edge["target"]) in self.on_edges


@dataclass(frozen=True)
class Style:
    """All that the drawing code needs besides the document and the measure."""

    theme: Theme
    lettering: Lettering
    type_pens: Mapping[str, Pen]
    options: PictureOptions
    keys: Mapping[str, ActivityKey]
    """The code and colour of each activity. There are none unless the picture has a timeline or glyphs."""
    focus: Focus
    states: Mapping[str, str]
    """The state of each operation, by its id."""
    state_colors: Mapping[str, str]
    working: bool
    """Durations are in working time."""
    member_states: Mapping[str, Counter[str]]
    """How many members of each folded group are in each state, by the id of its node."""
    member_counts: Mapping[str, str]
    """A text such as "8 operations" for each folded group, which its box shows until a member has a state."""
    outlines: Outlines
    resources: Sequence[str]
    """The object types that are only marks on activities."""
    edge_tooltips: bool = True
    """A page turns these off, since it has tooltips of its own, and they take a third of the time to draw a map."""
    drawn: dict[Hashable, str] | None = None
    """A page keeps the markup of edges and labels here, since most look the same under several of its measures."""

    def once(self, key: Hashable, draw: Callable[[], str]) -> str:
        """What `draw` gives. The key must have all that it depends on, apart from the document and the style."""
        if self.drawn is None:
            return draw()
        if key not in self.drawn:
            self.drawn[key] = draw()
        return self.drawn[key]

    def pen(self, object_type: str | None) -> Pen:
        return Pen(self.theme.line) if object_type is None else self.type_pens[object_type]

    def coded(self, activity: str, detail: str) -> str:
        """The line under an activity's name, led by its code if it has one."""
        key = self.keys.get(activity)
        return " · ".join(filter(None, (key and key.code, detail)))

    def side_color(self, side: int, step: int) -> str:
        """The colour of one side at a step of a comparison's scale. A theme with fewer colours repeats its last."""
        colors = self.theme.second_side if side else self.theme.first_side
        return colors[min(step, len(colors) - 1)]

    def ink_on(self, fill: str) -> str:
        return most_readable(fill, self.theme.ink, self.theme.background)


def style_for(document: Document, options: PictureOptions, lettering: Lettering) -> Style:
    theme = find_theme(options["theme"])
    chosen = {name: parse_color(color) for name, color in (options["colors"] or {}).items()}
    pens = type_pens(document, theme, chosen)
    keyed = options["view"] != "graph" or has_glyphs(document)
    keys, states = activity_keys(document, theme) if keyed else {}, operation_states(document)
    members = member_states(document)
    colors = _state_colors({*states.values(), *chain.from_iterable(members.values())}, theme)
    working, focus = in_working_time(document), _focus_of(document)
    counts, outlines = _counts(document), Outlines(document)
    resources = resources_of(document)
    return Style(
        theme, lettering, pens, options, keys, focus, states, colors, working, members, counts, outlines, resources
    )


def member_count(document: Document, groups: list[FoldedGroup]) -> str:
    """Counts the members of some folded groups, as in "8 operations". Join points do not count."""
    members = {id for group in groups for id in group["members"]}
    members -= {node["id"] for node in whole_graph(document)["nodes"] if node["id"] in members and is_join_point(node)}
    if traits_of(document).counts_cases:
        return counted(len(members), "activity", "activities")
    return counted(len(members), "operation" if traits_of(document).acyclic else "node")


def _counts(document: Document) -> dict[str, str]:
    folded = (node for node in document.nodes if tells_of_members(document, node))
    return {node["id"]: member_count(document, [node["folded_group"]]) for node in folded}


def _state_colors(states: set[str], theme: Theme) -> dict[str, str]:
    """The colour of each state. A user's own states take first the colours that are least like the usual states'."""
    others = sorted(states.difference(STATES))
    spare = theme.activities[4::2] + theme.activities[3::2]
    return dict(zip(STATES, theme.states, strict=True)) | {
        state: spare[i % len(spare)] for i, state in enumerate(others)
    }


def has_glyphs(document: Document) -> bool:
    return traits_of(document).coded_glyphs and stage_options(document, "position").get("style") == "glyphs"


def _focus_of(document: Document) -> Focus:
    view = document.fields.get("view", {})
    select = view.get("select", {})
    traced = view["trace"]["node"] if "trace" in view else None
    return Focus(bool(select.get("variants")), frozenset(map(tuple, select.get("edges", ()))), traced)
