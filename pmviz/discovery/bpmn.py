"""A BPMN model from a log, by way of the inductive miner's tree."""

from pmviz.discovery.inductive import mine_tree
from pmviz.discovery.process_tree import Block, Tree
from pmviz.discovery.replay import Runs, record_unfit, replay
from pmviz.discovery.variants import Traces, event_counts, ranked
from pmviz.document.model import Document
from pmviz.formats.models.blocks import TreeNode, block_model
from pmviz.messages import progress


def bpmn_model(traces: Traces, noise: float) -> Document:
    """As in a net, a task counts all its events, and a flow the cases that fit, so that gateways stay in balance."""
    with progress("Mining the model") as advance:
        tree = mine_tree(traces, noise, advance, thorough=True)
    runs, unfit = replay(tree, traces)
    document, events = block_model(_part(tree, runs), counted=True), event_counts(traces)
    for node in document.nodes:
        if node["kind"] == "task":
            node["frequency"] = events[node["label"]]
    record_unfit(document, "case", sum(traces[trace] for trace in unfit), traces.total(), "model's flows")
    document.fields["variants"] = ranked(traces)
    return document


def _part(tree: Tree, runs: Runs) -> TreeNode:
    if not isinstance(tree, Block):
        return TreeNode("silent", times=runs.times) if tree is None else TreeNode("task", name=tree, times=runs.times)
    children = tuple(map(_part, tree.children, runs.children))
    if tree.operator == "loop":
        back = TreeNode("choice", children[1:], times=sum(child.times for child in children[1:]))
        children = children[0], back, TreeNode("silent", times=runs.times)
    return TreeNode(tree.operator, children, times=runs.times)
