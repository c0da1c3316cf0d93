"""The completion for fish."""

from tools.reference.definitions import NOTICE, CommandHelp, Parameter, ProgramHelp

_CONDITIONS = """\
# Whether the command is $argv[1]. With no argument, whether none is typed yet.
function __pmviz_in
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"
end

# Whether the word $argv[1] places back is the flag $argv[2].
function __pmviz_after
    set -l words (commandline -opc)
    set -l back -$argv[1]
    test "$words[$back]" = "$argv[2]"
end
"""


def script(program: ProgramHelp) -> str:
    top = _complete("__pmviz_in")
    lines = [f"# {NOTICE}", "", _CONDITIONS, f"{top} -f"]
    lines += [f"{top} -a {command.name} -d {_quote(command.summary)}" for command in program.commands]
    lines += [f"{top} {_option(option)}" for option in program.top.options]
    for command in program.commands:
        lines += ["", *_command(command)]
    return "\n".join([*lines, ""])


def _command(command: CommandHelp) -> list[str]:
    within = f"__pmviz_in {command.name}"
    lines = [] if command.takes_paths else [f"{_complete(within)} -f"]
    for option in command.options:
        lines.append(f"{_complete(within)} {_option(option)}")
        # fish knows of one value for a flag, and would offer paths for the next.
        for position, value in enumerate(option.values[1:], 2):
            if not value.is_path:
                lines += [_complete(f"{within}; and __pmviz_after {position} {flag}") + " -f" for flag in option.flags]
    return lines


def _complete(condition: str) -> str:
    return f"complete -c pmviz -n {_quote(condition)}"


def _option(option: Parameter) -> str:
    parts = [f"-l {flag[2:]}" if flag.startswith("--") else f"-s {flag[1:]}" for flag in option.flags]
    if option.values:
        value = option.values[0]
        parts.append("-r -F" if value.is_path else "-x")
        if value.words:
            parts.append(f"-a {_quote(' '.join(value.words))}")
    return " ".join([*parts, "-d", _quote(option.help)])


def _quote(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
