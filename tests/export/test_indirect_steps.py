"""What other programs are told of steps over activities that are out of view."""

import csv
import io

import networkx
import pytest

import pmviz
from tests.generated import as_csv
from tests.views.test_direct_steps import HOUR, SHOP


@pytest.fixture(scope="module")
def shop():
    return pmviz.extract_node(SHOP, "x")


def table(document):
    rows = csv.DictReader(io.StringIO(pmviz.export(document, format="csv").decode()))
    return {(row["source"], row["target"]): row for row in rows}


@pytest.mark.parametrize("format", ["dot", "drawio", "mermaid"])
def test_a_drawing_marks_the_label(shop, format):
    written = pmviz.export(shop, format=format).decode()
    assert written.count("5*") + written.count("5#42;") == 1


def test_tables_have_both_parts(shop):
    graph = networkx.read_graphml(io.BytesIO(pmviz.export(shop, format="graphml")))
    names = [f"{kind}_{name}" for kind in ("direct", "indirect") for name in ("frequency", "waiting_total")]
    for edge in (table(shop)["a", "c"], graph.edges["a", "c"]):
        assert [float(edge[name]) for name in names] == [3, 3 * HOUR, 2, 20 * HOUR]
    assert [table(shop)["c", "d"][name] for name in names] == ["5", str(10 * HOUR), "0", ""]


def test_a_comparison_has_each_sides_parts_and_shares_of_all_its_cases():
    compared = pmviz.compare(as_csv(["ac"] * 4 + ["axc"] * 5 + ["b"]), as_csv(["ac"] * 2 + ["axc"] * 3))
    row = table(pmviz.extract_node(pmviz.filter(compared, variants=2), "x"))["a", "c"]
    names = ["first_share", "direct_first_cases", "indirect_first_cases", "indirect_second_cases"]
    assert [row[name] for name in names] == ["0.9", "4", "5", "3"]
