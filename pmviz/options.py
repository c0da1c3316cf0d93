"""How an option is declared, and what follows from that: its default, its checks and its flag.

Each job declares its options as the fields of a `TypedDict`, beside the code that uses them:

    class GeometryOptions(TypedDict, total=False):
        node_gap: Annotated[float, Option(24, "The least gap between two nodes of a layer.", "PX", Range(0, 10_000))]

A function that takes `**options: Unpack[GeometryOptions]` then has real keywords for mypy and for editors.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from numbers import Real
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Union, cast, get_args, get_origin

from pmviz.errors import OptionError

_Options = TypeVar("_Options", bound=Mapping[str, object])
_TYPE_WORDS: dict[type | None, str] = {int: "a whole number", float: "a number", str: "text"}


class Range(NamedTuple):
    least: float
    most: float = math.inf
    without_least: bool = False

    def holds(self, number: float) -> bool:
        return self.least <= number <= self.most and not (self.without_least and number == self.least)

    def __str__(self) -> str:
        if self.without_least:
            return f"above {self.least:,} and at most {self.most:,}"
        return f"{self.least:,} or more" if self.most == math.inf else f"from {self.least:,} to {self.most:,}"


class Option(NamedTuple):
    """An option's default, help and limits. Its name and its type are those of the field that this annotates."""

    default: Any
    help: str
    metavar: str | None = None
    """The help calls the value by this word."""
    range: Range | None = None
    flag: str | None = None
    """The flag is given only where it is not the field's name with dashes."""
    parse: Callable[[Any], Any] | None = None
    """This turns the flag's text into the value, where that takes more than reading a number."""
    repeatable: bool = False
    """The flag may be repeated although its value is no list. `parse` then gets all the texts at once."""
    methods: tuple[str, ...] = ()
    """If only some methods of a layout stage use the option, these are they. Other methods do not record it."""


class Declared:
    """An `Option` together with its field's name, and with what the field's type allows."""

    def __init__(self, name: str, annotation: Any) -> None:
        self.name = name
        self.type, option = get_args(annotation)
        self.option: Option = option
        self.flag = option.flag or "--" + name.replace("_", "-")
        members = _members(self.type)
        # `max_rows=None` lifts a limit, which the flag calls `all`. Most often None only says: not given.
        self.none_is_a_value = NoneType in members and option.default is not None
        members = [member for member in members if member is not NoneType]
        self.is_list = get_origin(members[0]) in (Sequence, Iterable)
        if self.is_list:
            members = _members(get_args(members[0])[0])
        self.choices: list[str] = [word for each in members if get_origin(each) is Literal for word in get_args(each)]
        others = [member for member in members if get_origin(member) is not Literal]
        self.only_choices = not others
        self.is_pair = [get_origin(member) for member in others] == [tuple]
        self.scalar: type | None = others[0] if others in ([bool], [int], [float], [str]) else None
        """This is None for any other type, whose values are checked by the code that uses them."""

    def checked(self, value: Any) -> Any:
        """Checks a value and normalises it, so that equal requests write equal bytes."""
        if hasattr(value, "tolist"):  # a number or an array of numpy, or a column of pandas
            value = value.tolist()
        if not self.is_list:
            return self._checked_item(value)
        items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return [self._checked_item(item.tolist() if hasattr(item, "tolist") else item) for item in items]

    def _checked_item(self, value: Any) -> Any:
        if isinstance(value, str) and value in self.choices:
            return self.choices[self.choices.index(value)]
        if self.only_choices:
            raise self._refusal(value, f"one of {', '.join(self.choices)}")
        if self.scalar is bool:
            return bool(value)
        if self.scalar in (int, float):
            return self._checked_number(value)
        if self.scalar is str and not isinstance(value, str):
            raise self._refusal(value, _TYPE_WORDS[str])
        return value

    def _checked_number(self, value: Any) -> float:
        if not isinstance(value, Real):
            raise self._refusal(value, " or ".join([_TYPE_WORDS[self.scalar], *self.choices]))
        number = int(value) if isinstance(value, int) else plain_number(float(value))
        if self.scalar is int and not isinstance(number, int):
            raise self._refusal(number, _TYPE_WORDS[int])
        if self.option.range and not self.option.range.holds(number):
            raise self._refusal(number, str(self.option.range))
        return number

    def _refusal(self, value: object, wanted: str) -> OptionError:
        return OptionError(f"{self.flag} is {repr(value)[:60]}, and must be {wanted}")


@cache
def declared(declaration: Any) -> dict[str, Declared]:
    """Returns the options of a `TypedDict` by name, in the order of its fields."""
    return {name: _declared(name, annotation) for name, annotation in declaration.__annotations__.items()}


@cache
def _declared(name: str, annotation: Any) -> Declared:
    """Declarations inherit from each other, and a command should take each type apart only once."""
    return Declared(name, annotation)


def is_option(annotation: Any) -> bool:
    return get_origin(annotation) is Annotated and isinstance(get_args(annotation)[1], Option)


def check_names(declaration: Any, given: Iterable[str]) -> None:
    """Raises what Python raises for a keyword that a function does not have."""
    for name in given:
        if name not in declaration.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")


def checked_options(declaration: type[_Options], given: Mapping[str, object]) -> _Options:
    """Returns the options that were given, each checked against its declaration."""
    check_names(declaration, given)
    options = declared(declaration)
    values = {}
    for name, value in given.items():
        if value is not None:
            values[name] = options[name].checked(value)
        elif options[name].none_is_a_value:
            values[name] = None
    return cast(_Options, values)


def with_defaults(declaration: type[_Options], given: Mapping[str, object]) -> _Options:
    """Returns every option: the checked value where one was given, and else the default."""
    defaults = {name: each.option.default for name, each in declared(declaration).items()}
    return cast(_Options, {**defaults, **checked_options(declaration, given)})


def only(declaration: type[_Options], options: Mapping[str, object]) -> _Options:
    """Keeps the options that a narrower declaration has, and drops the others."""
    return cast(_Options, {name: value for name, value in options.items() if name in declared(declaration)})


def is_default(option: Declared, value: object) -> bool:
    default = option.option.default
    return value == default or (not default and value in ([], {}))


def flag_words(declaration: Any, options: Mapping[str, object]) -> list[str]:
    """Returns the words of a command line that gives these options."""
    words = []
    for name, value in options.items():
        option = declared(declaration)[name]
        for item in _flag_values(option, value):
            words += [option.flag, *item]
    return words


def _flag_values(option: Declared, value: Any) -> list[list[str]]:
    """Returns one list for each time that the flag must be given, with the words that follow the flag."""
    if option.scalar is bool:
        return [[]] if value else []
    if value is None:
        return [["all"]] if option.none_is_a_value else []
    if isinstance(value, Mapping):
        return [[f"{key}={item}"] for key, item in value.items()]
    if option.is_pair:
        return [list(pair) for pair in value]
    items = value if option.is_list else [value]
    return [[str(plain_number(item) if isinstance(item, float) else item)] for item in items]


def plain_number(number: float) -> float:
    """Drops the `.0` of a whole number, so that 24 and 24.0 write the same bytes."""
    return int(number) if number.is_integer() else number


def number_or_word(text: str) -> int | str:
    """This is the `parse` of flags such as `--depth N|all`. The option's type and range check its result."""
    most_digits = 18  # so that the number fits 64 bits
    return int(text) if text.isascii() and text.isdecimal() and len(text) <= most_digits else text


def _members(annotation: Any) -> list[Any]:
    return list(get_args(annotation)) if get_origin(annotation) in (Union, UnionType) else [annotation]
