"""Shapes derived from a block's own: trimmed, mirrored, or turned inside out.

They keep its faces' names, its references and its constraints.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import Part
from FreeCAD import Matrix, Vector

from ...dimensioning.references import ANY_OTHER, Reference, box_levels, carried, mirrored_name
from ...errors import OrthoError
from ...model.holes import Hole
from ...model.planes import FACES, Axis, Box, Span
from ...text import tr
from ..occt import bare
from ..sampling import FEW, places_at
from . import hole
from .definition import ShapeType, Size
from .piece import NEAR, Piece, at_origin
from .stored_shape import StoredShape, moved, transformed
from .templates import turned_name

_MARGIN = 1.0
BEYOND = "Beyond"
"""The name of a restriction's outer faces, which lie outside the part."""


def corner(box: Box) -> Vector:
    return Vector(*(span.min for span in box))


@lru_cache(maxsize=8192)
def _declared(
    declare: Callable[..., Sequence[Reference]] | None, size: Size, values: Any
) -> Sequence[Reference]:
    return tuple(declare(size, **dict(values)) if declare else box_levels(size, (ANY_OTHER,)))


def references_of(piece: Piece, size: Size | None = None) -> Sequence[Reference]:
    """What a scheme can dimension on a piece, at its own size or at another."""
    try:
        return _declared(piece.shape.marks, size or piece.size, piece.values)
    except Exception as error:
        raise OrthoError(
            tr("{label}: its shape gave no dimensions: {why}", label=piece.label, why=error)
        ) from error


def own_constraints(
    shape: ShapeType, values: Any, axes: Sequence[Axis] = ()
) -> tuple[tuple[str, str], ...]:
    rules = ((turned_name(name, dict(values)), rule) for name, rule in shape.constraints)
    return tuple((mirrored_name(name, axes), rule) for name, rule in rules)


def with_solid(piece: Piece, box: Box, solid: Part.Shape, otherwise: str) -> Piece:
    """The piece with another solid in another box. Faces on no surface of its own get one name."""
    own = list(zip(piece.face_names(), piece.solid().Faces, strict=True))
    solid = bare(solid.Solids)
    if not solid.isValid():
        raise OrthoError(
            tr("FreeCAD's kernel could not trim it. Move or resize the block a little.")
        )
    names = tuple(_name_on(face, own) or otherwise for face in solid.Faces)
    size, shift = tuple(span.length for span in box), tuple(corner(piece.box) - corner(box))
    shape = replace(
        StoredShape(moved(solid, -corner(box)), size, names, names_are_final=True).shape,
        marks=lambda size: carried(references_of(piece), shift),
        constraints=own_constraints(piece.shape, piece.values),
    )
    return replace(piece, box=box, shape=shape, values=())


def _name_on(face: Part.Face, named: Sequence[tuple[str, Part.Face]]) -> str:
    points = [face.valueAt(*place) for place in places_at(face, FEW)]
    found = [(name, other) for name, other in named if _holds(other.Surface, points)]
    if len(found) > 1:
        found.sort(key=lambda each: -face.common(each[1]).Area)
    return found[0][0] if found else ""


def _holds(surface: Any, points: Sequence[Vector]) -> bool:
    return all((surface.value(*surface.parameter(at)) - at).Length < 10 * NEAR for at in points)


@lru_cache(maxsize=32)
def outside(piece: Piece, around: Box) -> Piece:
    """A restriction as a cut: all of `around` that the piece does not cover."""
    ends = [
        (min(own.min, other.min) - _MARGIN, max(own.max, other.max) + _MARGIN)
        for own, other in zip(piece.box, around, strict=True)
    ]
    box = tuple(Span(low, high - low) for low, high in ends)
    rest = Part.makeBox(*(span.length for span in box), corner(box)).cut(piece.solid())
    return replace(with_solid(piece, box, rest, BEYOND), cut=True)


def mirrored(piece: Piece, axes: tuple[Axis, ...]) -> Piece:
    """The piece mirrored about its own MID planes on these axes."""
    if piece.shape.name in ("box", "cylinder") or not axes:
        return piece
    values = dict(piece.values)
    if piece.shape is hole.HOLE:
        return replace(piece, values=tuple(hole.mirror_image(values, axes).items()))
    if piece.shape.name == "wedge":
        values["butt"] = tuple(mirrored_name(name, axes) for name in values["butt"])
        return replace(piece, values=tuple(values.items()))
    return replace(piece, shape=_mirror_image(piece.shape, piece.values, axes), values=())


@lru_cache(maxsize=256)
def _mirror_image(shape: ShapeType, values: Any, axes: tuple[Axis, ...]) -> ShapeType:
    def shift(size: Size) -> Size:
        return tuple(size[axis] if axis in axes else 0.0 for axis in Axis)

    def build(size: Size) -> Part.Shape:
        solid = at_origin(shape, size, values)[0]
        for axis in axes:
            solid = solid.mirror(Vector(*size) / 2, Vector(*(each == axis for each in Axis)))
        return bare(transformed(solid, Matrix()).Solids)

    def name_faces(solid: Part.Shape, size: Size, _: Any, planes: list[str]) -> list[str]:
        names = at_origin(shape, size, values)[1]
        return [mirrored_name(name, axes) if name in FACES else name for name in names]

    def flipped(found: Hole | None) -> Hole | None:
        return found and replace(found, entry=FACES[mirrored_name(str(found.entry), axes)])

    return ShapeType(
        "mirrored",
        shape.title,
        build,
        trusted=True,
        name_faces=name_faces,
        marks=lambda size: carried(_declared(shape.marks, size, values), shift(size), axes),
        constraints=own_constraints(shape, values, axes),
        hole=lambda size, _: flipped(shape.hole and shape.hole(size, dict(values))),
    )
