"""`import pmviz`."""

import subprocess
import sys
from functools import partial

import networkx
import pytest

import pmviz
from pmviz.document.json_text import to_json
from tests import support
from tests.support import EXAMPLES

CLAIMS = EXAMPLES / "claims.csv"


def edges(document):
    return {(edge["source"], edge["target"]): edge.get("frequency") for edge in document.edges}


def test_every_public_name_is_a_documented_function_or_class_whatever_was_imported_first():
    check = "import pmviz.render.picture, pmviz.layout.forms; assert callable(pmviz.render) and callable(pmviz.layout)"
    subprocess.run([sys.executable, "-c", check], check=True, cwd=support.ROOT)
    manual = (support.ROOT / "docs/python.md").read_text()
    for name in pmviz.__all__:
        assert callable(getattr(pmviz, name))
        assert getattr(pmviz, name).__doc__
        assert f"`{name}" in manual


def test_the_functions_give_what_the_commands_give(tmp_path):
    view = pmviz.select(pmviz.extract_node(pmviz.filter(CLAIMS, variants=5), "Check policy"), variants=[1])
    before = to_json(view)
    drawn = pmviz.route(pmviz.position(pmviz.order(pmviz.layer(pmviz.break_cycles(view))), direction="LR"))
    assert to_json(view) == before
    assert drawn == pmviz.layout(view, direction="LR")
    pmviz.write(drawn, tmp_path / "drawn.json")
    assert (tmp_path / "drawn.json").read_bytes() == support.pmviz("layout", "--direction", "LR", stdin=before).stdout
    assert pmviz.read(tmp_path / "drawn.json") == drawn
    assert drawn._repr_svg_().encode() == pmviz.render(drawn) == support.pmviz("render", tmp_path / "drawn.json").stdout
    assert pmviz.metrics(drawn).fields["metrics"]["nodes"] == len(view.nodes)


