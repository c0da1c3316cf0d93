"""The forms of a drawing, layered, circular and BPMN's: which stages each has, and how large a graph it takes."""

from collections.abc import Mapping
from typing import NamedTuple

from pmviz.document.kinds import Notation
from pmviz.document.model import Document, traits_of
from pmviz.document.stages import Stage
from pmviz.errors import PmvizError


class Form(NamedTuple):
    noun: str
    """Messages call the form by this name."""
    stages: Mapping[Stage, str]
    """The module under `pmviz.layout` whose `run` carries out each stage. It is imported only when it is needed."""
    completion: str
    """The module whose `fill_in` adds what follows from the fields that another program wrote."""
    most_nodes: int
    most_edges: int
    advice: str
    """The hint for a graph that is over the limits."""
    asked_as: Mapping[str, str]
    """Maps each recorded method that is no choice of `--method` to the choice that runs it."""
    has_choice_of_methods: bool = True


# The limits keep a layout within minutes and 2 GB.
LAYERED = Form(
    noun="layout",
    stages={
        "break-cycles": "cycles.stage",
        "layer": "layering.stage",
        "order": "ordering.stage",
        "position": "positioning.stage",
        "route": "routing.stage",
    },
    completion="positioning.given",
    most_nodes=100_000,
    most_edges=200_000,
    advice="Draw a part of the graph with `pmviz filter`.",
    asked_as={},
)
# A ring's limits are lower, because every chord may cross every other.
RING = Form(
    noun="ring",
    stages={"position": "ring.position", "route": "ring.route"},
    completion="positioning.given",
    most_nodes=2_000,
    most_edges=20_000,
    advice="Use the default layout, or draw a part of the graph with `pmviz filter`.",
    asked_as={"free": "polyline"},
)
# BPMN's limits come from its routing lattice, which grows with the square of the number of nodes.
BPMN = Form(
    noun="layout of BPMN",
    stages={
        "break-cycles": "bpmn.cycles",
        "layer": "bpmn.layering",
        "order": "bpmn.ordering",
        "position": "bpmn.positioning",
        "route": "bpmn.routing",
    },
    completion="bpmn.sizes",
    most_nodes=2_000,
    most_edges=4_000,
    advice="Draw a part of the model with `pmviz trace`.",
    # Releases up to 0.2.0 recorded the names on the right.
    asked_as={
        "bpmn-dfs": "dfs",
        "bpmn-columns": "simplex",
        "bpmn-annealing": "reinsertion",
        "bpmn-compaction": "simplex",
        "bpmn-tracks": "orthogonal",
        "bpmn-rerouting": "orthogonal",
    },
    has_choice_of_methods=False,
)

# The forms of each notation, by the method of `position` that asks for them. `auto` also stands for all other methods.
_FORMS: dict[Notation, dict[str | None, Form]] = {"graph": {"auto": LAYERED, "ring": RING}, "bpmn": {"auto": BPMN}}


def form_for(document: Document, position_method: str | None) -> Form:
    return form_of(position_method, traits_of(document).notation)


def form_of(position_method: str | None, notation: Notation = "graph") -> Form:
    forms = _FORMS[notation]
    return forms.get(position_method, forms["auto"])


def check_size(document: Document, form: Form) -> None:
    sizes = ("nodes", len(document.nodes), form.most_nodes), ("edges", len(document.edges), form.most_edges)
    for what, count, most in sizes:
        if count > most:
            raise PmvizError(f"the graph has {count:,} {what}, and a {form.noun} can take {most:,}", hint=form.advice)
