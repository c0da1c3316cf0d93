"""Where the output goes, in which format, and what it may replace."""

import csv
import gzip
import io
import json
import os
import shutil

import pytest

from pmviz import write
from pmviz.errors import PmvizError
from tests.support import EXAMPLES, pmviz

LOG = b"case,activity,timestamp\n1,a,2024-01-15 09:00\n1,b,2024-01-15 10:00\n2,a,2024-01-16 09:00\n"
GRAPH = b'{"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"source": "a", "target": "b"}]}'
REFUSAL = b"the output would be written over this input"


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(LOG)
    return path


@pytest.fixture
def graph(tmp_path):
    (path := tmp_path / "graph.json").write_bytes(GRAPH)
    return path


@pytest.mark.parametrize(
    "command",
    ["cases", "cases --events", "discover", "import", "layout", "render --tee", "export", "inspect", "trace a"],
)
def test_no_command_writes_over_its_log(command, tmp_path):
    (log := tmp_path / "log").write_bytes(LOG)
    assert REFUSAL in pmviz(*command.split(), log, "-o", log, expect=2).stderr
    assert log.read_bytes() == LOG


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_link_to_the_log_is_the_log(link, log):
    link(log, other := log.with_name("other.csv"))
    for source, target in (log, other), (other, log):
        assert REFUSAL in pmviz("cases", source, "-o", target, expect=2).stderr
    assert log.read_bytes() == other.read_bytes() == LOG


@pytest.mark.parametrize("command", ["cases", "compare --format csv", "metrics"])
def test_the_last_of_several_inputs_is_spared(command, log):
    assert REFUSAL in pmviz(*command.split(), EXAMPLES / "claims.csv", log, "-o", log, expect=2).stderr
    assert log.read_bytes() == LOG


def test_a_part_of_a_folder_for_spark_is_spared(tmp_path):
    (part := tmp_path / "year=2024" / "part.csv").parent.mkdir()
    part.write_bytes(LOG)
    assert REFUSAL in pmviz("cases", tmp_path, "--engine", "spark", "-o", part, expect=2).stderr


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("cases --holidays", b"2024-01-01\n"),
        ("render --status", b"id,status\na,done\n"),
        ("layout --like", LOG),
        ("metrics --format csv --baseline", GRAPH),
    ],
)
def test_a_side_input_is_spared(command, content, log):
    (side := log.with_name("side")).write_bytes(content)
    source = log if command.startswith("cases") else EXAMPLES / "bicycle.csv"
    assert REFUSAL in pmviz(*command.split(), side, source, "-o", side, expect=2).stderr
    assert side.read_bytes() == content


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("discover", "shop-log.json"),
        ("import", "shop-net.json"),
        ("export", "bicycle.csv"),
        ("export --format dot", "kitchen.pnml"),
    ],
)
def test_a_file_is_not_replaced_by_another_kind_of_file(command, name, tmp_path):
    copy = shutil.copyfile(EXAMPLES / name, tmp_path / name)
    assert REFUSAL in pmviz(*command.split(), copy, "-o", copy, expect=2).stderr
    assert copy.read_bytes() == (EXAMPLES / name).read_bytes()


@pytest.mark.parametrize("command", ["inspect", "metrics --format json", "render --format svg"])
def test_a_document_is_replaced_only_by_a_document(command, graph):
    assert REFUSAL in pmviz(*command.split(), graph, "-o", graph, expect=2).stderr
    assert graph.read_bytes() == GRAPH


@pytest.mark.parametrize("command", ["layout", "metrics", "trace b"])
def test_a_document_is_rewritten_in_place(command, graph):
    expected = pmviz(*command.split(), graph).stdout
    pmviz(*command.split(), graph, "-o", graph)
    assert graph.read_bytes() == expected != GRAPH


@pytest.mark.parametrize(
    ("model", "name", "format"), [("kitchen.pnml", "x.json", "ocpn"), ("library.bpmn", "x.BPMN", "bpmn")]
)
def test_the_ending_chooses_the_format_of_a_model(model, name, format, tmp_path):
    pmviz("export", f"examples/{model}", "-o", tmp_path / name)
    assert (tmp_path / name).read_bytes() == pmviz("export", f"examples/{model}", "--format", format).stdout


def test_a_model_is_exported_in_place(tmp_path):
    model = shutil.copyfile(EXAMPLES / "kitchen.pnml", tmp_path / "net.pnml")
    expected = pmviz("export", model, "--format", "pnml").stdout
    pmviz("export", model, "-o", model)
    assert model.read_bytes() == expected


def test_a_new_drawing_or_report_replaces_the_one_that_it_follows(graph):
    old = graph.with_name("old.json")
    pmviz("layout", graph, "-o", old)
    pmviz("layout", graph, "--like", old, "-o", old)
    assert json.loads(old.read_bytes())["layout"]["stages"]["order"]["like"]
    pmviz("metrics", graph, "--format", "json", "-o", old)
    pmviz("metrics", graph, "--baseline", old, "-o", old)
    assert json.loads(old.read_bytes())["crossings_change"] == 0


def test_a_name_that_ends_in_gz_is_zipped(graph):
    zipped = graph.with_name("graph.json.gz")
    zipped.write_bytes(gzip.compress(GRAPH))
    pmviz("layout", zipped, "-o", zipped)
    assert gzip.decompress(zipped.read_bytes()) == pmviz("layout", graph).stdout


@pytest.mark.parametrize("mode", [0o444, 0o464])
def test_a_read_only_file_is_kept(mode, graph):
    (target := graph.with_name("kept.json")).write_text("precious")
    target.chmod(mode)
    (link := graph.with_name("link.json")).symlink_to(target)
    for name in target, link:
        assert b"read-only" in pmviz("layout", graph, "-o", name, expect=1).stderr
        with pytest.raises(PmvizError, match="read-only"):
            write(GRAPH, name)
    assert target.read_text() == "precious"


