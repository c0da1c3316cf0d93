"""The manifest.json of a dbt project: its sources, seeds, models, snapshots, and what is built on them."""

from typing import Any

from msgspec import Struct

from pmviz.document.model import Document, Edge, Node
from pmviz.errors import PmvizError, listed, quoted
from pmviz.formats.models.options import GraphKind
from pmviz.formats.models.plain_graph import graph_document
from pmviz.formats.syntax.json_rows import shaped
from pmviz.messages import note, warn

# These parts of a manifest hold resources by their ids. `nodes` has the models, seeds, snapshots and tests.
_SECTIONS = ("sources", "nodes", "functions", "semantic_models", "metrics", "saved_queries", "exposures", "unit_tests")
# Most projects have several tests for each model, and nothing depends on a test. An operation is a hook of the run.
_LEFT_OUT = {"test": "tests", "unit_test": "tests", "operation": "hooks"}


class _Dependencies(Struct):
    nodes: list[str] | None = None


class _Resource(Struct):
    name: str | None = None
    resource_type: str | None = None
    source_name: str | None = None
    label: str | None = None
    version: str | int | float | None = None
    depends_on: _Dependencies | None = None


class _Metadata(Struct):
    project_name: str | None = None
    dbt_schema_version: str | None = None


def read_dbt(value: dict[str, Any], kind: GraphKind) -> Document:
    """A node's id is dbt's `unique_id`, and its description is its type of resource."""
    metadata = shaped(value.get("metadata") or {}, _Metadata, "metadata")
    resources = _resources(value)
    if "/catalog/" in (metadata.dbt_schema_version or "") or not _has_dependencies(value, resources):
        raise PmvizError(
            "this looks like a file of dbt, but it has no dependencies", hint="Give the project's target/manifest.json."
        )
    parents = _parents(value, resources)
    # A manifest that was cut down, or one of several projects, names resources that it does not describe.
    named = dict.fromkeys(id for child, ids in parents.items() for id in (*ids, child))
    types = {id: _type_of(id, resources.get(id)) for id in (*resources, *named)}
    for what in dict.fromkeys(_LEFT_OUT.values()):
        if count := sum(_LEFT_OUT.get(type) == what for type in types.values()):
            note(f"left out the {what}, and the edges to them: {count:,}")
    shown = {id: type for id, type in types.items() if type not in _LEFT_OUT}
    if unknown := [id for id in shown if id not in resources]:
        warn(f"the manifest names these resources without describing them: {listed(unknown, 5)}")
    nodes: list[Node] = [
        {"id": id, "label": _label(id, resources.get(id, _Resource())), "description": type.replace("_", " ")}
        for id, type in shown.items()
    ]
    edges: list[Edge] = [
        {"source": parent, "target": id} for id in shown for parent in parents.get(id, ()) if parent in shown
    ]
    return graph_document(nodes, edges, kind, metadata.project_name or "")


def _resources(manifest: dict[str, Any]) -> dict[str, _Resource]:
    resources = {}
    for section in _SECTIONS:
        for id, resource in shaped(manifest.get(section) or {}, dict[str, Any], section).items():
            resources[id] = shaped(resource, _Resource, f"{section}, {quoted(id)}")
    return resources


def _has_dependencies(manifest: dict[str, Any], resources: dict[str, _Resource]) -> bool:
    has_maps = any(manifest.get(name) is not None for name in ("parent_map", "child_map"))
    return has_maps or any(resource.depends_on for resource in resources.values())


def _parents(manifest: dict[str, Any], resources: dict[str, _Resource]) -> dict[str, list[str]]:
    """dbt writes each dependency three times, and any of them may be missing. Each is kept once."""
    parents = {id: list(each.depends_on.nodes or ()) for id, each in resources.items() if each.depends_on}
    for child, ids in _map(manifest, "parent_map").items():
        parents.setdefault(child, []).extend(ids)
    for parent, ids in _map(manifest, "child_map").items():
        for child in ids:
            parents.setdefault(child, []).append(parent)
    return {child: list(dict.fromkeys(ids)) for child, ids in parents.items()}


def _map(manifest: dict[str, Any], name: str) -> dict[str, list[str]]:
    return shaped(manifest.get(name) or {}, dict[str, list[str]], name)


def _type_of(id: str, resource: _Resource | None) -> str:
    """An id starts with the type, as in `model.shop.orders`."""
    return (resource and resource.resource_type) or id.partition(".")[0]


def _label(id: str, resource: _Resource) -> str:
    """The label is the resource's name, as in `raw.orders` for a source and `orders.v2` for a version of a model."""
    if not resource.name:
        return id
    version = "" if resource.version is None else f"v{resource.version}"
    return resource.label or ".".join(filter(None, (resource.source_name, resource.name, version)))
