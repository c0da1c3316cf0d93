"""The grammar of DOT, and Graphviz's rules for which attributes each node and edge ends up with."""

import re
from collections import ChainMap
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from pmviz.errors import PmvizError, quoted
from pmviz.formats.models.dot_tokens import dot_tokens

Attributes = dict[str, str]

_DEEPEST = 100  # levels of subgraphs, so that the parser stays within Python's stack
_MOST_EDGES = 2_000_000  # ten times what a layout can take


class DotEdge(NamedTuple):
    tail: str
    head: str
    attributes: Attributes


@dataclass(eq=False)
class Scope:
    """A scope is the graph or a subgraph. Its defaults override its parent's, and apply to what is declared later."""

    name: str = ""
    node_defaults: ChainMap[str, str] = field(default_factory=ChainMap)
    edge_defaults: ChainMap[str, str] = field(default_factory=ChainMap)
    attributes: Attributes = field(default_factory=dict)
    members: set[str] = field(default_factory=set)
    children: dict[str, "Scope"] = field(default_factory=dict)
    """These are the named subgraphs. A name that comes again under the same parent reopens its subgraph."""
    parent: "Scope | None" = field(default=None, repr=False)


@dataclass
class DotGraph:
    root: Scope = field(default_factory=Scope)
    directed: bool = False
    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[DotEdge] = field(default_factory=list)
    subgraphs: list[Scope] = field(default_factory=list)
    end: int = 0
    """This is the index in the text just after the closing brace."""


def parse_dot(text: str, start: int) -> DotGraph:
    """Parses the graph that begins at the index `start`."""
    return _Parser(text, start).parse()


def is_invisible(attributes: Attributes) -> bool:
    return "style" in attributes and bool(re.search(r"\binvis(?:ible)?\b", attributes["style"]))


