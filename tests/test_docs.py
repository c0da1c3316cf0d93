"""The examples of the README and the docs run as they are written, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from tests.needs import installed
from tests.pictured_words import words_in
from tests.support import EXAMPLES, ROOT
from tests.warm_program import warm_pmviz
from tools.pictures import IMAGES, PAGES, code_blocks, drawn_by_examples, painters, pictures_on, shell_examples

INDEX = ROOT / "docs/README.md"


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    return tmp_path


@pytest.fixture(scope="module")
def warm_bin(tmp_path_factory):
    """A folder with a `pmviz` that starts at once. Unlike a shell function, it also serves the examples' scripts."""
    program = tmp_path_factory.mktemp("bin") / "pmviz"
    program.write_text(f'#!/bin/sh\n{warm_pmviz()}pmviz "$@"\n')
    program.chmod(0o755)
    return program.parent


# test_tutorial.py runs the tutorial.
@each_of([page for page in PAGES if page.name != "tutorial.md" and shell_examples(page).strip()])
def test_shell_examples_run_and_draw_the_pages_pictures(page, folder, warm_bin):
    script = shell_examples(page)
    if re.search(r"\bjq ", script):
        installed("jq")
    path = os.pathsep.join(map(str, [warm_bin, Path(sys.executable).parent, os.environ["PATH"]]))
    result = subprocess.run(
        ["bash", "-eux", "-o", "pipefail", "-c", script],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    for name in drawn_by_examples(page):
        assert words_in(IMAGES / name) == words_in(folder / name), "run `make pictures`"


def test_the_python_example_draws(folder):
    [example] = code_blocks(ROOT / "docs/python.md", "python")
    subprocess.run([sys.executable, "-c", example], cwd=folder, check=True)
    assert "Check policy" in (folder / "claims.svg").read_text("utf-8")


@cache
def anchors_of(path):
    titles = re.findall(r"^#+ (.+)$", path.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


@each_of(PAGES)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, heading in re.findall(r'(?:\]\(|src=")(?!https?:)([\w./-]*)#?([\w-]*)[)"]', page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            assert heading in anchors_of(path), target


@each_of([ROOT / "README.md", INDEX])
def test_an_index_lists_every_page(page):
    listed = {(page.parent / target).resolve() for target in re.findall(r"\(([\w/]+\.md)\)", page.read_text("utf-8"))}
    assert set(PAGES) - {ROOT / "README.md", INDEX} - listed == set()


def test_the_source_names_only_pages_that_exist():
    files = [file for part in ("pmviz", "tools", "benchmarks", "examples") for file in (ROOT / part).rglob("*.py")]
    named = {name for file in files for name in re.findall(r"docs/\w+\.md", file.read_text("utf-8"))}
    assert "docs/benchmarks.md" in named
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_every_picture_is_shown_and_can_be_redrawn():
    shown = {name for page in PAGES for name in pictures_on(page)}
    assert {image.name for image in IMAGES.iterdir()} == shown == painters().keys()


def test_each_of_the_twenty_questions_has_its_command():
    page = (ROOT / "docs/questions.md").read_text("utf-8")
    numbers = re.findall(r"^\*\*(\d+)\. [^*]+\?\*\*(?:.+\n|\n)+?```sh\npmviz ", page, re.MULTILINE)
    assert numbers == [str(number) for number in range(1, 21)]


def test_the_readme_shows_the_start_of_the_table_that_it_reports_on():
    [shown] = code_blocks(ROOT / "README.md", "text")
    assert (EXAMPLES / "refunds.csv").read_text("utf-8").startswith(shown)
