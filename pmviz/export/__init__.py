"""From a document to the files of other programs."""
