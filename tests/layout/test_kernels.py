"""The kernels give the same bytes compiled and interpreted."""

import shutil
import subprocess
import sys
from functools import cache

import pytest

import pmviz
from pmviz.document.json_text import to_json
from pmviz.native import describe_kernels
from tests import support
from tests.support import EXAMPLES, ROOT

CALLS = {
    "claims.csv": {"effort": "fast"},
    "repairs.xes": {"effort": "fast", "position_method": "relaxation", "direction": "RL"},
    "shop-net.json": {"effort": "fast", "seed": 7},
    "kitchen.pnml": {"order_method": "barycenter"},
    "library.bpmn": {"fresh": True, "effort": "fast"},
}
SCRIPT = f"""
import pmviz
from pmviz.document.json_text import to_json
for name, options in {CALLS!r}.items():
    print(to_json(pmviz.metrics(pmviz.layout({str(EXAMPLES)!r} + "/" + name, **options))))
"""


@pytest.fixture(scope="module")
def interpreted(tmp_path_factory):
    """Runs Python beside a copy of the package that has no binaries."""
    if "interpreted" in describe_kernels():
        pytest.skip("the kernels are not compiled here")
    folder = tmp_path_factory.mktemp("interpreted")
    shutil.copytree(ROOT / "pmviz", folder / "pmviz", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    return cache(lambda *arguments: subprocess.check_output([sys.executable, *arguments], cwd=folder, text=True))


def test_the_version_says_which_is_running(interpreted):
    assert "(interpreted kernels" in interpreted("-m", "pmviz", "--version")
    assert b"(compiled kernels)" in support.pmviz("--version").stdout


@pytest.mark.parametrize("name", CALLS)
def test_both_give_the_same_bytes(interpreted, name):
    theirs = dict(zip(CALLS, interpreted("-c", SCRIPT).splitlines(), strict=True))
    assert theirs[name] == repr(to_json(pmviz.metrics(pmviz.layout(EXAMPLES / name, **CALLS[name]))))
