"""Applies a block's stored extent to its piece, given the blocks before it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from FreeCAD import Vector

from ..document.protocols import BlockObject
from ..errors import OrthoError
from ..model import rotations
from ..model.planes import (
    AXES,
    FACES,
    PLACES,
    SHORTEST,
    Axis,
    Box,
    Side,
    Span,
    tidy,
    with_span,
)
from ..solids.extents import extrusion, revolution
from ..solids.extents.drilling import drilled_depth, drilling_direction, hole_in_box
from ..solids.extents.volumes import NEXT, THROUGH_ALL, End, Limit
from ..solids.shapes.hole import HOLE
from ..solids.shapes.native import NativeKind
from ..solids.shapes.piece import NEAR, Piece, at_origin
from ..solids.shapes.registry import shape_type
from ..solids.shapes.transforms import corner
from ..solids.shapes.turning import turned
from ..text import tr
from .extent import ENTRY, Extent, anchor_of, axis_of, has_own_length
from .parameters import values_of
from .turn import rotation_of

_Reader = Callable[[BlockObject], Piece]


class EarlierPieces:
    """The blocks so far, as the next one's extent sees them."""

    def __init__(self, count: int, piece_of: _Reader, unturned: _Reader) -> None:
        self.pieces: list[Piece] = []
        self.names: set[str] = set()
        """Those of the suppressed blocks too."""
        self._piece_of, self.unturned, self._known = piece_of, unturned, 0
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
        meets = np.ones(len(boxes), dtype=bool)
        for axis in map(int, axes):
            meets &= boxes[:, 1, axis] > piece.low[axis] + NEAR
            meets &= boxes[:, 0, axis] < piece.high[axis] - NEAR
        return tuple([self.pieces[at] for at in meets.nonzero()[0].tolist()])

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
        piece = self._piece_of(owner)
        if piece.linked_box is not None and name in PLACES:
            # The planes are those of the box that links see.
            plain = Piece(piece.number, piece.linked_box, piece.cut, shape_type("box"))
            is_kept = rotations.keeps(piece.shape.rotation, PLACES[name].axis)
            if not (is_kept or PLACES[name].side is Side.MID):
                raise OrthoError(
                    tr(
                        "its extent cannot end on a side of {label}, which is turned.",
                        label=owner.Label,
                    )
                )
            piece = piece if by_face else plain
        return Limit(piece, name, by_face, owner.Label)


def extended_piece(
    block: BlockObject, piece: Piece, extent: Extent, earlier: EarlierPieces
) -> Piece:
    """The block's piece, as far as the extent takes it."""
    start, end = (earlier.limit(each, extent.by_face) for each in (extent.start, extent.end))
    axis, sign = axis_of(extent), -1 if extent.direction in ("cw", "-X", "-Y", "-Z") else 1
    if block.ShapeType == HOLE.name and not has_own_length(extent):
        if _is_through_one_plate(piece, extent, start, earlier):
            return piece
        return _drilled(block, extent, (start, end), earlier)
    if extent.start == ENTRY:
        raise OrthoError(tr("only a hole starts at its entry. Set its extent again, or clear it."))
    if not (has_own_length(extent) or _runs_straight(piece, axis)):
        raise turned_across()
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
        linked = piece.linked_box and with_span(piece.linked_box, axis, piece.box[axis])
        return replace(piece, linked_box=linked)
    assert isinstance(start, Limit)
    own = piece.linked_box or piece.box
    level, length = start.piece.box[axis].at(PLACES[start.name].side), own[axis].length
    span = Span(tidy(level - anchor_of(extent, axis).side * length), length)
    if piece.linked_box is None:
        return replace(piece, box=with_span(piece.box, axis, span))
    moved = replace(earlier.unturned(block), box=with_span(own, axis, span))
    return turned(moved, rotation_of(block))


def _runs_straight(piece: Piece, axis: Axis | None) -> bool:
    return piece.linked_box is None or (
        axis is not None and rotations.keeps(piece.shape.rotation, axis)
    )


def turned_across() -> OrthoError:
    return OrthoError(
        tr(
            "with its extent, it can be turned only about the extent's direction. "
            "A hole can be tilted instead."
        )
    )


def _is_through_one_plate(piece: Piece, extent: Extent, start: End, earlier: EarlierPieces) -> bool:
    """The commonest case, which is quick to see: a plain hole is right through a box, and alone."""
    axis = piece.round_axis
    if axis is None or extent.end not in (NEXT, THROUGH_ALL):
        return False
    entry = FACES[dict(piece.values)["facing"]]
    if isinstance(start, Limit) and (
        start.name != str(entry) or start.piece.box[axis] != piece.box[axis]
    ):
        return False
    near = earlier.near(piece, axis.others)
    if len(near) != 1 or near[0].cut or near[0].shape.name != "box":
        return False
    plate, is_started = near[0], start == ENTRY or isinstance(start, Limit)
    is_inside = all(
        plate.low[at] < piece.low[at] and piece.high[at] < plate.high[at] for at in axis.others
    )
    is_along = is_started and extent.direction == drilling_direction(entry)
    return is_along and is_inside and plate.box[axis] == piece.box[axis]


def _drilled(
    block: BlockObject, extent: Extent, ends: tuple[End, End], earlier: EarlierPieces
) -> Piece:
    """A hole from its entry or a plane, to a plane, through all or through one wall."""
    piece, rotation = earlier.unturned(block), rotation_of(block)
    hole = hole_in_box(piece)
    axis, side = hole.entry
    levels = [
        end.piece.box[axis].at(PLACES[end.name].side)
        if isinstance(end, Limit) and end.name in PLACES and PLACES[end.name].axis is axis
        else piece.box[axis].at(side)
        if end == ENTRY
        else None
        for end in ends
    ]
    is_open = extent.end in (NEXT, THROUGH_ALL)
    if (
        extent.direction != drilling_direction(hole.entry)
        or levels[0] is None
        or not (is_open or levels[1] is not None)
    ):
        message = tr(
            "a hole goes along {direction} from a plane: to a plane, the next face or through all.",
            direction=drilling_direction(hole.entry),
        )
        raise OrthoError(message)
    if not rotations.keeps(rotation, axis):
        raise turned_across()

    def as_deep(depth: float, entry: float = levels[0]) -> Piece:
        span = Span(tidy(entry - side * depth), tidy(depth))
        return (
            piece
            if span == piece.box[axis]
            else replace(piece, box=with_span(piece.box, axis, span))
        )

    if levels[1] is not None:
        if (depth := side.sign * (levels[0] - levels[1])) < SHORTEST:
            raise OrthoError(tr("its extent ends before it starts."))
        return turned(as_deep(depth), rotation)
    # Where the drill meets nothing, the hole stays as it is, and the checks tell of it.
    piece = as_deep(piece.size[axis])
    if (values := dict(piece.values))["point"]:
        piece = replace(piece, values=tuple({**values, "point": 0.0}.items()))
    near = earlier.pieces if hole.tilt else earlier.near(piece, axis.others)
    found = drilled_depth(piece, hole, near, extent.end == NEXT, rotation)
    return turned(as_deep(found or piece.size[axis]), rotation)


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
