"""Conditions in words, for the chips that stand for them."""

from pmviz.explore.request import Choice
from pmviz.render.output.scene import Json
from pmviz.views.captions import worded


def chips(choice: Choice) -> Json:
    """The words for each condition, by its text."""
    texts = [*choice.get("where", ()), *([choice["split"]] if "split" in choice else [])]
    return {text: worded(text).label for text in texts}
