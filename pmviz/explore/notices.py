"""Notes, warnings and errors on their way to the page."""

import re

from pmviz.messages import Listener, note, warn

# Advice on these flags and commands is left out, since the page has a control for each.
_WITH_A_CONTROL = re.compile(
    r"--(case|activity|time|end|milestones|date-order|time-format|time-zone|skip-bad-rows|case-times|measure|fit"
    r"|paths|activities|variants|where|follows|split|object-type|model|effort|direction|aspect|preset|fresh)(?![\w-])"
    r"|`pmviz (filter|fit|inspect|discover|layout)\b"
)


def without_shell_advice(text: str) -> str:
    """Drops the clauses that give such advice. The first clause says what is the matter, and always stays."""
    first, *others = re.split(r"(; |\n)", text)
    clauses = zip(others[::2], others[1::2], strict=True)
    return first + "".join(joint + clause for joint, clause in clauses if not _WITH_A_CONTROL.search(clause))


class Messages(Listener):
    """Collects what is said, each thing once."""

    def __init__(self) -> None:
        self.said: list[dict[str, str]] = []

    def note(self, text: str) -> None:
        self._add("note", text)

    def warn(self, text: str) -> None:
        self._add("warning", text)

    def repeat(self) -> None:
        """Says it all again, to whoever is listening now."""
        for message in self.said:
            (note if message["level"] == "note" else warn)(message["text"])

    def _add(self, level: str, text: str) -> None:
        if (message := {"level": level, "text": text}) not in self.said:
            self.said.append(message)
