"""How far a revolution turns, by Chen and Hoffmann's rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import acos, atan2, hypot, tau

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...text import tr
from ..shapes.piece import NEAR, Piece
from ..shapes.references import bounds
from ..shapes.transforms import with_solid
from . import volumes
from .volumes import End, Limit

_Plane = tuple[Vector, Vector]


@dataclass(frozen=True)
class RevolutionExtent:
    point: tuple[float, ...]
    direction: tuple[float, ...]
    """It turns counterclockwise, as seen from where this points."""
    start: End
    end: End


@lru_cache(maxsize=64)
def turned(ring: Piece, arc: RevolutionExtent, earlier: tuple[Piece, ...]) -> Piece:
    """The part of a full revolution that its extent takes."""
    start, end, taken = arc.start, arc.end, []
    for solid in ring.solid().Solids:
        if isinstance(start, Limit) and isinstance(end, Limit) and start.plane and end.plane:
            taken += _between_planes(solid, arc, start, end)
        else:
            found = volumes.volumes_of(solid, volumes.material_of(earlier), ring.cut)
            taken += _between_faces(found, arc, ring.cut)
    result = Part.makeCompound(taken)
    return with_solid(ring, bounds(result), result, "End")


def _frame(arc: RevolutionExtent, point: Vector) -> tuple[Vector, Vector, Vector]:
    """The centre of a point's circle, the radius to the point, and that a quarter turn on."""
    origin, direction = Vector(arc.point), Vector(arc.direction)
    centre = origin + direction * direction.dot(point - origin)
    return centre, point - centre, direction.cross(point - centre)


def _crossings(arc: RevolutionExtent, point: Vector, plane: _Plane) -> list[float]:
    """The angles through which a point turns to meet a plane."""
    centre, radius, ahead = _frame(arc, point)
    cosine, sine, gap = plane[1].dot(radius), plane[1].dot(ahead), plane[1].dot(plane[0] - centre)
    if (amplitude := hypot(cosine, sine)) <= abs(gap):
        return []
    return [(atan2(sine, cosine) + way * acos(gap / amplitude)) % tau for way in (1, -1)]


def _between_planes(
    ring: Part.Shape, arc: RevolutionExtent, start: Limit, end: Limit
) -> list[Part.Shape]:
    """The stretches that begin on the first plane and end on the second."""
    sheets = []
    for limit in (start, end):
        assert limit.plane is not None
        point, normal = limit.plane
        if normal.cross(Vector(arc.direction)).Length < 1e-9:
            raise volumes.parallel(limit)
        box = ring.BoundBox
        foot = box.Center - normal * normal.dot(box.Center - point)
        sheets.append(Part.Face(Part.Wire(Part.makeCircle(box.DiagonalLength, foot, normal))))

    def runs_between(point: Vector) -> bool:
        assert start.plane is not None
        assert end.plane is not None
        met = sorted(
            (angle, is_end)
            for is_end, plane in enumerate((start.plane, end.plane))
            for angle in _crossings(arc, point, plane)
        )
        return bool(met) and (met[-1][1], met[0][1]) == (0, 1)

    taken = []
    for part in ring.generalFuse(sheets)[0].Solids if not _coincide(start, end) else ():
        verdicts = set(map(runs_between, volumes.inner_points(part)))
        if len(verdicts) > 1:
            raise OrthoError(
                tr(
                    "its extent is ambiguous: only part of it turns from {start} to {end}.",
                    start=start.words,
                    end=end.words,
                )
            )
        taken += [part] if True in verdicts else []
    if not taken:
        raise volumes.backwards(start, end)
    return taken


def _coincide(start: Limit, end: Limit) -> bool:
    assert start.plane is not None
    assert end.plane is not None
    (point, normal), (other, other_normal) = start.plane, end.plane
    return bool(normal.cross(other_normal).Length < 1e-9 and abs(normal.dot(other - point)) < NEAR)


def _between_faces(
    found: Sequence[Part.Shape], arc: RevolutionExtent, cut: bool
) -> list[Part.Shape]:
    """The volumes that the limits bound, and those that lie between the two."""
    ends = []
    for end, way in ((arc.start, 1), (arc.end, -1)):
        if isinstance(end, Limit):
            face = Limit(end.piece, end.name, True, end.label)
            own = volumes.only([each for each in found if face.areas_on(each)], face, cut)
            points = [point for area in face.areas_on(own) for point in volumes.points_on(area)]
            steps = (at + _frame(arc, at)[2].normalize() * (way * volumes.STEP) for at in points)
            if not any(own.isInside(step, NEAR / 10, False) for step in steps):
                raise volumes.nothing_beyond(face)
            ends.append((own, Part.makeCompound(face.areas_on(own))))
    first, last = ends[0][0], ends[-1][0]
    if first.isSame(last):
        return [first]
    _, zero, ahead = _frame(arc, volumes.inner_point(first))

    def angles(shape: Part.Shape) -> list[float]:
        radii = (_frame(arc, at)[1] for edge in shape.Edges for at in edge.discretize(Number=17))
        return [atan2(r.dot(ahead), r.dot(zero)) % tau for r in radii if r.Length > NEAR]

    before = min(angles(ends[1][1]))
    others = [each for each in found if not (each.isSame(first) or each.isSame(last))]
    return [first, *(each for each in others if max(angles(each)) <= before + NEAR), last]
