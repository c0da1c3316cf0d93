"""The charts of `pmviz cases`, drawn with matplotlib. Each is a function from an open log to the bytes of a file."""
