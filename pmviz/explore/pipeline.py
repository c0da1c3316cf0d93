"""The shell commands that draw what is on screen."""

import re
import shlex
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

from pmviz.comparison.options import CompareOptions
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.model import SelectRequest, View
from pmviz.explore.plan import LayoutPlan
from pmviz.explore.subject import Subject
from pmviz.grouping.options import GroupOptions
from pmviz.layout.options import LayoutOptions
from pmviz.options import declared, flag_words, is_default, only
from pmviz.query.options import ReadingOptions
from pmviz.render.options import PictureOptions
from pmviz.views.filtering import FilterOptions
from pmviz.views.requests import ExtractOptions, SelectOptions, TraceOptions


class _Command(NamedTuple):
    words: list[str]
    name: str | None = None
    """The NAME argument, which stands before the file."""


def stem_of(file: str) -> str:
    """What saved files are called, before their suffix."""
    name = PurePath(file).name.partition(".")[0]
    return re.sub(r"[^\w-]+", "_", name).strip("_-") or "process"


def pipeline(
    source: str, subject: Subject, plan: LayoutPlan, select: SelectRequest, picture: PictureOptions, status: str | None
) -> str:
    """`source` is the name of the input's file."""
    lines, stem = [], stem_of(source)
    flags = flag_words(LayoutOptions, plan.settings)
    if plan.like:
        base = f"{stem}.base.json" if PurePath(source).name != f"{stem}.base.json" else f"{stem}.base2.json"
        layout = _Command(["layout", *flag_words(LayoutOptions, plan.like.settings), "-o", base])
        lines.append(_line(source, [*_making(subject, plan.like), layout]))
        flags += ["--like", base]
    commands = _making(subject, plan)
    if flags:
        commands.append(_Command(["layout", *flags]))
    commands += _selecting(select)
    render = ["render", *_flags(PictureOptions, picture), *(["--status", status] if status else [])]
    commands.append(_Command([*render, "-o", f"{stem}.svg"]))
    return "\n".join([*lines, _line(source, commands)])


def _making(subject: Subject, plan: LayoutPlan) -> list[_Command]:
    """The commands from the input to the graph in view."""
    options = subject.options_for(plan.cases, plan.shape)
    if "split" in options:
        first = [_Command(["compare", *_flags(CompareOptions, options)])]
    elif options.get("model") == "checked":
        first = [_Command(["check", *_flags(ReadingOptions, options)])]
    else:
        first = [_Command(["discover", *flags])] if (flags := _flags(DiscoverOptions, options)) else []
    return first + _reshaping(subject.own_view, plan.shape)


def _reshaping(old: View, new: View) -> list[_Command]:
    """The commands from the input's own view to a new one. They undo first, as no traced node can be extracted."""
    commands = [_Command(["select", "--clear"])] if "select" in old else []
    old_trace, trace = old.get("trace"), new.get("trace")
    if old_trace and old_trace != trace:
        commands.append(_Command(["trace", "--clear"]))
    if restored := [name for name in old.get("extract", ()) if name not in new.get("extract", ())]:
        commands.append(_Command(["extract-node", *_flags(ExtractOptions, {"restore": restored})]))

    old_folds, folds = set(old.get("fold", ())), set(new.get("fold", ()))
    if flags := _flags(GroupOptions, {"unfold": sorted(old_folds - folds), "fold": sorted(folds - old_folds)}):
        commands.append(_Command(["group", *flags]))
    old_filter, asked = old.get("filter", {}), new.get("filter", {})
    if old_filter.keys() - asked.keys():
        commands.append(_Command(["filter"]))
    if asked and asked != old_filter:
        commands.append(_Command(["filter", *_flags(FilterOptions, asked)]))
    if names := [name for name in new.get("extract", ()) if name not in old.get("extract", ())]:
        others = [word for name in names[1:] for word in ("--also", name)]
        commands.append(_Command(["extract-node", *others], names[0]))
    if trace and trace != old_trace:
        depth = flag_words(TraceOptions, only(TraceOptions, trace))
        commands.append(_Command(["trace", f"--{trace['direction']}", *depth], trace["node"]))
    return commands


def _selecting(select: SelectRequest) -> list[_Command]:
    if not select.get("edges"):
        select = {"variants": select.get("variants", [])}
    words = _flags(SelectOptions, select)
    return [_Command(["select", *words])] if words else []


def _flags(declaration: Any, options: Mapping[str, Any]) -> list[str]:
    """The flags for the options that are not at their default, in the order of the declaration."""
    known = declared(declaration).items()
    given = {name: options[name] for name, each in known if name in options and not is_default(each, options[name])}
    return flag_words(declaration, given)


def _line(file: str, commands: list[_Command]) -> str:
    spelled = []
    for i, ((command, *flags), name) in enumerate(commands):
        arguments = ([] if name is None else [name]) + ([] if i else [file])
        dashed = any(argument.startswith("-") for argument in arguments)
        spelled.append(shlex.join(["pmviz", command, *([*flags, "--", *arguments] if dashed else arguments + flags)]))
    return " | ".join(spelled)
