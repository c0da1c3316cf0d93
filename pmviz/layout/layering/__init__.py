"""`layer`: puts each node in a layer, and a dummy in each layer that a long edge passes."""
