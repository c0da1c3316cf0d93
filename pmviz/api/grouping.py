"""Making groups of nodes."""

from typing import Unpack

from pmviz.api.documents import Input, viewed
from pmviz.api.keywords import with_keywords
from pmviz.document.model import Document
from pmviz.grouping import group as grouping
from pmviz.grouping.options import GroupOptions


@with_keywords
def group(source: Input, **options: Unpack[GroupOptions]) -> Document:
    """Puts nodes into groups, which are drawn as frames, or folds a group into one node.

    `set` has a glob or several for each name, as in `{"Permit": "Permit *"}`, or is a list of `"NAME=GLOB"`.
    """
    return viewed(source, lambda document: grouping.group(document, **options))
