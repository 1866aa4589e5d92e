"""Pieces whose solid leaves their block's box: turned ones, and holes with a head or a point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import Part
from FreeCAD import Matrix, Vector

from ...dimensioning import notation
from ...dimensioning.references import (
    ANY_OTHER,
    CENTRE,
    FACE,
    FeatureOfSize,
    FreeForm,
    Reference,
    ReferencePlane,
    ReferenceProfile,
    ReferenceSlope,
    carried,
)
from ...errors import about
from ...model import rotations
from ...model.holes import NUT_TRAP
from ...model.planes import AXES, PLACES, Axis, Box, Place, Side, Span, tidy
from ...model.rotations import UNTURNED, Rotation
from .definition import ShapeType, Size
from .piece import Piece, at_origin
from .references import bounds, slope_references
from .stored_shape import moved, transformed
from .transforms import corner, own_constraints, references_of

TURNED = "turned"


def turned(piece: Piece, rotation: Rotation = UNTURNED) -> Piece:
    """The piece turned about the centre of its box, in a box that holds its solid."""
    if rotation != UNTURNED and _is_unchanged(piece, rotation):
        rotation = UNTURNED
    if rotation == UNTURNED and not piece.shape.overhangs(dict(piece.values)):
        return piece
    with about(piece.label):
        shape, reach = _turned(piece.shape, piece.size, piece.values, rotation)
    spans = zip(piece.box, reach, strict=True)
    box = tuple(Span(tidy(own.min + span.min), span.length) for own, span in spans)
    return replace(piece, box=box, shape=shape, values=(), linked_box=piece.box)


def _is_unchanged(piece: Piece, rotation: Rotation) -> bool:
    """Whether it is a body of revolution, and is turned about its own axis."""
    hole = piece.hole
    if not hole or hole.tilt or (hole.recess and hole.recess.kind == NUT_TRAP):
        return False
    return rotations.keeps(rotation, hole.entry.axis)


def inverse_matrix(rotation: Rotation) -> Matrix:
    """What undoes a rotation about the origin."""
    return Matrix(*(each for at in range(3) for each in (*rotation[at::3], 0)), 0, 0, 0, 1)


def _matrix(size: Size, rotation: Rotation) -> Matrix:
    centre = [length / 2 for length in size]
    shifts = (at - to for at, to in zip(centre, rotations.applied(rotation, centre), strict=True))
    rows = ((*rotation[3 * at : 3 * at + 3], shift) for at, shift in enumerate(shifts))
    return Matrix(*(each for row in rows for each in row), 0, 0, 0, 1)


@lru_cache(maxsize=2048)
def _turned(shape: ShapeType, size: Size, values: Any, rotation: Rotation) -> tuple[ShapeType, Box]:
    """The shape, and its bounds from the corner of the block's box.

    It can be stretched along the axis that it is turned about, as an extent needs.
    """

    def solid(own: Size) -> Part.Shape:
        return transformed(at_origin(shape, own, values)[0], _matrix(own, rotation))

    reach = bounds(solid(size))
    shift = -corner(reach)

    def own_size(outer: Size) -> Size:
        grown = (
            new - span.length if rotations.keeps(rotation, axis) else 0.0
            for axis, new, span in zip(AXES, outer, reach, strict=True)
        )
        return tuple(tidy(old + by) if by else old for old, by in zip(size, grown, strict=True))

    def marks(size: Size) -> list[Reference]:
        piece = Piece(0, tuple(Span(0.0, each) for each in own_size(size)), False, shape, values)
        if rotation == UNTURNED:
            return carried(references_of(piece), (*shift,))
        return carried(_TurnedMarks(piece, rotation, solid(piece.size)).all(), (*shift,))

    derived = ShapeType(
        TURNED,
        shape.title,
        lambda size: moved(solid(own_size(size)), shift),
        trusted=True,
        name_faces=lambda _, size, *__: list(at_origin(shape, own_size(size), values)[1]),
        marks=marks,
        constraints=own_constraints(shape, values),
        hole=lambda size, _: shape.hole and shape.hole(own_size(size), dict(values)),
        rotation=rotation,
        unturned=(shape, size, values),
    )
    return derived, reach


class _TurnedMarks:
    """A piece's references once it is turned. A face that is then askew becomes a slope."""

    def __init__(self, piece: Piece, rotation: Rotation, solid: Part.Shape) -> None:
        self._own, self._rotation, self._solid = references_of(piece), rotation, solid
        self._matrix, self._centre = _matrix(piece.size, rotation), Vector(*piece.size) / 2
        self._faces = dict(zip(piece.face_names(), solid.Faces, strict=True))
        self._askew = [
            axis for axis in AXES if 1.0 not in map(abs, rotation[3 * axis : 3 * axis + 3])
        ]
        """The axes that none of the block's lies along."""

    def all(self) -> list[Reference]:
        found: dict[str, Reference] = {}
        places = set()
        for mark in (each for own in self._own for each in self._of(own)):
            if isinstance(mark, ReferencePlane) and mark.kind == CENTRE:
                if (mark.axis, mark.at, mark.faces) in places:
                    continue
                places.add((mark.axis, mark.at, mark.faces))
            found.setdefault(mark.name, mark)
        return list(found.values())

    def _point(self, point: Sequence[float]) -> tuple[float, ...]:
        return tuple(map(tidy, self._matrix.multVec(Vector(*point))))

    def _axis(self, axis: Axis) -> Axis:
        return rotations.image(self._rotation, axis)[0]

    def _is_square(self, axis: Axis) -> bool:
        return abs(rotations.image(self._rotation, axis)[1]) == 1

    def _of(self, mark: Reference) -> Iterator[Reference]:
        if isinstance(mark, ReferencePlane):
            yield from self._of_plane(mark)
        elif isinstance(mark, FeatureOfSize):
            yield self._of_size(mark)
        elif isinstance(mark, ReferenceSlope):
            yield from self._of_flat(mark.name)
        elif isinstance(mark, FreeForm):
            yield mark
        elif self._is_square(mark.along):
            stations = mark.stations
            yield ReferenceProfile(
                mark.name,
                self._axis(mark.along),
                lambda count: [*map(self._point, stations(count))],
            )
        else:
            yield from self._bounding(self._solid, mark.name, (mark.name,))
            yield FreeForm(mark.name)

    def _of_plane(self, mark: ReferencePlane) -> Iterator[Reference]:
        point = Vector(*(mark.through or self._centre))
        point[mark.axis] = mark.at
        through, along = self._point(point), None if mark.along is None else self._axis(mark.along)
        if self._is_square(mark.axis):
            axis, way = rotations.image(self._rotation, mark.axis)
            if mark.kind == CENTRE and mark.name in PLACES:
                mark = mark._replace(name=str(Place(axis, Side.MID)))
            seen = mark.through and through
            yield mark._replace(
                axis=axis, at=through[axis], through=seen, along=along, rate=mark.rate * way
            )
        elif mark.kind == FACE:
            yield from self._of_flat(mark.name)
            if ANY_OTHER in mark.faces:
                yield from self._bounding(self._solid, "Bound", (ANY_OTHER,))
        elif mark.kind == CENTRE or (mark.along is None and mark.through):
            is_central = (point - self._centre).Length < 1e-9
            for axis in self._askew:
                name = str(Place(axis, Side.MID)) if is_central else f"{mark.name}{axis.name}"
                yield ReferencePlane(
                    name, axis, through[axis], mark.faces, mark.kind, through, along
                )

    def _of_flat(self, name: str) -> Iterator[Reference]:
        if (face := self._faces.get(name)) and isinstance(face.Surface, Part.Plane):
            yield from slope_references(name, face) or (
                *self._bounding(face, name, (name,)),
                FreeForm(name),
            )

    @staticmethod
    def _bounding(shape: Part.Shape, name: str, faces: tuple[str, ...]) -> Iterator[Reference]:
        for axis, span in zip(AXES, bounds(shape), strict=True):
            for side in (Side.MIN, Side.MAX):
                yield ReferencePlane(f"{name}{Place(axis, side)}", axis, tidy(span.at(side)), faces)

    def _of_size(self, mark: FeatureOfSize) -> FeatureOfSize:
        """It spans no axis of the box that the links see, unless it is turned about its own."""
        callout = mark.callout
        if mark.kind == "diameter" and not self._is_square(mark.along):
            size = callout or f"{notation.DIAMETER}{notation.number(mark.value, 3)} mm"
            callout = f"{size}, {notation.turn_note(self._rotation, mark.along)}"
        axes = mark.axes if rotations.keeps(self._rotation, mark.along) else ()
        ends = mark.askew
        if not (ends or self._is_square(mark.along)):
            levels = (at - mark.centre[mark.along] for at in (0, 2 * self._centre[mark.along]))
            ends = tuple(tuple(at * (axis is mark.along) for axis in AXES) for at in levels)
        return mark._replace(
            centre=self._point(mark.centre),
            askew=tuple(rotations.applied(self._rotation, end) for end in ends),
            along=self._axis(mark.along),
            axes=axes if mark.kind == "diameter" else (),
            callout=callout,
        )
