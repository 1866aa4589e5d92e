"""Spanning forests of the plane distances, which reduce the problem to lengths alone.

Along a spanning tree of the ties, a block's position follows from its parent's and from lengths.
Every other tie closes a cycle, and leaves one equation in lengths alone. All unknowns here are
changes from the present state, so what an edit does not reach comes out as exactly zero.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from .constraints import FixedPlane, PlaneDistance
from .planes import TOLERANCE, Axis, BlockId, Box

GROUND = ""
"""Stands for the component's origin, to which fixed planes are tied."""


class _Step(NamedTuple):
    """The child's plane shifts by `gap` more than the parent's."""

    parent: BlockId
    parent_side: float
    child: BlockId
    child_side: float
    gap: float


class SpanningForest:
    """Spanning trees of one axis, each rooted at the ground or else at its earliest block."""

    def __init__(
        self,
        axis: Axis,
        boxes: Mapping[BlockId, Box],
        constraints: Iterable[PlaneDistance | FixedPlane],
    ) -> None:
        # Not networkx: this is the inner loop of every edit and of every conflict search.
        steps = [_step(constraint, boxes, axis) for constraint in constraints]
        around: dict[BlockId, list[int]] = {}
        for index, step in enumerate(steps):
            around.setdefault(step.parent, []).append(index)
            around.setdefault(step.child, []).append(index)
        self._into: dict[BlockId, _Step] = {}
        self._depth: dict[BlockId, int] = {}
        in_tree = set()
        for root in (GROUND, *boxes):
            if root in self._depth or root not in around:
                continue
            self._depth[root] = 0
            queue = [root]
            for block in queue:
                for index in around[block]:
                    parent, parent_side, child, child_side, gap = step = steps[index]
                    if parent != block:
                        step = _Step(child, child_side, parent, parent_side, -gap)
                    if step.child not in self._depth:
                        self._depth[step.child] = self._depth[block] + 1
                        self._into[step.child] = step
                        in_tree.add(index)
                        queue.append(step.child)
        self._closing = [step for index, step in enumerate(steps) if index not in in_tree]

    @cached_property
    def cycles(self) -> list[tuple[dict[BlockId, float], float]]:
        """For each independent cycle, `terms` and `total`: sum(factor * stretch) = total."""
        return list(self._cycles())

    def _cycles(self) -> Iterator[tuple[dict[BlockId, float], float]]:
        for low, low_side, high, high_side, total in self._closing:
            terms = {high: high_side}
            terms[low] = terms.get(low, 0.0) - low_side
            while low != high:
                if self._depth[high] >= self._depth[low]:
                    step, sign = self._into[high], 1.0
                    high = step.parent
                else:
                    step, sign = self._into[low], -1.0
                    low = step.parent
                terms[step.parent] = terms.get(step.parent, 0.0) + sign * step.parent_side
                terms[step.child] = terms.get(step.child, 0.0) - sign * step.child_side
                total -= sign * step.gap
            yield {block: factor for block, factor in terms.items() if factor}, total

    def path_to(self, block: BlockId) -> tuple[BlockId, dict[BlockId, float], float]:
        """`root`, `terms` and `gap`: its MIN shifts as the root's + sum(factor * stretch) + gap."""
        terms: dict[BlockId, float] = {}
        total = 0.0
        while step := self._into.get(block):
            block, parent_side, child, child_side, gap = step
            terms[block] = terms.get(block, 0.0) + parent_side
            terms[child] = terms.get(child, 0.0) - child_side
            total += gap
        return block, terms, total

    def is_root(self, block: BlockId) -> bool:
        return block not in self._into

    def shifts(
        self, stretches: Mapping[BlockId, float], roots: Mapping[BlockId, float]
    ) -> Mapping[BlockId, float]:
        """The MIN planes that move, and how far, when lengths stretch and these roots shift."""
        return self._shifts(stretches, roots) if stretches or roots else self._slack

    @cached_property
    def _slack(self) -> dict[BlockId, float]:
        return self._shifts({}, {})

    def _shifts(
        self, stretches: Mapping[BlockId, float], roots: Mapping[BlockId, float]
    ) -> dict[BlockId, float]:
        shifts = dict(roots)
        for parent, parent_side, child, child_side, gap in self._into.values():
            shifts[child] = (
                shifts.get(parent, 0.0)
                + parent_side * stretches.get(parent, 0.0)
                - child_side * stretches.get(child, 0.0)
                + gap
            )
        return {block: shift for block, shift in shifts.items() if abs(shift) > TOLERANCE / 100}


class ForestCache:
    """Keeps each axis's forest for as long as its spans and constraints stay the same.

    An edit seldom changes more than one axis, and the frames of a drag differ only in a length.
    """

    def __init__(self) -> None:
        self._kept: dict[Axis, tuple[object, SpanningForest]] = {}

    def along(
        self,
        axis: Axis,
        boxes: Mapping[BlockId, Box],
        constraints: list[PlaneDistance | FixedPlane],
    ) -> SpanningForest:
        basis = list(boxes), [box[axis] for box in boxes.values()], constraints
        if axis not in self._kept or self._kept[axis][0] != basis:
            self._kept[axis] = basis, SpanningForest(axis, boxes, constraints)
        return self._kept[axis][1]


def _step(
    constraint: PlaneDistance | FixedPlane, boxes: Mapping[BlockId, Box], axis: Axis
) -> _Step:
    if isinstance(constraint, PlaneDistance):
        (parent, _, parent_side), (child, _, side) = constraint.base, constraint.other
        wanted = boxes[parent][axis].at(parent_side) + constraint.distance
        return _Step(parent, parent_side, child, side, wanted - boxes[child][axis].at(side))
    child, _, side = constraint.plane
    return _Step(GROUND, 0.0, child, side, constraint.value - boxes[child][axis].at(side))
