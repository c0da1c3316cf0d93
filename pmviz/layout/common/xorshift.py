"""Random numbers that are the same everywhere, compiled or not (Marsaglia's xorshift, 2003)."""

from __future__ import annotations

import zlib

import cython

if not cython.compiled:
    from pmviz.native import Int

# The state has 32 bits. The shifts 13, 17 and 5 are Marsaglia's for that size.
WORD = cython.declare(cython.longlong, (1 << 32) - 1)


class Xorshift:
    def __init__(self, seed: int) -> None:
        self.state = zlib.crc32(f"seed {seed}".encode()) or 1

    def below(self, limit: Int) -> Int:
        """Gives a whole number from 0 to `limit` - 1."""
        self.state ^= (self.state << 13) & WORD
        self.state ^= self.state >> 17
        self.state ^= (self.state << 5) & WORD
        return (self.state * limit) >> 32
