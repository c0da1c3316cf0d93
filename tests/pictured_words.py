"""What a picture in the docs says. Tests compare only that, so that a better layout does not fail them."""

from xml.etree import ElementTree


def words_in(picture):
    texts = ElementTree.parse(picture).iter("{http://www.w3.org/2000/svg}text")
    return sorted(word for text in texts for part in text.itertext() for word in part.split())
