"""The graph document: its model, its kinds, its JSON and its checks."""
