"""How much of an input is held in memory. A small gzip can unzip to any size, so these are checked while reading."""

import io
import os
import sys
from functools import cache
from typing import IO

from pmviz.errors import PmvizError

MEGABYTE = 1 << 20
# A streaming reader holds one row, or one tag, at a time. No real log comes near these sizes.
LONGEST_ROW, LONGEST_BETWEEN_TAGS = 32 * MEGABYTE, 16 * MEGABYTE
# The bytes of memory that reading takes for each byte of a file that is held whole, with some to spare. Files with
# short names and no white space took 8 as a workbook, 16 as JSON, 37 as GraphML and 100 as DOT.
WORKBOOK_GROWTH, DATA_GROWTH, XML_MODEL_GROWTH, DOT_GROWTH = 10, 20, 50, 128
_MOST_MEGABYTES = 1024  # This holds however much memory there is, so that a refusal never takes long.
STREAMS_HINT = "XES, CSV, Parquet and JSON Lines are read as streams, at any size."


def read_whole(stream: IO[bytes], growth: int = DATA_GROWTH) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(MEGABYTE):
        check_whole(content.tell() + len(chunk), growth)
        content.write(chunk)
    return content.getvalue()


def check_whole(size: int, growth: int = DATA_GROWTH) -> None:
    """Refuses an input that is too large to hold whole. `size` counts the bytes that are known so far."""
    named = os.environ.get("PMVIZ_MOST_MEGABYTES", "")
    most = (
        int(named) if named.isascii() and named.isdecimal() else min(_MOST_MEGABYTES, _megabytes_of_memory() // growth)
    )
    if size > most * MEGABYTE:
        raise PmvizError(
            f"it holds more than {most:,} MB, which is the limit for this format on this machine",
            hint=f"{STREAMS_HINT} PMVIZ_MOST_MEGABYTES sets another limit.",
        )


@cache
def _megabytes_of_memory() -> int:
    """The machine's memory, or what `ulimit -v` leaves of it. Windows has neither call, and only the fixed limit."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
    return (installed if allowed == resource.RLIM_INFINITY else min(installed, allowed)) // MEGABYTE
