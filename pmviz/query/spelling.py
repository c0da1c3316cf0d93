"""How names and values are written in a condition. In double quotes, as in JSON, any text stands for itself."""

import json
import re
from collections.abc import Iterable, Mapping

from pmviz.errors import OptionError, quoted

QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_PLAIN = re.compile(r"[^\W\d][\w:.,/()+&-]*(?: [\w:.,/()+&-]+)*")


def spelled(text: str) -> str:
    """A text as a condition must write it: in quotes, if it could pass for a number, a date, a truth or a sign."""
    is_plain = _PLAIN.fullmatch(text) and text.lower() not in ("true", "false") and not text.endswith("-")
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def unquoted(word: str) -> tuple[str, bool]:
    """The text, and whether it was in quotes."""
    return (json.loads(word), True) if re.fullmatch(QUOTED, word) else (word, False)


def parts_of(text: str, separator: str) -> list[str]:
    """Splits a text. A separator does not count after a backslash, or within a value that is in quotes."""
    parts, start = [], 0
    in_quotes = rf"(?:^|(?<=\|)|(?<=->))\s*{QUOTED}(?=\s*(?:\||->|\Z))"
    for found in re.finditer(rf"{in_quotes}|(?<!\\)({re.escape(separator)})", text):
        if found[1]:
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()]


def values_of(text: str) -> tuple[list[str], set[str]]:
    """The values between bars, and those of them that were in quotes."""
    words = list(map(unquoted, parts_of(text, "|")))
    values = [word if is_quoted else word.replace("\\|", "|") for word, is_quoted in words]
    return values, {word for word, is_quoted in words if is_quoted}


def renames_in(rules: object) -> dict[str, str]:
    """The two sides of each `OLD=NEW`, with any quotes still on them. Python may give them as a dictionary."""
    hint = """For example: --rename 'Permit *=*'. A name that has = goes in double quotes, as in '"a=b"=c'."""
    if isinstance(rules, Mapping) and all(isinstance(name, str) for pair in rules.items() for name in pair):
        return dict(rules)
    renames: dict[str, str] = {}
    for rule in rules if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules] if rules else ():
        found = isinstance(rule, str) and re.fullmatch(rf"\s*({QUOTED}|[^=]*?)\s*=\s*({QUOTED}|[^=]*?)\s*", rule)
        if not found:
            raise OptionError(f"--rename takes OLD=NEW, not {quoted(str(rule))}", hint=hint)
        if renames.setdefault(found[1], found[2]) != found[2]:
            raise OptionError(f"--rename gives {quoted(found[1])} two new names")
    return renames
