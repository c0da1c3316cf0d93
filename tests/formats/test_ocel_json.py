import json
from itertools import pairwise

import pytest

from pmviz.errors import PmvizError
from pmviz.formats.read import read
from pmviz.formats.source import opened

EVENTS = [("pay", "2024-01-01T10:00Z", ["o", "o"]), ("order", "2024-01-01T10:30+01:00", ["o", 1])]


def read_ocel_json(value):
    """Each object's type, and its events by their number, activity and time."""
    with opened(json.dumps(value).encode()) as source:
        [log] = read(source).chunks
    events = list(zip(log.event_numbers.tolist(), log.activities.texts(), log.starts.tolist(), strict=True))
    lives = (events[first:end] for first, end in pairwise(log.offsets))
    return dict(zip(log.ids, zip(log.types.texts(), lives, strict=True), strict=True))


def version_2(events):
    return {
        "objects": [{"id": "o", "type": "order"}, {"id": 1, "type": "item"}],
        "events": [{"type": a, "time": t, "relationships": [{"objectId": o} for o in ids]} for a, t, ids in events],
    }


def version_1(events):
    return {
        "ocel:objects": {"o": {"ocel:type": "order"}, "1": {"ocel:type": "item"}},
        "ocel:events": {a: {"ocel:activity": a, "ocel:timestamp": t, "ocel:omap": ids} for a, t, ids in events},
    }


def test_both_versions_give_one_log_in_the_order_of_time():
    log = read_ocel_json(version_2(EVENTS))
    order, pay = (0, "order", 1_704_101_400_000), (1, "pay", 1_704_103_200_000)
    assert log == {"o": ("order", [order, pay]), "1": ("item", [order])}
    assert log == read_ocel_json(version_1(EVENTS))


def test_links_to_unknown_objects_are_reported():
    with pytest.warns(UserWarning, match="such as 'ghost'"):
        log = read_ocel_json(version_2([*EVENTS, ("haunt", "2024-01-02T00:00Z", ["ghost"])]))
    assert log == read_ocel_json(version_2(EVENTS))


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (version_2([("a", "later", ["o"])]), r"events\[0\]: cannot read the time 'later'"),
        (version_2([(None, "2024-01-01", ["o"])]), r"events\[0\].type: expected `str`"),
        (version_1([("a", None, ["o"])]), "event 'a', ocel:timestamp: expected `str`"),
        ({"events": []}, "missing required field `objects`"),
        ({"events": [], "objects": [{"id": "o", "type": "a"}, {"id": "o", "type": "b"}]}, "two types"),
    ],
)
def test_bad_logs(value, message):
    with pytest.raises(PmvizError, match=message):
        read_ocel_json(value)


def test_nan_in_an_attribute_is_passed_over():
    value = version_1(EVENTS)
    value["ocel:objects"]["o"]["ocel:ovmap"] = {"price": float("nan")}
    assert read_ocel_json(value) == read_ocel_json(version_1(EVENTS))
