"""A table that only Spark can reach: on a cluster's file system, or in a folder of partitions."""

from collections.abc import Iterator
from typing import Any

from pmviz.errors import PmvizError
from pmviz.formats.rows.table import FRACTION_TYPES, Table, sampled_runs
from pmviz.formats.syntax.csv_rows import HeaderScore, Row, clean, csv_dialect


class SparkTable(Table):
    """The rows are numbered through all the table's files, in the order of the files' names."""

    def __init__(self, spark: Any, path: str, header_score: HeaderScore, encoding: str | None) -> None:
        from pyspark import StorageLevel
        from pyspark.sql import functions

        super().__init__()
        self.file = path
        data_frame = _data_frame(spark, path, header_score, encoding)
        self.header = list(map(clean, data_frame.columns))
        kinds = enumerate(kind.upper() for _, kind in data_frame.dtypes)
        self.stored_numbers = {i for i, kind in kinds if kind.startswith(FRACTION_TYPES)}
        texts = [
            functions.concat(column.cast("string"), functions.lit("Z" if kind == "timestamp" else ""))
            for name, kind in data_frame.dtypes
            for column in [functions.col("`" + name.replace("`", "``") + "`")]
        ]
        file, block = functions.col("_metadata.file_path"), functions.col("_metadata.file_block_start")
        rows = data_frame.select(file, block, functions.monotonically_increasing_id(), *texts).rdd
        rows = rows.sortBy(lambda row: tuple(row[:3])).map(lambda row: [clean(cell or "") for cell in row[3:]])
        numbered = rows.zipWithIndex().map(lambda row: (row[1] + 1, row[0]))
        self._rows = numbered.persist(StorageLevel.MEMORY_AND_DISK)

    def __enter__(self) -> "SparkTable":
        return self

    def __exit__(self, *error: object) -> None:
        self._rows.unpersist()

    def __getstate__(self) -> dict[str, Any]:
        """A worker is handed its rows, and needs only the header."""
        return {"file": self.file, "header": self.header}

    def numbered_rows(self) -> Any:
        return self._rows.filter(lambda row: any(row[1]))

    def rows(self) -> Iterator[Row]:
        yield from self.numbered_rows().toLocalIterator()

    def _read_sample(self) -> list[list[str]]:
        wanted = {i for run in sampled_runs(self._rows.count()) for i in run}
        return [cells for _, cells in self.numbered_rows().filter(lambda row: row[0] - 1 in wanted).collect()]


def _data_frame(spark: Any, path: str, header_score: HeaderScore, encoding: str | None) -> Any:
    lines = [row.value for row in spark.read.text(path).select("value").head(1)]
    if not lines:
        raise PmvizError("there is no table here", file=path)
    if lines[0].startswith("PAR1"):
        return spark.read.parquet(path)
    delimiter, _ = csv_dialect(lines[0], header_score)
    return spark.read.csv(
        path,
        sep=delimiter,
        encoding=encoding,
        header=True,
        escape='"',
        multiLine=True,
        mode="FAILFAST",
        enforceSchema=False,
    )
