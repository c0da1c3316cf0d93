"""What the page asks to see, and the checks on it."""

from typing import Annotated, Any, Literal, TypedDict, cast

import msgspec

from pmviz.document.model import View
from pmviz.errors import OptionError, quoted
from pmviz.layout.options import LayoutOptions
from pmviz.options import checked_options, declared
from pmviz.render.options import ContentOptions, ThemeName

Settings = dict[str, Any]
"""Options of `layout`, by their names in `LayoutOptions`."""


class Picture(ContentOptions, total=False):
    """Options of `render`. A page names its theme, and never a file."""

    theme: ThemeName


class Choice(TypedDict, total=False):
    """Which graph is made of a log, and of which cases: options of `discover`, or with `split` of `compare`."""

    model: Literal["dfg", "ocpn", "types", "checked"]
    """`checked` stands for what `check` makes of the model after `--against`."""
    object_types: Annotated[list[str], msgspec.Meta(min_length=1, max_length=1)]
    map_by: str
    where: list[str]
    follows: list[tuple[str, str]]
    split: str
    names: Annotated[list[str], msgspec.Meta(min_length=2, max_length=2)]


class Request(msgspec.Struct, forbid_unknown_fields=True):
    """All that decides what is on screen. The server keeps no other state than its caches."""

    view: View
    anchor: View
    """The view whose drawing this one is laid out `--like`."""
    layout: Settings
    picture: Picture
    cases: Choice = msgspec.field(default_factory=Choice)
    anchor_cases: Choice = msgspec.field(default_factory=Choice)
    """The cases of the anchor's drawing."""


def shape_of(view: View) -> View:
    """The part of a view that decides its nodes and edges, sorted so that equal ones have one cache key."""
    shape: View = {}
    if view.get("fold"):
        shape["fold"] = sorted(set(view["fold"]))
    if view.get("filter"):
        shape["filter"] = view["filter"]
    if view.get("extract"):
        shape["extract"] = sorted(set(view["extract"]))
    if view.get("trace"):
        shape["trace"] = view["trace"]
    return shape


def choice_of(given: Choice) -> Choice:
    """The choice with its fields in a fixed order and without empty ones, so that equal choices have one cache key."""
    return cast(Choice, {name: given.get(name) for name in Choice.__annotations__ if given.get(name)})


def checked_settings(given: Settings) -> Settings:
    """Checks the settings, and puts them in the order of the stages."""
    names = declared(LayoutOptions)
    for name in given.keys() - names.keys():
        raise OptionError(f"there is no setting {quoted(name)}")
    return dict(checked_options(LayoutOptions, {name: given[name] for name in names if given.get(name, []) != []}))
