"""`order`: puts the nodes and dummies of each layer in a row."""
