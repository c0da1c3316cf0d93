"""Small models, written briefly, and the cost of a trace against one."""

import re
from itertools import pairwise

from pmviz.alignments.net import NONE
from pmviz.alignments.replay import Replayer
from pmviz.alignments.tokens import TokenGame
from pmviz.discovery.load import load

_TAGS = {
    "start": "startEvent",
    "end": "endEvent",
    "xor": "exclusiveGateway",
    "and": "parallelGateway",
    "or": "inclusiveGateway",
    "wait": "eventBasedGateway",
    "catch": "intermediateCatchEvent",
    "throw": "intermediateThrowEvent",
}


def flow(paths, **elements):
    """The content of a process. In `paths`, a letter is a task, and a word such as `xor1` says what it is.

    A keyword gives an element's own XML, or only its children.
    """
    chains = [path.split() for path in paths.split(",")]
    parts = []
    for id in dict.fromkeys([*(id for chain in chains for id in chain), *elements]):
        own, tag = elements.get(id, ""), _TAGS.get(re.sub(r"\d+", "", id), "task")
        name = f' name="{id}"' if tag == "task" or id.startswith("catch") else ""
        parts.append(own if f'id="{id}"' in own else f'<{tag} id="{id}"{name}>{own}</{tag}>')
    for chain in chains:
        for source, target in pairwise(chain):
            parts.append(f'<sequenceFlow id="{source}-{target}" sourceRef="{source}" targetRef="{target}"/>')
    return "".join(parts)


def boundary(id, host, trigger, interrupts=True):
    attributes = f'id="{id}" attachedToRef="{host}" cancelActivity="{str(interrupts).lower()}"'
    return f"<boundaryEvent {attributes}><{trigger}EventDefinition/></boundaryEvent>"


def bpmn(*processes, collaboration=""):
    body = "".join(f'<process id="process{i}">{content}</process>' for i, content in enumerate(processes))
    return (
        f'<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">{collaboration}{body}</definitions>'.encode()
    )


def pnml(arcs, initial="i", final="", **labels):
    """In `arcs`, a capital is a transition, which is silent if its label is None. `p>2>A` has the weight 2."""
    arcs = [arc.split(">") for arc in arcs.split()]
    parts = []
    for id in dict.fromkeys(id for arc in arcs for id in (arc[0], arc[-1])):
        if id[0].islower():
            marking = "<initialMarking><text>1</text></initialMarking>" * (id in initial)
            parts.append(f'<place id="{id}">{marking}</place>')
        else:
            label = labels.get(id, id)
            inner = (
                f"<name><text>{label}</text></name>" if label else '<toolspecific tool="ProM" activity="$invisible$"/>'
            )
            parts.append(f'<transition id="{id}">{inner}</transition>')
    for number, (source, *more, target) in enumerate(arcs):
        kinds = (("inscription" if each.isdigit() else "arctype", each) for each in more)
        inner = "".join(f"<{tag}><text>{text}</text></{tag}>" for tag, text in kinds)
        parts.append(f'<arc id="arc{number}" source="{source}" target="{target}">{inner}</arc>')
    places = "".join(f'<place idref="{id}"><text>1</text></place>' for id in final)
    finals = f"<finalmarkings><marking>{places}</marking></finalmarkings>" * bool(final)
    return f'<pnml><net id="net"><page id="page">{"".join(parts)}</page>{finals}</net></pnml>'.encode()


def costs(model, traces):
    """The cost of each trace. Each alignment is also played through, to see that it is one and has that cost."""
    traces = list(map(tuple, traces))
    replayer = Replayer(load(model) if isinstance(model, bytes) else model, {a for trace in traces for a in trace})
    alignments, game = replayer.align(traces), TokenGame(replayer.net)
    for trace, alignment in alignments.items():
        marking = game.initial
        for transition, step in alignment.moves:
            if transition != NONE:
                assert game.is_enabled(marking, transition)
                assert step == NONE or replayer.net.transitions[transition].activity == trace[step]
                marking = game.fired(marking, transition)
        assert marking == game.final
        assert [step for _, step in alignment.moves if step != NONE] == list(range(len(trace)))
        assert len(replayer.departures(trace, alignment)) == alignment.cost
    return [alignments[trace].cost for trace in traces]


def timed_log(*traces):
    """A table in which each case takes a step every hour."""
    rows = (f"c{i},{step},2024-01-01 {j:02}:00" for i, trace in enumerate(traces) for j, step in enumerate(trace))
    return "\n".join(["case,activity,timestamp", *rows]).encode()
