"""Random walks of gestures. `PMVIZ_WALKS=SEEDS,STEPS` takes more and longer ones, to look for faults."""

import os

import pytest

from tests.explore.walking import Walk
from tests.support import EXAMPLES

SEEDS, STEPS = map(int, os.environ.get("PMVIZ_WALKS", "1,4").split(","))
INPUTS = {
    "orders.csv": {},
    "shop-log.json": {},
    "refunds.csv": {"against": str(EXAMPLES / "refunds.bpmn")},
    "bakery.csv": {},
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("name", INPUTS)
def test_a_view_comes_back_keeps_its_choices_and_has_its_commands_figures(explore, tmp_path, name, seed):
    path, reading = EXAMPLES / name, INPUTS[name]
    Walk(explore(path, **reading), seed, tmp_path, path, **reading).take(STEPS, checks_commands_every=4)
