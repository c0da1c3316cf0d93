from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, reading, write
from pmviz.discovery.discover import Lifecycle, Model, discover
from pmviz.document.json_text import to_json
from pmviz.formats.log import DateOrder


def command(
    file: Input = "-",
    output: Output = None,
    model: Annotated[
        Model | None,
        typer.Option(
            help="A process map, a Petri net or an object-centric net. "
            "The default is dfg for a case log and ocpn for an object-centric one."
        ),
    ] = None,
    case: Annotated[str | None, typer.Option(metavar="COLUMN", help="The column of case ids.")] = None,
    activity: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column, or XES attribute, of activity names.")
    ] = None,
    time: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The column, or XES attribute, that orders events.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="How to read a table's dates, such as 01/02/24, where several ways fit.")
    ] = None,
    lifecycle: Annotated[
        Lifecycle, typer.Option(help="auto counts only the complete events of an activity that has some.")
    ] = "auto",
    noise: Annotated[
        float,
        typer.Option(metavar="SHARE", help="For nets, from 0 to 1: the higher, the more rare behaviour is left out."),
    ] = 0.0,
    case_ids: Annotated[
        bool, typer.Option("--case-ids", help="Keep the cases' ids, so that `select` can list them.")
    ] = False,
    object_type: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Map only this type of an object-centric log, with each object as a case. Repeat it for more types.",
        ),
    ] = None,
) -> None:
    """Find the process in an event log: XES, CSV or OCEL.

    Example: pmviz discover examples/claims.csv --model petri --noise 0.2
    """
    with reading(file) as source:
        document = discover(
            source,
            model=model,
            case=case,
            activity=activity,
            time=time,
            date_order=date_order,
            lifecycle=lifecycle,
            noise=noise,
            case_ids=case_ids,
            object_types=object_type or (),
        )
    write(to_json(document), output)
