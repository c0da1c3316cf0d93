"""The document as JSON text, and JSON errors with a line and a column."""

import re
from typing import Any

import msgspec

from pmviz.document.model import Document, Fields
from pmviz.errors import PmvizError


def parse_json(data: bytes) -> Any:
    """Parses any JSON value from UTF-8 that has no byte-order mark."""
    try:
        return msgspec.json.decode(data)
    except RecursionError:
        raise PmvizError(
            "the JSON is nested too deeply", hint="Leave out the fields that nest hundreds of levels."
        ) from None
    except UnicodeDecodeError:
        raise PmvizError("the JSON is not valid UTF-8", hint="Save it as UTF-8.") from None
    except msgspec.DecodeError as error:
        raise _located(str(error), data) from None


def _located(message: str, data: bytes) -> PmvizError:
    found = re.fullmatch(r"JSON is malformed: (.*) \(byte (\d+)\)", message)
    if not found:
        cut_off = "truncated" in message
        return PmvizError("the JSON ends too early: the file is cut off" if cut_off else f"bad JSON: {message}")
    offset = int(found[2])
    line, column = data.count(b"\n", 0, offset) + 1, offset - data.rfind(b"\n", 0, offset)
    not_finite = re.search(rb"NaN|Infinity", data[max(offset - 1, 0) : offset + 9])
    cause = f"{not_finite[0].decode()} is not a number that JSON allows" if not_finite else f"bad JSON: {found[1]}"
    return PmvizError(cause, place=f"line {line}, column {column}")


def to_json(document: Document) -> bytes:
    """Each node, edge and variant gets a line of its own, so that documents can be read, searched and compared."""
    encode = msgspec.json.Encoder().encode
    fields: dict[str, Any] = dict(document.fields)
    parts = []
    known = [name for name in Fields.__annotations__ if name in fields]
    for name in dict.fromkeys([*known, *fields]):
        value = fields[name]
        if isinstance(value, list) and value:
            text = b"[\n  " + b",\n  ".join(map(encode, value)) + b"\n ]"
        else:
            text = encode(value)
        parts.append(b" " + encode(name) + b": " + text)
    return b"{\n" + b",\n".join(parts) + b"\n}\n"


def plain_values(value: Any) -> Any:
    """A copy in which numpy's numbers and arrays become Python's."""
    if isinstance(value, dict):
        return {name: plain_values(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_values(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value
