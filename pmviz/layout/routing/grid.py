"""The names under which `metrics` imports two functions of `common/boxes.py`."""

from pmviz.layout.common.boxes import meets, shared_area

__all__ = ["meets", "shared_area"]
