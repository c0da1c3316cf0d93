from typing import Unpack, get_args

from pmviz.cli.endings import format_for
from pmviz.cli.streams import Inputs, Output, check_has_input, to_terminal, write
from pmviz.errors import OptionError
from pmviz.findings.report import ReportFormat, ReportOptions, report


def command(files: Inputs = None, output: Output = None, **options: Unpack[ReportOptions]) -> None:
    """Write a log's findings as a page or as slides.

    Each finding has a sentence as its title, a picture as its evidence, and the command that draws the picture.

    Example: pmviz report examples/refunds.csv --against examples/refunds.bpmn -o refunds.pptx
    """
    files = files or ["-"]
    for file in files:
        check_has_input(file)
    formats: tuple[ReportFormat, ...] = get_args(ReportFormat)
    options["format"] = format_for(output, formats, given=options.get("format"), usual="html")
    if options["format"] != "json" and to_terminal(output):
        raise OptionError("a terminal cannot show a report", hint=f"Add -o report.{options['format']}.")
    write(report(files, **options), output)
