"""Another share of a map's paths, without going through its variants again. A slider asks for many in a row."""

from pmviz.discovery.variants import counted
from pmviz.document.model import Document, View
from pmviz.options import plain_number
from pmviz.views.filtering import frequent_paths


def with_every_path(request: View) -> View | None:
    """The view from which `with_paths` makes this one. It is None if the request has more than such a filter."""
    asked = request.get("filter", {})
    has_more = request.keys() != {"filter"} or asked.keys() - {
        "activities",
        "variants",
        "paths",
        "simplify",
        "keep_edges",
    }
    if has_more or asked.get("paths", 100) == 100:
        return None
    return {"filter": asked | {"paths": 100}}


def with_paths(every_path: Document, percent: float) -> Document:
    """What `apply_view` gives for a map with variants that is no comparison."""
    result, view, variants = every_path.copy(), every_path.fields["view"], counted(every_path.fields["variants"])
    asked = view["filter"] | {"paths": plain_number(float(percent))}
    start, end = variants.terminals
    edges = result.fields["edges"] = frequent_paths(
        {"nodes": result.nodes, "edges": result.edges}, asked, [start], [end]
    )
    steps = variants.steps.total()
    # Each event of an activity that is set aside has taken one step out of the map, and that step is not hidden.
    aside = view["extracted"]["nodes"] if "extracted" in view else []
    shown = sum(node["frequency"] for node in aside) + sum(edge["frequency"] for edge in edges)
    share = round((steps - shown) / (steps or 1), 6)
    hidden = view["hidden"] | {"paths": len(every_path.edges) - len(edges), "share": share}
    result.fields["view"] = view | {"filter": asked, "hidden": hidden}
    return result
