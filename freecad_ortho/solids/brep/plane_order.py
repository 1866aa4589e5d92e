"""Where blocks lie relative to each other: which touch, and the order of their planes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property

import numpy as np

from ..box_overlap import touching
from ..shapes.piece import NEAR, Piece

SNAP = 2e-8
"""Millimetres within which two planes are one. Well inside the kernel's tolerance."""
Pairs = list[tuple[int, int]]


class PlaneOrder:
    """The distinct levels of some blocks' planes along each axis, and each plane's rank among them.

    Among boxes, and cylinders that cross no other block's sides, the ranks alone decide the
    topology. One boundary, written in symbols, then serves every layout with the same `pattern`.
    """

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces = pieces
        self.levels: list[list[float]] = []
        self.crowded = False
        """Whether two levels are so close that the kernel may take them for one."""
        ranks = []
        for axis in range(3):
            planes = [
                (p.low[axis], p.high[axis])
                if p.round_axis is None or p.round_axis == axis
                else (p.low[axis], p.box[axis].mid, p.high[axis])
                for p in pieces
            ]
            levels: list[float] = []
            rank = {}
            for value in sorted({value for some in planes for value in some}):
                if not levels or value - levels[-1] > SNAP:
                    self.crowded |= bool(levels) and value - levels[-1] < 2 * NEAR
                    levels.append(value)
                rank[value] = len(levels) - 1
            self.levels.append(levels)
            ranks.append([tuple([rank[value] for value in some]) for some in planes])
        self.ranks: list[tuple[tuple[int, ...], ...]] = list(zip(*ranks, strict=True))
        """By piece and axis: those of its lower plane, its centre if round, and its upper plane."""

    @cached_property
    def pairs(self) -> Pairs:
        """The pieces whose boxes touch."""
        if len(self.pieces) == 2:
            return [(0, 1)] if all(map(_meet, *self.ranks)) else []
        lows, highs = ([[axis[end] for axis in each] for each in self.ranks] for end in (0, -1))
        return [(one, other) for one, other in touching(np.array(lows), np.array(highs)).tolist()]

    @cached_property
    def pattern(self) -> Hashable | None:
        """All that decides the topology, or None where sizes matter too."""
        rounds = [piece.round_axis is not None for piece in self.pieces]
        plain = all(r or p.shape.name == "box" for r, p in zip(rounds, self.pieces, strict=True))
        if self.crowded or not plain:
            return None
        for one, other in self.pairs if any(rounds) else ():
            if not (self._is_clear(one, other) and self._is_clear(other, one)):
                return None
        return tuple(self.ranks), tuple([piece.cut for piece in self.pieces])

    def _is_clear(self, cylinder: int, other: int) -> bool:
        axis = self.pieces[cylinder].round_axis
        if axis is None:
            return True
        spans = [(self.ranks[cylinder][at], self.ranks[other][at]) for at in axis.others]
        if self.pieces[other].round_axis is None:
            return all(around[0] < own[0] and own[-1] < around[-1] for own, around in spans)
        is_parallel = self.pieces[other].round_axis == axis
        return is_parallel and all(own[1] == theirs[1] for own, theirs in spans)

    def radius(self, index: int) -> float:
        axis = self.pieces[index].round_axis
        assert axis is not None
        return self.pieces[index].box[axis.others[0]].length / 2

    def symbols(self) -> list[str]:
        """The levels along X, Y and Z, and then a place for each piece's radius."""
        radii = [
            "" if piece.round_axis is None else repr(self.radius(index))
            for index, piece in enumerate(self.pieces)
        ]
        return [repr(level) for levels in self.levels for level in levels] + radii


def _meet(one: Sequence[int], other: Sequence[int]) -> bool:
    return one[0] <= other[-1] and other[0] <= one[-1]
