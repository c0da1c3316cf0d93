"""What the XML formats share: their encoding, a parser that expands nothing, and errors with a place."""

import codecs
import re
from collections.abc import Iterator
from typing import NoReturn
from xml.parsers import expat

from pmviz.errors import OptionError, PmvizError, quoted
from pmviz.formats.limits import LONGEST_BETWEEN_TAGS, MEGABYTE, XML_MODEL_GROWTH, check_whole
from pmviz.formats.source import Source
from pmviz.formats.syntax.encoding import LineCount, Undecodable, checked_encoding, decoded_chunks, stated_encoding

_CHUNK_SIZE = 1 << 18  # bytes that a streaming reader holds at a time
_CDATA_OR_BARE_AMPERSAND = r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)"
_CUT_OFF = {
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
}


def text_chunks(source: Source, *, is_stream: bool = False, lines: LineCount | None = None) -> Iterator[str]:
    """Yields the text in pieces. Unless the reader takes it as a stream, it has the limit of what is held whole."""
    for i, text in enumerate(_limited_chunks(source, _encoding_of(source), is_stream, lines or LineCount())):
        # XML allows nothing before its declaration, but a pasted file often starts with a blank line.
        yield text if i else re.sub(r"\A(\s+)(<\?xml.*?\?>)", r"\2\1", text)


def exact_text(source: Source) -> tuple[str, str]:
    """Returns the whole text with its byte-order mark, and the encoding that turns it into the same bytes again."""
    encoding = _encoding_of(source).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if source.head.startswith(codecs.BOM_UTF16_LE) else "-be"
    return "".join(_limited_chunks(source, encoding, is_stream=False, lines=LineCount())), checked_encoding(encoding)


def _encoding_of(source: Source) -> str:
    if stated := stated_encoding(source.head, source.encoding):
        return stated
    found = re.match(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""", source.head)
    name = found[1].decode() if found else "utf-8"
    try:
        # The declaration was readable as ASCII, so one that says UTF-16 is left over from before a conversion.
        return name if "<?xml".encode(checked_encoding(name)) == b"<?xml" else "utf-8"
    except OptionError:
        raise PmvizError(f"the encoding {quoted(name)} is unknown", place="line 1", hint="Save it as UTF-8.") from None


def _limited_chunks(source: Source, encoding: str, is_stream: bool, lines: LineCount) -> Iterator[str]:
    """The parser holds a whole tag or comment in memory, so one that never ends is refused in time."""
    size = since_tag = 0
    in_comment, tail, held = False, "", []
    try:
        for text in decoded_chunks(source.chunks(_CHUNK_SIZE), encoding, lines):
            has_tag = "-->" in tail + text if in_comment else "<" in text
            if in_comment or "!" in text:
                in_comment = text.rfind("<!--") > text.rfind("-->") or (in_comment and not has_tag)
            tail = text[-2:]
            size, since_tag = size + len(text), 0 if has_tag else since_tag + len(text)
            if not is_stream:
                check_whole(size, XML_MODEL_GROWTH)
            if since_tag > LONGEST_BETWEEN_TAGS:
                raise PmvizError(
                    f"more than {LONGEST_BETWEEN_TAGS // MEGABYTE} MB lie between two tags", place=f"line {lines.line}"
                )
            # The parser starts an unfinished tag again with each piece, so it gets the rest of a long one at once.
            held.append(text)
            if since_tag < MEGABYTE:
                yield "".join(held)
                held.clear()
        if held:
            yield "".join(held)
    except Undecodable as error:
        error.hint = 'Save it as UTF-8, or name its encoding in the first line: <?xml version="1.0" encoding="…"?>'
        raise


def with_ampersands_escaped(text: str) -> str:
    """ProM writes the & of a name as it is."""
    return re.sub(_CDATA_OR_BARE_AMPERSAND, lambda found: found[1] or "&amp;", text)


def new_parser() -> expat.XMLParserType:
    parser = expat.ParserCreate()

    def refuse(*declaration: object) -> NoReturn:
        raise PmvizError("the XML declares entities, which pmviz does not expand", place=line_of(parser))

    def refuse_unknown(name: str, is_parameter: bool) -> NoReturn:
        raise PmvizError(f"the entity {quoted(name)} is from a DTD, which pmviz does not load", place=line_of(parser))

    parser.EntityDeclHandler, parser.SkippedEntityHandler = refuse, refuse_unknown
    return parser


def feed(parser: expat.XMLParserType, text: str, *, last: bool = False) -> None:
    try:
        parser.Parse(text, last)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        cause = "the XML ends too early: the file is cut off" if reason in _CUT_OFF else f"bad XML: {reason}"
        raise PmvizError(cause, place=f"line {error.lineno}, column {error.offset + 1}") from None


def line_of(parser: expat.XMLParserType) -> str:
    return f"line {parser.CurrentLineNumber}"


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2]
