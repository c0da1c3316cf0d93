"""From an event log to a document."""
