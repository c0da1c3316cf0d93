"""How long the explorer takes to answer, from the gesture to the next frame, in headless Chromium.

    python benchmarks/explore_speed.py [--beside CHECKOUT] [--rounds N] [--cpu] [--column NAME] [LOG…]

With the folder of another built checkout, its explorer is timed in the same run, with the Python in its `.venv` if it
has one. The pages take turns at each gesture, so other load on the machine slows all alike.
`--cpu` gives figures that such load hardly changes: the CPU time of the server and of the page's main thread (Linux).
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright
from support import ROOT, SHARED

LOGS = {"Road Traffic": "Road_Traffic_Fine_Management_Process", "Sepsis": "Sepsis", "BPIC2012": "BPIC2012"}
REPEATS = 5
TURNS = range(1, REPEATS + 1)

_TIMED = """async ([selector, type, value]) => {
    const target = document.querySelector(selector), start = performance.now();
    if (value !== null) target[target.matches("select") ? "selectedIndex" : "value"] = value;
    target.dispatchEvent(new PointerEvent(type, { bubbles: true }));
    while (value !== null && document.body.ariaBusy === "true") {
        await new Promise((go) => new MutationObserver(go).observe(document.body, { attributes: true }));
    }
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return performance.now() - start;
}"""
_FRAMES = """async (scroll) => {
    const rows = document.querySelector(".rows"), times = [];
    for (let i = 0; i < 120; i++) {
        if (scroll) rows.scrollTop += scroll;
        times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, i) => time - times[i]);
}"""


class Side(NamedTuple):
    page: Page
    cpu: Callable[[], float] | None
    """The milliseconds that it has worked so far, if those are what is measured."""

    def settle(self) -> None:
        self.page.wait_for_selector("body[aria-busy=false]")
        self.page.evaluate("Promise.allSettled(document.getAnimations().map((each) => each.finished)).then(() => null)")

    def timed(self, selector: str, event: str, value: int | None = None, *, undo: bool = True) -> float:
        """With a `value`, it waits for the server's answer."""
        before = self.cpu() if self.cpu else 0
        passed = self.page.evaluate(_TIMED, [selector, event, value])
        taken = self.cpu() - before if self.cpu else passed
        if undo:
            self.page.get_by_label("Undo").dispatch_event("click")
        self.settle()
        return taken

    def frame(self, scroll: int) -> float:
        """The 95th percentile of the time between frames, or the mean of their CPU time."""
        before = self.cpu() if self.cpu else 0
        frames = self.page.evaluate(_FRAMES, scroll)
        return (self.cpu() - before) / len(frames) if self.cpu else statistics.quantiles(frames, n=20)[-1]


def extractions(side: Side) -> Iterator[float]:
    """Only an activity that is in view changes the map."""
    shown = side.page.locator(".node.activity").evaluate_all("all => all.map(node => node.ariaLabel)")
    listed = side.page.locator("select[aria-label=Extract] option").all_text_contents()
    return (side.timed("select[aria-label=Extract]", "change", i) for i, name in enumerate(listed) if name in shown)


def conditions(side: Side) -> Iterator[float]:
    """Keeps the cases without an activity, for each one that some cases have and others lack."""
    page = side.page
    for node in page.locator(".node.activity").all() if page.locator(".chips").count() else ():
        node.dispatch_event("click")
        side.settle()
        taken = page.locator(".offer").nth(1).is_enabled() and side.timed(".offer:nth-child(2)", "click", 0)
        page.keyboard.press("Escape")
        if taken:
            yield taken


def replay_frames(side: Side) -> Iterator[float]:
    if side.page.locator(".replay").count():
        side.page.keyboard.press("r")
        side.settle()
        side.page.get_by_role("slider", name="Time").fill("5000")
        taken = side.frame(scroll=0)
        side.page.keyboard.press("r")
        yield taken


