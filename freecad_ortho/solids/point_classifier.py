"""Point membership classification against the blocks: the last that covers a point decides."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
import Part
from FreeCAD import BoundBox, Vector

from ..model.planes import SHORTEST
from .box_overlap import touching
from .shapes.piece import NEAR, Piece
from .shapes.text import TEXT, is_on_letter

STEP = SHORTEST / 5
"""How far to either side of a face the material is tried."""


_WIDEST = 0.02
"""Millimetres. No block is so large that an edge may be vaguer."""


class PointClassifier:
    """At any point, the last block that covers it decides."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces, self.solid = pieces, cache(Piece.solid)
        self._lumps = cache(self._find_lumps)
        self._lows = np.array([piece.low for piece in pieces]).reshape(-1, 3)
        self._highs = np.array([piece.high for piece in pieces]).reshape(-1, 3)

    def fills(self, point: Vector) -> bool:
        at = tuple(point)
        for index in np.flatnonzero(((self._lows <= at) & (self._highs >= at)).all(axis=1))[::-1]:
            if self._covers(piece := self.pieces[index], point):
                return not piece.cut
        return False

    def ends_at(self, point: Vector, outward: Vector, step: float = STEP) -> bool:
        return not self.fills(point + outward * step) and self.fills(point - outward * step)

    def _covers(self, piece: Piece, point: Vector) -> bool:
        """For a point within the piece's box."""
        if piece.round_axis is not None:
            u, v = piece.round_axis.others
            off = math.hypot(point[u] - piece.box[u].mid, point[v] - piece.box[v].mid)
            return off < piece.box[u].length / 2
        if piece.shape is TEXT:
            return is_on_letter(piece.size, dict(piece.values), point - Vector(*piece.low))
        return piece.shape.name == "box" or any(
            lump.isInside(point, 1e-7, True)
            for lump, bounds in self._lumps(piece)
            if bounds is None or bounds.isInside(point)
        )

    def _find_lumps(self, piece: Piece) -> list[tuple[Part.Shape, BoundBox | None]]:
        """Several solids are asked one by one, since the kernel's test takes long for each face."""
        solids = self.solid(piece).Solids
        if len(solids) < 2:
            return [(self.solid(piece), None)]
        return [(each, each.BoundBox) for each in solids]

    @cached_property
    def tolerance(self) -> float:
        """The most that a true boundary needs: a thousandth of the narrowest curved block."""
        curved = [piece for piece in self.pieces if piece.shape.name != "box"]
        narrowest = min((sorted(piece.size)[1] for piece in curved), default=0.0)
        brought = max((self.solid(piece).getTolerance(1) for piece in curved), default=0.0)
        return max(min(narrowest / 1000, _WIDEST), 10 * max(brought, NEAR))

    @cached_property
    def tangent(self) -> set[Piece]:
        """The round cylinders whose sides may just touch a box, or a cylinder across them."""
        return {own for own, _ in self.tangent_pairs}

    @cached_property
    def tangent_pairs(self) -> list[tuple[Piece, Piece]]:
        """Each of those, with the block that it may touch."""
        found = []
        for pair in touching(self._lows, self._highs).tolist():
            one, other = (self.pieces[at] for at in pair)
            for own, theirs in ((one, other), (other, one)):
                if own.round_axis is not None and any(
                    abs(at - level) < STEP
                    for axis in own.round_axis.others
                    for at in (own.low[axis], own.high[axis])
                    for level in (theirs.low[axis], theirs.high[axis])
                ):
                    found.append((own, theirs))
        return found
