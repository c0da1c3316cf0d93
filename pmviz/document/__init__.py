"""The graph document: its model, JSON, checks, schema and geometry."""
