"""The man pages."""

import re
from collections.abc import Iterable, Iterator

from pmviz import __version__
from pmviz.cli.help_sections import LOG_OPTIONS
from tools.reference import roff
from tools.reference.definitions import NOTICE, CommandHelp, Parameter, ProgramHelp

_RULES = "## Rules for every command\n"
_EXITS = "It exits with "


def top_page(program: ProgramHelp, scripts_page: str) -> str:
    rules, exits = _rules_and_exits(scripts_page)
    listing = []
    for group, commands in program.groups.items():
        listing.append(f".SS {roff.escape(group)}")
        for command in commands:
            listing += [".TP", _mention(f"pmviz-{command.name}", 1), roff.inline(command.summary)]
    return _page(
        "pmviz",
        1,
        program.top.summary,
        {
            "SYNOPSIS": [f"{roff.bold('pmviz')} {roff.italic('COMMAND')} [OPTIONS] [FILE]"],
            "DESCRIPTION": _paragraphs(program.top),
            "COMMANDS": listing,
            "OPTIONS": _parameters(program.top.options),
            "RULES FOR EVERY COMMAND": roff.bullets(rules),
            "EXIT STATUS": [line for code, text in exits for line in (".TP", roff.bold(code), roff.inline(text))],
            "ENVIRONMENT": [".TP", roff.bold("NO_COLOR"), "If it is set and not empty, terminal output has no colour."],
            "EXAMPLES": _examples(program.top),
            "SEE ALSO": [_mention("pmviz-format", 5)],
        },
    )


def command_page(command: CommandHelp, program: ProgramHelp) -> str:
    siblings = [_mention(f"pmviz-{other.name}", 1) for other in program.groups[command.group] if other != command]
    return _page(
        f"pmviz-{command.name}",
        1,
        command.summary,
        {
            "SYNOPSIS": [f"{roff.bold(f'pmviz {command.name}')} {roff.escape(command.usage)}"],
            "DESCRIPTION": _paragraphs(command),
            "ARGUMENTS": _parameters(command.arguments),
            "OPTIONS": _parameters(command.own_options),
            LOG_OPTIONS.upper(): _parameters(command.log_options),
            "EXAMPLES": _examples(command),
            "SEE ALSO": [", ".join([_mention("pmviz", 1), *siblings, _mention("pmviz-format", 5)])],
        },
    )


def format_page(document: str) -> str:
    _, _, body = document.partition("\n")
    sections = {"DESCRIPTION": roff.blocks(body), "SEE ALSO": [_mention("pmviz", 1)]}
    return _page("pmviz-format", 5, "The JSON document that pmviz commands read and write.", sections)


def _page(name: str, section: int, summary: str, sections: dict[str, Iterable[str]]) -> str:
    lines = [
        rf".\" {NOTICE}",
        f'.TH {roff.escape(name.upper())} {section} "" "pmviz {__version__}" "pmviz manual"',
        # Flags and field names must not be hyphenated. groff 1.23 resets both settings from HY and AD.
        ".nr HY 0",
        ".ds AD l",
        ".nh",
        ".ad l",
        ".SH NAME",
        rf"{roff.escape(name)} \- {roff.inline(summary[0].lower() + summary[1:].removesuffix('.'))}",
    ]
    for title, content in sections.items():
        if body := list(content):
            lines += [f".SH {title}", *(body[1:] if body[0] == ".PP" else body)]
    return "\n".join(lines) + "\n"


def _rules_and_exits(page: str) -> tuple[list[str], list[tuple[str, str]]]:
    rules = roff.items(page.partition(_RULES)[2].strip().partition("\n\n")[0])
    sentence = next((rule for rule in rules if rule.startswith(_EXITS)), None)
    if sentence is None:
        raise ValueError(f"docs/scripts.md needs a rule that starts with {_EXITS!r} under {_RULES.strip()!r}")
    rules.remove(sentence)
    clauses = re.split(r",? and (?=\d)|, (?=\d)", sentence.removeprefix(_EXITS).removesuffix("."))
    exits = [clause.split(" ", 1) for clause in clauses]
    return rules, [(code, f"{text[0].upper()}{text[1:]}.") for code, text in exits]


def _mention(name: str, section: int) -> str:
    return f"{roff.bold(name)}({section})"


def _paragraphs(command: CommandHelp) -> list[str]:
    return [line for paragraph in command.paragraphs for line in (".PP", roff.inline(paragraph))]


def _examples(command: CommandHelp) -> list[str]:
    return roff.code(list(command.examples)) if command.examples else []


def _parameters(parameters: Iterable[Parameter]) -> Iterator[str]:
    for parameter in parameters:
        # A long list of choices may break after a bar.
        values = [roff.italic(value.name).replace("|", r"|\:") for value in parameter.values]
        tag = " ".join([", ".join(map(roff.bold, parameter.flags)), *values]).strip()
        default = f" Default: `{parameter.default}`." if parameter.default else ""
        yield from (".TP", tag, roff.inline(parameter.help + default))
