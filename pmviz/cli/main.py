"""The entry point: finds the command, runs it, and turns errors into exit codes."""

import gc
import signal
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from pmviz import __version__
from pmviz.cli.console import Console
from pmviz.cli.flags import with_flags
from pmviz.cli.help_sections import SectionedCommand
from pmviz.cli.process import set_up_streams, stop_cleanly_on_signals
from pmviz.errors import OptionError, PmvizError
from pmviz.formats.unclear import Unsettled
from pmviz.messages import listening

_ASKING_OF_ONE_LOG = ("cases", "check", "report")  # These take the flags that read it, as `discover` does.
# The commands in pipeline order, under the headings of `--help`.
COMMANDS = {
    "Sources": ["discover", "import", "compare", "check"],
    "Views": ["filter", "extract-node", "trace", "select", "group"],
    "Layout": ["break-cycles", "layer", "order", "position", "route", "layout", "fit"],
    "Results": ["render", "report", "cases", "metrics", "inspect", "explore", "export"],
}
_SHARED_MODULES = {
    **dict.fromkeys(["filter", "extract-node", "trace", "select"], "views"),
    **dict.fromkeys(["break-cycles", "layer", "order", "position", "route", "layout"], "stages"),
}
"""Commands that need the same imports share a module."""


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for group, names in COMMANDS.items():
            with formatter.section(group):
                formatter.write_dl([(f"{name:<12}", self.commands[name].get_short_help_str(200)) for name in names])


def _show_version(asked: bool) -> None:
    if asked:
        from pmviz.native import describe_kernels

        print(f"pmviz {__version__} ({describe_kernels()})")
        raise typer.Exit


def _top(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_show_version,
            is_eager=True,
            help="Show the version, and whether the fast parts are compiled or interpreted.",
        ),
    ] = False,
) -> None:
    """Turn event logs and process models into pictures.

    Every command reads an event log, a model, or the JSON document that another pmviz command wrote. It first runs any
    earlier steps that are missing, so `pmviz render LOG -o map.svg` is the whole job.
    """


def build_app(asked: str | None = None) -> typer.Typer:
    """The application. If `asked` is a command, only that one is imported."""
    app = typer.Typer(
        name="pmviz",
        cls=_Grouped,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    panels = {name: panel for panel, names in COMMANDS.items() for name in names}
    for name in [asked] if asked in panels else panels:
        app.command(name, cls=SectionedCommand, rich_help_panel=panels[name])(with_flags(_command(name)))
    return app


def _command(name: str) -> Any:
    """A command that shares its module is the function of its name there. Any other is `command` in its own module."""
    if name in _SHARED_MODULES:
        return getattr(import_module(f"pmviz.cli.commands.{_SHARED_MODULES[name]}"), name.replace("-", "_"))
    return import_module(f"pmviz.cli.commands.{'import_' if name == 'import' else name}").command


def main() -> None:
    set_up_streams()
    stop_cleanly_on_signals()
    code = _exit_code(sys.argv[1:], Console())
    gc.freeze()  # Otherwise the interpreter would search all objects for cycles on its way out.
    sys.exit(code)


def _exit_code(arguments: list[str], console: Console) -> int:
    try:
        with listening(console):
            return _run(arguments, console)
    except PmvizError as error:
        if isinstance(error, Unsettled) and arguments[0] in _ASKING_OF_ONE_LOG:
            error.add_to(arguments)
        console.error(str(error))
        return 2 if isinstance(error, OptionError) else 1
    except MemoryError:
        console.error("out of memory\nTry `pmviz filter` to make the graph smaller.")
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 0  # The reader has what it wanted.


def _run(arguments: list[str], console: Console) -> int:
    command = typer.main.get_command(build_app(arguments[0] if arguments else None))
    try:
        with command.make_context("pmviz", arguments.copy()) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        if not arguments:
            print(error.format_message(), file=sys.stderr)
        else:
            known = any(arguments[0] in names for names in COMMANDS.values())
            console.error(f"{error.format_message()}\nTry `pmviz {arguments[0] + ' ' if known else ''}--help`.")
        return 2
    return 0
