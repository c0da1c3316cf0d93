"""A BPMN model from a log, by way of the inductive miner's tree."""

from pmviz.discovery.inductive import mine_tree
from pmviz.discovery.process_tree import Block, Tree
from pmviz.discovery.variants import Traces
from pmviz.document.model import Document
from pmviz.formats.models.blocks import TreeNode, block_model
from pmviz.messages import progress


def bpmn_model(traces: Traces, noise: float) -> Document:
    with progress("Mining the model") as advance:
        return block_model(_part(mine_tree(traces, noise, advance, thorough=True)), counted=False)


def _part(tree: Tree) -> TreeNode:
    if not isinstance(tree, Block):
        return TreeNode("silent") if tree is None else TreeNode("task", name=tree)
    children = tuple(map(_part, tree.children))
    if tree.operator == "loop":
        children = children[0], TreeNode("choice", children[1:]), TreeNode("silent")
    return TreeNode(tree.operator, children)
