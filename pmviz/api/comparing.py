"""Two sets of cases in one map."""

from typing import Unpack

from pmviz.api.documents import Input, origin_or_document
from pmviz.api.keywords import with_keywords
from pmviz.comparison import sources
from pmviz.comparison.options import CompareOptions
from pmviz.document.model import Document


@with_keywords
def compare(first: Input, second: Input | None = None, **options: Unpack[CompareOptions]) -> Document:
    """One process map with the figures of both sides, and of each in `sides`.

    The sides are two logs or maps, or the cases of one log that meet the condition `split`, and the rest.
    `names` says what to call the two. The other options say how a log is read, as they do for `discover`.
    """
    given = [first] if second is None else [first, second]
    return sources.compare(list(map(origin_or_document, given)), **options)
