"""Tells from a block's own solid whether it is a round-ended slot or a regular prism."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import Part
from FreeCAD import Vector

from ...dimensioning.features.found import HEXAGON, SLOT, CrossSection
from ...model.planes import AXES, Axis
from ..shapes.definition import ShapeType, Size
from ..shapes.piece import NEAR, Piece, at_origin
from ..shapes.references import bounds

_Faces = Sequence[tuple[str, Part.Face]]
_MOST_FLATS = 12


def cross_section(piece: Piece) -> CrossSection | None:
    if piece.shape.is_round or not (found := _at_origin(piece.shape, piece.size, piece.values)):
        return None
    return found._replace(centre=(*(Vector(*found.centre) + Vector(*piece.low)),))


@lru_cache(maxsize=512)
def _at_origin(shape: ShapeType, size: Size, values: Any) -> CrossSection | None:
    solid, names = at_origin(shape, size, values)
    faces = list(zip(names, solid.Faces, strict=True)) if len(names) <= _MOST_FLATS + 2 else []
    for along in AXES if faces else ():
        planes, rounds = (
            [
                (each, abs(each[1].Surface.Axis[along]))
                for each in faces
                if isinstance(each[1].Surface, kind)
            ]
            for kind in (Part.Plane, Part.Cylinder)
        )
        caps, ends = ([each for each, way in some if way > 1 - 1e-9] for some in (planes, rounds))
        flats = [each for each, way in planes if way < 1e-9]
        if len(caps) != 2 or len(flats) + len(ends) + 2 != len(faces):
            continue
        centre = Vector(*(span.mid for span in bounds(solid)))
        if found := _slot(along, centre, flats, ends) if ends else _prism(along, centre, flats):
            return found
    return None


def _names(faces: _Faces) -> tuple[str, ...]:
    return tuple(name for name, _ in faces)


def _turn(way: Vector, along: Axis) -> float:
    u, v = along.others
    return round(math.degrees(math.atan2(way[v], way[u])), 6) % 180


def _slot(along: Axis, centre: Vector, flats: _Faces, ends: _Faces) -> CrossSection | None:
    sweeps = [face.ParameterRange[1] - face.ParameterRange[0] for _, face in ends]
    if len(flats) != 2 or len(ends) != 2 or any(abs(each - math.pi) > 1e-6 for each in sweeps):
        return None
    one, other = (face.Surface for _, face in ends)
    way = other.Center - one.Center
    way[along], width = 0.0, 2 * one.Radius
    depth = bounds(flats[0][1])[along].length
    if abs(one.Radius - other.Radius) > NEAR or abs(flats[0][1].Area / depth - way.Length) > NEAR:
        return None
    sizes = round(way.Length + width, 7), round(width, 7), _turn(way, along)
    return CrossSection(SLOT, along, (*centre,), *sizes, _names(flats), _names(ends))


def _prism(along: Axis, centre: Vector, flats: _Faces) -> CrossSection | None:
    """With flats in opposite pairs."""
    gaps = [abs(face.Surface.Axis.dot(face.Surface.Position - centre)) for _, face in flats]
    areas = [face.Area for _, face in flats]
    if len(flats) < 6 or len(flats) % 2 or any(max(x) - min(x) > NEAR for x in (gaps, areas)):
        return None
    across, turn = round(2 * gaps[0], 6), _turn(flats[0][1].Surface.Axis, along)
    return CrossSection(HEXAGON, along, (*centre,), across, across, turn, _names(flats))
