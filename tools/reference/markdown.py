"""`docs/commands.md`."""

import re

from pmviz.cli.help_sections import LOG_OPTIONS
from tools.reference.definitions import NOTICE, CommandHelp, Parameter, ProgramHelp

_SETUP = """\
## Man pages and completions

An installation puts them under `share/` of its prefix. Where the shell does not look there, as with a
virtual environment:

| for | add |
|---|---|
| `man pmviz`, `man pmviz-render`, `man pmviz-format` | Nothing, if `PREFIX/bin` is on `PATH`. |
| bash | `source PREFIX/share/bash-completion/completions/pmviz` to `~/.bashrc` |
| zsh | `fpath+=(PREFIX/share/zsh/site-functions)` to `~/.zshrc`, before `compinit` |
| fish | `source PREFIX/share/fish/vendor_completions.d/pmviz.fish` to `~/.config/fish/config.fish` |

In a checkout they are in `man/` and `completions/`. `make reference` writes them, and this page, from the command
definitions. Paths are completed for a value named like `FILE` or `OLD.json`."""


def page(program: ProgramHelp) -> str:
    overview = [
        [group if command is commands[0] else "", f"[`{command.name}`](#{command.name})", _prose(command.summary)]
        for group, commands in program.groups.items()
        for command in commands
    ]
    parts = [
        "# Commands",
        f"<!-- {NOTICE} -->",
        *map(_prose, program.top.paragraphs),
        "The [rules for every command](scripts.md#rules-for-every-command) cover input, output and exit codes.",
        _table(["group", "command", "what it does"], overview),
        _parameters("option of `pmviz`", program.top.options),
        *(part for command in program.commands for part in _section(command, program)),
        *_log_section(program),
        _SETUP,
    ]
    return "\n\n".join(parts) + "\n"


def _section(command: CommandHelp, program: ProgramHelp) -> list[str]:
    own = [option for option in command.own_options if option not in program.top.options]
    parts = [
        f"## {command.name}",
        f"`pmviz {command.name} {command.usage}`",
        *map(_prose, command.paragraphs),
        "\n".join(["```text", *command.examples, "```"]),
        _parameters("argument or option", (*command.arguments, *own)),
    ]
    if command.log_options:
        parts.append(f"It also takes the [{LOG_OPTIONS.lower()}](#{LOG_OPTIONS.lower().replace(' ', '-')}).")
    return parts


def _log_section(program: ProgramHelp) -> list[str]:
    readers = [command for command in program.commands if command.log_options]
    *others, last = (f"`{command.name}`" for command in readers)
    options = dict.fromkeys(option for command in readers for option in command.log_options)
    return [f"## {LOG_OPTIONS}", f"{', '.join(others)} and {last} take these.", _parameters("option", tuple(options))]


def _parameters(title: str, parameters: tuple[Parameter, ...]) -> str:
    rows = [
        [
            "`" + f"{', '.join(parameter.flags)} {parameter.placeholder}".strip() + "`",
            f"`{parameter.default}`" if parameter.default else "",
            _prose(parameter.help),
        ]
        for parameter in parameters
    ]
    return _table([title, "default", "meaning"], rows)


def _table(head: list[str], rows: list[list[str]]) -> str:
    title, *lines = ("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in [head, *rows])
    return "\n".join([title, "|---" * len(head) + "|", *lines])


def _prose(text: str) -> str:
    """Help is plain text, apart from its code spans."""
    return re.sub(r"(`[^`]*`)|[<*\[\\]", lambda found: found[1] or "\\" + found[0], text)
