from typing import Unpack

from pmviz.cli.streams import Inputs, Output, check_has_input, write
from pmviz.discovery.discover import discover
from pmviz.discovery.options import DiscoverOptions
from pmviz.document.json_text import to_json


def command(files: Inputs = None, output: Output = None, **options: Unpack[DiscoverOptions]) -> None:
    """Find the process in an event log: XES, OCEL, or a table in CSV, Parquet, xlsx or JSON.

    Several files, or the files of a zip archive, are read as one log.

    Example: pmviz discover examples/claims.csv --model petri --noise 0.2
    """
    files = files or ["-"]
    for file in files:
        check_has_input(file)
    write(to_json(discover(*files, **options)), output)
