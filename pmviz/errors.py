"""The errors that pmviz raises on purpose. Each reads as: the file, the place in it, the cause, what to try."""

from collections.abc import Iterable


class PmvizError(Exception):
    """The input is bad, or something is missing on this machine. The command line exits with 1."""

    def __init__(self, cause: str, *, file: str | None = None, place: str | None = None, hint: str | None = None):
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.place = place
        self.hint = hint

    def __str__(self) -> str:
        line = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        return f"{line}\n{self.hint}" if self.hint else line


class OptionError(PmvizError):
    """An option is wrong whatever the input is. The command line exits with 2."""


def quoted(text: str, limit: int = 60) -> str:
    """Quotes a user's text for a message, on one line and cut to `limit` characters."""
    return repr(text if len(text) <= limit else text[: limit - 1] + "…")


def listed(names: Iterable[str], limit: int = 12) -> str:
    names = list(names)
    shown = ", ".join(map(quoted, names[:limit]))
    return shown if len(names) <= limit else f"{shown} and {len(names) - limit} more"


def unknown_name(what: str, name: str, known: Iterable[str], place: str | None = None) -> PmvizError:
    """Returns the error for a name that does not exist, which suggests the three most similar known names."""
    from difflib import SequenceMatcher

    def distance(candidate: str) -> float:
        typed, other = name.casefold(), candidate.casefold()
        return -SequenceMatcher(None, typed, other).ratio() - (typed in other)

    nearest = sorted(dict.fromkeys(known), key=distance)[:3]
    hint = f"The nearest: {listed(nearest)}." if nearest else None
    return PmvizError(f"there is no {what} {quoted(name)}", place=place, hint=hint)
