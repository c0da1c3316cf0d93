"""Reading and writing documents."""

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from pmviz.discovery.load import Loaded, load_with_cases
from pmviz.document.checks import checked
from pmviz.document.json_text import plain_values, to_json
from pmviz.document.model import Document
from pmviz.errors import PmvizError
from pmviz.formats.files import recording_inputs
from pmviz.formats.overwriting import write_sparing_inputs
from pmviz.formats.source import Origin, Source

if TYPE_CHECKING:
    import pandas

Data: TypeAlias = Union[Origin, "pandas.DataFrame"]
"""The path or the bytes of a log, a model or a document, or a table in a data frame."""
Input: TypeAlias = Document | Source | Data
"""The command line passes its opened file as a `Source`."""


def read(source: Input) -> Document:
    """A document, checked. A model is imported and a log is discovered, with the defaults."""
    return loaded(source).document


def write(document: Input, path: str | os.PathLike[str]) -> None:
    """Saves the document as JSON, whole or not at all."""
    with recording_inputs():
        write_sparing_inputs(path, to_json(read(document)))


def loaded(source: Input) -> Loaded:
    if isinstance(source, Document):
        try:
            return Loaded(checked(source.fields))
        except PmvizError:
            # Its numbers may be numpy's. Converting takes a while, so it is not tried first.
            return Loaded(checked(plain_values(source.fields)))
    return load_with_cases(origin_of(source))


def origin_of(source: Any) -> Origin | Source:
    """What the readers take for any input but a document."""
    if isinstance(source, str | os.PathLike | bytes | Source):
        return source
    if is_data_frame(source):
        from pmviz.formats.rows.data_frame import DataFrameSource

        return DataFrameSource(source)
    hint = "`from_pm4py` and `from_networkx` convert the objects of those libraries."
    raise PmvizError(f"a {type(source).__name__} is not a document, a data frame, a path or bytes", hint=hint)


def origin_or_document(source: Input) -> Origin | Source | Document:
    """For a function that reads a log by options of its own. A document is checked, and nothing else is read yet."""
    return read(source) if isinstance(source, Document) else origin_of(source)


def is_data_frame(source: object) -> bool:
    # pandas takes long to import, and whoever has a data frame has imported it.
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def viewed(source: Input, make_view: Callable[[Document], Document]) -> Document:
    """A view of the input. If that is a log, the view has all of its times, even those that a document cannot give."""
    document, cases = loaded(source)
    result = make_view(document)
    if cases:
        from pmviz.views.exact_times import fill_in_times

        fill_in_times(result, cases)
    return result
