"""Conditions on cases in words: as the caption of a picture, and as a short label where there is little room.

    @duration>30d    the caption "cases that take over 30 days"    the label "Duration > 30 d"

It reads only the text of a condition, so it needs no log. What it does not know stays as it was written.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from pmviz.document.model import Document, EventChanges, node_text
from pmviz.query.spelling import QUOTED, parts_of, unquoted, values_of
from pmviz.text.figures import MONTHS
from pmviz.text.names import printable

REST = "the rest"
"""The name of a comparison's second side, if the first is the cases that meet a condition."""

_CONDITION = re.compile(rf"(?s)\s*({QUOTED}|.+?)\s*(!=|<=|>=|==|=|<|>|~)\s*(.*?)\s*")
# The arrow in `@time(A->B)` is no sign, so a name with brackets is read up to the bracket that a sign follows.
_WITH_BRACKETS = re.compile(rf"(?s)\s*(@[a-z]+)\(((?:{QUOTED}|[^\"])*?|.*?)\)\s*(!=|<=|>=|==|=|<|>)\s*(.*?)\s*")
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_PERIOD = re.compile(r"(\d{4})(?:-Q([1-4])|-W(\d\d?)|-(0[1-9]|1[0-2])(?:-(\d\d)(?:[T ](.+))?)?)?", re.IGNORECASE)
_UNITS = {"ms": "millisecond", "s": "second", "min": "minute", "h": "hour", "d": "day", "w": "week", "y": "year"}
_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "~": "contains", "=": "is"}
_AMOUNTS = {"<": "under", "<=": "at most", ">": "over", ">=": "at least", "=": "exactly"}
_COUNTS = _AMOUNTS | {"<": "fewer than", ">": "more than"}
_WHEN = {"<": "before", "<=": "until", ">": "after", ">=": "from", "=": "in"}
# A caption names this many values, and this many characters of each, so that it never outgrows its picture.
_MOST_VALUES, _LONGEST_VALUE = 6, 80


class Wording(NamedTuple):
    """One condition in words."""

    clause: str
    """What follows "cases" in a sentence, such as "that take over 30 days"."""
    label: str


class CaseNoun(NamedTuple):
    """What a log calls one of its cases, and several."""

    one: str = "case"
    many: str = "cases"

    def counted(self, count: int) -> str:
        return f"{count:,} {self.one if count == 1 else self.many}"


class _Parts(NamedTuple):
    """`@count(A)!=2|3` has the name `@count`, the argument A, the sign `=` and the values 2 and 3, and is negated."""

    name: str
    argument: str | None
    sign: str
    written: str
    """All that stands after the sign."""
    is_negated: bool
    working: bool
    """Durations are in working time."""

    @property
    def values(self) -> list[str]:
        return values_of(self.written)[0]

    @property
    def do_not(self) -> str:
        return "do not " * self.is_negated

    @property
    def is_not(self) -> str:
        return "is not" if self.is_negated else "is"

    def label(self, title: str, values: Sequence[str] = ()) -> str:
        return f"{title} {_SIGNS[self.sign]}{' not' * self.is_negated} {' or '.join(values or self.values)}"


def caption(where: Sequence[str], noun: CaseNoun | None = None, *, working: bool = False) -> str:
    """A title for the cases that meet all of the conditions, such as "Orders that take over 30 days"."""
    clauses = " and ".join(worded(text, working=working).clause for text in where)
    return capitalised(f"{(noun or CaseNoun()).many} {clauses}".strip())


def clauses_of(document: Document) -> list[str]:
    """The conditions that chose a document's cases, each as it follows "cases" in a sentence."""
    fields = document.fields
    if "conditions" not in fields:
        return []
    clauses = [worded(text, working="working_time" in fields).clause for text in fields["conditions"].get("where", ())]
    pairs = fields["conditions"].get("follows", ())
    return clauses + [f"in which {_name(first)} is later followed by {_name(then)}" for first, then in pairs]


def change_sentences(changes: EventChanges) -> list[str]:
    """How the events were changed, in one sentence. There is none if they were not."""
    parts = []
    if renames := [" → ".join(_name(unquoted(name)[0]) for name in pair) for pair in changes.get("rename", ())]:
        parts.append(f"renamed {_either(renames, 'and')}")
    if gap := changes.get("session_gap"):
        parts.append(f"cut into sessions at gaps of over {_one_line(gap)}")
    for verb, patterns in (("kept only", changes.get("keep_activity")), ("dropped", changes.get("drop_activity"))):
        if patterns:
            parts.append(f"{verb} {_either(list(map(_name, patterns)), 'and')}")
    if changes.get("merge_repeats"):
        parts.append("merged repeats")
    return [f"Events were changed: {'; '.join(parts)}."] if parts else []


