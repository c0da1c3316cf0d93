"""How much of an input is held in memory. A small gzip can unzip to any size, so these are checked while reading."""

import io
import os
from typing import IO

from pmviz.errors import PmvizError

MEGABYTE = 1 << 20
# A streaming reader holds one row, or one tag, at a time. No real log comes near these sizes.
LONGEST_ROW, LONGEST_BETWEEN_TAGS = 32 * MEGABYTE, 16 * MEGABYTE
_MOST_MEGABYTES = 1024  # A process with 2 GB can read this much and still report the error.
STREAMS_HINT = "XES, CSV, Parquet and JSON Lines are read as streams, at any size."


def read_whole(stream: IO[bytes]) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(MEGABYTE):
        check_whole(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def check_whole(size: int) -> None:
    """Refuses an input that is too large to hold whole. `size` counts the bytes that are known so far."""
    named = os.environ.get("PMVIZ_MOST_MEGABYTES", "")
    most = int(named) if named.isascii() and named.isdecimal() else _MOST_MEGABYTES
    if size > most * MEGABYTE:
        raise PmvizError(
            f"it holds more than {most:,} MB, which is the limit for a format that is read whole",
            hint=f"{STREAMS_HINT} PMVIZ_MOST_MEGABYTES sets another limit.",
        )
