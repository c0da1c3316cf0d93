"""From the inputs of `compare` to a comparison."""

import os
from collections.abc import Sequence
from pathlib import PurePath
from typing import Unpack

from pmviz.comparison.joining import joined
from pmviz.comparison.options import CompareOptions
from pmviz.discovery import discover as discovery
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.groups import whole_graph
from pmviz.document.model import Conditions, Document, traits_of
from pmviz.document.sides import check_sides, is_comparison
from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.source import Origin, Source
from pmviz.messages import timed, warn
from pmviz.options import checked_options, only
from pmviz.views.apply import apply_view, request_of
from pmviz.views.captions import REST

Input = Origin | Source | Document


@timed("compare")
def compare(inputs: Sequence[Input], **given: Unpack[CompareOptions]) -> Document:
    """Compares two inputs, or the two halves of a log by `split`. A finished comparison comes back as it is."""
    options = checked_options(CompareOptions, given)
    reading: DiscoverOptions = only(DiscoverOptions, options) | {"model": "dfg"}
    split, names = options.get("split"), options.get("names", ())
    _check_request(inputs, options)
    if split is not None:
        if isinstance(inputs[0], Document):
            raise PmvizError("a split needs the log, since a document has no attributes of cases")
        halves = discovery.discover_split(inputs[0], split=split, **reading)
        return joined_halves([_as_side(half, inputs[0]) for half in halves], split, names, reading)
    documents = [discovery.discover(source, **reading) for source in inputs]
    if len(documents) == 1:
        return _finished(documents[0], inputs[0], names)
    sides = [_as_side(document, source) for document, source in zip(documents, inputs, strict=True)]
    return joined(sides, names or _names(inputs), _shared_conditions(sides))


def joined_halves(halves: Sequence[Document], split: str, names: Sequence[str], reading: DiscoverOptions) -> Document:
    """The comparison of the cases that meet a condition with the rest."""
    return joined(halves, names or [split, REST], _before_split(halves, reading))


def _check_request(inputs: Sequence[Input], options: CompareOptions) -> None:
    if len(inputs) > 2:
        raise OptionError(f"a comparison has two sides, and there are {len(inputs)} inputs")
    if len(inputs) == 2 and "split" in options:
        raise OptionError("--split divides one log, and there are two inputs", hint="--where narrows both of them.")
    if [_file(source) for source in inputs] == ["-", "-"]:
        raise OptionError("only one of the two inputs can be standard input", hint="Name a file for the other.")
    if len(set(options.get("object_types", ()))) > 1:
        raise OptionError("a comparison takes one --object-type, whose objects are its cases")
    names = options.get("names", ())
    if names and (len(names) != 2 or names[0] == names[1] or not all(name.strip() for name in names)):
        raise OptionError("--name must be given twice, with a different name for each side")


def _finished(document: Document, source: Input, names: Sequence[str]) -> Document:
    if not is_comparison(document):
        hint = "Give a second input, or --split CONDITION."
        raise PmvizError("there is nothing to compare this with", file=_shown_file(source), hint=hint)
    check_sides(document)
    if names:
        document = document.copy()
        sides = zip(document.fields["sides"], names, strict=True)
        document.fields["sides"] = [side | {"name": name} for side, name in sides]
    return document


def _as_side(document: Document, source: Input) -> Document:
    file = _shown_file(source)
    if not traits_of(document).counts_cases or "variants" not in document.fields:
        is_object_centric = any("object_type" in node for node in document.nodes)
        hint = "Give the log, and one --object-type." if is_object_centric else "Give the event log."
        raise PmvizError("a side needs cases, and this input has no variants", file=file, hint=hint)
    if not any(variant["count"] for variant in document.fields["variants"]):
        raise PmvizError("this side has no cases", file=file)
    if "groups" in whole_graph(document):
        warn(f"{quoted(file) if file else 'an input'} is compared without its groups; group the comparison instead")
    if request_of(document):
        warn(
            f"{quoted(file) if file else 'an input'} is compared whole, without its view; filter the comparison instead"
        )
        return apply_view(document, {})
    return document


def _before_split(sides: Sequence[Document], reading: DiscoverOptions) -> Conditions | None:
    """The conditions that both halves of a log meet."""
    conditions = next((side.fields["conditions"] for side in sides if "conditions" in side.fields), None)
    if conditions is None or not (reading.get("where") or reading.get("follows")):
        return None
    shared = conditions.copy()
    shared.pop("where", None)
    return {"where": list(reading["where"]), **shared} if reading.get("where") else shared


def _shared_conditions(sides: Sequence[Document]) -> Conditions | None:
    """The conditions of two logs that were narrowed alike. Otherwise there are none that hold for both."""
    first, second = (side.fields.get("conditions") for side in sides)
    if first is None or second is None or first | {"of_cases": 0} != second | {"of_cases": 0}:
        return None
    return first | {"of_cases": first["of_cases"] + second["of_cases"]}


def _names(inputs: Sequence[Input]) -> list[str]:
    """The shortest names that tell the sides apart: the files' names, their paths, or else A and B."""
    paths = [_shown_file(source) or letter for source, letter in zip(inputs, "AB", strict=True)]
    # A shell's <(...) has a path that says nothing, and differs from run to run.
    paths = [letter if path.startswith(("/dev/", "/proc/")) else path for path, letter in zip(paths, "AB", strict=True)]
    paths = [os.fsencode(path).decode(errors="replace") for path in paths]
    return next(pair for pair in ([PurePath(path).name for path in paths], paths, ["A", "B"]) if pair[0] != pair[1])


def _file(source: Input) -> str | None:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else None


def _shown_file(source: Input) -> str | None:
    return "standard input" if _file(source) == "-" else _file(source)
