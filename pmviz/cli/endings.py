"""The rule by which the ending of the name after `-o` chooses among a command's formats."""

from collections.abc import Sequence
from os.path import splitext
from typing import TypeVar

from pmviz.errors import OptionError
from pmviz.messages import warn

_Format = TypeVar("_Format", bound=str)

# Any other format has its own name as its ending.
_ENDINGS = {
    "document": ["json"],
    "ocpn": ["json", "ocpn"],
    "markdown": ["md", "markdown"],
    "html": ["html", "htm"],
    "dot": ["dot", "gv"],
    "mermaid": ["mmd", "mermaid"],
    "table": [],
    "text": [],
}
_PICTURES = "svg png pdf html htm"
_MODELS = "bpmn dot drawio graphml gv mermaid mmd pnml"
# A program that opens a file with one of these endings expects that format, so no other is written under it.
_TAKEN = f"""
    {_PICTURES} ai apng avif bmp dxf emf eps gif heic ico jpeg jpg mp4 pgf ps psd svgz tif tiff tikz webp wmf xhtml
    {_MODELS} bpmn2 gexf gml ptml puml vdx vsd vsdx xpdl
    doc docx epub key latex md markdown odg odp odt potx pps ppsx ppt pptm pptx rst rtf tex typ
    arrow avro csv db duckdb feather ods orc parquet sqlite tsv xls xlsb xlsm xlsx
    ipynb json jsonl jsonocel mxml ndjson toml xes xml xmlocel yaml yml
    7z bz2 rar tar tgz xz zip zst
"""
# These say only that a file is text, or a draft.
_NEUTRAL = ("", "txt", "text", "out", "tmp", "temp", "new", "part")


def format_for(
    output: str | None, formats: Sequence[_Format], *, given: _Format | None = None, usual: _Format | None = None
) -> _Format:
    """The format to write: the one `given` by --format, or else the one that the ending names, or else the `usual`.

    If several formats have the ending, the usual one or else the first is taken. An ending that stands for a format
    which the command does not have is refused.
    """
    ending = splitext((output or "").lower().removesuffix(".gz"))[1][1:]
    named = [format for format in formats if ending in _endings(format)]
    if given:
        if named and given not in named:
            warn(f"{output} ends in .{ending}, but is written as {given}, which --format asks for")
        return given
    if named:
        return usual if usual and usual in named else named[0]
    if ending in _TAKEN.split():
        raise OptionError(f"this command does not write .{ending} files", file=output, hint=_advice(ending, formats))
    if usual is None:
        cause = "the name does not tell the format" if output else "the format is missing"
        raise OptionError(cause, file=output, hint=f"Add --format {'|'.join(formats)}.")
    if ending not in _NEUTRAL and len(formats) > 1:
        warn(f"the ending of {output} names no format, so it is written as {usual}; --format chooses one")
    return usual


def _endings(format: str) -> list[str]:
    return _ENDINGS.get(format, [format])


def _advice(ending: str, formats: Sequence[str]) -> str:
    *others, last = dict.fromkeys(f".{own}" for format in formats for own in _endings(format)[:1])
    advice = f"End the name with {', '.join(others)}{' or ' if others else ''}{last}."
    if ending in _PICTURES.split():
        return f"{advice} For a picture, use `pmviz render`."
    return f"{advice} For a model, use `pmviz export`." if ending in _MODELS.split() else advice
