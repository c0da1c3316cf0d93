import pytest

from pmviz.discovery.discover import discover
from pmviz.errors import PmvizError


def event(name, hour, more=""):
    time = f'<date key="time:timestamp" value="2024-01-01T{hour}"/>' if hour else ""
    return f'<event><string key="concept:name" value="{name}"/>{time}{more}</event>'


def log(*traces):
    return "<log>" + "".join(f"\n<trace>{trace}</trace>" for trace in traces) + "</log>"


def runs(text, encoding="utf-8", **options):
    return [variant["activities"] for variant in discover(text.encode(encoding), **options).fields["variants"]]


def test_events_go_by_instant_then_file_order():
    assert runs(log(event("c", "10:00Z") + event("b", "11:00+01:00") + event("a", "11:00+02:00"))) == [["a", "c", "b"]]


def test_nested_and_global_attributes_are_not_the_events_own():
    nested = '<list key="x"><string key="concept:name" value="nested"/></list>'
    top = f'<global scope="event"><string key="concept:name" value="global"/></global>{nested}'
    text = log(event("a", "10:00", nested)).replace("<log>", f'<log><string key="concept:name" value="Log"/>{top}')
    assert runs(text) == [["a"]]
    assert discover(text.encode()).name == "Log"


def test_prefixes_and_empty_traces():
    text = log(event("a", "10:00"), "").replace("<", "<x:").replace("<x:/", "</x:")
    assert runs(text) == [[], ["a"]]


def test_a_case_with_a_missing_time_keeps_file_order():
    with pytest.warns(UserWarning, match="1 events have no time"):
        assert runs(log(event("b", "11:00") + event("c", None) + event("a", "10:00"))) == [["b", "c", "a"]]


def test_another_attribute_as_the_activity():
    assert runs(log(event("a", "10:00", '<string key="role" value="clerk"/>')), activity="role") == [["clerk"]]


@pytest.mark.parametrize(("encoding", "name"), [("ISO-8859-1", "é"), ("Shift_JIS", "支払"), ("UTF-16", "支払")])
def test_declared_encodings(encoding, name):
    assert runs(f'<?xml version="1.0" encoding="{encoding}"?>' + log(event(name, "10:00")), encoding) == [[name]]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (log(event("a", "10:00"))[:-9], {}, "line 2.*cut off"),
        (log("<event/>"), {}, "line 2: an event has no 'concept:name'"),
        (log(event("a", "noon")), {}, "line 2: cannot read the time"),
        (log(event("a", "10:00")), {"time": "when"}, "no event has the attribute 'when'"),
        (log(event("a", "10:00")), {"case": "id"}, "its traces"),
        ('<!DOCTYPE log [<!ENTITY a "b">]>' + log(event("&a;", "10:00")), {}, "declares entities"),
        ("<log/>", {}, "no events"),
    ],
)
def test_bad_logs(text, options, message):
    with pytest.raises(PmvizError, match=message):
        runs(text, **options)
