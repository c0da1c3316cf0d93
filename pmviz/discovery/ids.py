"""Ids for the nodes that are not activities."""

from collections.abc import Container


def unused_id(wanted: str, taken: Container[str]) -> str:
    while wanted in taken:
        wanted += "'"
    return wanted
