"""What a user can do in the explorer, for a random walk.

A gesture takes the page and a source of chance. It returns the user's choices that it may change, by the start of
their paths in the state, or None if it cannot be done now.
"""

from tests.explore.browsing import choose, drag_over, press, search, settle

GESTURES = []
_OF_NODES = ["view.extract", "view.trace"]
_SLIDERS = ["view.filter.activities", "view.filter.paths"]
_CHIPS = {
    "Extracted": ["view.extract"],
    "Traced": ["view.trace"],
    "Folded": ["view.fold"],
    "Types": ["view.filter.object_types"],
    "Kept in view": ["view.filter.keep_edges"],
    "Top": ["view.filter.variants"],
}


def gesture(function):
    GESTURES.append(function)
    return function


def _any(found, chance):
    """One of the elements that are shown and enabled, or None."""
    found = found.locator("visible=true").and_(found.page.locator(":not(:disabled)"))
    return found.nth(chance.randrange(count)) if (count := found.count()) else None


def _click(found, chance):
    """Nodes may lie outside the window, so the click does not go by the pointer."""
    if one := _any(found, chance):
        one.dispatch_event("click")
        settle(found.page)
    return one


def _button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def _pick(page, name, chance):
    """Chooses any entry of a list."""
    if found := _any(page.get_by_role("combobox", name=name, exact=True), chance):
        found.select_option(index=chance.randrange(found.locator("option:not([disabled])").count()))
        settle(page)
    return found


def _slide(page, name, chance):
    if found := _any(page.get_by_role("slider", name=name, exact=True), chance):
        found.fill(str(chance.randint(int(found.get_attribute("min")), int(found.get_attribute("max")))))
        settle(page)
    return found


def _tab(page, name, chance):
    return _click(page.get_by_role("tab", name=name), chance)


def _open_settings(page):
    if _button(page, "Settings").get_attribute("aria-expanded") == "false":
        press(page, "Settings")
    page.locator(".panel details").evaluate_all("all => all.forEach(section => section.open = true)")


def _open_node(page, chance):
    return _click(page.locator(".canvas :is(.node, .extracted-node):not(.folded, .place, .silent)"), chance)


@gesture
def open_a_tab(page, chance):
    return _click(page.get_by_role("tab"), chance) and []


@gesture
def switch_the_measure(page, chance):
    return _click(page.get_by_role("group", name="Measure").get_by_role("button"), chance) and ["picture.measure"]


@gesture
def slide_under_the_map(page, chance):
    name = chance.choice(["Activities", "Paths"])
    return _slide(page, name, chance) and [f"view.filter.{name.lower()}"]


@gesture
def show_all(page, chance):
    return _click(_button(page, "Show all"), chance) and ["view.filter"]


@gesture
def fit_to_window(page, chance):
    return _click(_button(page, "Fit to window"), chance) and _SLIDERS


@gesture
def put_back(page, chance):
    return _click(_button(page, "Put back what is set aside"), chance) and ["view.filter.simplify"]


@gesture
def extract_or_trace(page, chance):
    done = _open_node(page, chance) and _click(page.locator(".details .actions button"), chance)
    return done and [*_OF_NODES, "view.filter.simplify"]


@gesture
def slide_the_depth(page, chance):
    return _slide(page, "Depth", chance) and ["view.trace"]


@gesture
def filter_by_a_node(page, chance):
    return _open_node(page, chance) and _click(page.locator(".offer"), chance) and ["filters.new"]


@gesture
def click_an_edge(page, chance):
    if not _click(page.locator(".canvas .edge"), chance):
        return None
    _click(page.locator(".offer"), chance)
    return ["filters.new"]


@gesture
def compare_by_a_node(page, chance):
    return _open_node(page, chance) and _click(_button(page, "Compare both"), chance) and ["comparison"]


@gesture
def compare_two_values(page, chance):
    if not (_tab(page, "Compare", chance) and _pick(page, "Compare by", chance)):
        return None
    for _ in range(2):
        if box := _any(page.locator("label.value input:not(:checked)"), chance):
            box.dispatch_event("click")
    _click(page.locator(".value-actions button"), chance)
    return ["comparison", "filters.new"]


@gesture
def end_the_comparison(page, chance):
    ended = page.locator(".tag.compared").count() and _tab(page, "Compare", chance)
    return _click(_button(page, "End the comparison"), chance) and ["comparison"] if ended else None


