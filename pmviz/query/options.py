"""Which of a log's cases count, and how their time is measured."""

import os
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Annotated, Literal, TypedDict

from pmviz.document.model import Document
from pmviz.formats.logs.options import LogOptions
from pmviz.options import Option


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


class ReadingOptions(_CaseOptions, LogOptions):
    """What every command that reads a log takes."""
