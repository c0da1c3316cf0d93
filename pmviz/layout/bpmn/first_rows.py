"""Rows from which the search starts: the main path in one, and each branch in the nearest that is free."""

from collections import defaultdict
from itertools import count, islice
from random import Random

from pmviz.layout.bpmn.conventions import main_path
from pmviz.layout.bpmn.diagram import NONE, Band, Cell, DiagramGraph, frame_cells

# The next chain to place is the shortest of the leftmost 12. Those further right are seldom in their way.
_MOST_COMPARED = 12


class FirstRows:
    def __init__(self, diagram: DiagramGraph, columns: dict[int, int], old: dict[int, int]) -> None:
        """`columns` has each solid item's column, and `old` its height in an older drawing, if there is one."""
        self.diagram, self.columns, self.old = diagram, columns, old
        self.spans = frame_cells(diagram, {item: (column, 0) for item, column in columns.items()})
        self.first_column = min((span.left for span in self.spans.values()), default=0)
        self.after: defaultdict[int, list[int]] = defaultdict(list)
        self.before: defaultdict[int, list[int]] = defaultdict(list)
        self.beside: defaultdict[int, list[int]] = defaultdict(list)
        self.under_event = {link.target for link in diagram.links if diagram.leaves_event(link)}
        self.on_main = {step.source: step.target for step in main_path(diagram)}
        for link in diagram.links:
            if link.source in self.spans and link.target in self.spans and link.source != link.target:
                self.beside[link.source].append(link.target)
                self.beside[link.target].append(link.source)
                is_onward = self.spans[link.source].right < self.spans[link.target].left
                if link.is_sequence and is_onward and not diagram.leaves_event(link):
                    self.after[link.source].append(link.target)
                    self.before[link.target].append(link.source)

    def cells(self, random: Random) -> dict[int, Cell]:
        """Gives each solid item a cell. The rows are numbered within each band."""
        outer: defaultdict[Band | None, list[int]] = defaultdict(list)
        for i in sorted(self.spans):
            if self.diagram.items[i].parent == NONE:
                outer[self.diagram.items[i].band].append(i)
        rows = {solid: row for items in outer.values() for solid, row in self._rows(items, random)[0].items()}
        return {solid: (self.columns[solid], rows[solid]) for solid in self.columns}

    def _rows(self, items: list[int], random: Random) -> tuple[dict[int, int], int, int]:
        """Places items that share a frame or a band.

        Gives the row of each solid in them, and the top and bottom row.
        """
        insides = {}
        for i in items:
            inner, top, bottom = (
                self._rows(members, random) if (members := self.diagram.items[i].members) else ({}, 1, -1)
            )
            insides[i] = (inner or {i: 0}, top - 1, bottom + 1)

        row_of: dict[int, int] = {}
        # Each row's columns are the bits of a number.
        taken: dict[int, int] = {}
        linked: set[int] = set()
        waiting = dict.fromkeys(sorted(items, key=lambda i: self.spans[i].left))
        while waiting:
            chain = self._next_chain(waiting, linked, row_of, random)
            anchors = [other for end in (chain[0], chain[-1]) for other in self.beside[end] if other in row_of]
            # The flows to and from the chain run in its row.
            reach = [self.spans[i].left for i in chain] + [self.spans[i].right for i in chain]
            reach += [self.spans[other].right + 1 for other in self.before[chain[0]] if other in row_of]
            reach += [self.spans[other].left - 1 for other in self.after[chain[-1]] if other in row_of]
            shape = {0: self._bits(min(reach), max(reach))}
            for i in chain:
                for dy in range(insides[i][1], insides[i][2] + 1):
                    shape[dy] = shape.get(dy, 0) | self._bits(self.spans[i].left, self.spans[i].right)

            near = row_of[anchors[0]] if anchors else 0
            ways = self._ways(chain[0], anchors, random)
            rows = (near + way * distance for distance in count(chain[0] in self.under_event) for way in ways)
            # Most rows fail by the chain's own, which is quicker to test alone.
            rows = (row for row in rows if not taken.get(row, 0) & shape[0])
            row = next(row for row in rows if not any(taken.get(row + dy, 0) & bits for dy, bits in shape.items()))
            taken |= {row + dy: taken.get(row + dy, 0) | bits for dy, bits in shape.items()}
            for i in chain:
                row_of[i] = row
                linked.update(self.beside[i])
                del waiting[i]
        solids = {solid: row_of[i] + row for i in items for solid, row in insides[i][0].items()}
        return solids, min(taken), max(taken)

    def _bits(self, left: int, right: int) -> int:
        return (2 << right - self.first_column) - (1 << left - self.first_column)

    def _ways(self, first: int, anchors: list[int], random: Random) -> tuple[int, ...]:
        """Gives the directions in which to look for a chain's row, in turn: below (1) or above (-1)."""
        if first in self.under_event or not anchors:
            return (1,)
        if first in self.old and anchors[0] in self.old and (drop := self.old[first] - self.old[anchors[0]]):
            return (1,) if drop > 0 else (-1,)
        return (1, -1) if random.random() < 0.5 else (-1, 1)

    def _next_chain(
        self, waiting: dict[int, None], linked: set[int], placed: dict[int, int], random: Random
    ) -> list[int]:
        """Picks a short chain that is linked to a placed item, so that inner branches get the inner rows."""
        hanging = list(islice(filter(linked.__contains__, waiting), _MOST_COMPARED))
        if not hanging:
            return self._chain(next((i for i in waiting if i in self.on_main), next(iter(waiting))), waiting)
        chains = [self._chain(i, waiting) for i in hanging]
        return min(chains, key=lambda chain: self._extent(chain, placed) * (1 + random.random()))

    def _chain(self, item: int, waiting: dict[int, None]) -> list[int]:
        chain = [item]
        while earlier := [i for i in self.before[chain[0]] if i in waiting]:
            chain.insert(0, earlier[0])
        while later := [i for i in self.after[chain[-1]] if i in waiting]:
            chain.append(self.on_main[chain[-1]] if self.on_main.get(chain[-1]) in later else later[0])
        return chain

    def _extent(self, chain: list[int], placed: dict[int, int]) -> int:
        ends = [other for end in (chain[0], chain[-1]) for other in self.beside[end] if other in placed]
        columns = [self.spans[i].left for i in chain + ends]
        return 1 + max(columns) - min(columns)
