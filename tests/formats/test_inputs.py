"""Several inputs as one log, archives, workbooks, and the attributes that events can carry."""

import gzip
import io
import json
import shlex
import warnings
import zipfile

import duckdb
import openpyxl
import pytest

import pmviz
from pmviz.formats.logs import xes
from pmviz.formats.logs.log import AttributeNames
from pmviz.formats.logs.options import LOG_DEFAULTS
from pmviz.formats.read import ReadRequest, read
from pmviz.formats.source import opened
from pmviz.log.event_log import EventLog, ObjectLog
from tests.formats.heard import heard
from tests.formats.running import run
from tests.generated import as_xes
from tests.support import EXAMPLES

pytestmark = pytest.mark.usefixtures("one_duckdb")

JANUARY = b"case,activity,time\n1,A,2024-01-31\n2,A,2024-01-31\n"
FEBRUARY = "Time;Case;Note;Activity\n2024-02-01;1;é;B\n".encode("utf-16")
SHOP = EXAMPLES / "shop-log.json"


def variants(document):
    return {"".join(variant["activities"]): variant["count"] for variant in document.fields["variants"]}


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("engine", ["python", "duckdb"])
def test_a_case_goes_on_in_the_next_file(engine):
    assert variants(pmviz.discover([gzip.compress(FEBRUARY), JANUARY], engine=engine)) == {"A": 1, "AB": 1}


def test_an_error_names_the_file_that_has_it(tmp_path):
    paths = [tmp_path / name for name in ("a.csv", "b.csv")]
    paths[0].write_bytes(JANUARY)
    for content, cause in (
        (b"case,time\n1,2024-02-01\n", "there is no column 'activity'"),
        (JANUARY + b",B,2024-02-01", "line 4"),
    ):
        paths[1].write_bytes(content)
        assert f"b.csv: {cause}" in run("discover", *paths)[2]
    assert run("discover", paths[0], paths[0])[0] == 2
    assert "cannot be read as one log" in run("discover", paths[0], SHOP)[2]


def test_the_traces_of_several_logs_stay_apart_with_a_warning():
    document, said = heard(pmviz.discover, [as_xes(["AB", "A"]), as_xes(["AB"]), JANUARY])
    assert variants(document) == {"A": 3, "AB": 2}
    assert "1 ids of cases come again" in said
    assert "case_ids" not in document.fields["variants"][0]


def test_an_object_centric_log_in_two_files():
    log = json.loads(SHOP.read_bytes())
    halves = [json.dumps(log | {"events": log["events"][start::2]}).encode() for start in (1, 0)]
    assert pmviz.discover(halves, model="dfg") == pmviz.discover(SHOP, model="dfg")


def test_an_archive_is_read_without_what_describes_it():
    extras = {"README.txt": "a, b, c", "__MACOSX/._a.csv": b"\0\5", "DATA.xml": "<metadata/>"}
    document, said = heard(
        pmviz.discover, zipped({"logs/a.csv": JANUARY, "logs/b.csv.gz": gzip.compress(FEBRUARY), **extras})
    )
    assert variants(document) == {"A": 1, "AB": 1}
    assert "left out 'DATA.xml', 'README.txt'" in said
    net = EXAMPLES / "kitchen.pnml"
    assert pmviz.read(zipped({"net": net.read_bytes()})) == pmviz.read(net)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"a.csv": JANUARY + b",B,2024-02-01"}), "a.csv: line 4"),
        (zipped({"a.png": b"\x89PNG", "b.md": "words"}), "no log and no model"),
        (zipped({"a.zip": zipped({"a.csv": JANUARY})}), "within another"),
        (zipped({"a.csv": JANUARY})[:-30], "cannot be read"),
        (zipped({"a.csv": JANUARY}).replace(b"a.csv", b"b.csv", 1), "cannot be read"),
    ],
    ids=["bad row", "nothing", "nested", "cut off", "damaged"],
)
def test_bad_archives(data, message):
    with pytest.raises(pmviz.PmvizError, match=message):
        pmviz.read(data)


@pytest.fixture(scope="module")
def shop_with_attributes(tmp_path_factory):
    """The shop's log with a price on one event and a colour on one object, in each form that pm4py writes."""
    log, folder = json.loads(SHOP.read_bytes()), tmp_path_factory.mktemp("shop")
    log["events"][0]["attributes"] = [{"name": "price", "value": "high"}]
    item = next(item for item in log["objects"] if item["id"] == "order-1")
    item["attributes"] = [{"name": "colour", "value": "red", "time": "1970-01-01T00:00:00Z"}]
    (folder / "log.json").write_text(json.dumps(log))
    with warnings.catch_warnings(action="ignore"):
        import pm4py

        theirs = pm4py.read_ocel2_json(str(folder / "log.json"))
        pm4py.write_ocel2_bundle(theirs, str(folder / "csv.ocel.zip"), storage_format="csv")
        for name, write in {
            "2.xmlocel": pm4py.write_ocel2_xml,
            "2.sqlite": pm4py.write_ocel2_sqlite,
            "1.jsonocel": pm4py.write_ocel_json,
            "1.xmlocel": pm4py.write_ocel_xml,
            "1.sqlite": pm4py.write_ocel_sqlite,
        }.items():
            write(theirs, str(folder / name))
    # pm4py needs pyarrow for its bundle of Parquet files, so DuckDB converts the other.
    with zipfile.ZipFile(folder / "csv.ocel.zip") as archive:
        files = {"ocel-meta.json": archive.read("ocel-meta.json").replace(b".csv", b".parquet")}
        for name in (name for name in archive.namelist() if name.endswith(".csv")):
            (folder / "part.csv").write_bytes(archive.read(name))
            duckdb.read_csv(str(folder / "part.csv"), header=True).write_parquet(str(folder / "part.parquet"))
            files[name.replace(".csv", ".parquet")] = (folder / "part.parquet").read_bytes()
    (folder / "parquet.ocel.zip").write_bytes(zipped(files))
    return folder


