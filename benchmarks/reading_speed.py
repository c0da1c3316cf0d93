"""From a log to a map beside gzip, DuckDB and pm4py, each as a whole process. See docs/benchmarks.md for the set-up."""

import argparse
import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
from support import PMVIZ, ROOT, SHARED, in_turns, report, timed

FINES = SHARED / "data" / "xes" / "Road_Traffic_Fine_Management_Process.xes.gz"
PM4PY_XES = "import sys, pm4py; pm4py.discover_dfg(pm4py.read_xes(sys.argv[1]))"
UNZIP = """
import gzip, sys
with gzip.open(sys.argv[1]) as file:
    while file.read(1 << 20):
        pass
"""
# Each edge's count, mean and median. Unlike `discover`, it finds no variants, case durations or bad rows.
ONE_QUERY = """
import sys, duckdb
duckdb.execute('''
    SELECT source, activity, count(*), avg(wait), median(wait) FROM (
        SELECT activity, lag(activity) OVER w AS source, epoch_ms(time) - lag(epoch_ms(time)) OVER w AS wait
        FROM query_table(?) WINDOW w AS (PARTITION BY "case" ORDER BY time)
    ) GROUP BY ALL
''', [sys.argv[1]]).fetchall()
"""
PM4PY_TABLE = """
import sys, pandas, pm4py
path = sys.argv[1]
table = pandas.read_csv(path, dtype={"case": str}) if path.endswith("csv") else pandas.read_parquet(path)
table["time"] = pandas.to_datetime(table["time"], format="ISO8601")
pm4py.discover_dfg(pm4py.format_dataframe(table, case_id="case", activity_key="activity", timestamp_key="time"))
"""
# Cases of 8 events, in the order of time and so interleaved. One step in ten is a detour.
GENERATED = """
SELECT 'case-' || (i // 8) AS "case",
       'Activity ' || (CASE WHEN hash(i) % 10 = 0 THEN 8 + hash(i, 1) % 4 ELSE i % 8 END) AS activity,
       TIMESTAMP '2020-01-01' + to_seconds(i // 8 * 20 + i % 8 * 90000 + CAST(hash(i, 2) % 80000 AS BIGINT)) AS time
FROM range({events}) AS events(i) ORDER BY time
"""


def write_events(path: Path, count: int, columns: str = "*") -> None:
    with duckdb.connect() as database:
        database.execute("SET enable_progress_bar = false")
        database.execute(f"COPY (SELECT {columns} FROM ({GENERATED.format(events=count)})) TO '{path}'")


def floors(folder: Path, r4pm_python: str | None) -> None:
    """Beside the least that any program has to do for a map."""
    ours, theirs = in_turns([PMVIZ, "discover", FINES], [sys.executable, "-c", UNZIP, FINES], repeats=7)
    report("Road Traffic, `.xes.gz` to a map", ours.seconds, theirs.seconds, "Python's `gzip`, only unzipping")
    for suffix in ("csv", "parquet"):
        path = folder / f"events.{suffix}"
        write_events(path, 10_000_000)
        ours, theirs = in_turns([PMVIZ, "discover", path], [sys.executable, "-c", ONE_QUERY, path], repeats=3)
        work = f"10 million events, {suffix}, to a map ({ours.megabytes:.0f} MB)"
        report(work, ours.seconds, theirs.seconds, "one DuckDB query")


def xes(folder: Path, r4pm_python: str | None) -> None:
    ours = timed(PMVIZ, "render", FINES, "-o", folder / "fines.svg", repeats=3)
    work = f"Road Traffic, `.xes.gz` to SVG ({ours.megabytes:.0f} MB)"
    for python, peer in ((sys.executable, "pm4py"), (r4pm_python, "pm4py with r4pm")):
        if python:
            report(work, ours.seconds, timed(python, "-c", PM4PY_XES, FINES).seconds, peer)


def conditions(folder: Path, r4pm_python: str | None) -> None:
    write_events(folder / "regions.csv", 4_000_000, "*, 'region ' || hash(\"case\") % 7 AS region")
    asked = {
        FINES: ("Road Traffic", ["vehicleClass=C", "amount>200", "@duration>730d", "@activity!=Payment"]),
        folder / "regions.csv": ("4 million events in CSV", ["region!=region 3", "@duration>7d"]),
    }
    for path, (name, texts) in asked.items():
        command = [PMVIZ, "discover", path]
        plain, *runs = in_turns(command, *([*command, "--where", text] for text in texts), repeats=5)
        for text, run in zip(texts, runs, strict=True):
            report(f"{name}, `--where '{text}'`", run.seconds, plain.seconds, "no condition")


