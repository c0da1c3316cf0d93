"""The two loops over a log's cases that numpy cannot express."""

from __future__ import annotations

from array import array

import cython

from pmviz.native import filled_ints

if not cython.compiled:
    from pmviz.native import Chars, Int, Ints

# What an event does to the activities that are under way in its case.
_COMPLETES = cython.declare(cython.longlong, 1)
_STARTS = cython.declare(cython.longlong, 2)
_ABORTS = cython.declare(cython.longlong, 3)
_ABORTS_ALL = cython.declare(cython.longlong, 4)
_TAKEN = cython.declare(cython.longlong, -1)  # marks a start that an earlier completion has taken
EFFECTS = {"completes": _COMPLETES, "starts": _STARTS, "aborts": _ABORTS, "aborts all": _ABORTS_ALL, "none": 0}


def paired_starts(offsets: Ints, effects: Ints, activities: Ints, instances: Ints, stray: Ints) -> array[int]:
    """For each event, the event that started the activity which it completes. If there is none, that is itself.

    For some completions, `stray` has a later event that is their start if nothing is under way. For the rest it has 0.
    """
    found = filled_ints(len(effects))
    starts: Ints = found
    for case in range(len(offsets) - 1):
        under_way: list[int] = []
        for event in range(offsets[case], offsets[case + 1]):
            is_taken: cython.bint = starts[event] == _TAKEN
            starts[event] = event
            if effects[event] == _STARTS and not is_taken:
                under_way.append(event)
            elif effects[event] == _ABORTS_ALL:
                under_way.clear()
            elif effects[event] in (_COMPLETES, _ABORTS):
                at: Int = _ended_by(event, under_way, activities, instances)
                if at >= 0:
                    starts[event] = under_way.pop(at)
                elif stray[event] > 0:
                    starts[event] = stray[event]
                    starts[stray[event]] = _TAKEN
    return found


@cython.cfunc
@cython.exceptval(-2, check=True)
def _ended_by(event: Int, under_way: list[int], activities: Ints, instances: Ints) -> Int:
    """Which of the starts an event belongs to, or -1.

    That is the start of its own instance. Where either of them names no instance, it is the earliest of its activity.
    """
    earliest: Int = -1
    for at in range(len(under_way)):
        start: Int = under_way[at]
        if activities[start] == activities[event]:
            if instances[start] == instances[event]:
                return at
            if earliest < 0 and (instances[start] == 0 or instances[event] == 0):
                earliest = at
    return earliest


def number_sequences(items: bytes, item_size: Int, offsets: Ints) -> tuple[array[int], list[bytes]]:
    """Numbers the different sequences of items that the cases have. Gives each case's number, and the sequences."""
    chars: Chars = items
    found = filled_ints(len(offsets) - 1)
    numbers: Ints = found
    known: dict[bytes, int] = {}
    for case in range(len(numbers)):
        sequence: bytes = chars[item_size * offsets[case] : item_size * offsets[case + 1]]
        numbers[case] = known.setdefault(sequence, len(known))
    return found, list(known)
