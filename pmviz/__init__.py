"""pmviz turns event logs and process models into pictures."""

__version__ = "0.1.0"
