"""Small routed documents, for the tests of rendering and metrics."""

from pmviz.document.checks import checked


def node(id, x, y, width=80, height=36, shape="box", **fields):
    return {"id": id, "x": x, "y": y, "width": width, "height": height, "shape": shape, **fields}


def place(id, x, y, **fields):
    return node(id, x, y, 28, 28, "circle", kind="place", **fields)


def edge(source, target, *points, type="polyline", **fields):
    return {"source": source, "target": target, "route": {"type": type, "points": [list(p) for p in points]}, **fields}


def drawing(nodes, edges=(), **fields):
    return checked({"nodes": list(nodes), "edges": list(edges), **fields})


def small_net():
    return drawing(
        [
            place("p", 0, 0, object_type="order", initial=True),
            place("q", 100, 0, object_type="item", initial=True, tokens=3),
            node("pack", 50, 100, width=140, kind="transition"),
            place("r", 0, 200, object_type="order", final=True),
            node("skip", 0, 280, 28, 12, kind="silent"),
        ],
        [
            edge("p", "pack", (0, 14), (0, 82), weight=1),
            edge("q", "pack", (100, 14), (100, 82), variable=True),
            edge("pack", "r", (0, 118), (0, 186), weight=2),
            edge("r", "skip", (0, 214), (0, 274)),
        ],
    )


def small_map():
    return drawing(
        [
            node("s", 0, -100, 28, 28, "circle", kind="start"),
            node("start", 0, 0, 100, 50, kind="activity", frequency=10_000),
            node("Pay", 0, 120, 100, 50, kind="activity", frequency=12),
        ],
        [
            edge("s", "start", (0, -86), (0, -25), frequency=10_000, label="10,000", label_at=[0, -60]),
            edge("start", "Pay", (-20, 25), (-20, 95), frequency=100, label="100"),
            edge("Pay", "start", (20, 95), (20, 25), frequency=1, label="1"),
        ],
    )