@pytest.mark.parametrize("name", ["csv.ocel.zip", "parquet.ocel.zip"])
def test_the_bundle_of_pm4py(shop_with_attributes, name):
    for model in ("ocpn", "dfg"):
        assert pmviz.discover(shop_with_attributes / name, model=model) == pmviz.discover(SHOP, model=model)


def test_sheets_that_are_alike_are_not_chosen_between(tmp_path):
    header = ["case", "activity", "time"]
    sheets = {
        "Notes": [["Read me"]],
        "Jan": [header, [1, "A", "2024-01-31"]],
        "Feb 24": [header[::-1], ["2024-02-01", "B", 1]],
    }
    (path := tmp_path / "my log.xlsx").write_bytes(workbook(**sheets))
    code, _, said = run("discover", path)
    assert code == 1
    code, output, _ = run(*shlex.split(said.partition("The likeliest: pmviz")[2]))
    assert variants(pmviz.read(output)) == {"AB": 1}
    assert variants(pmviz.discover(path, sheet="feb 24")) == {"B": 1}
    assert "no sheet 'Jna'\nThe nearest: 'Jan'" in run("discover", path, "--sheet", "Jna")[2]
    assert "for a workbook" in run("discover", EXAMPLES / "claims.csv", "--sheet", "Jan")[2]


def test_one_command_settles_all_that_is_unclear(tmp_path):
    steps = ["Принятие заказа", "Оплата заказа"]
    rows = "".join(
        f"{case};{step};0{case + 1}.03.2024 1{i}:00 IST\n" for case in range(3) for i, step in enumerate(steps)
    )
    (path := tmp_path / "it's.csv").write_bytes(f"a;b;c\n{rows}".encode("cp1251"))
    code, output, said = run(*shlex.split(run("discover", path)[2].partition("The likeliest: pmviz")[2]))
    assert code == 0, said
    assert variants(pmviz.read(output)) == {"".join(steps): 3}


def carried(origin, attributes, **options):
    """The values that the cases have, and those that the events have."""
    with opened(origin) as source:
        [*chunks] = read(source, request=ReadRequest(LOG_DEFAULTS | options, None, AttributeNames(attributes))).chunks
    log = chunks[0].only(chunks[0].types.has("order")) if isinstance(chunks[0], ObjectLog) else EventLog.joined(chunks)
    assert list(log.attributes) == attributes
    return tuple(sorted(zip(*(each[part].texts() for each in log.attributes.values()), strict=True)) for part in (0, 1))


@pytest.mark.parametrize("engine", ["python", "duckdb"])
@pytest.mark.parametrize("end", [b"\n", b"\n2,B,2024-01-03\n"], ids=["even", "uneven"])
def test_the_events_of_a_table_carry_the_columns_that_are_asked_for(engine, end):
    table = b"case,activity,time,who,cost\n1,B,2024-01-02, Ann ,\n1,A,2024-01-01,Bo,5" + end
    expected = [("", "")] * (len(end) > 1) + [("", "Ann"), ("5", "Bo")]
    assert carried(table, ["cost", "who"], engine=engine) == ([("", "")] * (1 + (len(end) > 1)), expected)
    assert carried(table, [], engine=engine) == ([], [])


@pytest.mark.parametrize("scan", [True, False])
def test_cases_and_events_of_xes_carry_the_attributes_that_are_asked_for(scan, monkeypatch):
    monkeypatch.setattr(xes, "_SCANNER_IS_FAST", scan)
    log = as_xes(["AB"]).replace(b"<event>", b'<string key="region" value="R&amp;D"/><event>', 1)
    assert carried(log, ["amount", "region"]) == ([("", "R&D")], [("0.5", ""), ("1.5", "")])
    assert carried(log, []) == ([], [])


@pytest.mark.parametrize(
    "name", ["log.json", "2.xmlocel", "2.sqlite", "1.jsonocel", "1.xmlocel", "1.sqlite", "csv.ocel.zip"]
)
def test_objects_and_their_events_carry_the_attributes_that_are_asked_for(shop_with_attributes, name):
    of_cases, of_events = carried(shop_with_attributes / name, ["colour", "price"])
    assert ([row for row in of_cases if any(row)], [row for row in of_events if any(row)]) == (
        [("red", "")],
        [("", "high")],
    )
    assert carried(shop_with_attributes / name, []) == ([], [])


def test_no_link_is_made_to_a_table(tmp_path, monkeypatch):
    """Windows denies that to ordinary users. DuckDB would take the name for a pattern, and read the other file."""
    monkeypatch.delattr("os.symlink")
    monkeypatch.setattr("pmviz.formats.rows.text_file.LARGE", 10)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "a [temp]' folder"))
    (tmp_path / "a [temp]' folder").mkdir()
    (tmp_path / "l1.csv").write_bytes(JANUARY.replace(b"A", b"X"))
    for name in ("l[1].csv", "l*.csv", "l\\[1].csv", "case=9.csv"):
        (tmp_path / name).write_bytes(JANUARY)
        assert variants(pmviz.discover(tmp_path / name, engine="duckdb")) == {"A": 2}
    assert list((tmp_path / "a [temp]' folder").iterdir()) == []
