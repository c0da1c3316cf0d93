"""The examples of the README and the docs run as they are written, and their links lead somewhere."""

import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.needs import installed
from tests.support import EXAMPLES, ROOT

PAGES = {str(path.relative_to(ROOT)): path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}
# `make` runs this test, and `explore` waits for Ctrl+C. Both are run by .ci/.
NOT_RUN = re.compile(r"^(make|pmviz explore) .*$", re.MULTILINE)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    return tmp_path


@pytest.fixture(scope="module")
def warm_program():
    """The words of a command that runs pmviz without its imports, which take most of an example's time."""
    # The path of a socket must be short, and those of pytest's folders are not.
    with tempfile.TemporaryDirectory() as scratch, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address := os.path.join(scratch, "pmviz"))
        listener.listen()
        command = [sys.executable, "-c", "from tests.warm_shell import serve; serve()"]
        with subprocess.Popen(command, stdin=listener, stdout=subprocess.DEVNULL, cwd=ROOT) as server:
            listener.close()  # so that clients fail, and do not wait, if the server has stopped
            yield [sys.executable, "-I", "-S", str(ROOT / "tests/warm_shell.py"), address]
            server.kill()


# test_tutorial.py runs the tutorial, with the real program.
@pytest.mark.parametrize("page", sorted(page for page in PAGES.keys() - {"docs/tutorial.md"} if blocks(page, "sh")))
def test_shell_examples_run(page, folder, warm_program):
    script = NOT_RUN.sub("", "".join(blocks(page, "sh")))
    if re.search(r"\bjq ", script):
        installed("jq")
    program = [sys.executable, "-m", "pmviz"] if page == "README.md" else warm_program
    command = f'pmviz() {{ {shlex.join(program)} "$@"; }}\n'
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
