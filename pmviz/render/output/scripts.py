"""Joins a page's ES modules into one script. A browser loads that several times faster than the files one by one."""

import re
from importlib.resources import files
from importlib.resources.abc import Traversable

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(shared/)?(.+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|const|class) (\w+))", re.MULTILINE)

SHARED_PAGE = files("pmviz.render").joinpath("page")
"""The files that all pages have. A script of another folder imports them from `./shared/`."""


def joined_script(folder: Traversable, name: str) -> str:
    """The script with this name, after all that it imports. Each of those keeps a scope of its own."""
    variables: dict[str, str] = {}
    parts: list[str] = []

    def linked(folder: Traversable, name: str) -> str:
        def taken(found: re.Match[str]) -> str:
            return f"const {found[1]} = {added(SHARED_PAGE if found[2] else folder, found[3])};"

        return _IMPORT.sub(taken, folder.joinpath(name).read_text(encoding="utf-8"))

    def added(folder: Traversable, name: str) -> str:
        """Adds a module unless it is there, and gives the variable that holds its exports."""
        if (path := str(folder.joinpath(name))) not in variables:
            source = linked(folder, name)
            variables[path] = f"module{len(variables)}"
            body, exports = _EXPORT.sub(r"\1", source), ", ".join(each for _, each in _EXPORT.findall(source))
            parts.append(f"const {variables[path]} = (() => {{\n{body}return {{ {exports} }};\n}})();\n")
        return variables[path]

    main = linked(folder, name)
    return "".join([*parts, main])
