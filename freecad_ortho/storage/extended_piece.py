"""Applies a block's stored extent to its piece, given the blocks before it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from FreeCAD import Vector

from ..document.protocols import BlockObject
from ..errors import OrthoError
from ..model.planes import AXES, PLACES, Axis, Box, Span, tidy, with_span
from ..solids.extents import extrusion, revolution
from ..solids.extents.volumes import End, Limit
from ..solids.shapes.native import NativeKind
from ..solids.shapes.piece import NEAR, Piece, at_origin
from ..solids.shapes.transforms import corner
from ..text import tr
from .extent import Extent, anchor_of, axis_of, has_own_length
from .parameters import values_of


class EarlierPieces:
    """The blocks so far, as the next one's extent sees them."""

    def __init__(self, count: int, piece_of: Callable[[BlockObject], Piece]) -> None:
        self.pieces: list[Piece] = []
        self.names: set[str] = set()
        """Those of the suppressed blocks too."""
        self._piece_of, self._known = piece_of, 0
        self._ends = np.empty((count, 2, 3))

    def _boxes(self) -> np.ndarray:
        for at in range(self._known, len(self.pieces)):
            self._ends[at] = self.pieces[at].low, self.pieces[at].high
        self._known = len(self.pieces)
        return self._ends[: self._known]

    def around(self) -> Box | None:
        """The box that holds all the material."""
        adding = self._boxes()[[not piece.cut for piece in self.pieces]]
        if not len(adding):
            return None
        ends = zip(adding[:, 0].min(axis=0), adding[:, 1].max(axis=0), strict=True)
        return tuple(Span(float(low), float(high - low)) for low, high in ends)

    def near(self, piece: Piece, axes: Sequence[Axis]) -> tuple[Piece, ...]:
        """The pieces that overlap another on these axes."""
        boxes = self._boxes()
        overlap = np.minimum(boxes[:, 1], piece.high) - np.maximum(boxes[:, 0], piece.low)
        found = np.flatnonzero((overlap[:, list(axes)] > NEAR).all(axis=1))
        return tuple(self.pieces[at] for at in found)

    def limit(self, end: tuple[BlockObject, str] | str, by_face: bool) -> End:
        if isinstance(end, str):
            return end
        owner, name = end
        if owner is None:
            raise OrthoError(
                tr("a block that its extent refers to was deleted. Set it again, or clear it.")
            )
        if owner.Name not in self.names:
            raise OrthoError(
                tr("its extent refers to {label}, which must come before it.", label=owner.Label)
            )
        return Limit(self._piece_of(owner), name, by_face, owner.Label)


def extended_piece(
    block: BlockObject, piece: Piece, extent: Extent, earlier: EarlierPieces
) -> Piece:
    """The block's piece, as far as the extent takes it."""
    start, end = (earlier.limit(each, extent.by_face) for each in (extent.start, extent.end))
    axis, sign = axis_of(extent), -1 if extent.direction in ("cw", "-X", "-Y", "-Z") else 1
    if axis is None:
        point, direction = _spindle(block, piece)
        arc = revolution.RevolutionExtent(tuple(point), tuple(direction * sign), start, end)
        return revolution.turned(piece, arc, earlier.near(piece, AXES))
    if not has_own_length(extent):
        check_stretches(piece, axis)
        along = extrusion.ExtrusionExtent(axis, sign, start, end)
        piece = extrusion.extended(piece, along, earlier.near(piece, axis.others))
        if not piece.shape.trusted:
            # At a length that its template refuses, it would have no section to sweep next time.
            at_origin(piece.shape, piece.size, piece.values)
        return piece
    assert isinstance(start, Limit)
    level, length = start.piece.box[axis].at(PLACES[start.name].side), piece.box[axis].length
    span = Span(tidy(level - anchor_of(extent, axis).side * length), length)
    return replace(piece, box=with_span(piece.box, axis, span))


def check_stretches(piece: Piece, axis: Axis) -> None:
    values = dict(piece.values)
    if axis in piece.shape.lengths(values) or axis in (piece.shape.proportion(values) or ())[:2]:
        raise OrthoError(
            tr(
                "its shape decides its {axis} length, so an extent cannot. "
                "Give the extent another direction.",
                axis=axis.name,
            )
        )


def _spindle(block: BlockObject, piece: Piece) -> tuple[Vector, Vector]:
    values = values_of(block) if block.ShapeType == NativeKind.REVOLUTION else {}
    if abs(values.get("angle", 0)) != 360 or values["scaled"]:
        raise OrthoError(
            tr("only a revolution of 360 degrees, at its own size, can turn from face to face.")
        )
    point, direction = block.Spindle
    for name in getattr(block, "Mirrored", ""):
        axis = Axis[name]
        point[axis], direction[axis] = piece.size[axis] - point[axis], -direction[axis]
        direction = -direction
    return point + corner(piece.box), direction
