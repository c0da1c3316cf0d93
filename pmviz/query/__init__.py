"""Opens a log for any command, and chooses its cases: their values, the conditions on those, and working time."""
