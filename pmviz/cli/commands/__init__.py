"""A module a command. Each only declares its options and calls the library."""
