import pytest

from tests.cases.tickets import as_csv, as_ocel, as_xes, tickets


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tickets")
    for suffix, written in (("csv", as_csv), ("xes", as_xes), ("json", as_ocel)):
        (folder / f"log.{suffix}").write_bytes(written(tickets()))
    return folder


@pytest.fixture(params=["python", "duckdb", "xes"])
def log(request, files, one_duckdb):
    """The arguments that read the tickets in one way."""
    return [files / "log.xes"] if request.param == "xes" else [files / "log.csv", "--engine", request.param]
