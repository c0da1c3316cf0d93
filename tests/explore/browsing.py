"""What a user does on the page, and what can be read from it."""

import re
from pathlib import Path
from xml.etree import ElementTree

from tests.explore.support import run_pipeline

WHOLE = "#tab=variants&view={}"
"""The address of the timeline beside a map that nothing is hidden of."""


def pipeline(page):
    return page.locator(".pipeline pre").text_content()


def _wait_for(page, selector):
    """Playwright's `wait_for_selector` looks only twice a second once it has waited a little."""
    page.wait_for_function("selector => document.querySelector(selector) !== null", arg=selector, polling=25)


def wait_until_open(page):
    _wait_for(page, "body[aria-busy=false]")


def settle(page):
    _wait_for(page, "body:not([aria-busy=true])")


def address(page):
    """The page writes it on a short timer. One that is set later, and for longer, always ends after that."""
    settle(page)
    return page.evaluate("new Promise((go) => setTimeout(() => go(location.href), 100))")


def back(page):
    address(page)
    page.go_back()
    address(page)


def reload(page):
    address(page)
    page.reload()
    wait_until_open(page)


def node(page, name):
    return page.locator(".canvas").get_by_role("button", name=name, exact=True)


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()
    settle(page)


def labels(page, selector):
    return sorted(page.locator(selector).evaluate_all("found => found.map(each => each.getAttribute('aria-label'))"))


def between_activities(page):
    return [name for name in labels(page, ".edge") if not {"Start", "End"} & set(name.split(" → "))]


def click_edge(page, source, target):
    number = page.locator(".canvas").get_by_label(f"{source} → {target}", exact=True).get_attribute("data-edge")
    page.locator(f'.edge-label[data-edge="{number}"]').click()
    settle(page)


def slide(page, name, stop):
    page.get_by_role("slider", name=name).fill(str(stop))
    settle(page)


def choose(page, name, option):
    page.get_by_role("combobox", name=name, exact=True).select_option(label=option)
    settle(page)


def saved(page, kind):
    press(page, "Save")
    with page.expect_download() as download:
        press(page, kind)
    return Path(download.value.path()).read_bytes()


def texts_in(picture, kind):
    """The texts of an SVG's parts of this class, without their tooltips."""
    parts = (part for part in ElementTree.fromstring(picture).iter() if kind in part.get("class", "").split())
    lines = ([text for text in part.iter() if text.tag.endswith("}text")] for part in parts)
    return sorted(filter(None, ("".join(piece for text in each for piece in text.itertext()) for each in lines)))


def edge_labels(picture):
    return texts_in(picture, "edge-label")


def check_pipeline(page, folder):
    """It writes the bytes that Save does, with every edge where the screen has it."""
    settle(page)
    picture = run_pipeline(pipeline(page), folder)
    assert picture == saved(page, "SVG")
    lines = page.locator(".edge > path:first-of-type").evaluate_all("all => all.map(line => line.getAttribute('d'))")
    drawn = re.findall(r'<g class="edge[ "].*?<path d="([^"]*)"', picture.decode())
    assert sorted(line.split()[0] for line in lines) == sorted(line.split()[0] for line in drawn) != []


def figure(page, name):
    return page.locator(f'[data-figure="{name}"]').text_content()


def chips(page):
    return page.get_by_role("group", name="Active filters").locator(".words").all_text_contents()


def focused(page):
    return page.evaluate("(({ ariaLabel, textContent }) => ariaLabel ?? textContent)(document.activeElement)")


def search(page, text):
    page.get_by_role("searchbox", name="Search").fill(text)
    settle(page)
    page.keyboard.press("Enter")
    settle(page)


def drag_over(page, chart, first, last):
    """Gives the cases of the bars."""
    bars = page.get_by_role("group", name=chart).locator(".bar")
    cases = sum(int(bars.nth(i).get_attribute("data-cases")) for i in range(min(first, last), max(first, last) + 1))
    bars.nth(first).drag_to(bars.nth(last))
    settle(page)
    return cases
