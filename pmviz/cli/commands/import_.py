from pmviz.cli.streams import Input, Output, reading, write
from pmviz.discovery.load import import_model
from pmviz.document.json_text import to_json


def command(file: Input = "-", output: Output = None) -> None:
    """Read a Petri net: PNML, or an object-centric net as JSON or PNML.

    Example: pmviz import examples/kitchen.pnml -o kitchen.json
    """
    with reading(file) as source:
        document = import_model(source)
    write(to_json(document), output)
