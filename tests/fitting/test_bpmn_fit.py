"""`fit` on a BPMN model."""

import json
import re
from itertools import pairwise

import pytest

import pmviz
from pmviz.fitting.fit import fit_to_page
from pmviz.geometry.bpmn_sizes import TASK_FONT
from tests.bpmn_sheet import collaboration
from tests.needs import shared
from tests.support import pmviz as command

TALL, WIDE = (700, 1500), (1900, 500)


def chain(steps=10):
    ids = [f"Step {i}" for i in range(steps)]
    edges = [{"source": a, "target": b} for a, b in pairwise(ids)]
    return pmviz.read(json.dumps({"nodes": [{"id": id, "kind": "task"} for id in ids], "edges": edges}).encode())


def direction(fitted):
    return fitted.document.fields["layout"]["direction"]


def test_an_authors_diagram_stays_and_the_size_of_its_text_is_told():
    result = command("fit", "--page", "a4", stdin=json.dumps(collaboration()).encode())
    fitted = json.loads(result.stdout)
    assert (fitted["nodes"], fitted["edges"]) == (collaboration()["nodes"], collaboration()["edges"])
    assert re.search(rb"(?s)names of [\d.]+ px.*as its author placed it.*--fresh", result.stderr)


def test_a_model_is_turned_or_narrowed_only_if_the_page_needs_it():
    roomy, narrow, tall = (fit_to_page(chain(), page) for page in (WIDE, (1300, 500), TALL))
    assert (roomy.layout, direction(narrow), direction(tall)) == ({}, "LR", "TB")
    assert "layer_gap" in narrow.layout
    for fitted in roomy, narrow, tall:
        size = re.search(rb'width="(\d+)" height="(\d+)"', pmviz.render(fitted.document))
        zoom = min(fitted.page[0] / int(size[1]), fitted.page[1] / int(size[2]))
        assert (fitted.text_size, fitted.faults, len(fitted.document.nodes)) == (
            pytest.approx(TASK_FONT * zoom),
            [],
            10,
        )


@pytest.mark.parametrize(("asked", "page"), [("LR", TALL), ("TB", WIDE)])
def test_a_direction_that_was_asked_for_stays(asked, page):
    assert direction(fit_to_page(pmviz.layout(chain(), direction=asked), page)) == asked


def test_another_fit_chooses_anew():
    assert direction(fit_to_page(fit_to_page(chain(), TALL).document, WIDE)) == "LR"


def test_a_long_model_goes_on_in_rows_that_layout_can_repeat():
    fitted = fit_to_page(chain(24), (794, 1123))
    assert (fitted.faults, direction(fitted), list(fitted.layout)) == ([], "LR", ["aspect"])
    assert len({node["y"] for node in fitted.document.nodes}) == 6
    assert pmviz.layout(chain(24), **fitted.layout).nodes == fitted.document.nodes
    assert fit_to_page(fitted.document, (4000, 300)).layout == {}


def test_one_row_stays_if_it_was_asked_for():
    fitted = fit_to_page(pmviz.layout(chain(24), columns=1, direction="LR"), (794, 1123))
    assert len({node["y"] for node in fitted.document.nodes}) == 1
    assert fitted.faults


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_model_mined_from_sepsis_can_be_read_on_a_slide():
    model = pmviz.discover(shared("data/xes/Sepsis.xes.gz"), model="bpmn", noise=0.2)
    assert fit_to_page(model, (1600, 900)).text_size >= 11
