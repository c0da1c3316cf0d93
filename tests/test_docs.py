"""The examples of the README and the docs run as they are written, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.needs import installed
from tests.support import EXAMPLES, ROOT
from tests.warm_program import REAL_PMVIZ, warm_pmviz

PAGES = {str(path.relative_to(ROOT)): path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}
# `make` runs this test, and `explore` waits for Ctrl+C. Both are run by .ci/.
NOT_RUN = re.compile(r"^(make|pmviz explore) .*$", re.MULTILINE)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    return tmp_path


# test_tutorial.py runs the tutorial, with the real program.
@pytest.mark.parametrize("page", sorted(page for page in PAGES.keys() - {"docs/tutorial.md"} if blocks(page, "sh")))
def test_shell_examples_run(page, folder):
    script = NOT_RUN.sub("", "".join(blocks(page, "sh")))
    if re.search(r"\bjq ", script):
        installed("jq")
    command = REAL_PMVIZ if page == "README.md" else warm_pmviz()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(
        ["bash", "-eux", "-o", "pipefail", "-c", command + script],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr


def test_the_python_example_draws(folder):
    subprocess.run([sys.executable, "-c", "".join(blocks("docs/python.md", "python"))], cwd=folder, check=True)
    assert "Check policy" in (folder / "claims.svg").read_text("utf-8")


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_to_a_file_and_a_heading(page):
    for target, heading in re.findall(r'(?:\]\(|src=")(?!https?:)([\w./-]*)#?([\w-]*)[)"]', PAGES[page]):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.+)$", path.read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if page != "README.md" and f"({page})" not in PAGES["README.md"]] == []
