"""From a document to figures."""
