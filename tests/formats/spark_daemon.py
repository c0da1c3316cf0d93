"""Starts Spark's Python workers, as `pyspark.daemon` does, but with their imports done once.

Spark puts its own zip files first on the path. They hold no byte code, so each worker would compile pyspark anew.
"""

import gc
import sys
from importlib import import_module

if __name__ == "__main__":
    sys.path[:] = [path for path in sys.path if not path.endswith((".zip", ".jar"))]
    for module in ("pyspark.worker", "pmviz.formats.on_spark", "pmviz.cases.cases", "pmviz.discovery.discover"):
        import_module(module)
    gc.freeze()  # A worker collects its garbage after every task.
    import_module("pyspark.daemon").manager()
