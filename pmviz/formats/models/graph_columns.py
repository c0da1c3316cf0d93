"""Which columns of a table hold operations or edges. Names propose, and values decide between the readings."""

import re
from collections.abc import Sequence
from typing import Any

from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.models.links import is_empty, links_in
from pmviz.formats.models.options import GraphOptions
from pmviz.options import declared
from pmviz.text.names import spellings_of

Columns = dict[str, int]
"""This maps a role, such as `id` or `predecessors`, to the index of its column."""

DEPENDENCIES = ("predecessors", "successors")

_STEP = "(operation|op|task|step|job|node|activity)"
# Names are in lower case, with letters and digits only. Those in other languages are MS Project's.
_SURE_DEPENDENCIES = {
    "predecessors": (
        f"(immediate)?(predecessor|pred)s?({_STEP}s?)?(ids?)?",
        "dependson|dependenc(y|ies)|deps|prerequisites?|precededby|blockedby",
        "vorgänger|prédécesseurs?|predecess?or[ae]s|predecessori|voorafgaandetaken|poprzedniki|предшественники",
    ),
    "successors": (
        f"(immediate)?(successor|succ)s?({_STEP}s?)?(ids?)?",
        "dependents|followedby|requiredby",
        "nachfolger|successeurs?|sucess?or[ae]s|successori|opvolgendetaken|następniki|последователи",
    ),
}
# These are dependencies in some tables, and in others the outline of a plan.
_HIERARCHY = {"predecessors": "parents?(ids?)?", "successors": "children"}
# Each role's names go from the surest to the least sure.
_NAMES = {
    "predecessors": (
        *_SURE_DEPENDENCIES["predecessors"],
        _HIERARCHY["predecessors"],
        "after|requires|needs|upstream|previous",
    ),
    "successors": (
        *_SURE_DEPENDENCIES["successors"],
        _HIERARCHY["successors"],
        f"downstream|precedes|blocks|before|next({_STEP}s?)?",
    ),
    "source": ("(source|from|src)(id|node|task|step)?", "predecessor|parent|tail"),
    "target": ("(target|to|dst|dest|destination)(id|node|task|step)?", "successor|child|head"),
    "id": ("id", f"{_STEP}(id|no|nr|number|code|key)", "no|nr|nº|n|number|code|key|ид", _STEP, f"{_STEP}?name"),
    "label": (
        "label",
        f"{_STEP}?(name|title)",
        _STEP,
        "vorgangsname|vorgang|nom(delatâche)?|nombre(detarea)?|nome(datarefa|attività)?|taaknaam|nazwazadania",
        "название(задачи)?",
    ),
    "description": ("description|desc|details?", "notes?|comments?|text"),
    "status": (f"{_STEP}?(status|state)", "progress"),
    "group": (f"{_STEP}?group(name|id)?",),
}
_ANY_DEPENDENCY = "|".join(pattern for role in (*DEPENDENCIES, "target") for pattern in _NAMES[role])
_MONTH = r"[^\W\d_]{3,10}\.?"
_ENGLISH_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
# These forms only tell times from ids, and are never parsed. An outline number such as 1.2.10 fits none.
_TIME_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",
    r"\d\d?[-/]\d\d?[-/]\d{2,4}",
    r"\d\d?\. ?\d\d?\. ?\d{4}|\d\d\.\d\d\.\d\d",
    r"(?:19|20)\d\d(?:-[01]\d|[01]\d[0-3]\d)",
    rf"\d\d?[-. ]+{_MONTH}[-, ]+\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}",
    rf"\d\d?[- ]{_ENGLISH_MONTH}|{_ENGLISH_MONTH}[- ]\d{{1,4}}",
    r"\d\d?:\d\d(?:[ap]m)?",
)
# A weekday may come first, and a time of day or its seconds last.
_TIME = rf"(?is)(?:[^\W\d_]{{2,10}}\.?,? )?(?:{'|'.join(_TIME_FORMS)})(?:[ T,:].*)?"
# A few hundred rows tell the readings apart. The ids are still collected from all the rows.
_SAMPLE_ROWS = 300


