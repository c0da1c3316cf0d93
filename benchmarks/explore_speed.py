"""How long the explorer takes to answer, from the gesture to the next frame, in headless Chromium."""

import shutil
import statistics
import subprocess
import sys

from playwright.sync_api import Page, sync_playwright
from support import PMVIZ, SHARED

LOGS = {"Road Traffic": "Road_Traffic_Fine_Management_Process", "Sepsis": "Sepsis", "BPIC2012": "BPIC2012"}
REPEATS = 5

_TIMED = """async ([selector, type, value]) => {
    const target = document.querySelector(selector), start = performance.now();
    if (value !== null) target[target.matches("select") ? "selectedIndex" : "value"] = value;
    target.dispatchEvent(new PointerEvent(type, { bubbles: true }));
    while (value !== null && document.body.ariaBusy === "true") await new Promise((go) => setTimeout(go, 2));
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return performance.now() - start;
}"""
_FRAMES = """async () => {
    const rows = document.querySelector(".rows"), times = [];
    for (let i = 0; i < 120; i++) {
        rows.scrollTop += 48;
        times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, i) => time - times[i]);
}"""


def median_time(page: Page, gestures: list[tuple[str, str, int | None]], *, undo: bool = False) -> float:
    times = []
    for gesture in gestures:
        times.append(page.evaluate(_TIMED, list(gesture)))
        if undo:
            page.get_by_label("Undo").click()
        page.wait_for_selector("body[aria-busy=false]")
        page.evaluate("Promise.allSettled(document.getAnimations().map((each) => each.finished)).then(() => null)")
    return statistics.median(times)


def figures(page: Page) -> list[float]:
    """Each request is a new one, so none is answered from the cache."""
    turns = range(1, REPEATS + 1)
    return [
        median_time(page, [(f"#row-{i}", "pointermove", None) for i in turns]),
        median_time(page, [(f'.edge[data-edge="{i}"]', "click", None) for i in turns], undo=True),
        median_time(page, [("select[aria-label=Extract]", "change", i) for i in turns], undo=True),
        median_time(page, [("[aria-label=Paths]", "input", 15 * i) for i in turns], undo=True),
        median_time(page, [("[aria-label='Node gap']", "input", 12 + i) for i in turns], undo=True),
        statistics.quantiles(page.evaluate(_FRAMES), n=20)[-1],
    ]


def main() -> None:
    print("| log | hover a row | select an edge | extract | filter paths | change a gap | scroll frame |")
    print("|---|---|---|---|---|---|---|")
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or sys.exit("needs chromium on the PATH")
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        for name, file in LOGS.items():
            command = [PMVIZ, "explore", str(SHARED / f"data/xes/{file}.xes.gz"), "--no-browser"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
                try:
                    page = browser.new_page(viewport={"width": 1500, "height": 950})
                    page.goto(server.stdout.readline().strip())
                    page.wait_for_selector("body[aria-busy=false]")
                    print(f"| {name} |", *(f"{figure:.0f} ms |" for figure in figures(page)), flush=True)
                    page.close()
                finally:
                    server.terminate()


if __name__ == "__main__":
    main()
