"""The `pmviz` program."""

import gc
import os


def main() -> None:
    # A command is short-lived and makes millions of small objects, none of them in a cycle.
    # The collector is stopped before the imports, where it would take several milliseconds.
    gc.disable()
    # numpy would start threads for linear algebra, which pmviz does not use. They would slow the start, and keep the
    # layout from using a second process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from pmviz.cli import main as command_line

    command_line.main()


if __name__ == "__main__":
    main()
