"""Splits DOT text into tokens."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pmviz.errors import PmvizError, quoted
from pmviz.formats.syntax.dot_start import COMMENT
from pmviz.messages import warn

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_CURLY_QUOTES = "“”„"
_LETTER = rf"(?![\s{_CURLY_QUOTES}])[A-Za-z_\x80-\U0010ffff]"
_TOKEN = re.compile(
    rf"""(?P<skip>\s+|{COMMENT})
      | "(?P<string>(?:[^"\\]|\\.)*+)"
      | (?P<mark>->|--|[{{}}\[\]=;,:+])
      | (?P<number>-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?))(?=(?P<stuck>\.|{_LETTER})?)
      | (?P<word>(?:{_LETTER}|[0-9])+)
      | (?P<html><)""",
    re.VERBOSE | re.DOTALL,
)


class Html(str):
    """This marks text that stood between < and >. As a label, it is markup."""


class Token(NamedTuple):
    kind: Literal["name", "keyword", "mark", "end"]
    text: str
    line: int
    end: int
    """This is the index in the text just after the token."""


def dot_tokens(text: str, start: int) -> Iterator[Token]:
    """Yields tokens lazily, since what follows the graph need not be DOT. At the end it yields "end" for ever."""
    at, line = start, 1 + text.count("\n", 0, start)
    has_warned = False
    while at < len(text):
        found = _TOKEN.match(text, at)
        if not found:
            raise _unexpected(text, at, line)
        end = found.end()
        if found["html"]:
            end = _end_of_html(text, at, line)
            yield Token("name", Html(text[at + 1 : end - 1]), line, end)
        elif found["string"] is not None:
            yield Token("name", _unquoted(found["string"]), line, end)
        elif found["mark"]:
            yield Token("mark", found[0], line, end)
        elif found[0].lower() in _KEYWORDS:
            yield Token("keyword", found[0], line, end)
        elif not found["skip"]:
            if found["stuck"] and not has_warned:
                has_warned = True
                warn(f"line {line}: as in Graphviz, a name ends after the number {quoted(found[0])}; put it in quotes")
            yield Token("name", found[0], line, end)
        line += text.count("\n", at, end)
        at = end
    while True:
        yield Token("end", "", line, at)


def _unquoted(text: str) -> str:
    """A backslash escapes a quote or joins two lines. Any other one stays, for labels to interpret."""
    return re.sub(r"(?s)\\(.)", lambda escape: {'"': '"', "\n": ""}.get(escape[1], escape[0]), text)


def _end_of_html(text: str, start: int, line: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise PmvizError("bad DOT: a < opens and does not close", place=f"line {line}")


def _unexpected(text: str, at: int, line: int) -> PmvizError:
    hint = None
    if text[at] == '"':
        cause = "a quote opens and does not close"
    elif text.startswith("/*", at):
        cause = "a comment opens and does not close"
    else:
        cause = f"did not expect {quoted(text[at])}"
        hint = 'Use straight quotes: "' if text[at] in _CURLY_QUOTES else "Put a name that holds it in double quotes."
    return PmvizError(f"bad DOT: {cause}", place=f"line {line}", hint=hint)
