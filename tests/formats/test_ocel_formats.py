"""OCEL as XML, SQLite and CSV: the same log as from JSON, or an error with its place."""

import gzip
import json
import random
import sqlite3
import warnings
from contextlib import closing, suppress

import pytest

from pmviz.discovery.discover import discover
from pmviz.errors import PmvizError
from tests.needs import shared
from tests.once import public_graph
from tests.support import EXAMPLES, pmviz

EVENTS = [
    ("e1", "Place order", "2024-01-31T09:00:00", ["o1", "i1", "i2"]),
    ("e3", "Ship", "2024-01-31T10:30:00", ["o1", "i2"]),
    ("e2", "Pick", "2024-01-31T10:00:00", ["i2"]),
]
TYPES = {"o1": "order", "i1": "item", "i2": "item"}
JSON = json.dumps(
    {
        "ocel:events": {id: {"ocel:activity": a, "ocel:timestamp": t, "ocel:omap": o} for id, a, t, o in EVENTS},
        "ocel:objects": {id: {"ocel:type": name} for id, name in TYPES.items()},
    }
).encode()

XML_1 = "\n".join(
    [
        "<log><events>",
        *(
            f'<event><string key="activity" value="{activity}"/><date key="timestamp" value="{time}"/><list key="omap">'
            + "".join(f'<string key="object-id" value="{id}"/>' for id in objects)
            + '</list><list key="vmap"><string key="activity" value="not this"/></list></event>'
            for _, activity, time, objects in EVENTS
        ),
        "</events><objects>",
        *(f'<object><string key="id" value="{i}"/><string key="type" value="{t}"/></object>' for i, t in TYPES.items()),
        "</objects></log>",
    ]
).encode()
XML_2 = "\n".join(
    [
        "<log><objects>",
        *(
            f'<object id="{id}" type="{name}"><objects><relationship object-id="o1"/></objects></object>'
            for id, name in TYPES.items()
        ),
        "</objects><events>",
        *(
            f'<event type="{activity}" time="{time}"><objects>'
            + "".join(f'<relationship object-id="{id}"/>' for id in objects)
            + "</objects></event>"
            for _, activity, time, objects in EVENTS
        ),
        "</events></log>",
    ]
).encode()
CSV_1 = b"""ocel:eid,ocel:timestamp,ocel:activity,ocel:type:order,ocel:type:item
e1,2024-01-31 09:00,Place order,['o1'],"['i1', 'i2']"
e3,2024-01-31 10:30,Ship,['o1'],['i2']
e2,2024-01-31 10:00,Pick,,['i2']
"""
CSV_2 = b"""id,activity,timestamp,ot:order,ot:item
,,,,i9
e1,Place order,2024-01-31T09:00:00Z,o1#placed,"i\\/1#a/i2#b{""note"": ""}/x""}"
o1,o2o,,,i2#holds
,,2024-01-31T09:10:00Z,,"i2{""weight"": 2}"
e3,Ship,2024-01-31T11:30:00+01:00,o1,i2
e2,Pick,2024-01-31T10:00:00Z,,i2
"""


def database(tables, script=""):
    with closing(sqlite3.connect(":memory:")) as connection:
        for name, (header, *rows) in tables.items():
            table = '"' + name.replace('"', '""') + '"'
            connection.execute(f"CREATE TABLE {table} ({', '.join(map(repr, header))})")
            connection.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(header))})", rows)
        connection.executescript(script)
        return connection.serialize()


