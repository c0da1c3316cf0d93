"""A model as a Petri net that can run, and the optimal alignment of a trace with it.

`translation.py` makes a `RunnableNet`, whose arcs know the model's edges and whose transitions know its nodes. If
`reachability.py` can list the net's markings, `by_automaton.py` aligns the traces, and otherwise `by_search.py` does.
`replay.py` keeps each variant's alignment, and `figures.py` turns the alignments into counts and times on the model.
"""
