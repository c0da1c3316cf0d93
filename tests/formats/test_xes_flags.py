"""The flags for the order and the lifecycle of events, on logs that are no tables."""

import json

from tests.formats.test_zones import as_ocel, as_xes
from tests.support import pmviz


def test_newest_first_reverses_the_ties_of_xes_and_ocel():
    for data, flags in ((as_xes, []), (as_ocel, ["--object-type", "order"])):
        result = pmviz("discover", "--newest-first", *flags, stdin=data(*["2024-03-04T09:00:00Z"] * 2))
        assert json.loads(result.stdout)["variants"][0]["activities"] == ["B", "A"] and not result.stderr


def test_transition_names_an_attribute_of_xes():
    log = as_xes("2024-03-04T09:00:00Z", "2024-03-04T09:01:00Z")
    for name, word in ((b"A", b"Begin"), (b"B", b"End")):
        log = log.replace(b'"%b"/>' % name, b'"X"/><string key="phase" value="%b"/>' % word)
    nodes = json.loads(pmviz("discover", "--transition", "phase", stdin=log).stdout)["nodes"]
    assert [(node["frequency"], node["service"]["mean"]) for node in nodes if node["id"] == "X"] == [(1, 60)]
    assert b"no value of 'fase'" in pmviz("discover", "--transition", "fase", stdin=log, expect=1).stderr
