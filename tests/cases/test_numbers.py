"""Numbers with either decimal mark, and with separators of thousands."""

import json
from decimal import Decimal

import pytest

import pmviz
from pmviz.cases.value_lists import describe_attributes
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.syntax.numbers import number_in
from pmviz.options import with_defaults
from pmviz.query.opening import opened_input
from pmviz.query.options import ReadingOptions
from pmviz.query.request import log_request
from tests import support

pytestmark = pytest.mark.usefixtures("one_duckdb")


def table(*amounts):
    rows = (f"{case};A;2024-01-31;{amount}\n" for case, amount in enumerate(amounts))
    return "".join(["case;activity;time;amount\n", *rows]).encode()


def xes(*amounts):
    event = (
        '<event><string key="concept:name" value="A"/><date key="time:timestamp" value="2024-01-31T09:00:00Z"/></event>'
    )
    traces = (f'<trace><string key="amount" value="{amount}"/>{event}</trace>' for amount in amounts)
    return f"<log>{''.join(traces)}</log>".encode()


@pytest.fixture(params=[(table, "python"), (table, "duckdb"), (xes, "auto")], ids=["python", "duckdb", "xes"])
def kept(request):
    written, engine = request.param
    return lambda amounts, where, **options: [
        row["amount"] for row in pmviz.cases(written(*amounts), where=where, engine=engine, **options)
    ]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *(
            (text, "1234567.5")
            for text in (
                "1,234,567.5",
                "1.234.567,5",
                "1 234 567,5",
                "1\u202f234\u202f567,5",
                "1'234'567.5",
                "12,34,567.5",
            )
        ),
        ("0,125", "0.125"),
        ("\u22121,5", "-1.5"),
        ("1,5E+3", "1500"),
        ("1234,567", "1234.567"),
        *((text, None) for text in ("1,2,3", "1.234,567.8", "1 23", "", ",", "31.01.2024")),
    ],
)
def test_a_number_with_one_meaning_needs_no_flag(text, number):
    assert {number_in(text, "."), number_in(text, ",")} == {number and Decimal(number)}


@pytest.mark.parametrize(
    ("amounts", "mark"), [(("1,464", "999.5"), "."), (("1.464", "999,5"), ","), (("1.464", "950", "0,5"), ",")]
)
def test_the_flag_settles_a_number_with_two_meanings(kept, amounts, mark):
    with pytest.raises(pmviz.PmvizError, match=f"The likeliest: .* --decimal [{mark}] "):
        kept(amounts, "amount>1000")
    assert kept(amounts, "amount>1000", decimal=mark) == kept(amounts, "amount=1464", decimal=mark) == [amounts[0]]
    assert kept(amounts, "amount>0") == list(amounts)
    with pytest.warns(UserWarning, match="other mark"):
        assert kept(amounts, "amount=1.4640", decimal=",."[mark == ","]) == [amounts[0]]


def test_numbers_that_a_program_stored_keep_their_point(kept):
    assert kept(("1.464", "2.5"), "amount<2") == kept(("1.464", "2.5"), "amount<2", decimal=",") == ["1.464"]
    assert kept(("1.464", "950"), "amount>1000", decimal=",") == ["1.464"]


def test_the_condition_may_have_the_decimal_comma_too(kept):
    assert kept(("1,25", "1,75"), "amount>1,5", decimal=",") == ["1,75"]
    with pytest.raises(pmviz.PmvizError, match="Write 1000 or 1,000"):
        kept(("1,25",), "amount>1.000", decimal=",")


@pytest.mark.parametrize(
    ("flags", "range"), [([], None), (["--decimal", ","], ["-0.5", "1464"]), (["--decimal", "."], ["-0.5", "20"])]
)
def test_inspect_gives_the_range(flags, range):
    described = support.pmviz("inspect", "--format", "json", *flags, stdin=table("1.464", "20", "-0,5")).stdout
    assert json.loads(described)["attributes"][0]["range"] == range


def test_a_negative_number_is_no_formula():
    assert support.pmviz("cases", stdin=table("-0,5")).stdout.endswith(b',"-0,5"\n')


@pytest.mark.parametrize("engine", ["python", "duckdb"])
@pytest.mark.parametrize(
    ("time", "mark", "duration"), [("1,200", ".", 1200), ("1,200", ",", 1.2), ("1.200", ",", 1200)]
)
def test_times_that_are_counts(time, mark, duration, engine):
    data = f"case;activity;seconds\n1;A;0\n1;B;{time}\n".encode()
    assert pmviz.cases(data, time="seconds", decimal=mark, engine=engine)[0]["duration"] == duration
    with pytest.raises(pmviz.PmvizError, match="--decimal"):
        pmviz.cases(data.replace(b".", b","), time="seconds", engine=engine)


def test_the_explorer_lists_and_compares_numbers(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(table("1.464", "999,5"))

    def held(**given):
        request = log_request(with_defaults(ReadingOptions, given), AttributeNames(keeps_all=True))
        with opened_input([path], request) as log:
            return log.in_memory()

    assert describe_attributes(log := held(decimal=","))["attributes"][0]["is_number"]
    assert log.where(log.conditions_for(["amount>1000"])).count() == 1
    with pytest.raises(pmviz.PmvizError, match="--decimal"):
        held().conditions_for(["amount>1000"])