@pytest.mark.parametrize("name", ["", "/", "/new/", "/new/.", "/new.json/"])
def test_a_folder_is_refused_before_the_input_is_read(name, tmp_path):
    assert b"name of a folder" in pmviz("layout", "-o", f"{tmp_path}{name}", stdin=b"{", expect=1).stderr
    with pytest.raises(PmvizError, match="name of a folder"):
        write(GRAPH, f"{tmp_path}{name}")
    assert os.listdir(tmp_path) == []


def test_the_name_of_an_open_file_is_written_where_that_file_stands(tmp_path):
    (target := tmp_path / "all").write_bytes(b"earlier\n")
    with target.open("ab") as file:
        (link := tmp_path / "link").symlink_to(f"/dev/fd/{file.fileno()}")
        pmviz("layer", "-o", f"/dev/fd/{file.fileno()}", stdin=GRAPH)
        pmviz("layer", "-o", link, stdin=GRAPH)
    assert target.read_bytes() == b"earlier\n" + 2 * pmviz("layer", stdin=GRAPH).stdout


@pytest.mark.parametrize(
    ("command", "name", "advice"),
    [
        ("render", "x.pptx", ".svg, .png, .pdf or .html."),
        ("render", "x.TEX", ".svg, .png, .pdf or .html."),
        ("render", "x.jpg.gz", ".svg, .png, .pdf or .html."),
        ("render", "x.dot", "pmviz export"),
        ("layout", "x.bpmn", "pmviz export"),
        ("discover", "x.svg", "with .json. For a picture, use `pmviz render`"),
        ("cases", "x.xlsx", ".csv"),
        ("metrics", "x.html", ".md"),
        ("inspect", "x.csv", ".json"),
        ("export", "x.png", "pmviz render"),
        ("export", "x", "--format dot|"),
    ],
)
def test_an_ending_of_another_format_is_refused(command, name, advice, tmp_path):
    assert advice in pmviz(command, "-o", tmp_path / name, stdin=LOG, expect=2).stderr.decode()
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(
    ("command", "name", "format"),
    [
        ("cases", "x.MD", "markdown"),
        ("cases", "x.txt", "csv"),
        ("metrics", "x.csv", "csv"),
        ("metrics", "x.json", "document"),
        ("compare --split @events>1", "x.csv", "csv"),
        ("compare --split @events>1", "x.json", "document"),
        ("inspect", "x.json", "json"),
        ("render", "x.htm", "html"),
        ("render", "x", "svg"),
        ("export", "x.gv", "dot"),
        ("export", "x.MMD", "mermaid"),
    ],
)
def test_the_ending_chooses_the_format(command, name, format, tmp_path):
    expected = pmviz(*command.split(), "--format", format, stdin=LOG)
    assert pmviz(*command.split(), "-o", tmp_path / name, stdin=LOG).stderr == expected.stderr
    assert (tmp_path / name).read_bytes() == expected.stdout


@pytest.mark.parametrize(
    ("name", "flags", "warning"),
    [("x.odd", [], "names no format"), ("x.png", ["--format", "svg"], "ends in .png, but is written as svg")],
)
def test_a_name_that_does_not_tell_what_was_written_gets_a_warning(name, flags, warning, tmp_path):
    assert warning in pmviz("render", *flags, "-o", tmp_path / name, stdin=GRAPH).stderr.decode()
    assert b"<svg" in (tmp_path / name).read_bytes()


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--direction LR --direction=BT", "--direction takes one value and is given 2, so only the last counts: BT"),
        (
            "-o /dev/null --output - --direction BT",
            "--output takes one value and is given 2, so only the last counts: -",
        ),
        ("--direction BT --direction BT --first a --first b --fresh --fresh", ""),
    ],
)
def test_two_values_for_one_flag_get_a_warning(flags, warning):
    result = pmviz("layout", *flags.split(), stdin=b'{"nodes": [{"id": "a"}, {"id": "b"}], "edges": []}')
    assert result.stderr.decode() == (warning and f"pmviz: warning: {warning}\n")
    assert json.loads(result.stdout)["layout"]["direction"] == "BT"


@pytest.mark.parametrize(
    "words", [["group", "--set", "caf\udce9=a"], ["trace", "caf\udce9"], ["select", "--edge", "a", "caf\udce9"]]
)
def test_an_argument_that_is_no_text_is_refused(words):
    assert b"is not UTF-8 text" in pmviz(*words, stdin=LOG, expect=2).stderr


@pytest.mark.parametrize("command", ["render", "cases", "inspect", "metrics --format markdown", "export --format dot"])
def test_the_name_of_a_file_need_not_be_text(command, log):
    source, target = log.rename(log.with_name("caf\udce9.csv")), log.with_name("th\udce9")
    pmviz(*command.split(), source, "-o", target)
    assert target.read_bytes() == pmviz(*command.split(), source).stdout


def test_a_lone_carriage_return_is_quoted():
    table = b'case,activity,timestamp,note\n1,"a\rb",2024-01-15 09:00,"c\r\nd"\n'
    written = pmviz("cases", "--events", stdin=table).stdout
    header, row = csv.reader(io.StringIO(written.decode(), newline=""))
    assert (row[header.index("concept:name")], row[header.index("note")]) == ("a\rb", "c\r\nd")
    assert pmviz("cases", "--events", stdin=written).stdout == written


def test_python_does_not_write_over_its_log(log):
    with pytest.raises(PmvizError, match="written over this input"):
        write(log, log)
    assert log.read_bytes() == LOG
