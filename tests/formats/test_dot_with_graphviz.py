"""Seeded DOT files, which must have the nodes, the arrows and the words that Graphviz draws."""

import json
import random
import subprocess
from collections import Counter

import pytest

from pmviz import import_model
from tests.needs import installed

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FILES_PER_SEED = 40
IDS = [*"abcde", '"a"', "A", "1", "01", "-1.5", ".5", "Größe", "订单", '"two words"', r'"x\ny"', '"R&amp;D"']
IDS += ['"node"', r'"say \"hi\""', '"a" + "b"', "ab", "<c>", '"p|q"', '"// no"', '"long\\\nname"', r'"back\\"']
# No word ends in a letter beyond ASCII: in a record, Graphviz 2.43 loses the space after one.
WORDS = ["cut", "42", "Öl", "&amp;", "&#233;", "&#x41;", "&euro;", "&lt;b&gt;", "&amp;lt;", r"\G", "a,b;c"]
ESCAPES = [r"\n", r"\l", r"\r", r"\\", r"\\n", r"\"", r"\x", "&nothing;", "&", "/* c */", "#"]
GAPS = [" "] * 12 + ["\n", "\t", " /* a -> b; } */ ", ' // " {\n', "\n# 1 a -> c\n"]


class Writer:
    def __init__(self, chance):
        self.chance, self.pick = chance, chance.choice
        self.strict, self.directed = chance.random() < 0.3, chance.random() < 0.8

    def some(self, make, least, most):
        return [make() for _ in range(self.chance.randint(least, most))]

    def file(self):
        keyword = self.pick(["digraph", "DiGraph"]) if self.directed else "graph"
        tokens = ["strict"] * self.strict + [keyword, self.pick(["G", '"my graph"', "7"]), *self.block(0)]
        return "".join(token + self.pick(GAPS) for token in tokens) + "\n"

    def block(self, depth):
        statements = self.some(lambda: [*self.statement(depth), ";"], *((0, 3) if depth else (4, 10)))
        return ["{", *(token for statement in statements for token in statement), "}"]

    def statement(self, depth):
        match self.pick(["node", "node", "edge", "edge", "edge", "defaults", "subgraph", "setting"]):
            case "node":
                return [*self.nodes(), *self.attributes(self.node_attribute)]
            case "edge":
                ends = self.some(lambda: self.subgraph(depth) if self.chance.random() < 0.25 else self.nodes(), 2, 3)
                tokens = [token for end in ends for token in ("->" if self.directed else "--", *end)][1:]
                return tokens + self.attributes(self.edge_attribute)
            case "defaults":
                keyword, make = self.pick([("node", self.node_attribute), ("EDGE", self.edge_attribute)])
                return [keyword, "[", *make(), "]"]
            case "subgraph":
                return self.subgraph(depth)
        return ["fontsize", "=", "12"]

    def subgraph(self, depth):
        header = self.pick([[], ["subgraph"], ["subgraph", "s"], ["subgraph", "s"], ["subgraph", '"t"']])
        return header + (self.block(depth + 1) if depth < 2 else ["{", "}"])

    def nodes(self):
        nodes = self.some(
            lambda: [",", self.pick(IDS), *self.pick([[]] * 6 + [[":", "n"], [":", "f0", ":", "s"]])], 1, 2
        )
        return [token for node in nodes for token in node][1:]

    def attributes(self, make):
        lists = self.some(lambda: ["[", *make(), self.pick([",", ";", ""]), *make(), "]"], 0, 2)
        return [token for tokens in lists for token in tokens]

    def node_attribute(self):
        return self.pick(
            [
                ["shape=box", "label", "=", self.text(r"\N")],
                ["shape=box", "label", "=", self.markup()],
                [self.pick(["shape=record", "shape=Mrecord"]), "label", "=", f'"{self.fields(0)}"'],
                ["xlabel", "=", self.text(r"\N")],
                ["style", "=", self.pick(["invis", "solid", "filled", "bold"])],
                ["color=red"],
            ]
        )

    def edge_attribute(self):
        # The language does not say what a key means in a strict graph, or `dir` on an edge that is written both ways.
        named = [] if self.strict else [["key", "=", self.pick("jk")]]
        turned = [["dir", "=", self.pick(["back", "forward"])]] if self.directed else []
        return self.pick(
            [
                [self.pick(["label", "label", "xlabel", "headlabel", "taillabel"]), "=", self.text(r"\T", r"\H")],
                ["label", "=", self.markup()],
                ["style", "=", self.pick(["invis", '"dashed, invis"', "dotted", "solid"])],
                ["color=red"],
                *named,
                *turned,
            ]
        )

    def text(self, *names):
        """It starts with a word, since Graphviz 2.43 can crash on a label that takes no room."""
        parts = self.some(lambda: self.pick(["", " "]) + self.pick([*WORDS, *ESCAPES, *names, *names]), 0, 4)
        return f'"{self.pick(WORDS)}{"".join(parts)}"'

    def fields(self, depth):
        def field():
            if depth < 2 and self.chance.random() < 0.3:
                return f"{{{self.fields(depth + 1)}}}"
            words = self.some(lambda: self.pick([*WORDS, r"\|", r"\{", r"\<", r"\N", r"x\ly"]), 1, 2)
            return self.pick(["", "<f0> ", "<f 1>"]) + " ".join(words)

        return "|".join(self.some(field, 1, 3))

    def markup(self):
        def words():
            forms = ["{}", "<b>{}</b>", '<font color="red">{}</font>', "{}<br/>x", "{}<!-- <i>no</i> -->"]
            return " ".join(self.some(lambda: self.pick(forms).format(self.pick(WORDS)), 1, 2))

        def row():
            return f"\n<TR>{''.join(self.some(lambda: f'<TD>{words()}</TD>', 1, 3))}</TR>"

        return f"<{words()}>" if self.chance.random() < 0.5 else f"<<TABLE>{''.join(self.some(row, 1, 2))}</TABLE>>"


