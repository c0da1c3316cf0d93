"""Tables with one event in each row: the roles of their columns, and the three engines that read them."""
