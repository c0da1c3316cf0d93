"""A bad file ends the command with exit 1 and a line or two, and what -o names stays as it was."""

import gzip

import pytest

from tests.formats.small_files import MODELS_AND_LOGS
from tests.support import pmviz

LOG = MODELS_AND_LOGS["log.xes"].encode()
ZIPPED = gzip.compress(LOG, mtime=0)
BOMB = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{i} "{f"&e{i - 1};" * 10}">' for i in range(1, 10))
BODIES = {
    "log": '<trace><event><string key="concept:name" value="a">&e9;</string></event></trace>',
    "pnml": '<net><transition id="t"><name><text>&e9;</text></name></transition></net>',
    "graphml": '<graph><node id="a"><desc>&e9;</desc></node></graph>',
}
CUT = ["log.xes", "ocel2.json", "net.pnml", "net.json", "operations.json", "plan.dot", "plan.graphml"]
FILES = {
    "empty.xes": (b"", "empty"),
    "page.xes": (b"<!DOCTYPE html>\n<html><body>Sign in</body></html>", "web page"),
    "cut.xes.gz": (ZIPPED[:-20], "cut off"),
    "damaged.xes.gz": (ZIPPED[:-8] + bytes(8), "damaged"),
    "cut.csv": (b'id,predecessors\na,\nb,\nc,"a,', "does not close"),
    "dangling.json": (b'{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}', "no node 'b'"),
    "nan.json": (b'{"nodes": [{"id": "a", "width": NaN}], "edges": []}', "NaN"),
    "type.json": (b'{"nodes": [{"id": "a", "width": "wide"}], "edges": []}', "nodes[0].width"),
} | {name: (MODELS_AND_LOGS[name].encode()[:-25], "cut off") for name in CUT}


def refusal(folder, name, data):
    (folder / name).write_bytes(data)
    (folder / "out.svg").write_text("the old picture")
    before = set(folder.iterdir())
    result = pmviz("render", folder / name, "-o", folder / "out.svg", expect=1)
    assert (folder / "out.svg").read_text() == "the old picture"
    assert set(folder.iterdir()) == before and not result.stdout
    message = result.stderr.decode().partition("pmviz: error: ")[2]
    assert name in message and len(message.splitlines()) <= 2
    return message.replace(str(folder / name), "")


def xml(root, doctype):
    return f"<!DOCTYPE {root} {doctype}><{root}>{BODIES[root]}</{root}>".encode()


@pytest.mark.parametrize("name", FILES)
def test_a_bad_file(tmp_path, name):
    data, cause = FILES[name]
    assert cause in refusal(tmp_path, name, data)


@pytest.mark.parametrize("root", BODIES)
def test_an_entity_bomb(tmp_path, root):
    assert "declares entities" in refusal(tmp_path, "bomb.xml", xml(root, f"[{BOMB}]"))


@pytest.mark.parametrize("root", BODIES)
def test_an_external_entity(tmp_path, root):
    (other := tmp_path / "other.txt").write_text("from outside")
    data = xml(root, f'[<!ENTITY e9 SYSTEM "{other.as_uri()}">]')
    assert "declares entities" in refusal(tmp_path, "external.xml", data)


def test_an_external_dtd_is_not_loaded(tmp_path):
    (dtd := tmp_path / "other.dtd").write_text('<!ENTITY e9 "from outside">')
    assert "does not load" in refusal(tmp_path, "external.xml", xml("graphml", f'SYSTEM "{dtd.as_uri()}"'))
