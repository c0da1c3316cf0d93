"""`make pictures`: redraws every picture in docs/images/, or those that are named.

A picture that a page's examples write under its own name is drawn by those examples, so it shows what a reader gets.
The others are of the public data, whose folder `PMVIZ_SHARED` names, or are screenshots.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Page

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs/images"
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
_DATA = Path(os.environ.get("PMVIZ_SHARED") or ROOT.parent / "shared").resolve() / "data"
_PMVIZ = [sys.executable, "-m", "pmviz"]
_PUBLIC_SLIDES = {"sepsis.svg": "xes/Sepsis.xes.gz", "order-management.svg": "ocel/order-management.json.gz"}
_EXPLORED = "xes/Road_Traffic_Fine_Management_Process.xes.gz"
# `make` runs the examples, and `explore` waits for Ctrl+C. Both are run by .ci/.
_NOT_RUN = re.compile(r"^(make|pmviz explore) .*$", re.MULTILINE)


def code_blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def shell_examples(page: Path) -> str:
    """Returns the page's examples as one script."""
    return _NOT_RUN.sub("", "".join(code_blocks(page, "sh")))


def pictures_on(page: Path) -> list[str]:
    return re.findall(r'images/([\w.-]+)[)"]', page.read_text("utf-8"))


def drawn_by_examples(page: Path) -> list[str]:
    written = re.findall(r"-o (\S+)", shell_examples(page))
    return [name for name in pictures_on(page) if name in written]


def painters() -> dict[str, Callable[[Path], None]]:
    """Returns, for each picture, a function that writes it into a folder that holds the examples."""
    found: dict[str, Callable[[Path], None]] = {}
    for page in PAGES:
        found |= dict.fromkeys(drawn_by_examples(page), partial(_run_examples, page))
    # These come last, so that the others are redrawn even where Chromium or the public data is missing.
    found["report.png"] = _draw_report
    for name, log in _PUBLIC_SLIDES.items():
        found[name] = partial(_draw_slide, log, name)
    found["explore.png"] = _draw_explorer
    return found


def _run_examples(page: Path, folder: Path) -> None:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["bash", "-eu", "-o", "pipefail", "-c", shell_examples(page)]
    result = subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"The examples of {page.name} failed:\n{result.stderr}")


def _draw_slide(log: str, name: str, folder: Path) -> None:
    subprocess.run([*_PMVIZ, "render", _public(log), "--fit", "slide", "-o", folder / name], check=True)


def _draw_explorer(folder: Path) -> None:
    command = [*_PMVIZ, "explore", _public(_EXPLORED), "--time-zone", "Europe/Rome", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            with _browser_page(1440, 900) as page:
                page.goto(server.stdout.readline().strip())
                page.wait_for_selector("body[aria-busy=false]")
                page.wait_for_load_state("networkidle")
                page.screenshot(path=folder / "explore.png", animations="disabled")
        finally:
            server.terminate()


def _draw_report(folder: Path) -> None:
    """Takes the page on the bottleneck from the README's report."""
    _run_examples(ROOT / "README.md", folder)
    with _browser_page(1280, 900) as page:
        page.goto((folder / "refunds.html").as_uri())
        page.add_style_tag(content="section { border: 0; padding: 1px 24px }")
        page.locator("section", has_text="--measure total").screenshot(path=folder / "report.png")


@contextmanager
def _browser_page(width: int, height: int) -> Iterator["Page"]:
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or sys.exit("A screenshot needs chromium on the PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        yield browser.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce")


def _public(name: str) -> str:
    if not (_DATA / name).exists():
        sys.exit(f"The public data has no {name}. docs/benchmarks.md says how to get it, and PMVIZ_SHARED names it.")
    return str(_DATA / name)


def main(names: list[str]) -> None:
    known = painters()
    if unknown := set(names) - known.keys():
        sys.exit(f"There is no picture {min(unknown)}. There are {', '.join(known)}.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(ROOT / "examples", folder / "examples")
        for name in names or known:
            if not (folder / name).exists():  # One page's examples may have drawn several.
                known[name](folder)
            shutil.copyfile(folder / name, IMAGES / name)
            print(f"docs/images/{name}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
