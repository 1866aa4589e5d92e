"""Which blocks are tied to the first block, and which are still free to slide."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..graphs import networkx
from .constraints import Constraint, PlaneDistance, PlaneSum
from .planes import AXES, Axis, BlockId


def free_axes(
    blocks: Sequence[BlockId], constraints: Iterable[Constraint]
) -> dict[BlockId, tuple[Axis, ...]]:
    """For each block, the axes along which no chain of links leads to the first."""
    nx = networkx()
    graphs = [nx.empty_graph(blocks) for _ in AXES]
    for constraint in constraints:
        if isinstance(constraint, PlaneDistance):
            graphs[constraint.base.axis].add_edge(constraint.base.block, constraint.other.block)
        elif isinstance(constraint, PlaneSum):
            (follower, _), (leader, _) = constraint.terms[:2]
            graphs[follower.axis].add_edge(follower.block, leader.block)
    tied = [nx.node_connected_component(graph, blocks[0]) if blocks else () for graph in graphs]
    return {block: tuple(axis for axis in AXES if block not in tied[axis]) for block in blocks}
