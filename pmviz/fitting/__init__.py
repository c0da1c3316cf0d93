"""`fit`: the clearest picture for a page, or the most complete one that can be read on it.

`target.py` says what a picture must meet, and `ladders.py` and `filters.py` give the filters to try. `clearest.py`
searches among them, or `search.py` if a least size of text is given. For each filter, `trials.py` orders the graph
once, and `shaping.py` chooses its direction, wrapping, gaps and folds without routing it. `drawing.py` routes the
winner, and measures its real picture.

The flow that a picture shows is the summed frequency of its edges, as a share of that of all edges. No edge counts for
more than its frequency in the whole map, so a step that exists only because an activity is hidden counts for nothing. A
filter's caption does count such steps as shown, and so may report less hidden flow.
"""
