"""The command definitions as plain data. This is the only module that knows typer."""

import re
from dataclasses import dataclass
from typing import Any

import typer

from pmviz.cli.help_sections import log_option_names
from pmviz.cli.main import build_app

NOTICE = "Generated from the command definitions by `make reference`. Do not edit."

# Commands take paths as strings, so that `-` stays as typed. The metavar tells them from other text.
_PATH = re.compile(r"(FILE|PATH|DIR|FOLDER)S?|[A-Z]+\.[a-z]+")
_KEYWORD = re.compile(r"[a-z][a-z-]*")


@dataclass(frozen=True)
class Value:
    """A value is one word that a flag or an argument takes. `words` are its choices, for completion."""

    name: str
    words: tuple[str, ...]
    is_path: bool


@dataclass(frozen=True)
class Parameter:
    """A parameter is an option, or an argument if it has no `flags`."""

    flags: tuple[str, ...]
    values: tuple[Value, ...]
    help: str
    default: str | None
    repeatable: bool
    required: bool
    reads_log: bool = False
    """It is one of the options for reading a log, which are listed after the command's own."""

    @property
    def placeholder(self) -> str:
        return " ".join(value.name for value in self.values)


@dataclass(frozen=True)
class CommandHelp:
    name: str
    group: str
    paragraphs: tuple[str, ...]
    examples: tuple[str, ...]
    arguments: tuple[Parameter, ...]
    options: tuple[Parameter, ...]

    @property
    def summary(self) -> str:
        return self.paragraphs[0]

    @property
    def own_options(self) -> tuple[Parameter, ...]:
        return tuple(option for option in self.options if not option.reads_log)

    @property
    def log_options(self) -> tuple[Parameter, ...]:
        return tuple(option for option in self.options if option.reads_log)

    @property
    def takes_paths(self) -> bool:
        """Paths are offered at any position, since a NAME before the FILE can be left out."""
        return any(value.is_path for argument in self.arguments for value in argument.values)

    @property
    def usage(self) -> str:
        """Returns the part of the usage line that follows the command's name."""
        words = ["[OPTIONS]"]
        for argument in self.arguments:
            word = argument.placeholder + ("..." if argument.repeatable else "")
            words.append(word if argument.required else f"[{word}]")
        return " ".join(words)


@dataclass(frozen=True)
class ProgramHelp:
    top: CommandHelp
    commands: tuple[CommandHelp, ...]

    @property
    def groups(self) -> dict[str, list[CommandHelp]]:
        groups: dict[str, list[CommandHelp]] = {}
        for command in self.commands:
            groups.setdefault(command.group, []).append(command)
        return groups


def read_program() -> ProgramHelp:
    top: Any = typer.main.get_command(build_app())
    asks_help = Parameter(tuple(top.context_settings["help_option_names"]), (), "Show the help.", None, False, False)
    commands = tuple(_command(command, asks_help) for command in top.commands.values() if not command.hidden)
    return ProgramHelp(_command(top, asks_help), commands)


def _command(command: Any, asks_help: Parameter) -> CommandHelp:
    text = f"{command.help or ''}\n\n{command.epilog or ''}".replace("\b", "")
    prose, *examples = re.split(r"^\s*Examples?:", text, flags=re.MULTILINE)
    for_logs = log_option_names(command)
    parameters = [_parameter(each, each.name in for_logs) for each in command.params if not each.hidden]
    return CommandHelp(
        name=command.name,
        group=command.rich_help_panel or "Commands",
        paragraphs=tuple(" ".join(part.split()) for part in prose.split("\n\n") if part.strip()),
        examples=tuple(line.strip() for block in examples for line in block.splitlines() if line.strip()),
        arguments=tuple(parameter for parameter in parameters if not parameter.flags),
        options=(*(parameter for parameter in parameters if parameter.flags), asks_help),
    )


def _parameter(parameter: Any, reads_log: bool) -> Parameter:
    is_option = parameter.param_type_name == "option"
    flags = (*sorted(parameter.opts, key=len), *parameter.secondary_opts) if is_option else ()
    return Parameter(
        flags=flags,
        values=() if is_option and (parameter.is_flag or parameter.count) else _values(parameter),
        help=" ".join((parameter.help or "").split()),
        default=_default(parameter),
        repeatable=parameter.multiple or parameter.nargs == -1,
        required=parameter.required,
        reads_log=reads_log,
    )


def _values(parameter: Any) -> tuple[Value, ...]:
    if choices := tuple(map(str, getattr(parameter.type, "choices", ()))):
        return (Value("|".join(choices), choices, is_path=False),)
    metavar = parameter.metavar or parameter.name.upper()
    names = metavar.split() if " " in metavar else [metavar] * max(parameter.nargs, 1)
    return tuple(
        Value(
            name,
            words=tuple(filter(_KEYWORD.fullmatch, name.split("|"))),
            is_path=parameter.type.name in ("path", "file") or any(map(_PATH.fullmatch, name.split("|"))),
        )
        for name in names
    )


def _default(parameter: Any) -> str | None:
    if isinstance(parameter.show_default, str):
        return parameter.show_default
    if not parameter.show_default or parameter.default is None or isinstance(parameter.default, bool | list | tuple):
        return None
    return f"{parameter.default:g}" if isinstance(parameter.default, float) else str(parameter.default)