def named_columns(options: GraphOptions) -> dict[str, str]:
    """Returns the column that the user named for each role.

    The options `source_column` and `target_column` lose their suffix, which they have because `source` is the input.
    """
    given = {name.removesuffix("_column"): options.get(name) for name in declared(GraphOptions)}
    return {role: name for role, name in given.items() if role in _NAMES and isinstance(name, str)}


class ColumnGuess:
    """This guesses the roles of a table's columns. If it is given no rows, it goes by the header alone."""

    def __init__(self, header: Sequence[str], rows: Sequence[Sequence[Any]], options: GraphOptions) -> None:
        self._header, self._rows = header, rows
        self._plain = ["no" if cell in ("#", "№") else re.sub(r"[\W_]", "", cell.casefold()) for cell in header]
        self._named = {role: self._index(name) for role, name in named_columns(options).items()}

    def columns(self) -> Columns:
        """Returns the named and the guessed roles. They are those of edges or of operations, never both."""
        edges = self._with_guesses(self._named, "source", "target", "label")
        operations = self._as_operations()
        return edges if self._holds_edges(edges, operations) else operations

    def may_hold_dependencies(self) -> bool:
        """This test is quick, since it runs on every row that might be the header of an event table."""
        return bool(self._named) or any(map(re.compile(_ANY_DEPENDENCY).fullmatch, self._plain))

    def ends_with_times(self) -> list[str]:
        """Returns the columns that are named like the ends of an edge, such as From, but hold times."""
        called = [i for role in ("source", "target") for i in self._called(_NAMES[role])]
        return [self._header[i] for i in called if self._holds_times(i)]

    def unused_dependencies(self, columns: Columns) -> list[str]:
        """Returns the columns that were not read, although they seem to hold dependencies."""
        # A number after the name is how spreadsheets and Jira spread a list over columns.
        patterns = [rf"(?:{pattern})\d*" for role in DEPENDENCIES for pattern in _NAMES[role]]
        unused = [i for i in self._called(patterns) if i not in columns.values()]
        if "target" in columns:
            return [self._header[i] for i in unused if self._is_sure(i) and "target" not in self._named]
        return [self._header[i] for i in unused if self._share_found([i], columns["id"])]

    def _holds_edges(self, edges: Columns, operations: Columns) -> bool:
        if self._named.keys() & DEPENDENCIES:
            return False
        if self._named.keys() & {"source", "target"}:
            return True
        if not {"source", "target"} <= edges.keys():
            return False
        lists = [operations[role] for role in DEPENDENCIES if role in operations]
        if not lists or "id" not in operations:
            return True
        ends = edges["source"], edges["target"]
        if others := [i for i in lists if i not in ends]:
            return not (any(map(self._is_sure, others)) or self._share_found(others, operations["id"]))
        # `predecessor` and `successor` fit both readings. A first operation has no predecessor, but an edge has both.
        return not any(is_empty(cell) for i in ends for cell in self._cells(i))

    def _as_operations(self) -> Columns:
        columns = {role: i for role, i in self._named.items() if role not in ("source", "target")}
        # If the user has named one list of dependencies, no other is guessed.
        if not columns.keys() & DEPENDENCIES:
            columns = self._with_guesses(columns, *DEPENDENCIES)
        lists = [columns[role] for role in DEPENDENCIES if role in columns]
        if "id" not in columns and (id := self._id_column(lists, columns)) is not None:
            columns["id"] = id
        if len(lists) == 2 and "id" in columns and (role := self._doubtful_list(columns)):
            del columns[role]
        return self._with_guesses(columns, "label", "description", "status", "group")

    def _doubtful_list(self, columns: Columns) -> str | None:
        """Of predecessors and successors, returns the role whose column is about something else, if any.

        A `next` may hold dates, and a `parent` may give the plan's outline.
        """
        has_sure_list = any(self._is_sure(columns[role]) for role in DEPENDENCIES)
        for role in reversed(DEPENDENCIES):
            column = columns[role]
            if role in self._named or self._is_sure(column):
                continue
            is_outline = has_sure_list and column in self._called([_HIERARCHY[role]])
            if is_outline or not self._share_found([column], columns["id"]):
                return role
        return None

    def _id_column(self, lists: list[int], taken: Columns) -> int | None:
        """Finds the column whose values the dependencies name. Of several, the one with the surest name wins."""
        called = [i for i in self._called(_NAMES["id"]) if i not in taken.values()]
        lists = [i for i in lists if self._is_sure(i)] or lists
        if not any(not is_empty(cell) for i in lists for cell in self._cells(i)):
            return next(iter(called), None)
        shares = {i: self._share_found(lists, i) for i in called}
        # If a column fits in part it is kept, since the rest is likely a typing error that must be reported.
        if not any(shares.values()):
            others = [i for i in range(len(self._header)) if i not in called and i not in taken.values()]
            fitting = [i for i in others if self._holds_names(i) and self._share_found(lists, i) == 1]
            if len(fitting) == 1:
                return fitting[0]
        return max(shares, key=shares.__getitem__, default=None)

    def _with_guesses(self, known: Columns, *roles: str) -> Columns:
        columns = dict(known)
        for role in (role for role in roles if role not in known):
            free = [i for i in self._called(_NAMES[role]) if i not in columns.values()]
            if role in ("source", "target"):
                free = [i for i in free if not self._holds_times(i)]
            if role == "group":
                free = [i for i in free if all(isinstance(cell, str) for row in self._rows for cell in row[i : i + 1])]
            if free:
                columns[role] = free[0]
        return columns

    def _index(self, name: str) -> int:
        for i, cell in enumerate(self._header):
            if cell.casefold() == name.strip().casefold():
                return i
        raise PmvizError(f"there is no column {quoted(name)}", hint=f"The columns are {listed(self._header, 40)}.")

    def _called(self, patterns: Sequence[str]) -> list[int]:
        fitting = (i for pattern in patterns for i, name in enumerate(self._plain) if re.fullmatch(pattern, name))
        return list(dict.fromkeys(fitting))

    def _is_sure(self, column: int) -> bool:
        return any(column in self._called(patterns) for patterns in _SURE_DEPENDENCIES.values())

    def _cells(self, column: int) -> list[Any]:
        """Returns the cells that are text or lists of text. Other JSON cannot be an id."""
        cells = (row[column] if column < len(row) else "" for row in self._rows)
        return [cell for cell in cells if isinstance(cell, str) or _is_list_of_text(cell)]

    def _texts(self, column: int) -> list[str]:
        return [cell for cell in self._cells(column) if isinstance(cell, str) and cell]

    def _holds_names(self, column: int) -> bool:
        """Tells whether each row has a name of its own. Numbers do not count, as they may fit by chance."""
        names = {text for text in self._texts(column) if any(map(str.isalpha, text))}
        return len(names) == len(self._rows)

    def _holds_times(self, column: int) -> bool:
        texts = self._texts(column)[:_SAMPLE_ROWS]
        times = sum(bool(re.fullmatch(_TIME, text)) for text in texts)
        return times > 0 and 2 * times >= len(texts)

    def _share_found(self, lists: list[int], id_column: int) -> float:
        """Returns the share of the names in the columns `lists` that are ids, or 0 if there are no names."""
        ids = spellings_of(self._texts(id_column))
        cells = [cell for i in lists for cell in [cell for cell in self._cells(i) if cell][:_SAMPLE_ROWS]]
        found = [link.id in ids for cell in cells for link in links_in(cell, ids)]
        return sum(found) / len(found) if found else 0


def _is_list_of_text(cell: Any) -> bool:
    return isinstance(cell, list) and all(isinstance(part, str) for part in cell)
