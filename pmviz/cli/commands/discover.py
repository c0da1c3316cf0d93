from contextlib import nullcontext
from typing import Annotated

import typer

from pmviz.cli.streams import Input, Output, reading, write
from pmviz.discovery.discover import Lifecycle, Model, discover
from pmviz.document.json_text import to_json
from pmviz.formats.log import DateOrder, Engine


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
        list[str] | None,
        typer.Option(
            metavar="COLUMN", help="The column, or XES attribute, of activity names. Repeat it to join several."
        ),
    ] = None,
    classifier: Annotated[
        str | None, typer.Option(metavar="NAME", help="An XES classifier that makes up the activity.")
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
    skip_bad_rows: Annotated[
        bool,
        typer.Option("--skip-bad-rows", help="Count and leave out the rows with no case, activity or readable time."),
    ] = False,
    engine: Annotated[
        Engine, typer.Option(help="What reads a table. auto takes DuckDB from 6 MB on, and for Parquet.")
    ] = "auto",
    spark_master: Annotated[
        str | None, typer.Option(metavar="URL", help="The cluster for --engine spark. By default this machine.")
    ] = None,
) -> None:
    """Find the process in an event log: XES, CSV, Parquet, xlsx or OCEL.

    Example: pmviz discover examples/claims.csv --model petri --noise 0.2
    """
    # Spark opens its input itself, which may be a folder or lie on another machine.
    with nullcontext(file) if engine == "spark" else reading(file) as source:
        document = discover(
            source,
            model=model,
            case=case,
            activity=activity,
            classifier=classifier,
            time=time,
            date_order=date_order,
            lifecycle=lifecycle,
            noise=noise,
            case_ids=case_ids,
            object_types=object_type or (),
            skip_bad_rows=skip_bad_rows,
            engine=engine,
            spark_master=spark_master,
        )
    write(to_json(document), output)