LINKS = [(id, linked) for id, _, _, objects in EVENTS for linked in objects]
TABLES_1 = {
    "EVENTS": [("ocel:eid", "ocel:activity", "ocel:timestamp"), *(event[:3] for event in EVENTS)],
    "OBJECTS": [("ocel:oid", "ocel:type"), *TYPES.items()],
    "RELATIONS": [("ocel:eid", "ocel:oid"), *LINKS],
}
TABLES_2 = {
    "event": [("ocel_id", "ocel_type"), *(event[:2] for event in EVENTS)],
    "object": [("ocel_id", "ocel_type"), *TYPES.items()],
    "event_object": [("ocel_event_id", "ocel_object_id"), *LINKS],
    "event_map_type": [("ocel_type", "ocel_type_map"), *((event[1], f'"{event[1]}"') for event in EVENTS)],
    **{f'event_"{activity}"': [("ocel_id", "ocel_time"), (id, time)] for id, activity, time, _ in EVENTS},
}
UNMAPPED = {name.replace('"', "").replace(" o", "O"): rows for name, rows in TABLES_2.items() if "map" not in name}
FORMS = {
    "xml 1": XML_1,
    "xml 1, prefixed keys": XML_1.replace(b'key="', b'key="ocel:'),
    "xml 2": XML_2,
    "xml 2, as ocpa writes it": XML_2.replace(b"<relationship", b"<object"),
    "xml 2, utf-16": XML_2.decode().encode("utf-16"),
    "csv 1": CSV_1,
    "csv 1, from a spreadsheet": b"My log\r\n" + CSV_1.replace(b",", b";").replace(b"'; ", b"', "),
    "csv 1, day first": CSV_1.replace(b"2024-01-31", b"31.01.2024"),
    "csv 1, as numpy writes lists": CSV_1.replace(b"', '", b"' '"),
    "csv 1, bare ids": CSV_1.replace(b"['o1']", b"o1").replace(b",,", b",nan,"),
    "csv 1, ids that types share": CSV_1.replace(b"o1", b"i1"),
    "csv 1, a row a link": CSV_1.replace(b"['o1'],['i2']", b"o1,\ne3,2024-01-31 10:30,Ship,,i2"),
    "csv 2": CSV_2,
    "sqlite 1": database(TABLES_1),
    "sqlite 2": database(TABLES_2),
    "sqlite 2, no map of types": database(UNMAPPED),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_graph_of_the_json(form):
    for model in ("ocpn", "dfg"):
        assert discover(FORMS[form], model=model) == discover(JSON, model=model)


@pytest.mark.parametrize("form", ["xml 2", "csv 1", "sqlite 2"])
def test_gzipped_and_piped(form):
    assert json.loads(pmviz("discover", stdin=gzip.compress(FORMS[form])).stdout) == discover(JSON).fields


@pytest.mark.parametrize(
    "names",
    [
        ["ocel1_example.jsonocel", "ocel1_example.xmlocel", "ocel1_example.sqlite", "ocel1_example.csv"],
        [
            "ocel20_example.json.gz",
            "ocel20_example.xml.gz",
            "ocpa_ocel20_example.sqlite",
            "ocpa_ocel20_example.xmlocel",
        ],
        ["order-management.json.gz", "order-management.xml.gz"],
    ],
)
def test_a_real_log_gives_one_graph_in_all_its_formats(names):
    # A net has the variants of each type, from which the map follows. So the large log is not read again for that.
    for options in [{}] if "order-management" in names[0] else [{}, {"model": "dfg"}]:
        first, *others = (public_graph(f"ocel/{name}", **options) for name in names)
        assert all(other == first for other in others)


@pytest.mark.parametrize("form", ["json", "xml", "sqlite", "csv"])
@pytest.mark.parametrize("version", ["", "2"])
def test_a_log_gives_one_graph_in_all_the_formats_that_pm4py_writes(version, form, tmp_path):
    original = EXAMPLES / "shop-log.json"
    path = tmp_path / {"json": "a.jsonocel", "xml": "a.xmlocel", "sqlite": "a.sqlite", "csv": "a.ocel.csv"}[form]
    with warnings.catch_warnings(action="ignore"):
        import pm4py

        objects = [str(tmp_path / "objects.csv")] if (version, form) == ("", "csv") else []
        getattr(pm4py, f"write_ocel{version}_{form}")(pm4py.read_ocel2_json(str(original)), str(path), *objects)
    for model in ("ocpn", "dfg"):
        assert discover(path, model=model) == discover(original, model=model)


def test_version_2_csv_as_pm4py_writes_it(tmp_path):
    with warnings.catch_warnings(action="ignore"):
        import pm4py

        path = shared("data/ocel/ocpa_ocel20_example.xmlocel")
        pm4py.write_ocel2_csv(pm4py.read_ocel2_xml(str(path)), str(tmp_path / "log.ocel.csv"))
    assert discover(tmp_path / "log.ocel.csv", model="dfg") == discover(path, model="dfg")


def test_a_database_with_a_write_ahead_log(tmp_path):
    (path := tmp_path / "log.sqlite").write_bytes(FORMS["sqlite 1"])
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript("""PRAGMA journal_mode = WAL; UPDATE EVENTS SET "ocel:activity" = 'Send'
            WHERE "ocel:activity" = 'Ship'""")
        assert discover(path) == (sent := discover(JSON.replace(b"Ship", b"Send")))
    assert discover(path) == sent
    assert list(tmp_path.iterdir()) == [path]


def test_the_flags_of_tables_apply():
    table = CSV_1.replace(b"2024-01-31", b"01/02/2024").replace(b"ocel:activity", b"what")
    with pytest.raises(PmvizError, match="--activity"):
        discover(table)
    with pytest.raises(PmvizError, match="--date-order"):
        discover(table, activity="what")
    with warnings.catch_warnings(action="error"):
        assert discover(table, activity="what", date_order="dmy") == discover(JSON)


def test_bad_rows_can_be_skipped():
    table = CSV_1 + b"e4,soon,Pay,o1,\ne5,2024-02-01,,o1,\ne6,2024-02-01,Pay,[o1,\n"
    with pytest.warns(UserWarning, match="3 bad rows"):
        assert discover(table, skip_bad_rows=True) == discover(JSON)


BAD = [
    (XML_2[:-20], "cut off", "line"),
    (XML_2.replace(b' type="Ship"', b""), "no activity", "line 7"),
    (XML_2.replace(b'id="i1" type="item"', b'id="i1"'), "no type", "line 3"),
    (XML_2.replace(b'id="i1" type', b'id="o1" type'), "two types", "line 3"),
    (XML_2.replace(b'object-id="i1"', b""), "names no object", "line 6"),
    (XML_1.replace(b"2024-01-31T10:30:00", b"soon"), "soon", "line 3"),
    (CSV_1.replace(b",,['i2']", b",,['i2"), "cannot read the objects", "line 4, column"),
    (CSV_1.replace(b"2024-01-31 10:30", b""), "no time", "line 3"),
    (CSV_1.replace(b"Ship", b"Ship,fast"), "6 cells", "line 3"),
    (CSV_2.replace(b"o1,i2", b"o1,i1//i2"), "cannot read the objects", "line 6, column"),
    (database(TABLES_2)[:5000], "cut off", ""),
    (database({"event": TABLES_2["event"]}), "no table", ""),
    (database(TABLES_2, "ALTER TABLE object DROP COLUMN ocel_type"), "no column", "object"),
    (database(UNMAPPED, "DELETE FROM event_Ship"), "no time", "e3"),
    (database(UNMAPPED, "DROP TABLE event_Ship"), "event_Ship", ""),
    (database(TABLES_1, "INSERT INTO EVENTS VALUES ('e2', 'Pay', '2024-02-01')"), "two different events", "e2"),
]


@pytest.mark.parametrize(("data", "cause", "place"), BAD, ids=[cause for _, cause, _ in BAD])
def test_bad_input_names_the_cause_and_the_place(data, cause, place):
    with pytest.raises(PmvizError) as raised:
        discover(data)
    assert cause in raised.value.cause
    assert place in (raised.value.place or "")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("form", ["xml 1", "xml 2", "csv 1", "csv 2", "sqlite 1", "sqlite 2"])
def test_a_damaged_file_is_read_or_refused(form):
    chance, read = random.Random(form), 0
    spots = [i for i, byte in enumerate(FORMS[form]) if byte]
    for _ in range(300):
        data = bytearray(FORMS[form])
        for spot in chance.sample(spots, chance.randint(1, 3)):
            data[spot] = chance.choice([chance.randrange(256), data[chance.choice(spots)]])
        with suppress(PmvizError):
            read += bool(discover(bytes(data), model="dfg").edges)
    assert 0 < read < 300


@pytest.mark.parametrize(
    "form", [JSON, *(FORMS[name] for name in ("xml 1", "xml 2", "csv 1", "sqlite 1", "sqlite 2"))], ids=range(6)
)
def test_times_without_an_offset_are_in_the_zone_of_the_flag(form):
    result = pmviz("cases", "--object-type", "order", "--time-zone", "America/New_York", stdin=form)
    assert b"o1,2024-01-31T09:00:00-05:00,2024-01-31T10:30:00-05:00" in result.stdout
    assert b"ignored" not in result.stderr


@pytest.mark.parametrize("form", [JSON, XML_2], ids=["json", "xml"])
def test_json_and_xml_take_the_flags_for_times(form):
    dotted = form.replace(b"2024-01-31T", b"31.01.2024 ")
    assert pmviz("discover", stdin=dotted, expect=1).stderr.endswith(b"pmviz discover --date-order dmy\n")
    assert discover(dotted, date_order="dmy") == discover(JSON)
    with pytest.warns(UserWarning, match="only some times"):
        discover(form.replace(b"10:30:00", b"10:30:00Z"))


def _states(*changes):
    return [{"name": "state", "time": time, "value": value} for time, value in changes]


# The state of i1 is "held" only between its two events, and "gone" only after them. The file is not in order of time.
CHANGING = {
    "objectTypes": [{"name": "invoice", "attributes": [{"name": "state", "type": "string"}]}],
    "eventTypes": [{"name": name, "attributes": []} for name in ("Enter", "Pay")],
    "objects": [
        {
            "id": "i1",
            "type": "invoice",
            "attributes": _states(
                ("1970-01-01T00:00:00Z", "new"),
                ("2024-03-04T11:00:00Z", "free"),
                ("2024-03-04T10:00:00Z", "held"),
                ("2024-03-04T13:00:00Z", "gone"),
            ),
        },
        {"id": "i2", "type": "invoice", "attributes": _states(("1970-01-01T00:00:00Z", "new"))},
    ],
    "events": [
        {
            "id": name,
            "type": name,
            "time": time,
            "attributes": [],
            "relationships": [{"objectId": id, "qualifier": "of"} for id in ids],
        }
        for name, time, ids in [
            ("Enter", "2024-03-04T09:00:00Z", ["i1", "i2"]),
            ("Pay", "2024-03-04T12:00:00Z", ["i1"]),
        ]
    ],
}


@pytest.fixture(scope="module")
def changing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("changing")
    (folder / "log.json").write_text(json.dumps(CHANGING))
    with warnings.catch_warnings(action="ignore"):
        import pm4py
        from pm4py.objects.ocel.exporter.jsonocel.variants import ocel20

        log = pm4py.read_ocel2_json(str(folder / "log.json"))
        pm4py.write_ocel2_xml(log, str(folder / "log.xmlocel"))
        pm4py.write_ocel2_sqlite(log, str(folder / "log.sqlite"))
        pm4py.write_ocel2_csv(log, str(folder / "log.ocel.csv"))
        pm4py.write_ocel2_bundle(log, str(folder / "log.ocel.zip"), storage_format="csv")
        pm4py.write_ocel_csv(log, str(folder / "events.csv"), str(folder / "objects.csv"))
        ocel20.apply(log, str(folder / "log.jsonocel"))
    return folder


@pytest.mark.parametrize("form", ["json", "jsonocel", "xmlocel", "sqlite", "ocel.csv", "ocel.zip"])
def test_an_attribute_that_changes_has_all_its_values(changing, form):
    def asked(command, *flags):
        return json.loads(pmviz(command, changing / f"log.{form}", "--object-type", "invoice", *flags).stdout)

    def column(name, *flags):
        return [row[name] for row in asked("cases", "--format", "json", *flags)]

    for state in ("held", "free", "gone"):
        assert column("id", "--where", f"state={state}") == ["i1"]
    assert column("id", "--where", "state!=held") == ["i2"]
    assert column("state") == ["new|held|free|gone", "new"]
    assert column("state", "--events") == ["new", "free", "new"]
    assert (column("state", "--by", "state"), column("cases", "--by", "state")) == (
        ["new", "free", "gone", "held"],
        [2, 1, 1, 1],
    )
    assert [each["activities"] for each in asked("discover", "--map-by", "state")["variants"]] == [
        ["new"],
        ["new", "free"],
    ]
    listed = json.loads(pmviz("inspect", changing / f"log.{form}", "--format", "json").stdout)["attributes"]
    assert [(each["of"], each["count"], each["values"]) for each in listed if each["name"] == "state"] == [
        ("invoice", 2, 4)
    ]


def test_version_1_as_csv_has_its_objects_attributes_in_a_second_table(changing):
    rows = pmviz(
        "cases", changing / "objects.csv", changing / "events.csv", "--object-type", "invoice", "--by", "state"
    )
    assert rows.stdout.splitlines()[1].startswith(b"new,2,")


def test_the_times_of_changes_are_read_as_those_of_the_events():
    table = b"""id,activity,timestamp,ot:order
,,02/02/2024,"o1{""state"": ""late""}"
e1,Open,13/01/2024,"o1{""state"": ""new""}"
e2,Close,01/02/2024,o1
"""
    assert pmviz("cases", "--object-type", "order", stdin=table).stdout.endswith(b",new|late\n")
