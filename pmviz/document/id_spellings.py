"""Data frames write the id 10 as 10.0 once its column has an empty cell."""

import re
from collections.abc import Collection


def whole_number(id: str) -> str:
    return id[:-2] if re.fullmatch(r"[0-9]+\.0", id) else id


def spellings_of(ids: Collection[str]) -> dict[str, str]:
    """From each way to write an id to that id. Where both 10 and 10.0 are ids, each means itself."""
    others = {f"{id}.0" if id.isdecimal() else whole_number(id): id for id in ids}
    return others | {id: id for id in ids}
