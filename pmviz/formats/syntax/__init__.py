"""The layers that several formats share: text encodings, XML, JSON and delimited text."""
