"""Where DOT starts, what its labels say, and what the reader reports."""

import json
import re

import pytest

from pmviz import import_model
from pmviz.errors import PmvizError
from pmviz.formats.detect import syntax_of
from tests.formats.heard import heard

GRAPH = "digraph G {\n a -> b\n}\n"


def read(text):
    return import_model(text.encode(), kind="graph")


def arcs(text):
    return [edge["source"] + edge["target"] for edge in read(text).edges]


@pytest.mark.parametrize(
    "chatter",
    [
        "Building DAG of jobs...\n",
        "[2024-03-01 08:00:00,123] {dagbag.py:538} INFO - Filling up the DagBag\r\n",
        "<frozen importlib._bootstrap>:228: RuntimeWarning: size changed\n",
        '{"level": "info", "message": "loading"}\n',
        'The graph {with 5" pipes}, as you asked:\n\n```dot\n',
        "Warning\ngraph is large\n  ",
        "\x1b[33mUsing profile default\n\x1b[0m",
    ],
)
def test_what_a_program_printed_first_is_left_out_with_a_note(chatter):
    found, said = heard(arcs, chatter + GRAPH)
    assert found == ["ab"]
    assert said == f"left out the text before the graph, which starts on line {chatter.count(chr(10)) + 1}"


@pytest.mark.parametrize(
    "text",
    [
        "/* digraph x { c -> d } */ strict /**/ DiGraph # 1\n G // {\n { a -> /* c -> */ b # -> c\n } // done",
        'digraph "a" + "{" { a -> b };',
        "digraph <<b>G</b>> { a -> b }",
        "digraph 流程{a->b}",
        "\x1b[32mdigraph\x1b[0m { a -> \x1b[1;31mb }",
    ],
)
def test_comments_and_names_of_any_form(text):
    assert heard(arcs, text) == (["ab"], "")


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        (json.dumps({"nodes": [{"id": "a", "label": "\n" + GRAPH}], "edges": []}, indent=1), "json"),
        (f"<graphml><desc>\n{GRAPH}</desc></graphml>", "graphml"),
        (f'<?xml version="1.0"?>\n<!--\n{GRAPH}-->\n<log/>', "xes"),
        (f'<pnml xmlns="x">\n{GRAPH}</pnml>', "pnml"),
        (f'id,description,predecessors\na,"Draw ""this"":\n{GRAPH}",\n', "csv"),
        (f"case,activity\n1,{GRAPH.replace(chr(10), '')}\n", "csv"),
        ("activity;case\ndigraph { a -> b };1\n", "csv"),
        ("graph,source,target\ngraph,a,{b}\n", "csv"),
    ],
)
def test_a_file_that_only_mentions_a_graph_is_not_dot(text, syntax):
    assert syntax_of(text.encode()) == syntax


@pytest.mark.parametrize(
    ("text", "expected", "report"),
    [
        (GRAPH + "Done in 0.3 s (100%)\n", ["ab"], "left out the text after the graph, from line 4 on"),
        (GRAPH + "digraph { c -> d }", ["ab"], "several graphs, and only the first was read"),
        ('digraph { a -> b; edge [style="bold,invis"]; b -> c }', ["ab"], "left out the invisible edges: 1"),
        ("digraph { a -> b [dir=back] }", ["ba"], "turned round the edges with dir=back"),
        ("digraph { a -> b [dir=both]; b -> c [dir=none] }", ["ab", "bc"], "that they are written in: 2"),
        ("digraph { subgraph cluster0 { style=invis; a -> b } }", ["ab"], "invisible clusters.*'cluster0'"),
        (
            "digraph { compound=true; subgraph cluster0 { b }; a -> b [lhead=cluster0]; b -> c [ltail=cluster0] }",
            ["ab", "bc"],
            "lhead or ltail are drawn between their nodes.*: 2",
        ),
        ("digraph G { label=Plan; a -> b }", ["ab"], "the graph's label is not drawn: 'Plan'"),
        ("digraph { a -> 2b }", ["a2"], "line 1: as in Graphviz, a name ends after the number '2'"),
    ],
)
def test_what_is_left_out_or_changed_is_reported(text, expected, report):
    found, said = heard(arcs, text)
    assert found == expected
    assert re.search(report, said)


def test_an_invisible_node_stays_only_for_its_visible_edges():
    document, said = heard(read, "digraph { joint, spacer [style=invis]; a -> joint -> b; a -> spacer [style=invis] }")
    assert [(node["id"], node["label"]) for node in document.nodes] == [("joint", ""), ("a", "a"), ("b", "b")]
    assert "without text: 'joint'" in said and "left out the invisible nodes: 'spacer'" in said


@pytest.mark.parametrize(
    ("attributes", "label"),
    [
        (r'label="\G: \N\lleft\r\\n"', "G: a\nleft\n\\n"),
        ('label="R&amp;D &#233; &#x1F600; &copy2 &nothing; &#xD800;"', "R&D é 😀 &copy2 &nothing; &#xD800;"),
        (r'shape=Mrecord, label="<f0> left|{<f1> a \| b|\<c\>}||"', "left\na | b\n<c>"),
        ('label="<f0> left|right"', "<f0> left|right"),
        (
            "label=<<table>\n <tr><td\nport='p'>A</td><td>4<b>2</b></td></tr>\n <tr><td>x<br/>y</td></tr></table>>",
            "A 42\nx\ny",
        ),
        ("label=<<!-- <b>old</b> -->&lt;\\N&gt;\\n>", "<a>\\n"),
        ("xlabel=late", "a\nlate"),
        ("shape=point", ""),
    ],
)
def test_the_text_of_a_node(attributes, label):
    assert read(f"digraph G {{ a [{attributes}] }}").nodes[0]["label"] == label


def test_the_labels_of_an_edge_run_from_its_source_to_its_target():
    labels = r'taillabel="\T", headlabel="\H", label="\E", xlabel=x'
    document = read(f"digraph {{ a -> b [{labels}]; a -> b [{labels}, dir=back] }}")
    assert [edge["label"] for edge in document.edges] == ["a\na->b\nx\nb", "b\na->b\nx\na"]


def test_the_label_of_a_graph_without_a_name_is_its_name():
    assert read('digraph { graph [label="R&amp;D"]; a }').name == "R&D"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Loading\n\ndigraph {\n a -- b }", "line 4: bad DOT: the edges of a digraph are written ->"),
        ("graph { a -> b }", "the edges of a graph are written --"),
        ("digraph { a -> Node }", "not 'Node'\nIt is a keyword"),
        ("digraph { edge -> a }", "needs double quotes"),
        ("digraph { a.b -> c }", "did not expect '.'\nPut a name"),
        ("digraph { a /* b }", "a comment opens and does not close"),
        ("digraph { a -> b }\nc [label=x]; c -> d }", "line 2: bad DOT: the graph goes on after its closing brace"),
        ("digraph { a -> b }\nc -> d", "goes on after its closing brace"),
    ],
)
def test_faults(text, message):
    with pytest.raises(PmvizError, match=message):
        read(text)
