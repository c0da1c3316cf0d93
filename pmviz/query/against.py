"""The model that `--against` names, and how its names compare with those of the log."""

import json
import shlex
from collections.abc import Collection
from difflib import SequenceMatcher
from typing import Any

from pmviz.alignments.net import activity_name
from pmviz.alignments.replay import Replayer
from pmviz.document.checks import checked
from pmviz.document.model import Document
from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.explaining import explaining
from pmviz.formats.read import ReadRequest, read
from pmviz.formats.source import errors_in_file, opened
from pmviz.messages import note, warn

_LEAST_LIKENESS = 0.6  # of two names, by difflib's ratio, whose manual calls that a close match
_MOST_PAIRS = 8  # that a message names. More are a different vocabulary, and no slip of the pen.


class NamedModel(Document):
    """A model that remembers its file, so that an error in it is not laid to the log."""

    __slots__ = ("file",)
    file: str | None


def read_model(origin: Any) -> NamedModel:
    if isinstance(origin, Document):
        model, file = checked(origin.fields), None
    else:
        with opened(origin) as source, explaining([source], ReadRequest()):
            found, file = read(source, request=ReadRequest()), source.name
            if not isinstance(found, Document):
                hint = "Give the log first. `pmviz discover` makes a model of a log."
                raise PmvizError("--against needs a model, and this is a log", hint=hint)
            model = found
    named = NamedModel(model.fields)
    named.file = file
    return named


def replayer_for(model: NamedModel, logged: Collection[str], object_type: str | None = None) -> Replayer:
    """Gets the model ready for a log with these activities, and tells the user what does not match."""
    with errors_in_file(model.file or "--against"):
        replayer = Replayer(Document(model.fields), logged, object_type)
        only_in_log, only_in_model = unshared_names(replayer, logged)
        pairs = _near_matches(only_in_log, only_in_model)
        renames = " ".join(f"--rename {shlex.quote(f'{_literal(old)}={_literal(new)}')}" for old, new in pairs)
        if len(only_in_log) == len(logged):
            cause = f"the model has none of the log's activities, such as {listed(only_in_log, 3)}"
            hint = f"Try {renames}" if pairs else f"It has {listed(only_in_model, 6) or 'no activities'}; see --rename."
            raise PmvizError(cause, hint=hint)
    if replayer.net.ignored:
        note(f"ignored in the model: {'; '.join(replayer.net.ignored)}")
    if only_in_log:
        warn(f"only the log has {listed(only_in_log)}, so each such step is extra; --rename OLD=NEW matches a name")
    if only_in_model:
        (warn if only_in_log else note)(f"only the model has {listed(only_in_model)}")
    if pairs:
        alike = ", ".join(f"{quoted(old)} is like {quoted(new)}" for old, new in pairs)
        warn(f"{alike}; if they are the same, add {renames}")
    if idle := replayer.aligner.idle_activities():
        warn(f"no run of the model that reaches its end has {listed(idle)}")
    return replayer


def unshared_names(replayer: Replayer, logged: Collection[str]) -> tuple[list[str], list[str]]:
    """The activities that only the log has, and those that only the model has."""
    modelled = replayer.net.activities()
    only_in_log = sorted(name for name in logged if activity_name(name) not in modelled)
    return only_in_log, sorted(modelled.difference(map(activity_name, logged)))


def _near_matches(only_in_log: list[str], only_in_model: list[str]) -> list[tuple[str, str]]:
    """Pairs each name with at most one of the other side, the most alike first."""
    likeness = {}
    for new in only_in_model:
        matcher = SequenceMatcher(None, "", new.casefold())
        for old in only_in_log:
            matcher.set_seq1(old.casefold())
            if matcher.quick_ratio() >= _LEAST_LIKENESS and matcher.ratio() >= _LEAST_LIKENESS:
                likeness[old, new] = matcher.ratio()
    pairs: dict[str, str] = {}
    for old, new in sorted(likeness, key=lambda pair: -likeness[pair]):
        if old not in pairs and new not in pairs.values():
            pairs[old] = new
    return list(pairs.items())[:_MOST_PAIRS]


def _literal(name: str) -> str:
    """Quotes a name in which --rename would take a character for one of its own."""
    return json.dumps(name, ensure_ascii=False) if {"=", "*"} & set(name) else name
