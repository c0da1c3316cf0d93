from typing import Unpack

from pmviz.api.fitting import fit
from pmviz.cli.streams import Input, Output, transform
from pmviz.fitting.options import FitOptions
from pmviz.fitting.pages import check_page


def command(file: Input = "-", output: Output = None, **options: Unpack[FitOptions]) -> None:
    """Filter and lay out a graph, so that it can be read on one page.

    A map becomes as clear as it can be, or with --min-text as full as that size allows. It chooses the filter, the
    direction, the wrapping of labels, the gaps and the number of columns, and records them as ordinary options. It
    keeps the options that you set in earlier commands. It may simplify an object-centric net, and fold a workflow's
    groups. It hides nothing of any other model.

    Example: pmviz fit log.xes --page a4 | pmviz render -o map.pdf
    """
    check_page(options.get("page", "slide"), options.get("min_text"))
    transform(file, output, lambda source: fit(source, **options))
