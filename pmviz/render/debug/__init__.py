"""The picture of a layout that is under way, for `render --debug`."""
