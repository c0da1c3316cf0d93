"""JSON values as typed records, with errors that name the place."""

from typing import Any, TypeVar

import msgspec

from pmviz.errors import PmvizError

_Record = TypeVar("_Record")


def shaped(value: Any, model: type[_Record], place: str | None = None) -> _Record:
    try:
        # The conversion is not strict, since people type "2" for 2 and "true" for true.
        return msgspec.convert(value, model, strict=False)
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        where = ", ".join(filter(None, (place, path.strip(".`"))))
        raise PmvizError(cause[0].lower() + cause[1:200], place=where or None) from None
