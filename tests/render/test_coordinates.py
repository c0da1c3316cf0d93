"""Points are written in bulk, and must read as single numbers do."""

from itertools import product

from pmviz.geometry.shapes import coordinates, number


def test_coordinates_are_written_as_numbers_are():
    points = list(product([0, -0.0, -0.004, 100, -10, 10.5, 0.1, -0.1, 20.05, -100.001, 1e6], repeat=2))
    assert coordinates(points) == " ".join(f"{number(x)},{number(y)}" for x, y in points)
    assert coordinates([(-0.001, 100.0), (0.5, -20.25)]) == "0,100 0.5,-20.25"
