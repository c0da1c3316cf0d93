"""Spark gives what the other engines give. One session serves all tests, as it would a caller who has started it."""

import json
import os
import shutil
import sys
from importlib.util import find_spec
from unittest.mock import patch

import pytest

from tests.cases.tickets import as_csv, tickets
from tests.formats.messy_tables import messy_table
from tests.formats.running import run
from tests.formats.test_databases import EVENTS, sqlite
from tests.formats.test_one_plan import (
    check_meaning,
    check_newest_first,
    check_skipping,
    check_table,
    in_three_files,
    write_parquet,
)
from tests.needs import missing
from tests.support import EXAMPLES, ROOT, pmviz

pytestmark = pytest.mark.usefixtures("one_duckdb")

BOTH = ("python", "spark")
# On such small tables, these take more time than they save: the JVM's optimising compiler, its parallel collector and
# its check of Spark's classes, and Spark's own generating of code, compressing, and new workers for each session.
JVM_FLAGS = [
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-XX:MetaspaceSize=256m",
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
    "-Dspark.sql.codegen.wholeStage=false",
    "-Dspark.sql.codegen.factoryMode=NO_CODEGEN",
    "-Dspark.broadcast.compress=false",
    "-Dspark.shuffle.compress=false",
    "-Dspark.sql.artifact.isolation.enabled=false",
    "-Dspark.python.daemon.module=tests.formats.spark_daemon",
]


@pytest.fixture(scope="module")
def java():
    if not (find_spec("pyspark") and shutil.which("java")):
        missing("the `spark` extra and Java")
    flags = dict.fromkeys(["SPARK_SUBMIT_OPTS", "SPARK_LAUNCHER_OPTS"], " ".join(JVM_FLAGS))
    with patch.dict(os.environ, flags, PYTHONPATH=str(ROOT)):
        yield


@pytest.fixture(scope="module")
def spark(java):
    from pyspark.sql import SparkSession

    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.session.timeZone": "Asia/Tokyo",
    }
    with (
        patch.dict(os.environ, SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable),
        SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as session,
    ):
        yield session


def test_the_command_starts_its_own_session_on_a_folder(java, tmp_path, capfd):
    """It has so many durations that they are only counted, and the workers' counts must add up.

    This test comes first, while there is no session to share. Its JVM goes on running, and serves the others too.
    """
    from pyspark import SparkContext

    assert SparkContext._active_spark_context is None
    rows = [
        f"{i},{name},{1_700_000_000 + step * (i * 7919 % 100_003)}\n"
        for step, name in enumerate("AB")
        for i in range(20_000)
    ]
    for part in range(4):
        (tmp_path / f"part-{part}.csv").write_text("case,activity,time\n" + "".join(rows[part * 10_000 :][:10_000]))
    (tmp_path / "_SUCCESS").touch()
    result = pmviz("discover", tmp_path, "--engine", "spark")
    assert (SparkContext._active_spark_context, capfd.readouterr().out) == (None, "")
    assert json.loads(result.stdout) == json.loads(run("discover", *sorted(tmp_path.glob("*.csv")))[1])


@pytest.mark.parametrize(
    ("spelling", "check"),
    [("some offsets", check_table), ("day and clock", check_skipping), ("spreadsheet", check_skipping)],
)
def test_the_same_document_messages_and_errors(spark, short_table, spelling, check, tmp_path):
    table = short_table(0, spelling)
    check(in_three_files(table, tmp_path), table, BOTH)


def test_the_callers_session_goes_on_as_it_was(spark, tmp_path):
    (path := tmp_path / "log.csv").write_bytes(messy_table(0, "iso", 50, has_faults=False).as_csv())
    assert run("discover", path, "--engine", "spark")[0] == 0
    assert (spark.range(3).count(), spark.conf.get("spark.sql.session.timeZone")) == (3, "Asia/Tokyo")


@pytest.mark.parametrize("format", ["csv", "parquet"])
def test_files_that_spark_reads_itself(spark, short_table, format, tmp_path):
    table = short_table(0, "day first")
    table.rows[:] = [row for row in table.rows if row != table.header]
    for part, rows in enumerate([table.rows[:400], table.rows[400:]]):
        path, own = tmp_path / f"part-{part}.{format}", table._replace(rows=rows)
        path.write_bytes(own.as_csv()) if format == "csv" else write_parquet(own, path)
    code, output, said = run("discover", tmp_path.as_uri(), "--engine", "spark", "--skip-bad-rows")
    assert code == 0 and f"skipped {table.bad_rows} bad rows" in said, said
    check_meaning(output, table)


@pytest.mark.parametrize(
    "question",
    [
        ["discover", "--where", "amount>99.5", "--where", "due<2024-03-01", "--where", "@duration>2d", "--case-times"],
        ["discover", "--working-hours", "Mon-Fri 09:00-17:00", "--time-zone", "Europe/Amsterdam"],
        ["discover", "--where", "sales region=north"],
        ["cases", "--where", "@id~T1"],
        ["cases", "--by", "clerk"],
        ["cases", "--rename", "*=x *", "--session-gap", "60h", "--merge-repeats", "--where", "amount>50"],
        ["cases", "--by", "month", "--figure", "p90(@time(->))", "--figure", "sum(amount)", "--where", "@variant>1"],
        ["cases", "--column", "amount", "--column", "@first"],
        ["cases", "--events", "--where", "urgent="],
        ["compare", "--split", "urgent=true"],
    ],
    ids=" ".join,
)
def test_questions_get_the_same_answers(spark, question, tmp_path):
    (path := tmp_path / "log.csv").write_bytes(as_csv(tickets()))
    assert run(*question, path, "--engine", "spark") == run(*question, path, "--engine", "python")


def test_a_check_gets_the_same_answer(spark):
    question = "check", EXAMPLES / "refunds.csv", "--against", EXAMPLES / "refunds.bpmn", "--where", "@deviations<2"
    answer = run(*question, "--engine", "spark")
    assert answer == run(*question, "--engine", "python")
    assert json.loads(answer[1])["conformance"]["cases"] == 291


def test_the_times_that_spark_writes_are_instants_in_every_engine(spark, tmp_path):
    """Spark writes a timestamp as INT96 in UTC, and one without a zone as the time on the clock."""
    times = "TIMESTAMP '2024-03-04 09:00:00Z' AS instant, TIMESTAMP_NTZ '2024-03-04 09:00:00' AS local"
    spark.sql(f"SELECT 1 AS case_id, 'A' AS activity, {times}").write.parquet(str(folder := tmp_path / "log"))
    path = max(folder.glob("*.parquet"), key=lambda file: file.stat().st_size)
    for source, engine in ((path, "python"), (path, "duckdb"), (folder.as_uri(), "spark")):
        for column, clock in (("instant", "04:00"), ("local", "09:00")):
            flags = ["--time", column, "--time-zone", "America/New_York", "--engine", engine]
            assert f"2024-03-04T{clock}:00-05:00" in run("cases", source, *flags)[1].decode()


def test_a_database(spark, tmp_path):
    path = sqlite(tmp_path / "log.db", EVENTS)
    assert run("discover", path, "--engine", "spark") == run("discover", path, "--engine", "python")


def test_files_that_run_newest_first(spark, tmp_path):
    check_newest_first(tmp_path, ("python", "spark"))
