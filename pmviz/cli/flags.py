"""Makes a command's flags from the declarations of its options, and makes the checks that all commands share."""

import inspect
import os
import re
from collections.abc import Callable
from copy import copy
from enum import StrEnum
from functools import wraps
from typing import Annotated, Any, Literal, cast, get_args

import typer
from typer.core import TyperCommand, TyperOption

from pmviz.cli.console import Console
from pmviz.cli.endings import format_for
from pmviz.cli.streams import guarding_inputs
from pmviz.errors import OptionError, quoted
from pmviz.messages import listening, warn
from pmviz.options import Declared, declared, is_option

_Verbose = Annotated[
    bool, typer.Option("--verbose", "-v", help="Report each step's time and result on standard error.")
]
_KEYWORD = inspect.Parameter.KEYWORD_ONLY
_UNDECODED = re.compile("[\udc80-\udcff]")  # Python puts these for the bytes of an argument that it cannot decode.


class RepeatAwareCommand(TyperCommand):
    """Warns if a flag that takes one value is given different ones. typer keeps the last in silence."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = args.copy()
        rest = super().parse_args(ctx, args)
        parser, single = TyperCommand(self.name, add_help_option=False).make_parser(ctx), {}
        for parameter in map(copy, self.get_params(ctx)):
            if isinstance(parameter, TyperOption) and not (parameter.multiple or parameter.is_flag):
                single[parameter.name], parameter.multiple = parameter.opts[0], True
            parameter.add_to_parser(parser, ctx)
        for name, values in parser.parse_args(words)[0].items():
            if name in single and len(set(values)) > 1:
                warn(
                    f"{single[name]} takes one value and is given {len(values)}, so only the last counts: {values[-1]}"
                )
        return rest


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer wants it.

    Its `**options: Unpack[Declaration]` become flags, and so does a parameter that is annotated with an `Option`.
    Of those it gets only the ones that the user gave, checked. Other parameters are left to typer, and the help
    lists those after a `*` last.

    A command that has an `output` and no `format` writes a document.
    """
    options: dict[str, Declared] = {}
    parameters = [inspect.Parameter("context", _KEYWORD, annotation=typer.Context)]
    last: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            found = declared(get_args(parameter.annotation)[0])
        elif is_option(parameter.annotation):
            found = {parameter.name: Declared(parameter.name, parameter.annotation)}
        else:
            (last if parameter.kind is _KEYWORD else parameters).append(parameter.replace(kind=_KEYWORD))
            continue
        options |= found
        parameters += map(_flag, found.values())
    parameters += last
    parameters.append(inspect.Parameter("verbose", _KEYWORD, default=False, annotation=_Verbose))

    @wraps(command)
    def run(*, context: typer.Context, verbose: bool, **values: Any) -> None:
        output, has_formats = values.get("output"), "format" in values
        _check_encoding([value for name, value in values.items() if name != "output"])
        with listening(Console(verbose=verbose)), guarding_inputs(_named_files(values), output):
            if not has_formats:
                format_for(output, ["document"], usual="document")
            for name, option in options.items():
                source = context.get_parameter_source(name)
                if source is None or source.name == "DEFAULT":
                    del values[name]
                else:
                    values[name] = _value(option, values[name])
            command(**values)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _check_encoding(value: object) -> None:
    """Only the name of a file may be bytes that are no text."""
    if isinstance(value, list | tuple):
        for item in value:
            _check_encoding(item)
    elif isinstance(value, str) and _UNDECODED.search(value) and not os.path.exists(value):
        shown = quoted(_UNDECODED.sub("\ufffd", value))
        raise OptionError(
            f"the argument {shown} is not UTF-8 text, and is not the name of a file",
            hint="Set the terminal to UTF-8, or save the script in it.",
        )


def _named_files(values: dict[str, Any]) -> list[str]:
    named = values.get("files") or [values.get("file") or "-"]
    if values.get("engine") != "spark":
        return named
    # Spark takes patterns and folders, and opens their files itself.
    from glob import glob

    patterns = [pattern for path in named for pattern in (path, f"{path}/**")]
    return named + [file for pattern in patterns for file in glob(pattern, recursive=True)]


def _flag(declared: Declared) -> inspect.Parameter:
    option = declared.option
    kind: Any = str if option.parse else declared.scalar or str
    if declared.only_choices:
        kind = cast(Any, Literal)[tuple(declared.choices)]
        if declared.is_list:  # typer takes the choices of a repeated flag only from an enumeration.
            kind = cast(Any, StrEnum)(declared.name, {choice: choice for choice in declared.choices})
    repeatable = declared.is_list or option.repeatable
    flag = typer.Option(
        declared.flag,
        metavar=option.metavar,
        help=_help(declared),
        # typer has no annotation for a repeated pair.
        click_type=cast(Any, (str, str)) if declared.is_pair else None,
    )
    kind = list[kind] if repeatable else kind
    annotation: Any = Annotated[kind | None, flag]
    default = None if repeatable else option.default
    return inspect.Parameter(declared.name, _KEYWORD, default=default, annotation=annotation)


def _help(declared: Declared) -> str:
    option = declared.option
    if option.range is None:
        return option.help
    sentences, repeatable, _ = option.help.partition(" Repeatable.")
    return f"{sentences} {str(option.range).capitalize()}.{repeatable}"


def _value(declared: Declared, typed: Any) -> Any:
    """Checked here, so that a wrong flag is refused before a long input is read."""
    value = declared.option.parse(typed) if declared.option.parse else typed
    return None if value is None else declared.checked(value)
