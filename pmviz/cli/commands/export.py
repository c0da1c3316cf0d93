from typing import Annotated

import typer

from pmviz.cli.endings import format_for
from pmviz.cli.streams import Input, Output, reading, write
from pmviz.discovery.load import load
from pmviz.export.export import FORMATS, ExportFormat, export


def command(
    file: Input = "-",
    output: Output = None,
    format: Annotated[
        ExportFormat | None,
        typer.Option(
            "--format", help="The format to write. Without this flag, the extension of the file after -o decides."
        ),
    ] = None,
) -> None:
    """Write the graph as DOT, GraphML, PNML, OCPN JSON, BPMN, draw.io, Mermaid or CSV.

    DOT, GraphML, PNML, BPMN and draw.io files hold the positions and routes too. If the input was a BPMN file, it is
    written back with only its diagram changed.

    Example: pmviz export orders.json -o orders.drawio
    """
    format = format_for(output, FORMATS, given=format)
    with reading(file) as source:
        data = export(load(source), format=format)
    write(data, output)
