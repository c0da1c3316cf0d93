"""An event log in columns, the steps between its events, and the statistics of their durations.

Only `times.py` is free of numpy, so that the views of a document can use it without loading that.
"""

Trace = tuple[str, ...]
"""The activities of a case, in order."""
