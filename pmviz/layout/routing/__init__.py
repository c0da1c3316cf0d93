"""`route`: draws each edge from its source to its target, around the nodes, and places its label."""
