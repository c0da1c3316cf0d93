"""A model as a Petri net that can run, and the optimal alignment of a trace with it."""
