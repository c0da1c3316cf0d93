"""The small inputs of cases/cases.toml, each with its right result. The top of that file says how they are written."""

import json
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.formats.running import run

pytestmark = pytest.mark.usefixtures("one_duckdb")

FOLDER = Path(__file__).with_name("cases")
CASES = {
    name: case
    for path in sorted(FOLDER.glob("*.toml"))
    for name, case in tomllib.loads(path.read_text("utf-8")).items()
}
RUNS = [
    (name, engine)
    for name, case in CASES.items()
    for engine in ([None] if case.get("one_engine") else ["python", "duckdb"])
]


def facts(document):
    nodes, edges = document["nodes"], document["edges"]
    marks = {node["id"] for node in nodes if node.get("kind") in ("start", "end")}
    inner = [(f"{e['source']}>{e['target']}", e) for e in edges if marks.isdisjoint([e["source"], e["target"]])]
    return {
        "variants": {">".join(variant["activities"]): variant["count"] for variant in document.get("variants", ())},
        "waits": {name: edge["waiting"]["mean"] for name, edge in inner if "waiting" in edge},
        "services": {node["id"]: node["service"]["mean"] for node in nodes if "service" in node},
        "edges": sorted(name for name, _ in inner),
        "bypasses": sorted(name for name, edge in inner if edge.get("bypass")),
        "direction": document.get("layout", {}).get("direction"),
    }


@pytest.mark.parametrize(("name", "engine"), RUNS)
def test_case(name, engine, tmp_path):
    case, path = CASES[name], tmp_path / "input"
    path.write_bytes(
        (FOLDER / case["file"]).read_bytes() if "file" in case else case["input"].encode(case.get("encoding", "utf-8"))
    )
    said = ""
    for i, command in enumerate(case.get("run", "discover").split(" | ")):
        words = [word.replace("{files}", str(FOLDER / "files")) for word in shlex.split(command)]
        code, output, more = run(*words, *(["--engine", engine] if engine and not i else []), path)
        said += more
        if code:
            assert code == 1 and case.get("refused", case.get("or_refused", "\0")) in said, said
            break
        path.write_bytes(output)
    else:
        assert "refused" not in case
    if code and "then" in case:
        code, output, said = run(*shlex.split(said.partition("The likeliest: pmviz")[2]))
        assert code == 0, said
        case = case["then"]
    if not code:
        document = json.loads(output)
        found = facts(document)
        assert {fact: found[fact] for fact in found if fact in case} == {
            fact: case[fact] for fact in found if fact in case
        }
        labels = " ".join(item.get("label", item.get("id", "")) for item in document["nodes"] + document["edges"])
        assert [word for word in case.get("labels", ()) if word not in labels] == []
        assert [word for word in case.get("no_labels", ()) if word in labels] == []
        assert [word for word in case.get("notes", ()) if word not in said] == []
