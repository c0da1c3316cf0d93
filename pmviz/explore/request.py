"""What the page asks to see, and the checks on it."""

from typing import Any, Literal

import msgspec

from pmviz.document.model import View
from pmviz.errors import OptionError, quoted
from pmviz.layout.options import Options, Preset, checked_options, tidy
from pmviz.render.options import Measure, ThemeName
from pmviz.views.alignment import RowOrder

Settings = dict[str, Any]
"""Options of `layout`, by their names in `Options`, and `preset`."""

_SETTING_TYPES: dict[str, Any] = {name: kind for name, kind in Options.__annotations__.items() if name != "like"}


class Picture(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    """Options of `render`."""

    view: Literal["both", "graph"] = "both"
    measure: Measure = "frequency"
    rows: RowOrder = "frequency"
    theme: ThemeName = "light"
    colors: dict[str, str] = {}


class Request(msgspec.Struct, forbid_unknown_fields=True):
    """All that decides what is on screen. The server keeps no other state than its caches."""

    view: View
    anchor: View
    """The view whose drawing this one is laid out `--like`."""
    layout: Settings
    picture: Picture


def shape_of(view: View) -> View:
    """The part of a request that decides the nodes and edges, in one spelling."""
    shape: View = {}
    if view.get("filter"):
        shape["filter"] = view["filter"]
    if view.get("extract"):
        shape["extract"] = sorted(set(view["extract"]))
    if view.get("trace"):
        shape["trace"] = view["trace"]
    return shape


def checked_settings(given: Settings) -> Settings:
    """In the order of the stages."""
    types = {"preset": Preset} | _SETTING_TYPES
    for name in given.keys() - types.keys():
        raise OptionError(f"there is no setting {quoted(name)}")
    settings = {}
    for name in (name for name in types if given.get(name) not in (None, [])):
        try:
            settings[name] = msgspec.convert(given[name], types[name])
        except msgspec.ValidationError as error:
            raise OptionError(f"bad setting {quoted(name)}: {error}") from None
    checked_options({name: value for name, value in settings.items() if name != "preset"})
    return {name: tidy(value) if isinstance(value, float) else value for name, value in settings.items()}