@gesture
def drag_over_a_chart(page, chance):
    page.keyboard.press("Escape")
    if not _tab(page, "Overview", chance):
        return None
    for end in ("From", "To"):
        _pick(page, f"{end} the activity", chance)
    if not (chart := _any(page.locator(".bars"), chance)):
        return []
    name, bars = chart.get_attribute("aria-label"), chart.locator(".bar").count()
    drag_over(page, name, chance.randrange(bars // 4 + 1), chance.randrange(bars // 2, bars))
    bounded = {"Durations": "@duration", "Cases over time": "@start", "Time between": "@time"}[name]
    return ["filters.new", f"filters.{bounded}"]


@gesture
def filter_by_the_form(page, chance):
    if not _click(_button(page, "Filter"), chance):
        return None
    if chance.random() < 0.5:
        choose(page, "What", "Number of events")
        page.get_by_label("Value", exact=True).fill(chance.choice(["2", "3", "5", "many"]))
    else:
        choose(page, "What", "One activity, later followed by another")
        _pick(page, "Activity", chance)
    _click(page.locator(".filter-form button"), chance)
    page.keyboard.press("Escape")
    return ["filters.new", "comparison"]


@gesture
def apply_a_chip_unchanged(page, chance):
    if not _click(page.locator(".tag:not(.of-view, .compared) button.words"), chance):
        return None
    press(page, "Apply")
    assert page.locator(".filter-form").is_hidden(), page.get_by_role("alert").text_content()
    return []


@gesture
def remove_a_chip(page, chance):
    if not (chip := _any(page.locator(".chips .tag:has(button.icon)"), chance)):
        return None
    text, kind = chip.get_attribute("title"), chip.get_attribute("class")
    _click(chip.locator("button.icon"), chance)
    if "of-view" in kind:
        return next(paths for start, paths in _CHIPS.items() if text.startswith(start))
    return ["comparison"] if "compared" in kind else ["filters.one"]


@gesture
def draw_by_an_attribute(page, chance):
    return _pick(page, "Draw by", chance) and ["graph.map_by", "view"]


@gesture
def switch_the_graph(page, chance):
    had_cases = page.get_by_label("Cases are").locator("option:checked").text_content() != "not chosen"
    if not _click(page.get_by_role("group", name="Model").get_by_role("button"), chance):
        return None
    return ["graph.model", "comparison", *["graph", "filters", "view"] * had_cases]


@gesture
def take_a_type_as_cases(page, chance):
    has_other_nodes = page.get_by_label("Draw by").evaluate("list => list.selectedIndex > 0")
    return _pick(page, "Cases are", chance) and ["graph", "filters", "comparison", *["view"] * has_other_nodes]


@gesture
def change_a_setting(page, chance):
    _open_settings(page)
    change, name, path = chance.choice(
        [
            (_pick, "Direction", "layout.direction"),
            (_pick, "Aspect", "layout.aspect"),
            (_slide, "Node gap", "layout.node_gap"),
            (_slide, "Layer gap", "layout.layer_gap"),
            (_slide, "Variants", "view.filter.variants"),
        ]
    )
    change(page, name, chance)
    return [path]


@gesture
def switch_the_form(page, chance):
    _open_settings(page)
    _click(page.locator(".panel :is([aria-label=Form] button, button:text('Lay out afresh'))"), chance)
    return ["layout.preset"]


@gesture
def tick_a_type(page, chance):
    if not page.locator(".type").count():
        return None
    _open_settings(page)
    _click(page.locator(".type [type=checkbox]"), chance)
    return ["view.filter.object_types"]


@gesture
def fold_or_unfold(page, chance):
    return _click(page.locator(".canvas :is(.fold, .node.folded)"), chance) and ["view.fold", *_OF_NODES]


@gesture
def search_for_a_node(page, chance):
    names = page.locator("[aria-label='Trace from'] option").all_text_contents()[1:]
    if not names:
        return None
    search(page, chance.choice(names).removesuffix(" (group)"))
    page.get_by_role("searchbox", name="Search").blur()
    revealing = ("keep_edges", "variants", "object_types", "simplify")
    return ["view.fold", *_OF_NODES, *(f"view.filter.{name}" for name in revealing)]


@gesture
def click_a_ranked_line(page, chance):
    if not _click(page.locator(".ranked"), chance):
        return None
    return ["filters.new", "view.filter.keep_edges", "view.filter.variants"]


@gesture
def open_a_case(page, chance):
    if not _tab(page, "Cases", chance):
        return None
    _click(page.locator(".case-list td button"), chance)
    return []


@gesture
def open_a_finding(page, chance):
    if not _click(_button(page, "Findings"), chance):
        return None
    assert _click(page.locator(".findings > button"), chance), page.locator(".findings").text_content()
    return ["graph.model", "graph.map_by", "comparison", "view", "picture.measure"]
