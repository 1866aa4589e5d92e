"""Finds a solid's edges in any view, and cuts it for a section."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
import Part
from FreeCAD import Rotation, Vector

from ...dimensioning.anchors import Bounds
from ...dimensioning.drafting.false_edges import FaceMap
from ...dimensioning.drafting.outline import Edge, Outline, edge_through
from ...dimensioning.drafting.projections import FRONT, ViewSpec, unit_vector
from ...dimensioning.drafting.sights import SolidFace
from ...dimensioning.specification import PlaneRef
from ...document.compat import techdraw
from ...document.host import corners
from ...document.protocols import ComponentObject
from ...errors import OrthoError
from ...model.planes import Point, Point2D
from ...storage.component import face_owners
from ...text import tr
from ..dimensions.anchors import own_shape

_NUDGE = 1e-3
_SHEAR = 6e-4
"""Millimetres by which a slight tilt may shift what is nearest or farthest.

Where holes cross, their edges are splines that a view sees on top of circles. Unless they part a
little, FreeCAD takes seconds to find which are hidden.
"""
_KEPT = 4
_recent: list[tuple[Any, Projector]] = []


def projector_of(part: ComponentObject) -> Projector:
    """Moving a note, checking and exporting all need the same views again."""
    known = next((each for each in _recent if each[0].isPartner(part.Shape)), None)
    known = known or (Part.Shape(part.Shape), Projector(own_shape(part)))
    _recent[:] = [known, *(each for each in _recent if each is not known)][:_KEPT]
    return known[1]


class Projector:
    """Each result is kept, since choosing and drawing the views ask for the same ones."""

    def __init__(self, shape: Any) -> None:
        self.shape, self._box = shape, shape.BoundBox
        self._deflection = self._box.DiagonalLength / 6000
        self.outline, self.picture = cache(self._outline), cache(self._picture)
        curves = (edge.Curve.TypeId for edge in shape.Edges if not edge.Degenerated)
        self.has_splines = "Part::GeomBSplineCurve" in curves

    def _half(self, spec: ViewSpec) -> tuple[Any, list[Any]]:
        """What a section leaves, and the faces of the cut."""
        if spec.cut is None:
            return self.shape, []
        # A face of the part that lies in the plane is not cut, and must not be hatched.
        is_on_face = bool(list(_flats_at(self.shape, spec, spec.cut)))
        level = spec.cut + _NUDGE * spec.toward.side.sign * is_on_face
        low, high = np.add(corners(self._box), [[-1], [1]])
        (high if spec.toward.side.sign > 0 else low)[spec.along] = level
        half = self.shape.common(Part.makeBox(*(high - low), Vector(*low)))
        if not half.Solids:
            raise OrthoError(tr("FreeCAD could not cut the part for a section. Remove that view."))
        return half, list(_flats_at(half, spec, level))

    def _outline(self, spec: ViewSpec) -> Outline:
        axes = np.array([unit_vector(place) for place in FRONT.beside(spec.toward)[:2]])
        (shape, faces), (low, high) = self._half(spec), corners(self._box)
        tilt = 2 * _SHEAR / (high[spec.along] - low[spec.along]) * self.has_splines
        right, up = (Vector(*axis) for axis in axes)
        turn = Rotation(right + up * 0.7, math.degrees(tilt))
        tilted = turn.multVec(right), turn.multVec(up)
        shift = [self._box.Center.dot(a - b) for a, b in zip((right, up), tilted, strict=True)]

        def edges(found: list[Any]) -> list[Edge]:
            return [edge_through(np.add(self._flat(e), shift) @ axes, spec.along) for e in found]

        seen, _, hidden = techdraw.projected(shape, *tilted)
        loops = [self._loop(wire) for face in faces for wire in face.Wires if wire.Length > 1e-6]
        shown = edges(seen)
        if self.has_splines or spec.cut is not None:
            front = FaceMap(self._meshes(shape), spec.toward)
            shown = [each for each in shown if not front.covers(each, 4 * self._deflection)]
        return Outline(spec, shown, edges(hidden), loops)

    def _meshes(self, shape: Any) -> list[np.ndarray]:
        meshed = shape.copy()
        meshed.tessellate(self._deflection)
        found = (face.tessellate(self._deflection) for face in meshed.Faces)
        return [np.array(points)[np.array(corners)] for points, corners in found if corners]

    def _flat(self, edge: Any) -> list[Point2D]:
        """A circle keeps its points on the axes, which its bounds need."""
        points = edge.discretize(Deflection=self._deflection)
        if (curve := edge.Curve).TypeId in ("Part::GeomCircle", "Part::GeomEllipse"):
            first, last = edge.ParameterRange
            start = math.atan2(curve.XAxis.y, curve.XAxis.x) * curve.Axis.z
            on_axes = (turn * math.pi / 2 - start for turn in range(-4, 13))
            steps = np.linspace(first, last, max(5, len(points))).tolist()
            points = map(edge.valueAt, sorted(steps + [at for at in on_axes if first < at < last]))
        return [(point.x, point.y) for point in points]

    def _loop(self, wire: Any) -> np.ndarray:
        """Each edge starts where the last one ends."""
        edges = (each for each in wire.Edges if not each.Degenerated)
        left = [np.array(each.discretize(Deflection=self._deflection)) for each in edges]
        strips = [left.pop()]
        while left:
            gaps = np.linalg.norm([each[[0, -1]] for each in left] - strips[-1][-1], axis=2)
            at, is_reversed = divmod(int(np.argmin(gaps)), 2)
            strips.append(left.pop(at)[:: -1 if is_reversed else 1])
        return np.vstack([strip[:-1] for strip in strips])

    def _picture(self, right: Point, up: Point) -> list[list[Point2D]]:
        seen, smooth, _ = techdraw.projected(self.shape, Vector(*right), Vector(*up))
        return [self._flat(edge) for edge in (*seen, *smooth)]


def _flats_at(shape: Any, spec: ViewSpec, level: float) -> Iterator[Any]:
    for face in shape.Faces:
        if isinstance(surface := face.Surface, Part.Plane):
            is_square = abs(surface.Axis[spec.along]) > 1 - 1e-9
            if is_square and abs(surface.Position[spec.along] - level) < _NUDGE / 10:
                yield face


def solid_faces(part: ComponentObject, shape: Any) -> dict[PlaneRef, list[SolidFace]]:
    """By the block faces that they are part of."""
    found: dict[PlaneRef, list[SolidFace]] = {}
    for face, owners in zip(shape.Faces, face_owners(part), strict=True):
        is_flat = isinstance(face.Surface, Part.Plane)
        box = face.BoundBox if is_flat else face.optimalBoundingBox(False)
        own = SolidFace(Bounds(*corners(box)), (*face.normalAt(0, 0),) if is_flat else None)
        for owner in owners:
            found.setdefault(PlaneRef(*owner), []).append(own)
    return found
