"""The prefix that all names have. The picture shows it once, as its title, and the boxes show the rest."""

import os
import re

from pmviz.document.model import Document, Node, before_view, framed_text, node_text

# The separators at which a prefix may end, the surest first, each with the least length of a prefix that is worth a
# title. A separator that also joins words needs a longer one, so that `A_SUBMITTED` and `Cross-check` stay as they are.
_SEPARATORS = (
    (re.compile(r"(?<=\w)(?:\.(?!\s)|[/\\]+|:+/*|__) ?| [-–/>|] "), 4),
    (re.compile(r"_"), 6),
    (re.compile(r"-"), 8),
)


def common_prefix(names: list[str]) -> str:
    """The longest shared prefix that ends in a separator and leaves each name a letter.

    Names that merely begin with the same word, such as "Send fine" and "Send reminder", have none.
    """
    if len(set(names)) < 2:
        return ""
    shared = os.path.commonprefix(names).partition("\n")[0]  # noqa: RUF071 (these are not paths)
    for separators, least in _SEPARATORS:
        for end in reversed(list(separators.finditer(shared))):
            if end.end() >= least and _is_hierarchy(end, names):
                return shared[: end.end()]
    return ""


def _is_hierarchy(end: re.Match[str], names: list[str]) -> bool:
    """Whether this separator parts a namespace from a name, and is not just punctuation within the names."""
    rests = [name[end.end() :] for name in names]
    if not all(any(map(str.isalpha, rest)) for rest in rests):
        return False
    if " " in end[0]:
        return True  # as in "Billing: send invoice"
    if re.search(r"\s", end.string) or any(rest[0].isspace() for rest in rests):
        return False  # as in "Check in/out guest" and "Read/write file"
    if end.string[end.start() - 1 : end.start()].isdecimal() and all(rest[0].isdecimal() for rest in rests):
        return False  # a number, a date or a time
    return end[0] not in ("_", "-") or not any(" " in rest.partition("\n")[0] for rest in rests)


def mark_prefix(document: Document) -> None:
    """Gives each named node its `label_prefix`. It comes from the whole graph, so no view changes how a node reads."""
    whole = before_view(document)
    nodes = [node for node in [*whole["nodes"], *document.nodes] if is_named(node) and "folded_group" not in node]
    if prefix := common_prefix(list(map(node_text, nodes))):
        for node in filter(is_named, document.nodes):
            node["label_prefix"] = prefix


def shown_text(node: Node) -> str:
    """What is written in or beside a node in a picture."""
    return framed_text(node).removeprefix("" if "ungrouped" in node else node.get("label_prefix", ""))


def title_of(document: Document) -> str:
    """The picture's title, which is the prefix that `shown_text` leaves out."""
    return ", ".join(dict.fromkeys(node["label_prefix"] for node in document.nodes if node.get("label_prefix")))


def is_named(node: Node) -> bool:
    return node.get("kind") != "place" and bool(node_text(node).strip())
