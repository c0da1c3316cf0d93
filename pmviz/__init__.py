"""pmviz turns event logs and process models into pictures.

The names in `__all__` are the whole public interface. Every other module and name is internal.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pmviz.api.commands import (
        break_cycles,
        discover,
        export,
        extract_node,
        filter,
        import_model,
        inspect,
        layer,
        layout,
        metrics,
        order,
        position,
        read,
        render,
        route,
        select,
        trace,
        write,
    )
    from pmviz.api.conversion import from_networkx, from_pandas, from_pm4py, to_networkx
    from pmviz.document.model import Document
    from pmviz.errors import PmvizError

__version__ = "0.1.0"
__all__ = [
    "Document",
    "PmvizError",
    "break_cycles",
    "discover",
    "export",
    "extract_node",
    "filter",
    "from_networkx",
    "from_pandas",
    "from_pm4py",
    "import_model",
    "inspect",
    "layer",
    "layout",
    "metrics",
    "order",
    "position",
    "read",
    "render",
    "route",
    "select",
    "to_networkx",
    "trace",
    "write",
]


class _Package(ModuleType):
    """Loads the interface when it is first used, since the command line would pay for it on every start."""

    def __getattr__(self, name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pmviz' has no attribute {name!r}")
        home = "conversion" if name.startswith(("from_", "to_")) else "commands"
        return getattr(import_module(f"pmviz.api.{home}"), name)

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the folder `layout` must not hide the function `layout`.
        if not (name in __all__ and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*__all__, "__version__"]


sys.modules[__name__].__class__ = _Package
