"""A seeded random walk of gestures through the explorer, with what must hold after each."""

import json
import random
import re
import shlex
from urllib.parse import parse_qs, urlsplit

import pmviz
from pmviz.text.figures import duration_text, long_duration_text
from tests.explore.browsing import address, press, reload, settle, texts_in
from tests.explore.gestures import GESTURES
from tests.explore.support import run_pipeline

_REFUSALS = re.compile("No case would be left|no two sides to compare")
_SEEN = """() => {
    const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
    const drawn = (selector) => texts(selector).map((text) => text.replaceAll("\\n", "")).filter(Boolean).sort();
    const figures = [...document.querySelectorAll("[data-figure]")];
    return {
        tab: texts("[role=tab][aria-selected=true]")[0],
        pipeline: texts(".pipeline pre")[0],
        chips: texts(".chips .words"),
        figures: Object.fromEntries(figures.map((each) => [each.dataset.figure, each.textContent])),
        nodes: drawn(".canvas .node"),
        edge_labels: drawn(".canvas .edge-label"),
        lines: [...document.querySelectorAll(".canvas .edge > path")].map((line) => line.getAttribute("d")),
    };
}"""


def state_in(url):
    parts = parse_qs(urlsplit(url).fragment)
    return {name: json.loads(texts[0]) for name, texts in parts.items() if name not in ("tab", "case", "between")}


def choices_in(state):
    """Each of the user's choices by its path in the state. What is selected goes with the rows, and is left out."""
    view = state["view"]
    parts = {name: state.get(name, {}) for name in ("graph", "layout", "picture")}
    parts |= {"view": view | {"filter": None, "select": None}, "view.filter": view.get("filter", {})}
    found = {f"{part}.{name}": value for part, values in parts.items() for name, value in values.items()}
    found |= {f"filters.{each.get('bounds')}.{json.dumps(each)}": each for each in state.get("filters", ())}
    found["comparison"] = state.get("comparison")
    return {path: value for path, value in found.items() if value not in (None, [])}


class Walk:
    """`reading` are the options with which the page's server has read the file at `path`."""

    def __init__(self, page, seed, folder, path, **reading):
        self.page, self.chance, self.folder = page, random.Random(seed), folder
        self.path, self.reading = path, reading
        self.trail = []

    def take(self, steps, *, checks_commands_every=1):
        try:
            now = self._look()
            for step in range(1, steps + 1):
                now = self._step(*now)
                if step % checks_commands_every == 0:
                    self._check_against_commands(*now)
        except Exception as error:
            error.add_note(f"after {', '.join(self.trail)}\nat {self.page.url}")
            raise

    def _look(self):
        return state_in(address(self.page)), self.page.evaluate(_SEEN)

    def _step(self, state, seen):
        may_change = None
        while may_change is None:
            gesture = self.chance.choice(GESTURES)
            may_change = gesture(self.page, self.chance)
        self.trail.append(gesture.__name__)
        next_state, next_seen = self._look()
        for error in self.page.locator(".notice .error").all_text_contents():
            assert _REFUSALS.search(error), error
        check_choices(choices_in(state), choices_in(next_state), may_change)
        # A gesture that ends in two steps, or in none, has no one view to go back to.
        if next_state != state and gesture.__name__ not in ("click_an_edge", "drag_over_a_chart"):
            self._go_back_and_forth(seen, next_seen)
        return next_state, next_seen

    def _go_back_and_forth(self, before, after):
        page, way = self.page, self.chance.choice(["undo", "undo", "Back", "Back", "reload", "none"])
        self.trail.append(f"({way})")
        moves = {
            "undo": [(lambda: press(page, "Undo"), before), (lambda: press(page, "Redo"), after)],
            "Back": [(page.go_back, before), (page.go_forward, after)],
            "reload": [(lambda: reload(page), after)],
        }
        for move, expected in moves.get(way, ()):
            move()
            address(page)
            # The tab is no step of its own, and it decides whether the picture has the timeline.
            if expected["tab"]:
                page.get_by_role("tab", name=expected["tab"]).dispatch_event("click")
                address(page)
            assert page.evaluate(_SEEN) == expected

    def _check_against_commands(self, state, seen):
        picture = run_pipeline(seen["pipeline"], self.folder)
        assert seen["nodes"] == texts_in(picture, "node")
        assert seen["edge_labels"] == texts_in(picture, "edge-label")
        words = shlex.split(seen["pipeline"].splitlines()[-1])
        filters, comparison = state.get("filters", []), state.get("comparison") or {}
        where = [text for each in filters for text in each.get("where", ())] + comparison.get("among", [])
        where += [comparison["either"]] if "either" in comparison else []
        assert {words[i + 1] for i, word in enumerate(words) if word == "--where"} == set(where)
        for name, value in state.get("layout", {}).items():
            assert value is None or f"--{name.replace('_', '-')}" in words
        if "Median duration" not in seen["figures"]:
            return
        follows = [each["follows"] for each in filters if "follows" in each]
        chosen = self.reading | {"object_types": state.get("graph", {}).get("object_types", []), "follows": follows}
        [row] = pmviz.cases(self.path, **chosen, where=where, figure=["cases", "median=median(@duration)"])
        assert seen["figures"]["Cases"].split()[0] == f"{row['cases']:,}"
        is_working_time = "working_hours" in self.reading
        assert seen["figures"]["Median duration"] == duration_text(row["median"], is_working_time)
        settle(self.page)
        if seen["tab"] == "Overview":
            assert self.page.locator(".tiles dd").first.text_content() == long_duration_text(
                row["median"], is_working_time
            )
        if seen["tab"] == "Cases":
            assert self.page.locator(".case-pane h2").text_content().split()[0] == f"{row['cases']:,}"
        if comparison and seen["tab"] == "Compare":
            first = len(pmviz.cases(self.path, **chosen, where=[*where, comparison["split"]]))
            sides = self.page.locator(".sides > div").evaluate_all("all => all.map(side => side.lastChild.data)")
            assert [side.split()[0] for side in sides] == [f"{first:,}", f"{row['cases'] - first:,}"]


def check_choices(before, after, may_change):
    """`filters.new` allows for further filters, and `filters.one` for the loss of one."""
    changed = {path for path in before.keys() | after.keys() if before.get(path) != after.get(path)}
    filters = {path for path in changed if path.startswith("filters.")}
    if "filters.new" in may_change:
        changed -= filters - before.keys()
    if "filters.one" in may_change and len(filters) == 1:
        changed -= filters
    unrelated = {path for path in changed if not path.startswith(tuple(may_change))}
    assert not unrelated, unrelated
