import gc
import threading
from contextlib import suppress
from typing import Annotated, Unpack

import typer

from pmviz.cli.streams import Input, check_has_input
from pmviz.messages import note
from pmviz.query.options import ReadingOptions

# With Python's 700, the collector takes a third of the time of a large view.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def command(
    file: Input = "-",
    port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, metavar="N", help="The port to listen on at 127.0.0.1. By default a free one is chosen."
        ),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the page's address without opening a browser.")
    ] = False,
    status: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Colour the nodes by this table of id and status, and update them whenever the file changes.",
        ),
    ] = None,
    **given: Unpack[ReadingOptions],
) -> None:
    """Explore a process in a browser, until Ctrl+C.

    If the input is a log, you can filter, compare, list and replay its cases. The page also shows the commands that
    would draw what is on screen.

    Example: pmviz explore log.xes
    """
    from pmviz.explore.loading import Loader
    from pmviz.explore.server import Server
    from pmviz.explore.status_file import StatusFile

    check_has_input(file)
    loader = Loader(file, given, StatusFile(status) if status else None)
    with Server(loader, port or 0) as server, suppress(KeyboardInterrupt):
        # Commands run without the collector, which a server cannot. The input is spared its searches.
        gc.freeze()
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        gc.enable()
        print(server.address, flush=True)
        note("press Ctrl+C to stop")
        if not no_browser:
            # A browser in the terminal does not return until it is closed.
            threading.Thread(target=_open_browser, args=[server.address], daemon=True).start()
        server.serve_forever()


def _open_browser(address: str) -> None:
    import webbrowser

    webbrowser.open(address)
