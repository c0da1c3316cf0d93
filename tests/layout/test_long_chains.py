from itertools import pairwise

from pmviz.discovery.load import load
from pmviz.layout.pipeline import run_stage


def test_a_long_chain_that_cases_enter_anywhere_is_cut_into_columns():
    chain = [f"a{number:03}" for number in range(400)]
    rows = (
        f"{case},{pair[step]},2024-01-01 0{step}:00\n" for case, pair in enumerate(pairwise(chain)) for step in (0, 1)
    )
    layered = run_stage(load(f"case,activity,timestamp\n{''.join(rows)}".encode()), "layer")
    layer = {node["id"]: node["layer"] for node in layered.nodes}
    # In one column the mean edge would span 134 layers. Here it may span 7, and the layers of the start and the end.
    assert sum(abs(layer[edge["source"]] - layer[edge["target"]]) for edge in layered.edges) <= 9 * len(layered.edges)
    backward = [edge for edge in layered.edges if edge["reversed"]]
    assert 0 < len(backward) <= 20
    assert all({edge["source"], edge["target"]} <= set(chain) for edge in backward)
