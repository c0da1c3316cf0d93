"""A folded map is held to the map of a log that plain Python has rewritten."""

import random
import re
import warnings
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import groupby, permutations

import pytest

import pmviz
from pmviz.document.json_text import to_json

NAMES = ["a.x", "a.y", "a.in.p", "a.in.q", "b.x", "b.y", "c", "d"]
FIGURES = ("frequency", "cases", "waiting", "service", "sides", "bypass")


def events(seed, cases=60):
    """For each case, its activities with their start and end in seconds. Some overlap."""
    chance, log = random.Random(seed), []
    for _ in range(cases):
        clock, case = chance.randrange(10_000), []
        for name in chance.choices(NAMES, [5, 4, 2, 2, 3, 3, 4, 1], k=chance.randint(1, 6)):
            clock += chance.randint(20, 900)
            case.append((name, clock, clock + chance.randint(0, 30)))
        log.append(case)
    return log


def rewritten(log, groups):
    def home(event):
        return next((group for group in groups if event[0].startswith(group + ".")), None)

    result = []
    for case in log:
        result.append([])
        for group, run in groupby(case, home):
            run = list(run)
            result[-1] += [(group, run[0][1], run[-1][2])] if group else run
    return result


def csv(log):
    def time(seconds):
        return (datetime(2024, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)).isoformat()

    rows = [f"{i},{name},{time(start)},{time(end)}" for i, case in enumerate(log) for name, start, end in case]
    return "\n".join(["case,activity,start,end", *rows]).encode()


def discovered(log, **options):
    return pmviz.discover(csv(log), time="start", end="end", **options)


def figures(document):
    items = [(node["id"], node) for node in document.nodes]
    items += [((edge["source"], edge["target"]), edge) for edge in document.edges]
    return [(key, {name: item[name] for name in FIGURES if name in item}) for key, item in items]


def rows(document):
    return [(row["activities"], row["count"]) for row in pmviz.select(document, variants=1).fields["view"]["rows"]]


VIEWS = [
    lambda document: document,
    lambda document: pmviz.filter(document, activities=70, paths=50),
    lambda document: pmviz.filter(document, variants=5),
    lambda document: pmviz.extract_node(document, "c"),
    lambda document: pmviz.trace(document, "c", depth=2),
]


@pytest.mark.parametrize("groups", [["a"], ["a.in", "b"], ["a", "a.in", "b"]])
def test_with_case_times_every_figure_is_that_of_the_rewritten_log(groups):
    log = events(1)
    folded = pmviz.group(discovered(log, case_times=True), by_prefix=".", fold=groups)
    expected = discovered(rewritten(log, groups), case_times=True)
    for view in [*VIEWS, lambda document: pmviz.extract_node(document, groups[0])]:
        assert figures(view(folded)) == figures(view(expected))
        assert rows(view(folded)) == rows(view(expected))
    assert folded.fields["variants"] == discovered(log, case_times=True).fields["variants"]


def test_without_them_a_figure_is_true_or_absent():
    log = events(2)
    folded = dict(figures(pmviz.group(discovered(log), by_prefix=".", fold="a")))
    expected = dict(figures(discovered(rewritten(log, ["a"]))))
    assert set(folded["a"]["service"]) == {"mean", "total"}
    assert set(folded["a", "c"]["waiting"]) == {"mean", "min", "max", "total"}
    assert folded["c", "b.x"] == expected["c", "b.x"]
    for key, found in expected.items():
        for kind in found.keys() & {"waiting", "service"}:
            found[kind] = {name: found[kind][name] for name in folded[key][kind]}
    assert folded == expected


def test_a_run_of_instants_is_served_from_the_first_to_the_last():
    log = b"case,activity,time\n1,a.x,2024-01-01 10:00\n1,a.y,2024-01-01 10:30\n1,c,2024-01-01 12:00\n"
    folded = dict(figures(pmviz.group(pmviz.read(log + b"2,a.y,2024-01-02 10:00\n"), by_prefix=".", fold="a")))
    assert folded["a"] == {"frequency": 2, "cases": 2, "service": {"mean": 900, "total": 1800}}
    assert folded["a", "c"]["waiting"]["median"] == 5400
    assert "service" not in folded["c"]


def test_a_comparison_folds_each_side():
    logs = [events(3), events(4, 40)]

    def compared(sides):
        return pmviz.compare(*(discovered(log, case_times=True) for log in sides), names=["one", "other"])

    folded = pmviz.group(compared(logs), by_prefix=".", fold=["a", "b"])
    expected = compared([rewritten(log, ["a", "b"]) for log in logs])
    for view in VIEWS:
        assert figures(view(folded)) == figures(view(expected))
    for measure in ("frequency", "median"):
        pictures = [pmviz.render(each, view="both", measure=measure) for each in (folded, expected)]
        tests = [re.findall(rb"corrected p = [\d.]+", picture) for picture in pictures]
        assert tests[0] == tests[1] != []


@pytest.mark.parametrize(("extracted", "traced"), [("c", "a"), ("a.x", "d"), ("b", "a.in"), ("d", "a.in.p")])
def test_views_give_the_same_bytes_in_any_order_and_can_be_undone(extracted, traced):
    grouped = pmviz.group(discovered(events(5, 25)), by_prefix=".")
    steps = [
        lambda document: pmviz.group(document, fold="[ab]"),
        lambda document: pmviz.filter(document, paths=60),
        lambda document: pmviz.extract_node(document, extracted),
        lambda document: pmviz.select(pmviz.trace(document, traced), edges=[("a", "b")]),
    ]

    @cache
    def after(order):
        return order[-1](after(order[:-1])) if order else grouped

    with warnings.catch_warnings(action="ignore"):
        assert len({to_json(after(order)) for order in permutations(steps)}) == 1
        document = after(tuple(reversed(steps)))
        assert traced in {node["id"] for node in document.nodes}
        assert [node["id"] for node in document.fields["view"]["extracted"]["nodes"]] == [extracted]
        document = pmviz.filter(pmviz.trace(pmviz.select(pmviz.group(document, unfold="*")), None))
    assert to_json(pmviz.extract_node(document, restore=extracted)) == to_json(grouped)


def test_a_group_that_is_called_like_an_activity_gets_another_id():
    folded = pmviz.group(discovered(events(6)), set={"c": ["c", "d"]}, fold="c")
    (node,) = (node for node in folded.nodes if "folded_group" in node)
    assert (node["id"], node["label"], sorted(node["folded_group"]["members"])) == ("c'", "c", ["c", "d"])


def test_fit_keeps_the_folds_of_a_map():
    fitted = pmviz.fit(pmviz.group(discovered(events(7)), by_prefix=".", fold="a"), page="700x500")
    assert fitted.fields["view"]["fold"] == ["a"]
    assert "a" in {node["id"] for node in fitted.nodes}
