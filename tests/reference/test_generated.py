import shlex
import tomllib

import pytest
import typer

from pmviz.cli.main import build_app
from tests.support import ROOT
from tools.reference.definitions import read_program
from tools.reference.targets import generate, write

FILES = generate()


def test_the_files_follow_the_definitions():
    found = [*ROOT.glob("man/*"), *ROOT.glob("completions/*/*"), ROOT / "docs/commands.md"]
    kept = {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in found}
    drifted = sorted(name for name in kept | FILES if kept.get(name) != FILES.get(name))
    assert drifted == [], "run `make reference`"


@pytest.mark.parametrize("command", read_program().commands, ids=lambda command: command.name)
def test_a_command_has_an_example_that_it_accepts(command):
    examples = [line for line in command.examples if f"pmviz {command.name}" in line]
    assert examples, "its docstring needs a line `Example: pmviz ...`"
    real = typer.main.get_command(build_app()).commands[command.name]
    for example in examples:
        words = shlex.split(example.partition(f"pmviz {command.name}")[2], comments=True)
        end = next((index for index, word in enumerate(words) if word in ("|", "<", ">", "&&")), None)
        assert real.make_context(command.name, words[:end]).args == []


def test_no_file_names_this_machine():
    assert [name for name, text in FILES.items() if str(ROOT) in text] == []


def test_writing_touches_only_what_changed(tmp_path):
    assert write(tmp_path) == list(FILES)
    (tmp_path / "man/pmviz-gone.1").touch()
    (tmp_path / "man/pmviz.1").write_text("edited")
    assert write(tmp_path) == ["man/pmviz-gone.1", "man/pmviz.1"]
    assert write(tmp_path) == []


def test_the_wheel_lists_every_page_and_completion():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    patterns = [pattern for group in settings["tool"]["setuptools"]["data-files"].values() for pattern in group]
    listed = {path.relative_to(ROOT).as_posix() for pattern in patterns for path in ROOT.glob(pattern)}
    assert listed == FILES.keys() - {"docs/commands.md"}
