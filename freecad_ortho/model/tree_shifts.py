"""How far whole trees of linked blocks shift along one axis.

A sum of planes is met by moving a tree, if one is free to move. Only the sums that are left
become equations in the lengths, since blocks move before they stretch.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from .constraints import PlaneSum, measured
from .elimination import add_scaled
from .planes import TOLERANCE, BlockId, Boxes
from .spanning_forest import GROUND, SpanningForest


class _Row(NamedTuple):
    """sum(factor * shift of a tree) + sum(factor * stretch) = total"""

    trees: dict[BlockId, float]
    stretches: dict[BlockId, float]
    total: float


class TreeShifts:
    """A tree goes by its root.

    Unless a sum moves it, that keeps its MIN, or if `centred` its MID.
    """

    def __init__(
        self,
        boxes: Boxes,
        forest: SpanningForest,
        sums: Sequence[PlaneSum],
        centred: Iterable[BlockId],
    ) -> None:
        self._boxes, self._path_to = boxes, cache(forest.path_to)
        self._centred = set(filter(forest.is_root, centred))
        self._pivots: dict[BlockId, _Row] = {}
        self.cycles: list[tuple[dict[BlockId, float], float]] = []
        """As those of the forest."""
        rows = [self._row(each) for each in sums]
        firsts = (self._path_to(each.terms[0][0].block)[0] for each in sums)
        following = {root for root, row in zip(firsts, rows, strict=True) if root in row.trees}
        # What follows moves first, and otherwise the later tree.
        self._rank = {b: (b not in following, -at) for at, b in enumerate(boxes if sums else ())}
        for row in rows:
            self._insert(*row)

    def roots(self, stretches: Mapping[BlockId, float]) -> dict[BlockId, float]:
        """The shifts of the roots' MIN planes."""
        shifts: dict[BlockId, float] = {}
        for root in sorted(self._pivots, key=self._rank.__getitem__, reverse=True):
            trees, terms, shift = self._pivots[root]
            shift -= sum(factor * shifts.get(at, 0.0) for at, factor in trees.items())
            shift -= sum(factor * stretches.get(at, 0.0) for at, factor in terms.items())
            if abs(shift) > TOLERANCE / 100:
                shifts[root] = shift
        for root in self._centred.intersection(stretches):
            shifts[root] = shifts.get(root, 0.0) - stretches[root] / 2
        return shifts

    def _row(self, each: PlaneSum) -> _Row:
        trees: dict[BlockId, float] = {}
        stretches: dict[BlockId, float] = {}
        total = each.total - measured(each, self._boxes)
        for (block, _, side), factor in each.terms:
            root, path, gap = self._path_to(block)
            add_scaled(stretches, path, factor)
            add_scaled(stretches, {block: side}, factor)
            total -= factor * gap
            if root != GROUND:
                add_scaled(trees, {root: 1.0}, factor)
            if root in self._centred:
                add_scaled(stretches, {root: -0.5}, factor)
        return _Row(trees, stretches, total)

    def _insert(
        self, trees: dict[BlockId, float], stretches: dict[BlockId, float], total: float
    ) -> None:
        while trees:
            factor = trees.pop(root := min(trees, key=self._rank.__getitem__))
            if (pivot := self._pivots.get(root)) is None:
                scaled = ({at: f / factor for at, f in some.items()} for some in (trees, stretches))
                self._pivots[root] = _Row(next(scaled), next(scaled), total / factor)
                return
            add_scaled(trees, pivot.trees, -factor)
            add_scaled(stretches, pivot.stretches, -factor)
            total -= factor * pivot.total
        self.cycles.append((stretches, total))
