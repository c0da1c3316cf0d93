"""The completion for zsh."""

import re
from shlex import quote

from tools.reference.definitions import NOTICE, CommandHelp, Parameter, ProgramHelp, Value


def script(program: ProgramHelp) -> str:
    top = [*_options(program.top), "1:command:->command", "*::argument:->argument"]
    lines = [
        "#compdef pmviz",
        f"# {NOTICE}",
        "",
        "local curcontext=$curcontext state state_descr line",
        "local -A opt_args",
        "local -a names=(",
        *(f"    {quote(f'{command.name}:{command.summary}')}" for command in program.commands),
        ")",
        "",
        _call("_arguments -C", top, "") + " && return",
        "",
        "if [[ $state == command ]]; then",
        "    _describe -V -t commands command names",
        "    return",
        "fi",
        "",
        "curcontext=${curcontext%:*:*}:pmviz-$words[1]:",
        "case $words[1] in",
    ]
    for command in program.commands:
        specs = _options(command) + ["*:FILE:_files"] * command.takes_paths
        lines += [f"{command.name})", _call("_arguments -S", specs, "    "), "    ;;"]
    return "\n".join([*lines, "esac", ""])


def _call(function: str, specs: list[str], indent: str) -> str:
    return f" \\\n{indent}    ".join([indent + function, *map(quote, specs)])


def _options(command: CommandHelp) -> list[str]:
    return [_spec(option, flag) for option in command.options for flag in option.flags]


def _spec(option: Parameter, flag: str) -> str:
    repeats = "*" if option.repeatable else f"({' '.join(option.flags)})"
    joins = ("=" if flag.startswith("--") else "+") if option.values else ""
    values = "".join(f":{_escape(value.name)}:{_action(value)}" for value in option.values)
    return f"{repeats}{flag}{joins}[{_escape(option.help)}]{values}"


def _action(value: Value) -> str:
    words = f"({' '.join(value.words)})"
    if value.words and value.is_path:
        return f'_alternative "words\\:word\\:{words}" "files\\:file\\:_files"'
    if value.is_path:
        return "_files"
    return words if value.words else " "


def _escape(text: str) -> str:
    return re.sub(r"[\[\]:\\]", r"\\\g<0>", text)