class _Parser:
    def __init__(self, text: str, start: int) -> None:
        self._tokens = dot_tokens(text, start)
        self._token = next(self._tokens)
        self._graph, self._strict = DotGraph(), False
        self._numbers: dict[str, int] = {}
        self._named_edges: dict[tuple[str, str, str], DotEdge] = {}

    def parse(self) -> DotGraph:
        graph = self._graph
        self._strict = self._take("strict")
        graph.directed = self._take("digraph")
        if not graph.directed:
            self._expect("graph")
        graph.root.name = "" if self._sees("{") else self._name()
        self._statements(graph.root, 0)
        graph.end = self._token.end
        return graph

    def _statements(self, scope: Scope, depth: int) -> None:
        """Parses from an opening brace up to its closing one, which stays the current token."""
        if depth > _DEEPEST:
            raise PmvizError(f"subgraphs are nested more than {_DEEPEST} deep", hint="Leave out the inner ones.")
        self._expect("{")
        while not self._sees("}"):
            if self._take("node"):
                scope.node_defaults.update(self._defaults())
            elif self._take("edge"):
                scope.edge_defaults.update(self._defaults())
            elif self._take("graph"):
                scope.attributes.update(self._defaults())
            elif not self._take(";"):
                self._statement(scope, depth)

    def _statement(self, scope: Scope, depth: int) -> None:
        first = self._name() if self._token.kind == "name" else None
        if first is not None and self._take("="):
            scope.attributes[first] = self._name()
            return
        ends = [self._end(scope, depth) if first is None else self._nodes(first, scope)]
        while self._take_edge_operator():
            ends.append(self._end(scope, depth))
        attributes = self._attributes()
        if len(ends) > 1:
            self._connect(ends, attributes, scope)
        elif isinstance(ends[0], list):
            for id in ends[0]:
                self._graph.nodes[id] |= attributes

    def _take_edge_operator(self) -> bool:
        right, wrong = ("->", "--") if self._graph.directed else ("--", "->")
        if self._sees(wrong):
            raise PmvizError(
                f"bad DOT: the edges of a {'digraph' if self._graph.directed else 'graph'} are written {right}",
                place=f"line {self._token.line}",
                hint="A `digraph` has ->, and a `graph` has --.",
            )
        return self._take(right)

    def _end(self, scope: Scope, depth: int) -> list[str] | Scope:
        if self._sees("subgraph") or self._sees("{"):
            return self._subgraph(scope, depth)
        return self._nodes(self._name(), scope)

    def _subgraph(self, parent: Scope, depth: int) -> Scope:
        name = self._name() if self._take("subgraph") and not self._sees("{") else None
        if name is not None and name in parent.children:
            scope = parent.children[name]
        else:
            scope = Scope(name or "", parent.node_defaults.new_child(), parent.edge_defaults.new_child(), parent=parent)
            self._graph.subgraphs.append(scope)
            if name is not None:
                parent.children[name] = scope
        self._statements(scope, depth + 1)
        self._expect("}")
        parent.members |= scope.members
        return scope

    def _nodes(self, first: str, scope: Scope) -> list[str]:
        """Parses a list such as `a, b:port:n`. Ports only say where an edge meets its node, and are dropped."""
        ids = [first]
        while self._sees(":") or self._sees(","):
            if self._take(","):
                ids.append(self._name())
            else:
                self._expect(":")
                self._name()
        for id in ids:
            if id not in self._numbers:
                self._numbers[id] = len(self._numbers)
                self._graph.nodes[id] = dict(scope.node_defaults)
        scope.members.update(ids)
        return ids

    def _connect(self, ends: list[list[str] | Scope], attributes: Attributes, scope: Scope) -> None:
        groups = [end if isinstance(end, list) else sorted(end.members, key=self._numbers.__getitem__) for end in ends]
        # A strict graph has one edge for each pair. In any other, `key` is the name of an edge.
        key = "" if self._strict else attributes.get("key")
        with_defaults = dict(scope.edge_defaults) | attributes
        for tails, heads in pairwise(groups):
            # `{a b} -> {c d}` joins every pair, so a short file can ask for very many edges.
            if len(self._graph.edges) + len(tails) * len(heads) > _MOST_EDGES:
                raise PmvizError(
                    f"the graph has more than {_MOST_EDGES:,} edges",
                    place=f"line {self._token.line}",
                    hint="Export a part of it.",
                )
            for tail, head in product(tails, heads):
                if key is None:
                    self._graph.edges.append(DotEdge(tail, head, with_defaults))
                elif known := self._named_edge(tail, head, key):
                    known.attributes.update(attributes)
                else:
                    self._named_edges[tail, head, key] = edge = DotEdge(tail, head, with_defaults.copy())
                    self._graph.edges.append(edge)

    def _named_edge(self, tail: str, head: str, key: str) -> DotEdge | None:
        edge = self._named_edges.get((tail, head, key))
        return edge if edge or self._graph.directed else self._named_edges.get((head, tail, key))

    def _defaults(self) -> Attributes:
        if not self._sees("["):
            raise self._unexpected("'['", "A node that is called node, edge or graph needs double quotes.")
        return self._attributes()

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                name = self._name()
                attributes[name] = self._name() if self._take("=") else "true"
                if not self._take(","):
                    self._take(";")
        return attributes

    def _name(self) -> str:
        parts: list[str] = []
        while not parts or self._take("+"):
            if self._token.kind != "name":
                is_keyword = self._token.kind == "keyword"
                raise self._unexpected("a name", "It is a keyword, so put it in double quotes." if is_keyword else None)
            parts.append(self._token.text)
            self._token = next(self._tokens)
        # A single part is handed on as it is, since it may be `Html`.
        return parts[0] if len(parts) == 1 else "".join(parts)

    def _sees(self, text: str) -> bool:
        return self._token.kind != "name" and self._token.text.lower() == text

    def _take(self, text: str) -> bool:
        if seen := self._sees(text):
            self._token = next(self._tokens)
        return seen

    def _expect(self, text: str) -> None:
        if not self._take(text):
            raise self._unexpected(quoted(text))

    def _unexpected(self, wanted: str, hint: str | None = None) -> PmvizError:
        place = f"line {self._token.line}"
        if self._token.kind == "end":
            return PmvizError("the DOT ends too early: the file is cut off", place=place)
        return PmvizError(f"bad DOT: expected {wanted}, not {quoted(self._token.text)}", place=place, hint=hint)
