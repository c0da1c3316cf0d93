"""What can be read from a picture and from a page."""

import json
import re
from xml.etree import ElementTree

import pmviz


class Picture:
    def __init__(self, document, **options):
        self.document = pmviz.layout(document)
        self.root = ElementTree.fromstring(pmviz.render(self.document, **options))

    def texts(self, layer=None):
        within = self.root.find(f"{{*}}g[@class='{layer}']") if layer else self.root
        return ["".join(text.itertext()) for text in within.findall(".//{*}text")]

    def _of_edge(self, layer, ends, attribute="data-edge"):
        [index] = (i for i, edge in enumerate(self.document.edges) if (edge["source"], edge["target"]) == ends)
        return self.root.find(f"{{*}}g[@class='{layer}']/*[@{attribute}='{index}']")

    def label(self, *ends):
        found = self._of_edge("edge-labels", ends)
        return None if found is None else found.find("{*}text").text

    def tooltip(self, *ends):
        return self._of_edge("edges", ends).find("{*}title").text.splitlines()

    def line(self, *ends):
        """The colour and the width."""
        path = self._of_edge("edges", ends).find("{*}path")
        return path.get("stroke"), float(path.get("stroke-width"))

    def band(self, *ends):
        found = self._of_edge("flow", ends, "data-band")
        return None if found is None else float(found.get("stroke-width"))


def scene_of(document, **options):
    page = pmviz.render(document, format="html", **options).decode()
    return json.loads(re.search(r'id="scene">(.*?)</script>', page)[1])["scene"]
