"""Makes the next item on another core while this one is used. Unzipping releases the interpreter's lock."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager


@contextmanager
def read_ahead(chunks: Iterator[str]) -> Iterator[Iterator[str]]:
    def ahead() -> Iterator[str]:
        coming = worker.submit(next, chunks, None)
        while (chunk := coming.result()) is not None:
            coming = worker.submit(next, chunks, None)
            yield chunk

    with ThreadPoolExecutor(1) as worker:
        yield ahead()
