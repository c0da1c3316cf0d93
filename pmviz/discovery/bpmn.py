"""A BPMN model from a log, by way of the inductive miner's tree."""

from pmviz.alignments.figures import add_counts
from pmviz.alignments.replay import Replayer
from pmviz.discovery.inductive import mine_tree
from pmviz.discovery.process_tree import Block, Tree, without_needless_skips
from pmviz.discovery.variants import Traces, event_counts
from pmviz.document.model import Document
from pmviz.formats.models.blocks import TreeNode, block_model
from pmviz.messages import Silence, listening, progress


def bpmn_model(traces: Traces, noise: float) -> Document:
    with progress("Mining the model") as advance:
        root = _part(without_needless_skips(mine_tree(traces, noise, advance, thorough=True)))
    removals: list[set[int]] = []
    # Where two runs are equally near, a case may take the other one once a flow has gone.
    while untaken := _untaken_flows(model := block_model(root, removals), traces):
        removals.append(untaken)
    return model


def _untaken_flows(model: Document, traces: Traces) -> set[int]:
    """The flows that no case takes. With noise no case may reach a task, which then goes with its flows."""
    counted, replayer = model.copy(), Replayer(model, event_counts(traces))
    with listening(Silence()):  # The model is counted once more, and that tells of any variant that is given up.
        add_counts(counted, replayer, traces)
        if len(replayer.align(traces)) < len(traces):
            return set()
    return {index for index, edge in enumerate(counted.edges) if not edge.get("frequency")}


def _part(tree: Tree) -> TreeNode:
    if not isinstance(tree, Block):
        return TreeNode("silent") if tree is None else TreeNode("task", name=tree)
    children = tuple(map(_part, tree.children))
    if tree.operator == "loop":
        children = children[0], TreeNode("choice", children[1:]), TreeNode("silent")
    return TreeNode(tree.operator, children)