def selection_clause(document: Document) -> str:
    """What the rows have in common that were selected by edges, as in "take the step “A” → “B”"."""
    select = document.fields.get("view", {}).get("select", {})
    if not select.get("edges") or select.get("variants"):
        return ""
    names = {node["id"]: _name(node_text(node)) if node_text(node) else node.get("kind") for node in document.nodes}
    steps = [" → ".join(names.get(id) or _name(id) for id in edge) for edge in select["edges"]]
    if len(steps) > 1 and select.get("match") == "all":
        return f"take the steps {_either(steps, 'and')}"
    return f"take the step {_either(steps)}"


def split_of(document: Document) -> Wording | None:
    """The condition that the first side of a comparison meets, if the sides have no names of their own."""
    first, second = (side["name"] for side in document.fields["sides"])
    return _known(first, "working_time" in document.fields) if second == REST else None


def side_captions(document: Document) -> list[str]:
    """The two sides of a comparison, as a sentence names them."""
    names, split = [side["name"] for side in document.fields["sides"]], split_of(document)
    return [f"{noun_of(document).many} {split.clause}", REST] if split else names


def side_labels(document: Document) -> list[str]:
    """The two sides of a comparison, as the head of a column names them."""
    names, split = [side["name"] for side in document.fields["sides"]], split_of(document)
    return [split.label, REST] if split else names


def noun_of(document: Document) -> CaseNoun:
    return case_noun(document.fields.get("case_object_type"))


