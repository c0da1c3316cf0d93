"""Gives a function that takes `**options: Unpack[Declaration]` real keywords at run time too."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import ParamSpec, TypeVar, get_args

from pmviz.options import check_names, declared

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def with_keywords(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Lets `help` and a notebook list each option with its default, and makes an unknown one a `TypeError`."""
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    (declaration,) = get_args(rest.annotation)
    own_names = {parameter.name for parameter in named}
    columns = {name for name, each in declared(declaration).items() if each.option.metavar == "COLUMN"}

    @wraps(function)
    def run(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        check_names(declaration, keywords.keys() - own_names)
        for name in keywords.keys() & columns:
            keywords[name] = _as_text(keywords[name])
        return function(*arguments, **keywords)

    options = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=each.option.default, annotation=each.type)
        for name, each in declared(declaration).items()
    ]
    run.__signature__ = signature.replace(parameters=[*named, *options])  # type: ignore[attr-defined]
    return run


def _as_text(label: object) -> object:
    """The label of a data frame's column may be a number."""
    if isinstance(label, Iterable) and not isinstance(label, str | bytes):
        return list(map(str, label))
    return None if label is None else str(label)
