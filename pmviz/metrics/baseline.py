"""Earlier figures to compare with: a report in JSON, or a document."""

from collections.abc import Mapping
from typing import Any

from pmviz.document.checks import checked
from pmviz.document.json_text import parse_json
from pmviz.errors import PmvizError
from pmviz.formats.source import Origin, opened
from pmviz.formats.syntax.encoding import as_utf8
from pmviz.metrics.figures import NAMES
from pmviz.metrics.measure import measure


def read_baseline(origin: Origin) -> dict[str, Mapping[str, float]]:
    """The earlier figures, by file name. A document, and a report of standard input, go by the empty name."""
    with opened(origin) as source:
        data = as_utf8(source.stream.read())
        try:
            values: Any = parse_json(data)
        except PmvizError:
            if not data.strip() or not data.splitlines()[0].rstrip().endswith(b"}"):
                raise
            values = [parse_json(line) for line in data.splitlines() if line.strip()]
        if isinstance(values, dict) and isinstance(values.get("nodes"), list):
            return {"": measure(checked(values)).fields["metrics"]}
        rows = values if isinstance(values, list) else [values]
        if not all(isinstance(row, dict) and isinstance(row.get("crossings"), int | float) for row in rows):
            raise PmvizError("this is neither a document nor the output of `metrics --format json`")
        return {
            str(row.get("file", "")): {n: row[n] for n in NAMES if isinstance(row.get(n), int | float)} for row in rows
        }
