"""From a log to a table about its cases."""

from collections.abc import Sequence
from typing import Unpack

from pmviz.api.documents import Data
from pmviz.api.keywords import with_keywords
from pmviz.api.sources import logs_in
from pmviz.cases.cases import CasesOptions, list_cases


@with_keywords
def cases(source: Data | Sequence[Data], **options: Unpack[CasesOptions]) -> list[dict[str, str | float | None]]:
    """A dictionary for each case, with its duration in seconds. `pandas.DataFrame` takes the list as it is.

    With `by` there is one for each value or period, and with `events` one for each event.
    """
    return list_cases(*logs_in(source), **options).records()
