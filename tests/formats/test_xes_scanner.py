"""The fast path against the XML parser, and what only XES has."""

import random

import pytest

from pmviz.discovery.discover import discover
from pmviz.errors import PmvizError
from pmviz.formats.logs import xes_scanner
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LOG_DEFAULTS
from pmviz.formats.logs.xes import XesReader
from pmviz.formats.source import opened
from pmviz.formats.syntax import xml_text
from tests.generated import as_xes, process_traces
from tests.needs import shared
from tests.support import EXAMPLES

TIMES = ["2024-02-29T23:59:59", "1969-12-31T00:00:00.5Z", "2100-03-01T01:02:03.1234567-05:30", "2023-02-29T00:00:00"]
INSERTS = [
    "<!-- <trace> -->",
    "<![CDATA[</trace>]]>",
    "&amp;",
    "&#65;",
    "&bad;",
    "\t",
    "\n",
    '"',
    "<",
    ">",
    "/",
    "é",
    "\1",
    "<event/>",
    "<event>",
    "</trace>",
    '<list key="l"><string key="concept:name" value="x"/></list>',
    "<trace></trace>",
    " ",
    "9",
]


def outcome(data, scan):
    try:
        with opened(data) as source:
            return list(XesReader(LOG_DEFAULTS, AttributeNames(), scan=scan).cases(source))
    except PmvizError as error:
        return error.cause, (error.place or "").partition(",")[0]


def event(name, time=TIMES[0], more=""):
    stamp = f'<date key="time:timestamp" value="{time}" />'
    return f'<event>\n<string key="concept:name" value="{name}"/>{stamp}{more}</event>\n'


def log(*traces, header=""):
    return (
        f"<log>{header}\n"
        + "".join(f'<trace><string key="concept:name" value="t"/>{t}</trace>\n' for t in traces)
        + "</log>"
    )


def test_a_plain_log_is_scanned_whole():
    body = log(*(event("a &lt; b", time) for time in TIMES[:3])).encode()
    cases, keys = (
        [],
        xes_scanner.Keys("time:timestamp", "concept:instance", "lifecycle:transition", ["concept:name"], []),
    )
    taken, _ = xes_scanner.Scanner(keys, False).scan(body[6:], cases)
    assert body[6 + taken :].strip() == b"</log>"
    assert cases == outcome(body, scan=False)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("chunk", [37, 1 << 18])
def test_both_agree_on_damaged_logs(monkeypatch, chunk):
    monkeypatch.setattr(xml_text, "_CHUNK_SIZE", chunk)
    rng = random.Random(chunk)
    for _ in range(700):
        text = log(
            *(event("a", rng.choice(TIMES[:3])) + event(" b ", rng.choice(TIMES[:3] * 9 + TIMES)) for _ in range(3))
        )
        at = (
            rng.randrange(len(text))
            if rng.random() < 0.5
            else rng.choice([i + 1 for i, c in enumerate(text) if c in '>"'])
        )
        data = (text[:at] + rng.choice(INSERTS) + text[at + rng.choice([0, 0, 1]) :]).encode()
        assert outcome(data, scan=True) == outcome(data, scan=False), data


@pytest.mark.parametrize("name", [None, "Sepsis", "Production", "Helpdesk"])
def test_both_agree_on_whole_logs(name):
    source = shared(f"data/xes/{name}.xes.gz") if name else as_xes(process_traces(0, cases=1000))
    cases = outcome(source, scan=True)
    assert len(cases) > 200
    assert cases == outcome(source, scan=False)


def test_a_classifier_or_several_attributes_make_the_activity():
    header = '<global scope="event"><string key="org unit" value="none"/></global>'
    header += '<classifier name="Who" keys="concept:name org unit"/>'
    data = log(event("a", more='<string key="org unit" value="x"/>') + event("b"), header=header).encode()
    for options in ({"classifier": "Who"}, {"activity": ["concept:name", "org unit"]}):
        with pytest.warns(UserWarning, match="global value"):
            assert discover(data, **options).fields["variants"][0]["activities"] == ["a+x", "b+none"]
    with pytest.raises(PmvizError, match="no classifier 'Wh'\nThe nearest: 'Who'"):
        discover(data, classifier="Wh")
    with pytest.raises(PmvizError, match="only an XES log"):
        discover(EXAMPLES / "claims.csv", classifier="Who")


@pytest.mark.parametrize("chunk", [37, 1 << 18])
@pytest.mark.parametrize("first", ["", "<!-- the parser takes over here -->"])
@pytest.mark.parametrize("fault", [b"\xff</log>", b"</other>"])
def test_an_error_after_scanned_traces_names_its_line(monkeypatch, chunk, first, fault):
    monkeypatch.setattr(xml_text, "_CHUNK_SIZE", chunk)
    before = log(event("é"), first + event("a"), *[event("b")] * 20).removesuffix("</log>").encode()
    assert outcome(before + fault, scan=True)[1] == f"line {len(before.splitlines()) + 1}"
