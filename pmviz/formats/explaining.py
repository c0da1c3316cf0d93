"""Turns input that is unclear into an error with a command that reads it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, cast

from pmviz.formats.read import ReadRequest, read
from pmviz.formats.source import Source, opened
from pmviz.formats.unclear import Unclear, followed_up
from pmviz.options import declared, flag_words, is_default

if TYPE_CHECKING:
    from pmviz.formats.logs.options import LogOptions


@contextmanager
def explaining(
    sources: Sequence[Source], request: ReadRequest, paths: Sequence[str] = (), more: Sequence[str] = ()
) -> Iterator[None]:
    """`paths` are what the user named, where that is not the sources' own. `more` are the user's other flags."""
    try:
        yield
    except Unclear as unclear:
        from pmviz.formats.logs.options import LogOptions

        files = [source.path for source in sources if source.path] or paths
        # Nothing of the table has been looked at yet, so more may be unclear.
        if unclear.likeliest.keys() & {"encoding", "sheet", "table"} and files and all(map(os.path.isfile, files)):
            followed_up(
                unclear, lambda likeliest: _read_again(files, cast(LogOptions, {**request.log_options(), **likeliest}))
            )
        options = {**request.log_options(), **unclear.likeliest}
        given = {
            name: options[name] for name, each in declared(LogOptions).items() if not is_default(each, options[name])
        }
        named = paths or [source.path or "-" for source in sources if source.path or len(sources) > 1]
        further = flag_words(LogOptions, {name: given[name] for name in given if name in unclear.likeliest})
        raise unclear.with_command(named, [*flag_words(LogOptions, given), *more], further) from None


def _read_again(files: Sequence[str], options: "LogOptions") -> None:
    with ExitStack() as stack:
        read(*(stack.enter_context(opened(file)) for file in files), request=ReadRequest(options))
