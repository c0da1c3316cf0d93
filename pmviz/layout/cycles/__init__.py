"""`break-cycles`: chooses the edges that are drawn against the flow."""
