"""The five stages for BPMN. Their grid flows from left to right, with pools and lanes as bands of rows.

- `diagram.py` and `grid.py` turn the document into items, links and bands, and give the items their cells.
- `conventions.py` has what modellers expect, as prices. It is the place to change what a good diagram is.
- `stacking.py` and `first_rows.py` order the pools and lanes, and find the rows from which the search starts.
- `annealing.py` is the search. It makes one of the `moves.py`, has `router.py` lay the flows again, and compares the
  prices.
- `tracks.py`, `pieces.py` and `compaction.py` go from cells to pixels.
- `folding.py` cuts a long diagram between its columns.
- `labels.py` finds spots for labels, by the `stretches.py` that a flow has to itself.
- `rerouting.py` finds ways between the nodes that an author has placed.
"""