def case_noun(object_type: str | None) -> CaseNoun:
    """The noun for the objects of a type. Logs name their types in the singular or in the plural."""
    if not object_type:
        return CaseNoun()
    if not re.fullmatch(r"[A-Za-z][a-z]{2,}(?:[ _][A-Za-z][a-z]+){0,3}", object_type):
        return CaseNoun(f"{_name(object_type)} object", f"{_name(object_type)} objects")
    word = object_type.lower().replace("_", " ")
    if re.search("[^siu]s$", word):
        return CaseNoun(re.sub("(?:(?<=ss)e|(?<=x)e|(?<=[cs]h)e)?s$", "", re.sub("ies$", "y", word)), word)
    if re.search("[^aeiou]y$", word):
        return CaseNoun(word, word[:-1] + "ies")
    return CaseNoun(word, word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s"))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def worded(text: str, *, working: bool = False) -> Wording:
    """The words for a condition, as `--where` takes it."""
    return _known(text, working) or Wording(f"where {_one_line(text)}", text)


def _known(text: str, working: bool) -> Wording | None:
    if found := _WITH_BRACKETS.fullmatch(text):
        name, argument, sign, written = found.groups()
    elif found := _CONDITION.fullmatch(text):
        (name, sign, written), argument = found.groups(), None
    else:
        return None
    parts = _Parts(name, argument, "=" if sign in ("!=", "==") else sign, written, sign == "!=", working)
    if not name.startswith("@"):
        return _attribute(parts._replace(name=unquoted(name)[0]))
    words = (_PLAIN_VALUES if argument is None else _VALUES_OF_ACTIVITIES).get(name)
    return words(parts) if words and written else None


# Attributes and activities.


def _attribute(parts: _Parts, title: str | None = None) -> Wording:
    name, sign, values, title = _one_line(parts.name), parts.sign, parts.values, title or parts.name
    if values == [""]:
        has = "a" if parts.is_negated else "no"
        return Wording(f"that have {has} value for {name}", f"{title} has {has} value")
    if sign == "~":
        said = f"contains {_names(values)}"
    elif sign == "=":
        said = f"{parts.is_not} {_either([each if re.fullmatch(_NUMBER, each) else _name(each) for each in values])}"
    elif not any(re.fullmatch(_NUMBER, value) for value in values) and (when := _when(sign, values)):
        said = f"is {when}"
    else:
        said = f"is {_AMOUNTS[sign]} {_either(list(map(_one_line, values)))}"
    return Wording(f"whose {name} {said}", parts.label(title))


def _id(parts: _Parts) -> Wording:
    return _attribute(parts._replace(name="id"), "Case")


def _activity(parts: _Parts) -> Wording | None:
    verb, *titles = {
        "@activity": ("include", "With", "Without"),
        "@first": ("start with", "Starts with", "Does not start with"),
        "@last": ("end with", "Ends with", "Does not end with"),
        "@skipped": ("skip", "Skips", "Does not skip"),
        "@extra": ("have an extra", "With an extra", "Without an extra"),
    }[parts.name]
    names, title, values = _names(parts.values), titles[parts.is_negated], " or ".join(parts.values)
    if parts.sign == "=":
        return Wording(f"that {parts.do_not}{verb} {names}", f"{title} {values}")
    if parts.sign != "~":
        return None
    activity = "activity" if parts.name == "@extra" else "an activity"
    subject = "in which an activity" if parts.name == "@activity" else f"that {verb} {activity} that"
    return Wording(f"{subject} has {names} in its name", f"{title} {activity} that contains {values}")


def _step(parts: _Parts) -> Wording | None:
    ends = _ends(parts.written)
    if len(ends) not in (2, 3) or parts.sign != "=":
        return None
    first, *between, last = ends
    if first and last:
        clause = f"in which {_names(first)} is {'never ' * parts.is_negated}directly followed by {_names(last)}"
    elif first or last:
        clause = f"that {parts.do_not}{'end' if first else 'start'} with {_names(first or last)}"
    else:
        clause = f"that have {'an' if parts.is_negated else 'no'} activity"
    if between and between[0]:
        clause += f" (not counting {_names(between[0])})"
    return Wording(clause, f"{'Without' if parts.is_negated else 'With'} {_arrow(first, last)}")


# Durations.


def _duration(parts: _Parts) -> Wording | None:
    length = _length(parts)
    return Wording(f"that {parts.do_not}take {length}", _time_label(parts, "Duration")) if length else None


def _time_between(parts: _Parts) -> Wording | None:
    ends, length = _ends(parts.argument or ""), _length(parts)
    if len(ends) != 2 or not length:
        return None
    first, last = ends
    is_span = parts.name == "@span"
    start, end = (
        _names(first) if first else "their start",
        f"{'the last ' * is_span}{_names(last)}" if last else "their end",
    )
    title = f"{'Span' if is_span else 'Time'} {_arrow(first, last)}"
    return Wording(f"that {parts.do_not}take {length} from {start} to {end}", _time_label(parts, title))


def _service(parts: _Parts) -> Wording | None:
    activities, length = values_of(parts.argument or "")[0], _length(parts)
    if not length or not all(activities):
        return None
    title = f"Service time of {' or '.join(activities)}"
    return Wording(f"that {parts.do_not}spend {length} on {_names(activities)}", _time_label(parts, title))


def _length(parts: _Parts) -> str | None:
    """Says "over 30 days", or None if a value is no duration."""
    lengths = []
    for value in parts.values:
        found = re.fullmatch(r"([-+]?[\d.,]+)\s*(work(?:ing)?\s*)?([a-z]+)", value)
        unit = found and _UNITS.get(found[3], found[3].removesuffix("s"))
        if not found or unit not in _UNITS.values() or parts.sign not in _AMOUNTS:
            return None
        working = "working " if parts.working or found[2] else ""
        lengths.append(f"{found[1]} {working}{unit}{'s' * (found[1] != '1')}")
    return f"{_AMOUNTS[parts.sign]} {_either(lengths)}"


def _time_label(parts: _Parts, title: str) -> str:
    return parts.label(title, [re.sub(r"(?<=\d)(?=[a-z]+\b)", " ", value) for value in parts.values])


# Counts.


def _events(parts: _Parts) -> Wording | None:
    number = _how_many(parts, "event")
    return Wording(f"that {parts.do_not}have {number}", parts.label("Number of events")) if number else None


def _count(parts: _Parts) -> Wording | None:
    activities, number = values_of(parts.argument or "")[0], _how_many(parts, "time")
    if not number or not all(activities):
        return None
    number = re.sub(r"(?<!or )\b2 times$", "twice", re.sub(r"(?<!or )\b1 time$", "once", number))
    number = number.replace("fewer than once", "less than once").replace("fewer than twice", "less than twice")
    occurs = "does not occur" if parts.is_negated else "occurs"
    return Wording(
        f"in which {_names(activities)} {occurs} {number}", parts.label(f"Count of {' or '.join(activities)}")
    )


def _deviations(parts: _Parts) -> Wording | None:
    if not (number := _how_many(parts, "deviation")):
        return None
    label = parts.label("Deviations")
    if (parts.sign, parts.written) in (("=", "0"), ("<=", "0"), ("<", "1")):
        return Wording("that deviate from the model" if parts.is_negated else "that fit the model", label)
    if (parts.sign, parts.written) in ((">", "0"), (">=", "1")):
        return Wording("that deviate from the model", label)
    return Wording(f"that {parts.do_not}have {number} from the model", label)


def _variant(parts: _Parts) -> Wording | None:
    if not _how_many(parts, "variant"):
        return None
    ranks, label = list(map(int, parts.values)), parts.label("Variant")
    if parts.sign == "=" and ranks != [1]:
        return Wording(f"that {parts.do_not}follow variant {_either(parts.values)}", label)
    # Every other condition divides the variants into the most common ones and the rest.
    is_rest = parts.sign.startswith(">")
    common = (min(ranks) if is_rest else max(ranks)) - (parts.sign in ("<", ">="))
    if common < 1:
        return None
    which = "the most common variant" if common == 1 else f"one of the {common:,} most common variants"
    return Wording(f"that {'do not ' * (is_rest or parts.is_negated)}follow {which}", label)


def _how_many(parts: _Parts, noun: str) -> str | None:
    """Says "more than 5 events", or None if a value is no whole number."""
    if parts.sign not in _COUNTS or not all(re.fullmatch("[0-9]{1,18}", value) for value in parts.values):
        return None
    numbers = [f"{int(value):,}" for value in parts.values]
    return f"{_COUNTS[parts.sign]} {_either(numbers)} {noun}{'s' * (numbers != ['1'])}"


# Dates.


def _instant(parts: _Parts) -> Wording | None:
    if not (when := _when(parts.sign, parts.values)):
        return None
    verb = parts.name.removeprefix("@")
    label = f"{verb.title()}s {'not ' * parts.is_negated}{_WHEN[parts.sign]} {' or '.join(parts.values)}"
    return Wording(f"that {parts.do_not}{verb} {when}", label)


def _when(sign: str, values: list[str]) -> str | None:
    """Says "in or after March 2024", or None if a value is no period or date."""
    periods = [found for value in values if (found := _PERIOD.fullmatch(value))]
    if len(periods) < len(values) or sign not in _WHEN:
        return None
    at = "at" if periods[0][6] else "on" if periods[0][5] else "in"
    side = {"=": at, "<=": f"{at} or before", ">=": f"{at} or after"}.get(sign, _WHEN[sign])
    return f"{side} {_either([_period(*period.groups()) for period in periods])}"


def _period(year: str, quarter: str, week: str, month: str, day: str, time: str) -> str:
    if quarter:
        return f"the {('first', 'second', 'third', 'fourth')[int(quarter) - 1]} quarter of {year}"
    if week:
        return f"week {int(week)} of {year}"
    day_of_month = day and str(int(day))
    return " ".join(
        filter(None, (time and f"{_one_line(time)} on", day_of_month, month and MONTHS[int(month) - 1], year))
    )


_Words = Callable[[_Parts], Wording | None]
_PLAIN_VALUES: dict[str, _Words] = {
    **dict.fromkeys(("@activity", "@first", "@last", "@skipped", "@extra"), _activity),
    "@id": _id,
    "@step": _step,
    "@duration": _duration,
    "@events": _events,
    "@deviations": _deviations,
    "@variant": _variant,
    "@start": _instant,
    "@end": _instant,
}
_VALUES_OF_ACTIVITIES: dict[str, _Words] = {
    "@time": _time_between,
    "@span": _time_between,
    "@service": _service,
    "@count": _count,
}


# Names and lists.


def _ends(step: str) -> list[list[str]]:
    """The activities on each side of the arrows in `A|B->C`."""
    return [[*filter(None, values_of(part)[0])] for part in parts_of(step, "->")]


def _arrow(first: list[str], last: list[str]) -> str:
    return f"{' or '.join(first) or 'Start'} → {' or '.join(last) or 'End'}"


def _names(names: list[str]) -> str:
    return _either(list(map(_name, names)))


def _name(name: str) -> str:
    name = _one_line(name)
    return f"“{name if len(name) <= _LONGEST_VALUE else name[: _LONGEST_VALUE - 1] + '…'}”"


def _either(words: list[str], link: str = "or") -> str:
    if len(words) > _MOST_VALUES:
        words = [*words[: _MOST_VALUES - 1], f"{len(words) - _MOST_VALUES + 1:,} others"]
    return f" {link} ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())
