from dataclasses import replace

import pytest

from tests.reference.shells import shell
from tests.support import ROOT
from tools.reference import bash, fish, zsh
from tools.reference.definitions import Parameter, Value, read_program

PROGRAM = read_program()
SHELLS = ["bash", "zsh", "fish"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shell") / "work"
    (folder / "models").mkdir(parents=True)
    for name in ["claims.csv", "two words.xes", "models/net.pnml"]:
        (folder / name).touch()
    return folder


@pytest.fixture(scope="module", params=SHELLS)
def tab(request, folder):
    with shell(request.param, ROOT / "completions", folder) as tab:
        yield tab


def assert_completes(tab, start, words, chosen=None):
    """Each word, or each chosen one, that its last letter is not needed to tell from the others."""
    for word in chosen or words:
        if len(word) > 2 and sum(other.startswith(word[:-1]) for other in words) == 1:
            assert tab(f"{start} {word[:-1]}").removesuffix("=") == f"{start} {word}"


def test_commands(tab):
    assert_completes(tab, "pmviz", [command.name for command in PROGRAM.commands])


def test_flags_and_choices_of_every_command(tab):
    """An option that several commands share is tried in the first, and wherever it begins or ends their list."""
    seen = []
    for command in PROGRAM.commands:
        start, (first, *others, last) = f"pmviz {command.name}", command.options
        options = [first, *(option for option in others if option not in seen), last]
        seen += options
        every, chosen = ([flag for option in some for flag in option.flags] for some in (command.options, options))
        assert_completes(tab, start, every, chosen)
        for option in options:
            if option.values:
                assert_completes(tab, f"{start} {option.flags[-1]}", option.values[0].words)


@pytest.mark.parametrize(
    ("typed", "added"),
    [
        ("pmviz --vers", "ion"),
        ("pmviz render cla", "ims.csv"),
        ("pmviz render two", r"\ words.xes"),
        ("pmviz render models/n", "et.pnml"),
        ("pmviz render -o cla", "ims.csv"),
        ("pmviz render --output=cla", "ims.csv"),
        ("pmviz render --format=sv", "g"),
        ("pmviz render --format=svg cla", "ims.csv"),
        ("pmviz render claims.csv --format sv", "g"),
        ("pmviz layout --like cla", "ims.csv"),
        ("pmviz layout --fresh cla", "ims.csv"),
        ("pmviz layout --aspect 16:9 cla", "ims.csv"),
        ("pmviz trace --depth a", "ll"),
        ("pmviz trace --clear cla", "ims.csv"),
        ("pmviz select --edge a b cla", "ims.csv"),
        ("pmviz discover claims.csv | pmviz order --method bary", "center"),
        # Neither a path nor another command's word fits here.
        ("pmviz cla", ""),
        ("pmviz discover --case cla", ""),
        ("pmviz discover --model cla", ""),
        ("pmviz select --edge a cla", ""),
        ("pmviz route --method bary", ""),
        ("pmviz route --nois", ""),
    ],
)
def test_lines(tab, typed, added):
    assert tab(typed) == typed + added


@pytest.mark.parametrize("name", SHELLS)
def test_a_value_that_is_a_word_or_a_path_with_awkward_help(name, folder, tmp_path):
    value = Value("dark|FILE", ("dark",), is_path=True)
    option = Parameter(("--look",), (value,), 'It\'s [odd]: $HOME `id` \\ "so".', None, False, False)
    program = replace(PROGRAM, commands=(replace(PROGRAM.commands[0], name="draw", options=(option,)),))
    for target, path in [(bash, "bash/pmviz"), (zsh, "zsh/_pmviz"), (fish, "fish/pmviz.fish")]:
        (tmp_path / path).parent.mkdir()
        (tmp_path / path).write_text(target.script(program), encoding="utf-8")
    with shell(name, tmp_path, folder) as tab:
        assert tab("pmviz draw --look da") == "pmviz draw --look dark"
        assert tab("pmviz draw --look cla") == "pmviz draw --look claims.csv"
