"""From a document to a picture."""
