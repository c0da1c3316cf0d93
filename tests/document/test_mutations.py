"""A document that another program has damaged gives a result or a PmvizError, and never a crash."""

import json
import random
from contextlib import suppress

import pytest

from pmviz.discovery.load import load
from pmviz.document.json_text import to_json
from pmviz.document.stages import STAGES
from pmviz.errors import PmvizError
from pmviz.layout.pipeline import complete, layout, run_stage
from pmviz.metrics.measure import measure
from pmviz.render.picture import render
from pmviz.views.requests import extract_node, filter_document, select
from tests.layout.graphs import graph
from tests.support import EXAMPLES

VALUES = [None, 0, 1, -1, 3, 0.5, 1e5, True, False, "", "a", "ring", [], {}, [0, 0], [[0, 0], [0, 0]]]


@pytest.fixture(scope="module")
def samples():
    view = select(
        extract_node(filter_document(load(EXAMPLES / "claims.csv"), variants=3), "Check policy"), variants=[1]
    )
    chain = graph([(str(i), str(i + 1)) for i in range(12)] + [("2", "9")])
    drawn = (
        layout(view),
        layout(view, preset="circular"),
        layout(chain, aspect=2),
        layout(load(EXAMPLES / "shop-net.json")),
    )
    return [to_json(document) for document in drawn]


def mutate(value, rng):
    while True:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if not isinstance(value[key], dict | list) or not value[key] or rng.random() < 0.1:
            break
        value = value[key]
    if rng.random() < 0.3:
        del value[key]
    else:
        value[key] = rng.choice(VALUES)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(4))
def test_damage_is_survived_or_named(samples, seed):
    rng = random.Random(seed)
    opened = 0
    for _ in range(120):
        value = json.loads(rng.choice(samples))
        mutate(value, rng)
        with suppress(PmvizError):
            document = load(json.dumps(value).encode())
            opened += 1
            step = rng.choice([*STAGES, "route", "undo", "like", "glyphs", "nothing"])
            if step in STAGES:
                document = run_stage(document, step, effort="fast")
            elif step == "undo":
                document = filter_document(document)
            elif step == "like":
                document = layout(document, like=document, effort="fast")
            assert b"</svg>" in render(measure(complete(document, style="glyphs" if step == "glyphs" else None)))
    assert opened > 30
