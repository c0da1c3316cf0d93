"""The shell commands that draw what is on screen."""

import re
import shlex
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

from pmviz.document.model import SelectRequest, View
from pmviz.explore.plan import Plan
from pmviz.layout.options import tidy
from pmviz.render.options import PictureOptions

PIPED_NAME = "input.json"


class _Command(NamedTuple):
    words: list[str]
    name: str | None = None
    """The NAME argument, which stands before the file."""


def stem_of(file: str | None) -> str:
    """What saved files are called, before their suffix."""
    name = PurePath(file or PIPED_NAME).name.partition(".")[0]
    return re.sub(r"[^\w-]+", "_", name).strip("_-") or "process"


def pipeline(
    file: str | None, own: View, plan: Plan, select: SelectRequest, picture: PictureOptions, status: str | None = None
) -> str:
    """`own` is the request that the input came with. With no `file`, the input was piped in."""
    lines = []
    source, stem = file or PIPED_NAME, stem_of(file)
    settings = plan.settings
    if plan.like:
        base = f"{stem}.base.json" if PurePath(source).name != f"{stem}.base.json" else f"{stem}.base2.json"
        layout = _Command(["layout", *_flags(plan.like.settings), "-o", base])
        lines.append(_line(source, [*_reshaping(own, plan.like.shape), layout]))
        settings = settings | {"like": base}
    commands = _reshaping(own, plan.shape)
    if settings:
        commands.append(_Command(["layout", *_flags(settings)]))
    commands += _selecting(select)
    commands.append(
        _Command(["render", *_picture_flags(picture), *(["--status", status] if status else []), "-o", f"{stem}.svg"])
    )
    return "\n".join([*lines, _line(source, commands)])


def _reshaping(old: View, new: View) -> list[_Command]:
    """First what undoes the input's own request, since a node cannot be both traced and extracted."""
    commands = [_Command(["select", "--clear"])] if "select" in old else []
    old_trace, trace = old.get("trace"), new.get("trace")
    if old_trace and old_trace != trace:
        commands.append(_Command(["trace", "--clear"]))
    if restored := [name for name in old.get("extract", ()) if name not in new.get("extract", ())]:
        commands.append(_Command(["extract-node", *_flags({"restore": restored})]))

    old_filter, asked = old.get("filter", {}), new.get("filter", {})
    if old_filter.keys() - asked.keys():
        commands.append(_Command(["filter"]))
    if asked and asked != old_filter:
        flags = {"object_type" if name == "object_types" else name: value for name, value in asked.items()}
        commands.append(_Command(["filter", *_flags(flags)]))
    if names := [name for name in new.get("extract", ()) if name not in old.get("extract", ())]:
        commands.append(_Command(["extract-node", *_flags({"also": names[1:]})], names[0]))
    if trace and trace != old_trace:
        commands.append(_Command(["trace", f"--{trace['direction']}", "--depth", str(trace["depth"])], trace["node"]))
    return commands


def _selecting(select: SelectRequest) -> list[_Command]:
    words = [word for pair in select.get("edges", ()) for word in ("--edge", *pair)]
    if words and select.get("match") == "all":
        words += ["--match", "all"]
    words += _flags({"variant": select.get("variants", [])})
    return [_Command(["select", *words])] if words else []


def _picture_flags(picture: PictureOptions) -> list[str]:
    usual = PictureOptions()
    names = [name for name in ("view", "measure", "rows", "theme") if getattr(picture, name) != getattr(usual, name)]
    colors = [f"{name}={color}" for name, color in picture.colors.items()]
    return _flags({name: getattr(picture, name) for name in names} | {"color": colors})


def _flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list | tuple) else [given]:
            if isinstance(value, bool):
                words += [flag] if value else []
            else:
                words += [flag, str(tidy(value) if isinstance(value, float) else value)]
    return words


def _line(file: str, commands: list[_Command]) -> str:
    spelled = []
    for i, ((command, *flags), name) in enumerate(commands):
        arguments = ([] if name is None else [name]) + ([] if i else [file])
        dashed = any(argument.startswith("-") for argument in arguments)
        spelled.append(shlex.join(["pmviz", command, *([*flags, "--", *arguments] if dashed else arguments + flags)]))
    return " | ".join(spelled)