def test_wrong_arguments_and_documents_are_refused():
    with pytest.raises(TypeError, match="'direction'"):
        pmviz.layer(CLAIMS, direction="LR")
    with pytest.raises(pmviz.PmvizError, match="no node 'b'"):
        pmviz.layout(pmviz.Document({"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}))


@pytest.mark.parametrize(
    "function", [pmviz.render, pmviz.inspect, partial(pmviz.export, format="dot"), pmviz.to_networkx]
)
def test_the_last_steps_take_a_path_and_check_a_document(function):
    of_the_log = function(CLAIMS)
    assert str(of_the_log) == str(function(str(CLAIMS)))
    if function is pmviz.inspect:
        del of_the_log["attributes"]  # which only a log has
    assert str(of_the_log) == str(function(pmviz.read(CLAIMS)))
    with pytest.raises(pmviz.PmvizError, match="no node 'b'"):
        function(pmviz.Document({"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}))


def test_a_frame_with_numbered_columns_and_odd_text_in_an_unused_one():
    import pandas

    rows = [[7, "Pay", "2024-01-02", "a\rb"], [7, "Order", "2024-01-01", "\0"], [8, "Order", "2024-01-03", "\ud800"]]
    document = pmviz.from_pandas(pandas.DataFrame(rows, dtype=object), case=0, activity=1, time=2)
    assert [variant["activities"] for variant in document.fields["variants"]] == [["Order"], ["Order", "Pay"]]


@pytest.mark.filterwarnings("ignore")
def test_a_net_of_pm4py_keeps_its_inhibitor_and_reset_arcs():
    from pm4py.objects.petri_net.obj import Marking, ResetInhibitorNet
    from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to, add_place, add_transition
    from pm4py.objects.process_tree.obj import Operator, ProcessTree

    net = ResetInhibitorNet()
    go = add_transition(net, "go", "Go")
    for kind in ("inhibitor", "reset", None):
        add_arc_from_to(add_place(net, str(kind)), go, net, type=kind)
    kinds = {edge["source"]: edge.get("label") for edge in pmviz.from_pm4py(net, Marking(), Marking()).edges}
    assert kinds == {"inhibitor": "inhibitor", "reset": "reset", "None": None}
    for unknown in ([ProcessTree(Operator.PARTIALORDER)], [net, "start"], [{"a": 1}], [{("a", "b"): 1.5}], []):
        with pytest.raises(pmviz.PmvizError):
            pmviz.from_pm4py(*unknown)


def test_networkx_there_and_back():
    drawn = pmviz.layout(EXAMPLES / "bicycle.csv")
    graph = pmviz.to_networkx(drawn)
    assert graph.nodes["40"]["x"] == drawn.nodes[3]["x"]
    back = pmviz.from_networkx(graph)
    assert (back.kind, back.nodes, back.fields["layout"]) == (drawn.kind, drawn.nodes, drawn.fields["layout"])
    assert sorted(map(str, back.edges)) == sorted(map(str, pmviz.from_networkx(pmviz.to_networkx(back)).edges))
    assert list(edges(pmviz.from_networkx(networkx.path_graph(3, networkx.DiGraph)))) == [("0", "1"), ("1", "2")]


@pytest.mark.filterwarnings("ignore")
def test_pandas_and_pm4py():
    import pandas
    import pm4py

    frame = pandas.read_csv(CLAIMS, parse_dates=["Timestamp"])
    ours = pmviz.read(CLAIMS)
    assert pmviz.from_pandas(frame) == ours
    log = pm4py.format_dataframe(frame, case_id="Case ID", activity_key="Activity", timestamp_key="Timestamp")
    assert edges(pmviz.from_pandas(log)) == edges(pmviz.from_pm4py(pm4py.discover_dfg(log))) == edges(ours)
    assert edges(pmviz.from_pm4py(pm4py.discover_dfg_typed(log))) == edges(ours)

    net, initial, final = pm4py.discover_petri_net_inductive(log)
    document = pmviz.from_pm4py(net, initial, final)
    assert (len(document.nodes), len(document.edges)) == (len(net.places) + len(net.transitions), len(net.arcs))
    assert [sum(node.get(role, False) for node in document.nodes) for role in ("initial", "final")] == [1, 1]

    def traits(ocpn):
        types = {node["id"]: node.get("object_type") for node in ocpn.nodes}
        variable = {
            (types[edge["source"]], edge["target"])
            for edge in ocpn.edges
            if edge.get("variable") and types[edge["source"]]
        }
        return set(types.values()), {node["id"] for node in ocpn.nodes if node["kind"] == "transition"}, variable

    path = EXAMPLES / "shop-log.json"
    assert traits(pmviz.from_pm4py(pm4py.discover_oc_petri_net(pm4py.read_ocel2_json(str(path))))) == traits(
        pmviz.read(path)
    )
    with pytest.raises(pmviz.PmvizError, match="not a DFG"):
        pmviz.from_pm4py(3)


def test_a_function_does_not_hide_the_modules_of_the_folder_with_its_name():
    code = """
import pmviz.layout.positioning.tracks as tracks, pmviz.render.picture as picture, pmviz.cases.cases as cases
import inspect, pmviz
assert [each.__name__ for each in (tracks, picture)] == ["pmviz.layout.positioning.tracks", "pmviz.render.picture"]
assert inspect.ismodule(cases) and all(map(inspect.isfunction, (pmviz.layout, pmviz.render, pmviz.cases)))
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def steps_of(model):
    """Each flow of a BPMN model, as the names or else the types of its two ends."""
    names = {node["id"]: node.get("label") or node["bpmn"]["type"] for node in model.nodes}
    return sorted((names[edge["source"]], names[edge["target"]]) for edge in model.edges)


@pytest.mark.filterwarnings("ignore")
def test_a_process_tree_of_pm4py_becomes_bpmn():
    import pm4py

    xor, both = "exclusiveGateway", "parallelGateway"
    tree = pm4py.parse_process_tree("->( 'a', +( 'b', 'c' ), *( 'd', 'e', 'f' ) )")
    assert steps_of(pmviz.from_pm4py(tree)) == sorted(
        [
            *[("startEvent", "a"), ("a", both), (both, "b"), (both, "c"), ("b", both), ("c", both), (both, xor)],
            *[(xor, "d"), ("d", xor), (xor, "e"), (xor, "f"), ("e", xor), ("f", xor), (xor, "endEvent")],
        ]
    )
    converted = pm4py.convert_to_bpmn(tree)
    model = pmviz.from_pm4py(converted)
    assert (len(model.nodes), len(model.edges)) == (len(converted.get_nodes()), len(converted.get_flows()))
    assert b">f<" in pmviz.render(model)


@pytest.mark.filterwarnings("ignore")
def test_a_bpmn_model_of_pm4py_keeps_its_pools_subprocesses_and_boundary_events(tmp_path):
    import pm4py

    (path := tmp_path / "model.bpmn").write_text("""
    <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">
      <collaboration id="all">
        <participant id="shop" name="Shop" processRef="p"/><participant id="bank" name="Bank" processRef="q"/>
        <messageFlow id="m" sourceRef="bill" targetRef="billed"/>
      </collaboration>
      <process id="p">
        <startEvent id="s"><outgoing>f1</outgoing></startEvent>
        <userTask id="bill" name="Bill &amp; wait"><incoming>f1</incoming><outgoing>f2</outgoing></userTask>
        <boundaryEvent id="failed" attachedToRef="bill"><errorEventDefinition/></boundaryEvent>
        <subProcess id="ship" name="Ship"><incoming>f2</incoming><task id="pack" name="Pack"/></subProcess>
        <sequenceFlow id="f1" sourceRef="s" targetRef="bill"/><sequenceFlow id="f2" sourceRef="bill" targetRef="ship"/>
      </process>
      <process id="q"><startEvent id="billed"><messageEventDefinition/></startEvent></process>
    </definitions>""")

    def facts(model):
        return {node["id"]: (node.get("label"), node.get("group"), node["bpmn"]) for node in model.nodes}

    ours, theirs = pmviz.read(path), pmviz.from_pm4py(pm4py.read_bpmn(str(path)))
    assert (facts(theirs), steps_of(theirs)) == (facts(ours), steps_of(ours))
