"""The five figures of many durations at once."""

import numpy

from pmviz.discovery.process_map import Pair
from pmviz.discovery.timing import seconds
from pmviz.document.model import Times
from pmviz.explore.log.columns import Codes, HeldLog, Labelling, Numbers


def figures_of(durations: Numbers) -> Times:
    count, total = len(durations), int(durations.sum())
    # numpy parts an array at one place several times faster than at two.
    parted = numpy.partition(durations, count // 2)
    lower, upper = parted[: (count + 1) // 2], parted[count // 2 :]
    return {
        "mean": seconds(total / count),
        "median": seconds((int(lower.max()) + int(upper[0])) / 2),
        "min": seconds(int(lower.min())),
        "max": seconds(int(upper.max())),
        "total": seconds(total),
    }


def places_of(keys: Numbers | Codes) -> dict[int, Numbers]:
    """For each key, where it stands."""
    if not len(keys):
        return {}
    # numpy sorts keys of up to 16 bits in linear time.
    order = numpy.argsort(keys.astype(numpy.min_scalar_type(keys.max())), kind="stable")
    keys = keys[order]
    firsts = numpy.flatnonzero(numpy.r_[True, keys[1:] != keys[:-1]])
    return dict(zip(keys[firsts].tolist(), numpy.split(order, firsts[1:]), strict=True))


def figures_by(keys: Numbers | Codes, durations: Numbers) -> dict[int, Times]:
    return {key: figures_of(durations[places]) for key, places in places_of(keys).items()}


def waiting_times(log: HeldLog, labelling: Labelling, earlier: Numbers, later: Numbers) -> dict[Pair, Times]:
    """Of the waits from each of some steps to a later one of its case."""
    (began, ended), names = log.worked, labelling.names
    found = figures_by(labelling.pairs(earlier, later), began[later] - ended[earlier])
    return {(names[key // len(names)], names[key % len(names)]): times for key, times in found.items()}


def service_times(log: HeldLog, labelling: Labelling, steps: Numbers) -> dict[str, Times]:
    (began, ended), served = log.worked, steps[log.has_service[steps]]
    found = figures_by(labelling.of_steps[served], ended[served] - began[served])
    return {labelling.names[code]: times for code, times in found.items()}
