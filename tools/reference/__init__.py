"""Writes the man pages, the shell completions and `docs/commands.md` from the command definitions."""
