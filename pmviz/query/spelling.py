"""How names and values are written in a condition. In double quotes, as in JSON, any text stands for itself."""

import json
import re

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
    quoted = rf"(?:^|(?<=\|)|(?<=->))\s*{QUOTED}(?=\s*(?:\||->|\Z))"
    for found in re.finditer(rf"{quoted}|(?<!\\)({re.escape(separator)})", text):
        if found[1]:
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()]


def values_of(text: str) -> tuple[list[str], set[str]]:
    """The values between bars, and those of them that were in quotes."""
    words = list(map(unquoted, parts_of(text, "|")))
    values = [word if is_quoted else word.replace("\\|", "|") for word, is_quoted in words]
    return values, {word for word, is_quoted in words if is_quoted}
