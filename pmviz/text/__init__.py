"""Text as people read it: how wide it is, where it may break, and how figures and names are spelled."""
