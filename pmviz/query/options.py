"""Which of a log's cases count, and how their time is measured."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Annotated, Literal, TypedDict

from pmviz.document.model import Document
from pmviz.formats.logs.options import LogOptions
from pmviz.options import Option
from pmviz.query.spelling import renames_in


class _ChangeOptions(TypedDict, total=False):
    rename: Annotated[
        Mapping[str, str] | Sequence[str] | None,
        Option(
            None,
            "Give an activity another name. A * in NEW stands for what the * in OLD matched, as in 'Permit *=*'. "
            "Repeatable.",
            "OLD=NEW",
            parse=renames_in,
            repeatable=True,
        ),
    ]
    session_gap: Annotated[
        str | None,
        Option(None, "Start a new case wherever one is idle for longer than this, such as 30min.", "DURATION"),
    ]
    keep_activity: Annotated[
        Sequence[str],
        Option((), "Keep only the events of these activities. Repeatable.", "GLOB"),
    ]
    drop_activity: Annotated[
        Sequence[str],
        Option((), "Leave out the events of these activities. Repeatable.", "GLOB"),
    ]
    merge_repeats: Annotated[bool, Option(False, "Make one step of an activity that occurs several times in a row.")]


class _CaseOptions(TypedDict, total=False):
    where: Annotated[
        Sequence[str],
        Option(
            (),
            "Keep only the cases that meet this condition, such as 'amount>200' or '@duration>30d'. Repeatable.",
            "CONDITION",
        ),
    ]
    follows: Annotated[
        Sequence[tuple[str, str]],
        Option((), "Keep only the cases in which activity B comes at any time after activity A. Repeatable.", "A B"),
    ]
    against: Annotated[
        str | os.PathLike[str] | bytes | Document | None,
        Option(
            None,
            "The model that the cases should follow: BPMN, PNML, PTML, a workflow or a map. Conditions can then test "
            "@deviations, @skipped and @extra.",
            "MODEL",
        ),
    ]
    working_hours: Annotated[
        Sequence[str],
        Option(
            (),
            "Count only these hours in waits and durations, such as 'Mon-Fri 09:00-17:00'. They are local "
            "time in --time-zone. Repeatable.",
            "HOURS",
        ),
    ]
    holidays: Annotated[
        str | os.PathLike[str] | Iterable[date] | None,
        Option(
            None,
            "Leave these days out of waits and durations. The file has a date, or a range of them, on each line.",
            "FILE",
        ),
    ]
    lifecycle: Annotated[
        Literal["auto", "all"],
        Option(
            "auto",
            "Which events count. With auto, an activity that has `complete` events is counted only by those. "
            "With all, its `start` and other events count too.",
        ),
    ]
    object_types: Annotated[
        Sequence[str],
        Option(
            (),
            "Read only the objects of this type from an object-centric log, each as a case. Repeat it for more types.",
            "NAME",
            flag="--object-type",
        ),
    ]


class ReadingOptions(_CaseOptions, _ChangeOptions, LogOptions):
    """What every command that reads a log takes."""