# Each request is a new one, so none is answered from the cache.
COLUMNS: dict[str, Callable[[Side], Iterator[float]]] = {
    "hover a row": lambda side: (side.timed(f"#row-{i}", "pointermove", undo=False) for i in TURNS),
    "select an edge": lambda side: (side.timed(f'.edge[data-edge="{i}"]', "click") for i in TURNS),
    "extract": extractions,
    "filter paths": lambda side: (side.timed("[aria-label=Paths]", "input", 15 * i + 1) for i in TURNS),
    "filter activities": lambda side: (side.timed("[aria-label=Activities]", "input", 12 * i + 21) for i in TURNS),
    "condition": conditions,
    "change a gap": lambda side: (side.timed("[aria-label='Node gap']", "input", 12 + i) for i in TURNS),
    "scroll frame": lambda side: iter([side.frame(scroll=48)]),
    "replay frame": replay_frames,
}


def cpu_clock(page: Page, server: int) -> Callable[[], float]:
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")
    of_server = ~server << 3 | 2  # as clock_getcpuclockid makes it of a process's id

    def now() -> float:
        metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
        return 1000 * (metrics["ThreadTime"] + time.clock_gettime(of_server))

    return now


@contextmanager
def exploring(browser: Browser, log: Path, checkout: Path, view: str = "", *, cpu: bool) -> Iterator[Side]:
    own = checkout / ".venv/bin/python"
    command = [own if own.exists() else sys.executable, "-m", "pmviz", "explore", log, "--no-browser"]
    env = os.environ | {"PYTHONPATH": str(checkout)}
    with subprocess.Popen(
        command, cwd=checkout, env=env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            with browser.new_page(viewport={"width": 1440, "height": 900}) as page:
                page.set_default_timeout(120_000)
                address = server.stdout.readline().strip()
                page.goto(f"{address}#{view or 'tab=variants'}")
                page.wait_for_selector("body[aria-busy=false]")
                yield Side(page, cpu_clock(page, server.pid) if cpu else None)
        finally:
            server.terminate()


def one_round(browser: Browser, log: Path, arguments: argparse.Namespace) -> Iterator[tuple[str, str, float]]:
    """A row, a column and a time. Each page has a server of its own, with empty caches."""
    with ExitStack() as stack:

        def opened(checkout: Path, view: str = "") -> Side:
            return stack.enter_context(exploring(browser, log, checkout, view, cpu=arguments.cpu))

        sides = {"as it opens": opened(ROOT)}
        if arguments.beside:
            other = opened(arguments.beside.resolve())
            other.page.wait_for_url("**/*view=*")
            view = other.page.url.partition("#")[2]
            sides |= {"in the other's view": opened(ROOT, view), "the other": other}
        for column in arguments.columns:
            for times in zip_longest(*(islice(COLUMNS[column](side), REPEATS) for side in sides.values())):
                yield from ((row, column, taken) for row, taken in zip(sides, times, strict=True) if taken is not None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    parser.add_argument("--rounds", type=int, default=1, metavar="N")
    parser.add_argument("--cpu", action="store_true")
    parser.add_argument("--column", action="append", choices=COLUMNS, dest="columns", help="Only this. Repeatable.")
    parser.add_argument("logs", nargs="*", default=list(LOGS), metavar="LOG", help=f"Of {', '.join(LOGS)}.")
    arguments = parser.parse_args()
    columns = arguments.columns = arguments.columns or list(COLUMNS)
    print("| log | page |", *(f"{column} |" for column in columns))
    print("|---" * (len(columns) + 2) + "|")
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or sys.exit("needs chromium on the PATH")
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        for name in arguments.logs:
            rows: defaultdict[str, defaultdict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
            for _ in range(arguments.rounds):
                for row, column, taken in one_round(browser, SHARED / f"data/xes/{LOGS[name]}.xes.gz", arguments):
                    rows[row][column].append(taken)
            for row, times in rows.items():
                cells = (f"{statistics.median(times[column]):.0f} ms" if column in times else "" for column in columns)
                print(f"| {name} | {row} |", *(f"{cell} |" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
