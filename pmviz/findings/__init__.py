"""From a log to its findings, and from those to a report."""
