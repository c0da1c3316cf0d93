"""Questions about a log's cases: the tables of `cases` and `inspect`, and the lists and charts of the explorer."""
