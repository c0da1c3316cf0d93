"""A process tree becomes a BPMN model that allows the same."""

import random
from collections import Counter
from itertools import count

import pytest

from pmviz.discovery.load import load
from pmviz.errors import PmvizError
from tests.bpmn_runs import needless_gateways, words_of
from tests.formats.bpmn_files import TREE
from tests.formats.heard import heard

LONGEST = 4


def ptml(tree):
    """From a name, None for a silent step, or a tuple of a tag and the children."""
    parts, ids = [], count()

    def add(node):
        id = next(ids)
        tag, name = (
            (node[0], "") if isinstance(node, tuple) else ("manualTask", node) if node else ("automaticTask", "")
        )
        parts.append(f'<{tag} id="{id}" name="{name}"/>')
        for child in node[1:] if isinstance(node, tuple) else ():
            parts.append(f'<parentsNode sourceId="{id}" targetId="{add(child)}"/>')
        return id

    add(tree)
    return f'<ptml><processTree root="0">{"".join(parts)}</processTree></ptml>'.encode()


def random_tree(chance, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice([None, None, *"abc"])
    tag = chance.choice(["sequence", "xor", "and", "xorLoop"])
    return tag, *(random_tree(chance, depth - 1) for _ in range(chance.choice([1, 2, 2, 3])))


def chained(firsts, seconds):
    return {a + b for a in firsts for b in seconds if len(a + b) <= LONGEST}


def shuffles(a, b):
    if not a or not b:
        return {a + b}
    return {a[0] + rest for rest in shuffles(a[1:], b)} | {b[0] + rest for rest in shuffles(a, b[1:])}


def language(tree):
    """The short words, from the operators' definitions."""
    if not isinstance(tree, tuple):
        return {tree or ""}
    words, *others = map(language, tree[1:])
    if tree[0] == "xorLoop":
        back, out = [*others, {""}, {""}][:2]
        again = chained(back, words)
        for _ in range(LONGEST):
            words = words | chained(words, again)
        return chained(words, out)
    for other in others:
        if tree[0] == "and":
            words = {word for a in words for b in other if len(a + b) <= LONGEST for word in shuffles(a, b)}
        else:
            words = words | other if tree[0] == "xor" else chained(words, other)
    return words


def test_any_tree_keeps_its_language_with_no_needless_gateway():
    chance = random.Random(0)
    for _ in range(300):
        tree = random_tree(chance, 3)
        document = load(ptml(tree))
        assert {"".join(word) for word in words_of(document, LONGEST)} == language(tree), tree
        assert needless_gateways(document) == [], tree


def test_a_tree_as_prom_writes_it():
    document, said = heard(load, TREE.encode())
    assert (document.kind, document.name, said) == ("bpmn", "Repair", "")
    ids = ["start", "join1", "split1", "Cut & fit", "Weld", "Paint", "join2", "split2", "Test", "Ship", "end"]
    assert [node["id"] for node in document.nodes] == ids


@pytest.mark.filterwarnings("ignore")
def test_a_tree_that_pm4py_wrote():
    from pm4py.objects.process_tree.exporter.variants.ptml import export_tree_as_string
    from pm4py.objects.process_tree.utils.generic import parse

    document = load(export_tree_as_string(parse("->( 'a', X( tau, *( 'b', 'c' ) ), +( 'a', 'd' ) )")))
    tree = "sequence", "a", ("xor", None, ("xorLoop", "b", "c")), ("and", "a", "d")
    assert {"".join(word) for word in words_of(document, LONGEST)} == language(tree)
    assert document.name == ""


def test_the_other_operators():
    document = load(ptml(("or", "start", ("def", ("timeOut", "a"), ("message", "b")))))
    assert Counter(node["bpmn"]["type"] for node in document.nodes if node["kind"] == "gateway") == {
        "inclusiveGateway": 2,
        "eventBasedGateway": 1,
        "exclusiveGateway": 1,
    }
    assert [node["bpmn"]["triggers"] for node in document.nodes if "triggers" in node["bpmn"]] == [
        ["timer"],
        ["message"],
    ]
    assert [node["kind"] for node in document.nodes if node["id"] == "start"] == ["task"]
    assert "shown as parallel" in heard(load, ptml(("interleaved", "a", "b")))[1]
    assert "not shown: 'Mail'" in heard(load, TREE.replace("tau", "Mail").encode())[1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('targetId="e"', 'targetId="z"', "line 6: the <parentsNode> has the targetId 'z', and no node has that id"),
        ('root="r"', "", "has no root"),
        ('targetId="s"', 'targetId="r"', "the <sequence> 'r' lies below itself"),
        ('sourceId="n" targetId="c"', 'sourceId="l" targetId="c"', "has 4 children"),
        ('sourceId="n" targetId="c"', 'sourceId="a" targetId="c"', "which a task cannot have"),
        ("<and ", "<both ", "the <both> 'n' is no node"),
        ('id="b"', 'id="a"', "the id 'a' is also"),
        ("</ptml>", "", "cut off"),
    ],
)
def test_faults_are_named(old, new, message):
    with pytest.raises(PmvizError, match=message):
        load(TREE.replace(old, new).encode())


def test_shared_nodes_cannot_fill_the_memory():
    levels = "".join(f'<and id="{i}"/>' + f'<parentsNode sourceId="{i}" targetId="{i + 1}"/>' * 2 for i in range(60))
    with pytest.raises(PmvizError, match="several parents"):
        load(f'<ptml><processTree root="0">{levels}<manualTask id="60"/></processTree></ptml>'.encode())


@pytest.mark.parametrize("times", [1, 2])
def test_equal_parts_may_be_written_twice_under_one_id(times):
    part = '<sequence id="s" name=""/><manualTask id="a" name="a"/><manualTask id="b" name="b"/>'
    links = [("r", "s"), ("r", "s"), *[("s", "a"), ("s", "b")] * times]
    linked = "".join(f'<parentsNode sourceId="{above}" targetId="{below}"/>' for above, below in links)
    document = load(f'<ptml><processTree root="r"><and id="r"/>{part * 2}{linked}</processTree></ptml>'.encode())
    assert {"".join(word) for word in words_of(document, 8)} == {"abab", "aabb"}
