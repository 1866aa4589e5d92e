"""Which blocks are tied to the first block, and which are still free to slide."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..graphs import networkx
from .constraints import Constraint, PlaneDistance, PlaneSum
from .planes import AXES, Axis, BlockId


def free_axes(
    blocks: Sequence[BlockId], constraints: Sequence[Constraint]
) -> dict[BlockId, tuple[Axis, ...]]:
    """For each block, the axes along which no chain of links leads to the first."""
    sets = [linked_sets(blocks, constraints, axis) for axis in AXES]
    return {
        b: tuple(axis for axis in AXES if sets[axis][b] != sets[axis][blocks[0]]) for b in blocks
    }


def linked_sets(
    blocks: Sequence[BlockId], constraints: Iterable[Constraint], axis: Axis
) -> dict[BlockId, int]:
    """A number for each block, which those share that links and patterns tie along the axis."""
    nx = networkx()
    graph = nx.empty_graph(blocks)
    for each in constraints:
        if isinstance(each, PlaneDistance) and each.base.axis is axis:
            graph.add_edge(each.base.block, each.other.block)
        elif isinstance(each, PlaneSum) and each.terms[0][0].axis is axis:
            graph.add_edge(each.terms[0][0].block, each.terms[1][0].block)
    return {block: at for at, some in enumerate(nx.connected_components(graph)) for block in some}
