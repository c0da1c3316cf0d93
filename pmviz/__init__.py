"""pmviz turns event logs and process models into pictures.

The names in `__all__` are the whole public interface. Every other module and name is internal.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pmviz.api.conversion import from_networkx, from_pandas, from_pm4py, to_networkx
    from pmviz.api.documents import read, write
    from pmviz.api.fitting import fit
    from pmviz.api.grouping import group
    from pmviz.api.results import export, inspect, metrics, render
    from pmviz.api.sources import cases, check, compare, discover, import_model, report
    from pmviz.api.stages import break_cycles, layer, layout, order, position, route
    from pmviz.api.views import extract_node, filter, select, trace
    from pmviz.document.model import Document
    from pmviz.errors import PmvizError

__version__ = "0.3.0"
__all__ = [
    "Document",
    "PmvizError",
    "break_cycles",
    "cases",
    "check",
    "compare",
    "discover",
    "export",
    "extract_node",
    "filter",
    "fit",
    "from_networkx",
    "from_pandas",
    "from_pm4py",
    "group",
    "import_model",
    "inspect",
    "layer",
    "layout",
    "metrics",
    "order",
    "position",
    "read",
    "render",
    "report",
    "route",
    "select",
    "to_networkx",
    "trace",
    "write",
]

# The module under `pmviz.api` that has each name.
_HOMES = {
    "documents": ("Document", "PmvizError", "read", "write"),
    "sources": ("discover", "import_model", "cases", "compare", "check", "report"),
    "views": ("extract_node", "filter", "select", "trace"),
    "stages": ("break_cycles", "layer", "layout", "order", "position", "route"),
    "grouping": ("group",),
    "fitting": ("fit",),
    "results": ("export", "inspect", "metrics", "render"),
    "conversion": ("from_networkx", "from_pandas", "from_pm4py", "to_networkx"),
}


class _Package(ModuleType):
    """Loads the interface when it is first used, since the command line would pay for it on every start."""

    def __getattr__(self, name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pmviz' has no attribute {name!r}")
        home = next(module for module, names in _HOMES.items() if name in names)
        found = getattr(import_module(f"pmviz.api.{home}"), name)
        # `import pmviz.layout.ring as ring` asks the function `layout` for `ring`, so it carries its folder's modules.
        if folder := sys.modules.get(f"pmviz.{name}"):
            vars(found).update({key: each for key, each in vars(folder).items() if isinstance(each, ModuleType)})
        return found

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the folder `layout` must not hide the function `layout`.
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*__all__, "__version__"]


sys.modules[__name__].__class__ = _Package
