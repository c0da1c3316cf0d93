"""WfCommons workflow instances: schema 1.5 with its `specification`, and the earlier ones with `tasks` or `jobs`."""

from typing import Any

import msgspec

from pmviz.document.model import Document, Edge, Node
from pmviz.errors import PmvizError, quoted
from pmviz.formats.models.options import GraphKind
from pmviz.formats.models.plain_graph import graph_document
from pmviz.formats.syntax.json_rows import shaped
from pmviz.messages import warn


class _Task(msgspec.Struct):
    name: str | None = None
    id: str | None = None
    parents: list[str] = []
    children: list[str] = []


class _Workflow(msgspec.Struct):
    tasks: list[_Task] = []
    jobs: list[_Task] = []
    specification: "_Workflow | None" = None


class _Instance(msgspec.Struct):
    workflow: _Workflow
    name: str = ""


def read_wfcommons(value: Any, kind: GraphKind) -> Document:
    instance = shaped(value, _Instance)
    workflow = instance.workflow.specification or instance.workflow
    tasks = workflow.tasks or workflow.jobs
    if not tasks:
        raise PmvizError("the workflow has no tasks")
    # Before 1.5, tasks refer to each other by name.
    ids = [(task.id or task.name if instance.workflow.specification else task.name or task.id) or "" for task in tasks]
    if not all(ids):
        raise PmvizError("the task has no name and no id", place=f"task {ids.index('') + 1}")
    known = set(ids)
    nodes: list[Node] = [
        {"id": id, "label": (task.name or "").strip() or id} for id, task in zip(ids, tasks, strict=True)
    ]
    edges: list[Edge] = []
    for id, task in zip(ids, tasks, strict=True):
        for other in (*task.parents, *task.children):
            if other not in known:
                raise PmvizError(f"there is no task {quoted(other)}", place=f"task {quoted(id)}")
        edges += ({"source": parent, "target": id} for parent in task.parents)
        edges += ({"source": id, "target": child} for child in task.children)
    if len(tasks) > 1 and not edges:
        warn("no task lists `parents` or `children`, so there are no edges; the files that tasks share are not read")
    return graph_document(nodes, list({(e["source"], e["target"]): e for e in edges}.values()), kind, instance.name)
