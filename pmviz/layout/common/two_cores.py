"""Runs two jobs at once where that is safe, and else one after the other. The results are the same either way.

The kernels hold the interpreter's lock, so the second job gets a process and not a thread. It is forked by hand: that
takes 6 ms, while `multiprocessing` takes 15 ms with its imports, which is as long as a small graph's whole search.
"""

import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

from pmviz.messages import Advance

_Result = TypeVar("_Result")
Job = Callable[[Advance], _Result]
"""A job reports its progress, changes nothing outside itself, and gives a result that can be pickled."""


def in_turn(first: Job[_Result], second: Job[_Result], advance: Advance) -> list[_Result]:
    return [first(lambda share: advance(share / 2)), second(lambda share: advance((1 + share) / 2))]


def at_once(first: Job[_Result], second: Job[_Result], advance: Advance) -> list[_Result]:
    if not _can_fork():
        return in_turn(first, second, advance)
    import pickle

    reading, writing = os.pipe()
    with open(reading, "rb") as pipe:
        try:
            child = os.fork()
            if not child:
                pipe.close()
                _work_as_child(second, writing)
        except OSError:  # the system allows no more processes
            return in_turn(first, second, advance)
        finally:
            os.close(writing)
        try:
            own, sent = first(advance), pipe.read()
        except BaseException:
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
            raise
        finally:
            with suppress(ChildProcessError):  # a program that ignores SIGCHLD has none to wait for
                os.waitpid(child, 0)
    try:
        return [own, pickle.loads(sent)]
    except (EOFError, pickle.UnpicklingError):
        # The child has failed. Here the job either succeeds, or raises its error where it can be seen.
        return [own, second(lambda share: None)]


def _can_fork() -> bool:
    """Forking needs a second core and a single thread, since a child would wait for ever on another thread's lock."""
    if sys.platform != "linux":
        return False
    try:
        return len(os.sched_getaffinity(0)) > 1 and len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


def _work_as_child(job: Job[_Result], writing: int) -> NoReturn:
    import pickle

    try:
        gc.disable()  # the parent's garbage may own files, which are not the child's to remove
        for stream in {1, 2} - {writing}:  # if the parent is killed, its reader must not wait for the child
            with suppress(OSError):
                os.close(stream)
        with open(writing, "wb") as pipe:
            pickle.dump(job(lambda share: None), pipe)
    finally:
        os._exit(0)