def figures(folder: Path, r4pm_python: str | None) -> None:
    """Three figures by month may take 1.5 times as long as a map."""
    write_events(folder / "events.csv", 10_000_000)
    asked = {
        FINES: ("Road Traffic", "Create Fine->Payment", 5),
        folder / "events.csv": ("10 million events in CSV", "Activity 1->Activity 6", 2),
    }
    for path, (name, step, repeats) in asked.items():
        three = ["p90(@duration)", "share(@duration>7d)", f"median(@time({step}))"]
        command = [PMVIZ, "cases", path, "--by", "month", *(word for each in three for word in ("--figure", each))]
        ours, plain = in_turns(command, [PMVIZ, "discover", path], repeats=repeats)
        report(f"{name}, three figures by month ({ours.megabytes:.0f} MB)", ours.seconds, plain.seconds, "`discover`")


def tenfold_fines(folder: Path) -> Path:
    text = gzip.decompress(FINES.read_bytes())
    start, end = text.index(b"<trace>"), text.rindex(b"</log>")
    with gzip.open(folder / "tenfold.xes.gz", "wb", compresslevel=1) as file:
        file.writelines([text[:start], *[memoryview(text)[start:end]] * 10, text[end:]])
    return folder / "tenfold.xes.gz"


def growth(folder: Path, r4pm_python: str | None) -> None:
    tenfold_fines(folder)
    once, tenfold = (timed(PMVIZ, "discover", path) for path in (FINES, folder / "tenfold.xes.gz"))
    report("Road Traffic ten times over, to a map", tenfold.seconds, once.seconds, "once")
    report("the same, memory", tenfold.megabytes, once.megabytes, "once", unit="MB")
    once, tenfold = (
        timed(PMVIZ, "discover", path, "--where", "amount>20") for path in (FINES, folder / "tenfold.xes.gz")
    )
    report("the same with `--where 'amount>20'`, memory", tenfold.megabytes, once.megabytes, "once", unit="MB")


def tables(folder: Path, r4pm_python: str | None) -> None:
    for suffix in ("csv", "parquet"):
        runs = []
        path = folder / f"events.{suffix}"
        for events in (2_000_000, 20_000_000):
            write_events(path, events)
            runs.append(timed(PMVIZ, "discover", path))
        work = f"20 million events, {suffix}, to a map ({runs[1].megabytes:.0f} MB)"
        report(work, runs[1].seconds, runs[0].seconds, "2 million")
        report("the same", runs[1].seconds, timed(sys.executable, "-c", PM4PY_TABLE, path).seconds, "pandas and pm4py")


def beside(folder: Path, checkout: Path) -> None:
    """Each job beside another checkout of pmviz, whose kernels must be compiled in place."""
    write_events(folder / "regions.csv", 4_000_000, "*, 'region ' || hash(\"case\") % 7 AS region")
    for name in ("10.csv", "10.parquet", "20.csv", "20.parquet"):
        write_events(folder / name, int(name[:2]) * 1_000_000)
    (folder / "map.json").write_bytes(subprocess.check_output([PMVIZ, "discover", ROOT / "examples" / "claims.csv"]))
    conditions = ("vehicleClass=C", "amount>200", "@duration>730d", "@activity!=Payment")
    jobs = [
        (21, "layer", folder / "map.json"),
        (21, "layout", folder / "map.json"),
        (7, "discover", FINES),
        (7, "render", FINES),
        *((5, "discover", FINES, "--where", text) for text in conditions),
        (3, "discover", tenfold_fines(folder)),
        (5, "render", SHARED / "data" / "ocel" / "order-management.json.gz"),
        *((3, "discover", folder / "regions.csv", "--where", text) for text in ("region!=region 3", "@duration>7d")),
        *((2, "discover", folder / name) for name in ("10.csv", "10.parquet", "20.csv", "20.parquet")),
    ]
    for repeats, *words in jobs:
        commands = (["env", f"PYTHONPATH={tree}", PMVIZ, *words] for tree in (ROOT, checkout))
        ours, theirs = in_turns(*commands, repeats=repeats)
        work = " ".join(getattr(word, "name", word) for word in words)
        report(f"{work} ({ours.megabytes:.0f} MB)", ours.seconds, theirs.seconds, f"{theirs.megabytes:.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (floors, xes, conditions, figures, growth, tables)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), help=", ".join(parts))
    parser.add_argument("--r4pm", metavar="PYTHON", help="a Python that has pm4py and r4pm")
    parser.add_argument("--beside", metavar="CHECKOUT", type=Path, help="time another checkout, and no peer")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.beside:
            beside(Path(scratch), arguments.beside.resolve())
        for name in [] if arguments.beside else arguments.parts:
            parts[name](Path(scratch), arguments.r4pm)
