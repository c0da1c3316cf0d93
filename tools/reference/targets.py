"""Which files are generated, and where they go."""

from pathlib import Path

from tools.reference import bash, fish, man, markdown, zsh
from tools.reference.definitions import read_program

ROOT = Path(__file__).parents[2]


def generate() -> dict[str, str]:
    """Returns the text of every generated file, by its path in the repository."""
    program = read_program()
    document = (ROOT / "docs/document.md").read_text(encoding="utf-8")
    scripts = (ROOT / "docs/scripts.md").read_text(encoding="utf-8")
    return {
        "man/pmviz.1": man.top_page(program, scripts),
        **{f"man/pmviz-{command.name}.1": man.command_page(command, program) for command in program.commands},
        "man/pmviz-format.5": man.format_page(document),
        # The wheel cannot rename a data file, so each has the name that its shell looks for.
        "completions/bash/pmviz": bash.script(program),
        "completions/zsh/_pmviz": zsh.script(program),
        "completions/fish/pmviz.fish": fish.script(program),
        "docs/commands.md": markdown.page(program),
    }


def write(root: Path) -> list[str]:
    """Writes what differs, removes the pages of commands that are gone, and returns the paths of both."""
    files = generate()
    changed = sorted({page.relative_to(root).as_posix() for page in root.glob("man/pmviz*.[15]")} - files.keys())
    for name in changed:
        (root / name).unlink()
    for name, text in files.items():
        path = root / name
        if not path.exists() or path.read_bytes() != text.encode():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
            changed.append(name)
    return changed
