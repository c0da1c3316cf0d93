"""Finds where a graph in the DOT language begins. Every command asks this of the start of every input.

Workflow tools print log lines before their graph, often in colour, and neither Graphviz nor pydot reads past those.
"""

import re
from itertools import islice

# A terminal's colour codes count as comments.
_COLOUR = r"\x1b\[[\d;]*m"
COMMENT = rf"(?://|\#)[^\r\n]*|/\*.*?\*/|{_COLOUR}"
_GAP = rf"(?:\s+|{COMMENT})*+"
_NAME = r'(?:"(?:[^"\\]|\\.)*+"|<[^{]*>|[^\s{}\[\]"<>,;=+/#]++)'
_HEADER = rf"(?is){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:{_NAME}{_GAP}(?:\+{_GAP}{_NAME}{_GAP})*+)?\{{"
_LINE_WITH_KEYWORD = rf"[\r\n](?:[ \t]|{_COLOUR})*+(?=(?i:strict|digraph|graph)\b)"
_XML_START = r"<[?!]|<[\w:.-]+\s*(?:/?>(?!:)|[\w:.-]+\s*=)"
_QUOTED_CELL = r'(?m)(?:^|[,;\t|]) *"(?:[^"]|"")*+("?)'
# Trying a line can take one pass over the text. Real logs have only a few lines that start with a keyword of DOT.
_MOST_LINES_TRIED = 20


def dot_start(text: str) -> int | None:
    """Returns the index at which the graph starts, or None if the text is not DOT."""
    # These two tests spare nearly all other input the time that it takes to compile the patterns.
    if "{" not in text or "graph" not in text.lower():
        return None
    if not text.startswith(("{", "[", "<")) and re.match(_HEADER, text):
        return 0
    # JSON needs no test of its own: its strings hold no line break, so none of its lines starts with a keyword.
    for line in islice(re.finditer(_LINE_WITH_KEYWORD, text), _MOST_LINES_TRIED):
        if re.compile(_HEADER).match(text, line.end()):
            is_quoted = re.match(_XML_START, text.lstrip()) or _is_in_a_cell(text, line.end())
            return None if is_quoted else line.end()
    return None


def _is_in_a_cell(text: str, at: int) -> bool:
    """A CSV file can hold a graph, in a quoted cell of several lines or as the first cell of a row."""
    before = text[:at]
    if any(not cell[1] for cell in re.finditer(_QUOTED_CELL, before)):
        return True
    line = text[at:].splitlines()[0]
    # A semicolon after a brace is also DOT, so the first line has to have the same delimiter.
    delimiters = re.findall(r"[,;\t|]", before.strip().partition("\n")[0])
    return any(line.count(mark) >= delimiters.count(mark) and f"}}{mark}" in line for mark in set(delimiters))
