"""A theme by its name, or from a JSON or TOML file of colours over a base."""

import os
import tomllib
from dataclasses import fields, replace
from typing import Any

from pmviz.document.json_text import parse_json
from pmviz.errors import OptionError, PmvizError, listed, quoted, unknown_name
from pmviz.formats.source import opened
from pmviz.formats.syntax.encoding import as_utf8, decoded
from pmviz.themes.colors import parse_color
from pmviz.themes.theme import THEMES, Theme

ThemeSource = str | os.PathLike[str] | Theme
"""A name, a file, or the theme itself."""

_FIELDS = [field.name for field in fields(Theme)]
_LEAST_COLORS = {"activities": 4}  # A user's own statuses take their colours from the fourth of these on.


def find_theme(theme: ThemeSource) -> Theme:
    if isinstance(theme, Theme):
        return theme
    if isinstance(theme, str) and theme in THEMES:
        return THEMES[theme]
    path = os.fspath(theme)
    if path == "-" or not (os.path.exists(path) or os.path.splitext(path)[1]):
        raise OptionError(
            f"--theme cannot be {quoted(path)}", hint=f"Choose from {listed(THEMES)}, or name a JSON or TOML file."
        )
    with opened(path) as source:
        return _theme_of(_parsed(source.stream.read(), path))


def _parsed(data: bytes, path: str) -> Any:
    if path.lower().endswith(".json") or decoded(data).lstrip().startswith("{"):
        return parse_json(as_utf8(data))
    try:
        return tomllib.loads(decoded(data))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise PmvizError(f"this is not valid TOML: {error}") from None


def _theme_of(given: Any) -> Theme:
    if not isinstance(given, dict):
        raise PmvizError("a theme is an object of colours", hint='For example: {"base": "dark", "line": "teal"}')
    name = given.pop("base", "light")
    if not isinstance(name, str) or name not in THEMES:
        raise PmvizError(f"there is no theme {quoted(str(name))}", place="base", hint=f"Choose from {listed(THEMES)}.")
    base = THEMES[name]
    changes: dict[str, Any] = {}
    for field, value in given.items():
        if field not in _FIELDS:
            raise unknown_name("theme field", field, ["base", *_FIELDS])
        changes[field] = _color(value, field) if isinstance(getattr(base, field), str) else _colors(value, field, base)
    return replace(base, **changes)


def _colors(value: Any, field: str, base: Theme) -> tuple[str, ...]:
    least = _LEAST_COLORS.get(field, 1)
    if field == "states" and not (isinstance(value, list) and len(value) == len(base.states)):
        raise PmvizError(
            f"this must be a list of {len(base.states)} colours",
            place=field,
            hint="They are for waiting, ready, running, done, failed and skipped.",
        )
    if not isinstance(value, list) or len(value) < least:
        raise PmvizError(f"this must be a list of {least} or more colours", place=field)
    return tuple(_color(color, f"{field}[{i}]") for i, color in enumerate(value))


def _color(value: Any, place: str) -> str:
    if not isinstance(value, str):
        raise PmvizError("this must be one colour, in quotes", place=place, hint='For example: "#1b7f6b" or "teal"')
    try:
        return parse_color(value)
    except OptionError as error:
        # The fault is in a file, not on the command line.
        raise PmvizError(error.cause, place=place, hint=error.hint) from None
