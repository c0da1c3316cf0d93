"""The limits of docs/limits.md."""

import gzip
import subprocess
import sys

import pytest

from pmviz.discovery.load import load
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.layout.forms import LAYERED, RING, check_size
from pmviz.layout.pipeline import layout
from pmviz.render.picture import render


def graph(nodes, edges):
    return Document(
        {"nodes": [{"id": str(i)} for i in range(nodes)], "edges": [{"source": "0", "target": "1"}] * edges}
    )


@pytest.mark.parametrize(
    ("nested", "allowed", "refused"),
    [
        (lambda n: '{"nodes": [{"id": "a", "my": ' + "[" * n + "]" * n + '}], "edges": []}', 800, 100_000),
        (lambda n: "<pnml><net>" + "<page>" * n + '<place id="a"/>' + "</page>" * n + "</net></pnml>", 197, 198),
        (lambda n: '<graphml><graph><node id="a"/>' + "<x>" * n + "</x>" * n + "</graph></graphml>", 198, 199),
        (lambda n: "digraph {" + "{" * n + "a" + "}" * n + "}", 100, 101),
    ],
    ids=["JSON", "PNML", "GraphML", "DOT"],
)
def test_nesting(nested, allowed, refused):
    assert [node["id"] for node in load(nested(allowed).encode()).nodes] == ["a"]
    with pytest.raises(PmvizError, match="nested"):
        load(nested(refused).encode())


def test_a_short_dot_file_that_asks_for_millions_of_edges():
    group = " ".join(f"n{i}" for i in range(1500))
    with pytest.raises(PmvizError, match="more than 2,000,000 edges"):
        load(f"digraph {{ {{{group}}} -> {{{group}}} }}".encode())


def test_the_length_of_a_cell():
    start = b"id,predecessors,description\na,,"
    assert len(load(start + b"x" * 1_000_000).nodes[0]["description"]) == 1_000_000
    with pytest.raises(PmvizError, match=r"line 2.*16,?777,?216"):
        load(start + b"x" * (2**24 + 1))


CAPPED = """
import resource
from pmviz.__main__ import main
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
main()
"""


@pytest.mark.parametrize(
    ("start", "filler", "message"),
    [
        (b"case,activity,time\n1,a,", b"x", "a row is longer than 32 MB"),
        (b'case,activity,time\n1,a,"', b"x\n", "a row is longer than 32 MB"),
        (b'{"a": 1}\n{"a": 2}\n{"a": "', b"x", "a row is longer than 32 MB"),
        (b'{"nodes": [', b" ", "more than 102 MB"),
        (b"digraph {", b" ", "more than 16 MB"),
        (b"<graphml>", b" " * 9999 + b"<a/>", "more than 40 MB"),
        (b"<pnml><net>", b" ", "16 MB lie between two tags"),
        (b'<log><trace><event><string key="', b"x", "16 MB lie between two tags"),
        (b"<log><!--", b"<x>", "16 MB"),
        (b"", b" ", "white space"),
    ],
    ids=["cell", "quoted cell", "JSON line", "JSON", "DOT", "GraphML", "PNML", "XES", "comment", "nothing"],
)
def test_three_gigabytes_in_a_small_gzip_are_refused_within_two(start, filler, message, tmp_path):
    megabytes = gzip.compress(filler * ((8 << 20) // len(filler)))
    (path := tmp_path / "bomb.gz").write_bytes(gzip.compress(start) + megabytes * 384)
    result = subprocess.run([sys.executable, "-c", CAPPED, "render", path], capture_output=True, text=True)
    assert result.returncode == 1
    assert message in result.stderr and "filter" not in result.stderr


def test_the_limit_for_what_is_held_whole_can_be_set(monkeypatch):
    document = b'{"nodes": [], "edges": []' + b" " * (1 << 20) + b"}"
    assert load(document).nodes == []
    monkeypatch.setenv("PMVIZ_MOST_MEGABYTES", "1")
    with pytest.raises(PmvizError, match="more than 1 MB"):
        load(document)


@pytest.mark.parametrize(
    ("nodes", "edges", "preset", "message"),
    [
        (100_001, 0, None, "100,001 nodes, and a layout can take 100,000\n.*pmviz filter"),
        (2, 200_001, None, "200,001 edges, and a layout can take 200,000"),
        (2_001, 0, "circular", "a ring can take 2,000\nUse the default layout"),
        (2, 20_001, "circular", "a ring can take 20,000"),
    ],
)
def test_the_size_of_a_layout(nodes, edges, preset, message):
    check_size(graph(max(nodes - 1, 2), max(edges - 1, 0)), RING if preset else LAYERED)
    with pytest.raises(PmvizError, match=message):
        layout(graph(nodes, edges), preset=preset)


def test_the_layers_that_edges_span():
    document = graph(2, 1_000)
    document.nodes[0]["layer"], document.nodes[1]["layer"] = 0, 500
    with pytest.raises(PmvizError, match="span 500,500 layers in all, and a layout can take 500,000"):
        layout(document)


@pytest.mark.parametrize("format", ["html", "png", "pdf"])
def test_the_size_of_a_picture(format):
    with pytest.raises(PmvizError, match=f"100,001 nodes and edges, and {format.upper()} can take 100,000"):
        render(graph(2, 99_999), format=format)