def drawn_words(item, *parts):
    texts = [step["text"] for part in parts for step in item.get(part, ()) if "text" in step]
    return sorted(set(" ".join(texts).split()))


def drawings_of(texts):
    """One run of `dot` draws all the files, since its start takes longer than a small graph does."""
    result = subprocess.run([installed("dot"), "-Tjson"], input="".join(texts).encode(), capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    rest = result.stdout.decode()
    while rest := rest.lstrip():
        drawn, end = json.JSONDecoder(strict=False).raw_decode(rest)
        rest = rest[end:]
        yield drawn


def by_graphviz(drawn):
    objects = {item["_gvid"]: item for item in drawn.get("objects", [])[drawn["_subgraph_cnt"] :]}
    edges = Counter()
    for edge in drawn.get("edges", ()):
        if "invis" not in edge.get("style", ""):
            tail, head = (objects[edge[end]]["name"] for end in ("tail", "head"))
            ends = (head, tail) if edge.get("dir") == "back" else (tail, head)
            edges[*ends, *drawn_words(edge, "_ldraw_", "_hldraw_", "_tldraw_")] += 1
    joined = {end for edge in edges for end in edge[:2]}
    shown = (node for node in objects.values() if "_draw_" in node or node["name"] in joined)
    return {node["name"]: drawn_words(node, "_ldraw_") for node in shown}, edges


def by_pmviz(text):
    def words(item):
        return sorted(set(item.get("label", "").split()))

    document = import_model(text.encode(), kind="graph")
    edges = Counter((edge["source"], edge["target"], *words(edge)) for edge in document.edges)
    return {node["id"]: words(node) for node in document.nodes}, edges


@pytest.mark.parametrize("seed", range(3))
def test_the_reader_agrees_with_graphviz(seed):
    chance = random.Random(seed)
    texts = [Writer(chance).file() for _ in range(FILES_PER_SEED)]
    for text, drawn in zip(texts, drawings_of(texts), strict=True):
        assert by_pmviz(text) == by_graphviz(drawn), text
