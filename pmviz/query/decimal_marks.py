"""Which decimal mark an attribute's numbers have, where one such as 1,200 can be read in two ways."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from operator import attrgetter
from typing import Self

from pmviz.errors import quoted
from pmviz.formats.logs.log import LogStream
from pmviz.formats.syntax.numbers import DECIMAL_HINT, OTHER_MARK, SPELLINGS, DecimalMark, has_two_meanings, number_in
from pmviz.formats.unclear import Unclear
from pmviz.log.chunks import Chunks
from pmviz.log.event_log import EventLog
from pmviz.messages import warn
from pmviz.query.attribute_tests import Marks
from pmviz.query.case_values import different_values
from pmviz.query.conditions import Condition
from pmviz.query.request import LogRequest


@dataclass
class MarkEvidence:
    """What some values show of their decimal mark. The evidence of a log's chunks adds up, whatever their order."""

    proofs: dict[DecimalMark, str] = field(default_factory=dict)
    """For each mark, a number that can be read only with it, such as 1.5 or 1,200,300 for the point."""
    open: set[str] = field(default_factory=set)
    """These numbers have two meanings."""

    @staticmethod
    def of(texts: Iterable[str]) -> "MarkEvidence":
        marked = [text for text in texts if "." in text or "," in text]
        found = MarkEvidence(open=set(filter(has_two_meanings, marked)))
        for mark, spelling in SPELLINGS.items():
            if proof := min(
                (text for text in marked if text not in found.open and spelling.fullmatch(text)), default=""
            ):
                found.proofs[mark] = proof
        return found

    def __iadd__(self, other: "MarkEvidence") -> Self:
        self.proofs |= {mark: min(text, self.proofs.get(mark, text)) for mark, text in other.proofs.items()}
        self.open |= other.open
        return self

    def in_doubt(self) -> list[str]:
        """The numbers that need `--decimal`. A point is taken for a decimal point, unless others have a comma."""
        return sorted(text for text in self.open if "," in text or "," in self.proofs)

    def mark(self, given: DecimalMark | None, is_stored: bool | None) -> Marks:
        """Numbers that a program stored as such have a point, even in a file whose text has decimal commas.

        `is_stored` says whether the file has such numbers in the attribute. If that is not known, it is taken to have
        them unless some value shows a decimal comma.
        """
        has_comma = any("," in text for text in self.open)
        if given != "," or ([*self.proofs] == ["."] and not has_comma):
            return "."
        return "either" if is_stored or (is_stored is None and not has_comma and "," not in self.proofs) else ","


def stores_numbers(stream: LogStream, request: LogRequest, name: str) -> bool | None:
    """None for an object-centric log, whose readers do not tell which values were numbers in the file."""
    if stream.is_object_centric:
        return None
    return stream.samples[name].stores_numbers if name in stream.samples else name in request.attributes.stored_numbers


def settle_mark(condition: Condition, chunks: Chunks, stream: LogStream, request: LogRequest) -> None:
    """Tells a condition the decimal mark of its attribute, or asks for `--decimal` if the result depends on it."""
    test, name = condition.test, condition.name
    if test and test.has_numbers():
        texts = attrgetter("ids") if condition.attribute is None else partial(different_values, name)
        test.read_with(mark_of(name, chunks, stream, request, texts, test.depends_on_mark))


def mark_of(
    name: str,
    chunks: Chunks,
    stream: LogStream,
    request: LogRequest,
    texts: Callable[[EventLog], list[str]],
    matters: Callable[[str], bool] = bool,
) -> Marks:
    """The decimal mark of an attribute's `texts`. It asks for `--decimal` if a number is in doubt, and that matters."""
    given = request.options["decimal"]

    def has_two_marks(log: EventLog) -> bool:
        return any("," in text or text.count(".") > 1 for text in texts(log))

    if given != "," and not chunks.fold(has_two_marks):
        return "."  # This quick look settles nearly every attribute.
    evidence = chunks.fold(lambda log: MarkEvidence.of(texts(log)))
    is_stored = stores_numbers(stream, request, name)
    mark = evidence.mark(given, is_stored)
    text = next(filter(matters, sorted(evidence.open) if given else evidence.in_doubt()), None)
    if text and not given:
        cause = f"{quoted(text)} in {quoted(name)} can be read as {number_in(text, '.')} or {number_in(text, ',')}"
        likeliest = "," if [*evidence.proofs] == [","] else "."
        raise Unclear(cause, {"decimal": likeliest}, hint=DECIMAL_HINT)
    if mark == "either":
        point = next((each for each in sorted(evidence.open) if "." in each and matters(each)), None)
        if point and (is_stored is None or "," in evidence.proofs or any("," in each for each in evidence.open)):
            warn(f"{quoted(point)} in {quoted(name)} is taken for a stored number, which --decimal does not change")
    elif text and [*evidence.proofs] == [OTHER_MARK[mark]]:
        other, number = quoted(evidence.proofs[OTHER_MARK[mark]]), number_in(text, mark)
        warn(f"--decimal reads {quoted(text)} in {quoted(name)} as {number}, but {other} has the other mark")
    return mark
