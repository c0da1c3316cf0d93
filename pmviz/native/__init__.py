"""The types of the kernels: the modules that Cython compiles where it can, and that run as Python elsewhere.

A kernel has a `.pxd` beside it that imports these names from `__init__.pxd`, where they are C types.
Both ways must give the same result, so a kernel stays within 64 bits and never uses a negative index.
"""

from array import array
from collections.abc import Iterable
from typing import TypeAlias

Int: TypeAlias = int
Ints: TypeAlias = "array[int]"
Bytes: TypeAlias = bytes
Chars: TypeAlias = bytes
"""In a compiled kernel this is a pointer into bytes that something else keeps alive, which is quick to slice."""
Floats: TypeAlias = "array[float]"


def ints(values: Iterable[int]) -> "array[int]":
    return array("q", values)


def floats(values: Iterable[float]) -> "array[float]":
    return array("d", values)


def filled_ints(count: int, value: int = 0) -> "array[int]":
    return array("q", [value]) * int(count)


def filled_floats(count: int, value: float = 0.0) -> "array[float]":
    return array("d", [value]) * int(count)


def describe_kernels() -> str:
    """Says whether the kernels of this installation are compiled."""
    from importlib.machinery import EXTENSION_SUFFIXES
    from pathlib import Path

    kernels = [path for path in Path(__file__).parent.parent.rglob("*.pxd") if path.stem != "__init__"]
    if all(any(path.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES) for path in kernels):
        return "compiled kernels"
    return "interpreted kernels: install again with a C compiler for full speed"
