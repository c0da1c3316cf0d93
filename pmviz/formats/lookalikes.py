"""Warns of names that differ only in case, spacing or invisible characters."""

import unicodedata
from collections.abc import Iterable

from pmviz.errors import quoted
from pmviz.messages import warn


def warn_of_lookalikes(what: str, names: Iterable[str]) -> None:
    """Such names may be a typing error or a real difference, so they are reported and not merged."""
    first_spelling: dict[str, str] = {}
    pairs = []
    for name in dict.fromkeys(names):
        plain = "".join(filter(str.isprintable, unicodedata.normalize("NFKC", name))).casefold()
        if (first := first_spelling.setdefault(plain.replace(" ", "").rstrip("."), name)) != name:
            pairs.append(f"{quoted(first)} and {quoted(name)}")
    if pairs:
        more = f", and {len(pairs) - 1} more such pairs" if len(pairs) > 1 else ""
        warn(f"these {what} look alike and were kept apart: {pairs[0]}{more}")
