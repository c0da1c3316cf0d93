"""A Mermaid flowchart. Mermaid lays it out itself."""

import re
from collections.abc import Sequence

from pmviz.document.bpmn import element_noun, flow_of, flow_type, host_of, name_of, node_type
from pmviz.document.edge_steps import with_mark
from pmviz.document.groups import Nesting, group_title
from pmviz.document.model import Document, Edge, Group, bypassed, direction_of, edge_ends, framed_text, is_join_point
from pmviz.document.stages import is_done
from pmviz.export.nested import nested_lines
from pmviz.export.paints import PAPER, Paints
from pmviz.geometry.bpmn_sizes import flow_label_lines
from pmviz.messages import warn
from pmviz.text.figures import count_text
from pmviz.text.names import printable

# All but letters, digits, commas and spaces is escaped. So is `direction LR`, which Mermaid finds even in quotes.
_SYNTAX = re.compile(r"[^\w ,\n]|_|(?<=direction) ")
# These are Mermaid's defaults for `maxEdges` and `maxTextSize`. Only the page that shows a file can raise them.
_MOST_EDGES, _MOST_CHARACTERS = 500, 50_000
_BPMN_SHAPES: dict[str, Sequence[str]] = {
    "task": "()",
    "event": ("((", "))"),
    "endEvent": ("(((", ")))"),
    "gateway": "{}",
    "data": ("[/", "/]"),
    "dataStoreReference": ("[(", ")]"),
    "annotation": ">]",
    "subProcess": ("[[", "]]"),
    "callActivity": ("[[", "]]"),
}


def write(document: Document) -> str:
    lines = [f"flowchart {direction_of(document)}"]
    paints = Paints(document)
    # Nodes are numbered, as an id could be a keyword such as `end`.
    for i, node in enumerate(document.nodes):
        text = _quoted("\n".join(filter(None, [framed_text(node), node.get("description")])))
        if node.get("kind") in ("place", "start", "end") or is_join_point(node):
            lines.append(f"  n{i}(({text}))")
        else:
            lines.append(f"  n{i}[[{text}]]" if "folded_group" in node else f"  n{i}[{text}]")
        if (fill := paints.fill(node)) != PAPER:
            lines.append(f"  style n{i} fill:{fill}")
    lines += nested_lines(Nesting(document), _subgraph, "n{}".format, "end")
    for edge, (source, target) in zip(document.edges, edge_ends(document), strict=True):
        lines.append(f"  n{source} {_arrow(edge)} n{target}")
    # Mermaid has one broken line, which is dotted. So an extraction's bypasses are restyled to stand out.
    if numbers := [str(i) for i, edge in enumerate(document.edges) if bypassed(edge) == "extracted"]:
        lines.append(f"  linkStyle {','.join(numbers)} stroke-width:2px,stroke-dasharray:7 4")
    return _file(document, lines)


def write_bpmn(document: Document) -> str:
    """Mermaid has no such symbols, so events and gateways say what they are. A flow may end at a subgraph."""
    nesting = Nesting(document)
    numbers = {nesting.groups[number]["id"]: number for number in nesting.members()}
    names = {
        node["id"]: f"g{numbers[node['id']]}" if node.get("kind") == "frame" and node["id"] in numbers else f"n{i}"
        for i, node in enumerate(document.nodes)
    }
    lines = [f"flowchart {direction_of(document) if is_done(document, 'position') else 'LR'}"]
    for i, node in enumerate(document.nodes):
        if names[node["id"]] == f"n{i}":
            opening, closing = _BPMN_SHAPES.get(node_type(node)) or _BPMN_SHAPES.get(node.get("kind", "task"), "[]")
            noun = f"({element_noun(node)})" if node.get("kind") in ("event", "gateway", "region") else ""
            count = count_text(node["frequency"]) if "frequency" in node else ""
            text = _quoted("\n".join(filter(None, (name_of(node), noun, count))))
            lines.append(f"  n{i}{opening}{text}{closing}")
    lines += nested_lines(nesting, _subgraph, lambda i: f"n{i}" * (names[document.nodes[i]["id"]] == f"n{i}"), "end")
    for node in document.nodes:
        if (host := host_of(node)) in names and host is not None:
            lines.append(f"  {names[host]} --- {names[node['id']]}")
    for edge in document.edges:
        is_plain = flow_type(edge) == "association" and "arrows" not in flow_of(edge)
        arrow = "-->" if flow_type(edge) == "sequenceFlow" else "-.-" if is_plain else "-.->"
        label = " ".join([*flow_label_lines(edge), *["(default)"] * flow_of(edge).get("default", False)])
        arrow += f"|{_quoted(label)}|" if label else ""
        lines.append(f"  {names[edge['source']]} {arrow} {names[edge['target']]}")
    return _file(document, [line for line in lines if line.strip()])


def _subgraph(number: int, group: Group) -> str:
    return f"subgraph g{number}[{_quoted(group_title(group))}]"


def _file(document: Document, lines: list[str]) -> str:
    """Joins the lines, and warns if they pass Mermaid's limits."""
    text, edges = "\n".join(lines) + "\n", len(document.edges)
    characters = len(text.encode("utf-16-le")) // 2  # as JavaScript counts them
    limits = (("edges", edges, _MOST_EDGES, "maxEdges"), ("characters", characters, _MOST_CHARACTERS, "maxTextSize"))
    for what, count, most, setting in limits:
        if count > most:
            warn(
                f"Mermaid refuses more than {most:,} {what} by default, and this has {count:,}; "
                f"show less with `pmviz filter`, or raise {setting} where Mermaid is set up"
            )
    return text


def _arrow(edge: Edge) -> str:
    arrow = "==>" if edge.get("variable") else "-.->" if edge.get("bypass") else "-->"
    label = edge.get("label", count_text(edge["weight"]) if edge.get("weight", 1) > 1 else "")
    return f"{arrow}|{_quoted(with_mark(label, edge))}|" if label.strip() else arrow


def _quoted(text: str) -> str:
    coded = _SYNTAX.sub(lambda found: f"#{ord(found[0])};", printable(text).strip()).replace("\n", "<br>")
    return f'"{coded or " "}"'
