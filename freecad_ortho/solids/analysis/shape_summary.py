"""What validity needs to know of a shape, whatever its place: its form, and where its faces lie."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ...model.feature_classes import BOX, CONICAL, ROUND, ROUNDED, SLANTED
from ...model.planes import AXES, FACES, Axis, Place, Side
from ...model.rotations import image
from ..shapes.definition import ShapeType, Size
from ..shapes.hole import HOLE, hole_in
from ..shapes.piece import Piece, at_origin

_STRETCHING = ("box", "cylinder", "wedge")
"""Shapes that have one outline at every size."""
_UNIT = (1.0, 1.0, 1.0)
_SMALL = 1e-7
_TURNED = (Part.Cylinder, Part.Cone, Part.Toroid)
LOW, HIGH, FACING, NORMAL = (slice(start, start + 3) for start in (0, 3, 6, 9))
ALONG, CURVED = 12, 13


class ShapeSummary(NamedTuple):
    form: str
    axis: Axis | None
    sides: dict[Place, tuple[str, ...]]
    """The faces that close each side of the box: those on it, or else those that reach it."""
    names: tuple[str, ...]
    table: Any
    """A row a face. LOW and HIGH: its bounds, as fractions of the box. FACING: its normal if that
    is an axis, else zeros. NORMAL: that at its middle. ALONG: the axis that it runs along, or -1.
    CURVED: 0 or 1."""


def outline_of(piece: Piece) -> ShapeSummary:
    size = _UNIT if piece.shape.name in _STRETCHING else piece.size
    key = piece.shape.name if size is _UNIT else None, piece.values
    if key not in _common:
        outline = _outline(piece.shape, size, piece.values)
        if key[0] is None:
            return outline
        _common[key] = outline
    return _common[key]


_common: dict[tuple[str | None, Any], ShapeSummary] = {}


@lru_cache(maxsize=512)
def _outline(shape: ShapeType, size: Size, values: tuple[tuple[str, Any], ...]) -> ShapeSummary:
    solid, names = at_origin(shape, size, values)
    faces = solid.Faces
    normals = [middle_normal(face) for face in faces]
    table = np.array([_row(*each, size) for each in zip(faces, normals, strict=True)])
    sides = {}
    for place in FACES.values():
        axis, sign = place.axis, 2 * place.side - 1
        reaches = np.abs(table[:, HIGH if sign > 0 else LOW][:, axis] - place.side) < 1e-3
        flat = table[:, FACING].any(axis=1)
        toward = np.array([normal[axis] * sign > _SMALL for normal in normals])
        curved = (table[:, CURVED] > 0) & ((table[:, ALONG] != axis) | toward)
        on_it = reaches & flat & toward
        chosen = on_it if on_it.any() else reaches & ~flat & (toward | curved)
        sides[place] = tuple(dict.fromkeys(names[at] for at in np.flatnonzero(chosen)))
    summary = ShapeSummary(*_form(faces, normals, table), sides, tuple(names), table)
    return _as_unturned(summary, shape) if shape.unturned else summary


def _as_unturned(summary: ShapeSummary, shape: ShapeType) -> ShapeSummary:
    """A block's class does not depend on how it is turned or tilted."""
    assert shape.unturned is not None
    own, size, values = shape.unturned
    if own is HOLE:
        entry, names = hole_in(size, dict(values)).entry, summary.names
        sides: dict[Place, tuple[str, ...]] = dict.fromkeys(FACES.values(), ("Side",))
        sides |= {
            entry: (str(entry),),
            entry.opposite: ("Point" if "Point" in names else str(entry.opposite),),
        }
        upright = summary._replace(form=ROUND, axis=entry.axis, sides=sides)
    else:
        upright = _outline(own, size, values)
    places = {}
    for place in upright.sides:
        axis, way = image(shape.rotation, place.axis)
        places[place] = Place(axis, place.side if way > 0 else place.side.opposite)
    if len(set(places.values())) < len(places):
        places = {place: place for place in places}
    along = None if upright.axis is None else places[Place(upright.axis, Side.MAX)].axis
    turned = {places[place]: faces for place, faces in upright.sides.items()}
    return summary._replace(form=upright.form, axis=along, sides=turned)


def with_faces(
    summary: ShapeSummary, piece: Piece, faces: Sequence[tuple[str, Part.Face]]
) -> ShapeSummary:
    """With more faces, which lie where the piece does and look out of the finished solid."""
    own = [face.translated(-Vector(*piece.low)) for _, face in faces]
    rows = [_row(face, middle_normal(face) * (-1 if piece.cut else 1), piece.size) for face in own]
    names = (*summary.names, *(name for name, _ in faces))
    return summary._replace(names=names, table=np.concatenate([summary.table, rows]))


def middle_normal(face: Part.Face) -> Vector:
    u_low, u_high, v_low, v_high = face.ParameterRange
    return face.normalAt((u_low + u_high) / 2, (v_low + v_high) / 2)


def _row(face: Part.Face, normal: Vector, size: Size) -> list[float]:
    surface = face.Surface
    is_flat = isinstance(surface, Part.Plane)
    box = face.BoundBox if is_flat else face.optimalBoundingBox(False)
    bounds = np.array([box.XMin, box.YMin, box.ZMin, box.XMax, box.YMax, box.ZMax]) / (size * 2)
    bounds = np.where(np.abs(bounds - bounds.round()) < 10 * _SMALL, bounds.round(), bounds)
    facing = [round(part) if is_flat and abs(part) > 1 - 1e-12 else 0 for part in normal]
    if is_flat:
        along = [axis for axis in AXES if abs(normal[axis]) < _SMALL]
    else:
        line = getattr(surface, "Direction", None) or getattr(surface, "Axis", Vector())
        is_straight = isinstance(surface, Part.Cylinder | Part.SurfaceOfExtrusion)
        along = [axis for axis in AXES if is_straight and abs(line[axis]) > 1 - 1e-9]
    return [*bounds, *facing, *normal, along[0] if len(along) == 1 else -1, not is_flat]


def _form(faces: list[Part.Face], normals: list[Vector], table: Any) -> tuple[str, Axis | None]:
    odd = np.flatnonzero(~table[:, FACING].any(axis=1))
    if not len(odd):
        return BOX, None
    surfaces = [faces[at].Surface for at in odd]
    if all(isinstance(surface, _TURNED) for surface in surfaces):
        axis = max(AXES, key=lambda each: abs(surfaces[0].Axis[each]))
        centres = np.array([[each.Center[other] for other in axis.others] for each in surfaces])
        is_coaxial = np.ptp(centres, axis=0).max() < _SMALL and all(
            abs(surface.Axis[axis]) > 1 - 1e-9 for surface in surfaces
        )
        if is_coaxial and not np.delete(table[:, FACING], axis, axis=1).any():
            is_cone = all(isinstance(surface, Part.Cone) for surface in surfaces)
            return CONICAL if is_cone else ROUND, axis
        if is_coaxial and len(odd) == 1:
            middle = faces[odd[0]].CenterOfMass - surfaces[0].Center
            if sum(middle[other] * normals[odd[0]][other] for other in axis.others) < 0:
                return ROUNDED, axis
    along = set(table[odd, ALONG])
    if not table[:, CURVED].any() and len(along) == 1 and -1 not in along:
        return SLANTED, AXES[int(along.pop())]
    return BOX, None
