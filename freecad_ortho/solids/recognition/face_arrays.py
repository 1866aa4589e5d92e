"""A solid's faces as arrays: their surfaces, triangles, and points that features must explain."""

from __future__ import annotations

from functools import cached_property
from math import pi
from typing import Any, NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ..analysis.shape_summary import middle_normal
from ..occt import ShapeKey
from ..shapes.piece import NEAR
from ..shapes.references import bounds

SQUARE = 3e-6
"""Radians within which two directions are the same. Some files give only six digits."""
_SAG = 2e-4
"""How far triangles may stray from a curved face, as a share of the solid's size."""
_BLENDS = np.vstack([np.full(3, 1 / 3), 0.001 + 0.997 * np.eye(3)])
EACH = len(_BLENDS)
"""The witnesses of a triangle: its centre, and a point near each corner."""


class Round(NamedTuple):
    """A cylinder along an axis, round or elliptical."""

    axis: int
    centre: Any
    radii: Any
    """Both are given along X, Y and Z, with zero along the axis."""
    is_hollow: bool
    angle: float
    """How far round the face goes, in radians."""
    toward: Any = None
    """From the centre to the middle of the face, of unit length."""


class Surface(NamedTuple):
    """A flat face has a normal and a level along it. `along` is the axis that a slope runs on."""

    normal: Any = None
    level: float = 0.0
    axis: int | None = None
    along: int | None = None
    round: Round | None = None
    cone: Round | None = None
    """Its radii are left at one."""


def _is_flat(surface: Any) -> bool:
    if isinstance(surface, Part.Plane):
        return True
    return not hasattr(surface, "Axis") and bool(surface.isPlanar(NEAR / 10))


def direction_of(face: Part.Face) -> Vector | None:
    """The normal of a flat face, or the line that a cylinder runs along."""
    surface = face.Surface
    if _is_flat(surface):
        return middle_normal(face)
    if isinstance(surface, Part.SurfaceOfExtrusion):
        return surface.Direction
    return surface.Axis if isinstance(surface, Part.Cylinder) else None


class FaceArrays:
    def __init__(self, solid: Part.Shape) -> None:
        self._solid = solid = solid.copy(True, False)
        self.faces = faces = list(solid.Faces)
        self.box = bounds(solid)
        """Taken before there is a mesh, which would widen it on 0.20.2."""
        size = solid.BoundBox.DiagonalLength
        sag = _SAG * size
        # This leaves a mesh in the faces. On 1.0, tessellate makes a small part's far too fine.
        solid.writeInventor(2, sag, 0.5)
        meshes = [_triangles(face, size) for face in faces]
        self.surfaces = [_surface(*each) for each in zip(faces, meshes, strict=True)]
        self.triangles = np.concatenate(meshes)
        self.face_of = np.repeat(np.arange(len(faces)), list(map(len, meshes)))
        self.lows, self.highs = self.triangles.min(axis=1), self.triangles.max(axis=1)
        pairs = zip(self.surfaces, meshes, strict=True)
        warps = [np.ptp(mesh[..., s.axis]) for s, mesh in pairs if s.axis is not None and len(mesh)]
        self.near = max(NEAR, 1e-10 * size, 2 * max(warps, default=0.0))
        """Millimetres within which two of this solid's coordinates are the same."""
        self.rough = max(self.near, 2 * max(vertex.Tolerance for vertex in solid.Vertexes))
        """How far a vertex may be from its faces."""
        self.sag = max(self.rough, 1.5 * sag)
        loose = [_looseness(*each) for each in zip(faces, self.surfaces, strict=True)]
        self.slack = np.where(loose, self.sag, self.rough)[self.face_of]
        """How far each triangle may stand out into the air, along X, Y and Z."""
        self.levels = [self._levels(axis) for axis in range(3)]
        self.surfaces = list(map(self._snapped, self.surfaces))
        self.normals = self._normals()
        self.witnesses = (_BLENDS @ self.triangles).reshape(-1, 3)

    def snap(self, axis: int, value: float) -> float:
        """The level that this coordinate stands for."""
        nearest = self.levels[axis][np.abs(self.levels[axis] - value).argmin()]
        return float(nearest) if abs(nearest - value) <= self.near else self.tidy(value)

    def tidy(self, value: float) -> float:
        """Without the noise of a rotation, or of a file's last digit."""
        for digits, noise in ((2, self.near / 2), (5, 2e-8)):
            if abs(round(value, digits) - value) < noise:
                return round(float(value), digits) + 0.0
        return float(value)

    def points_of(self, face: int) -> Any:
        return self.triangles[self.face_of == face].reshape(-1, 3)

    def neighbours(self, shape: Part.Shape) -> set[int]:
        """The faces that have one of this shape's edges."""
        return {face for edge in shape.Edges for face in self._sides[ShapeKey(edge)]}

    @cached_property
    def _sides(self) -> dict[ShapeKey, list[int]]:
        sides: dict[ShapeKey, list[int]] = {}
        for at, face in enumerate(self.faces):
            for edge in face.Edges:
                sides.setdefault(ShapeKey(edge), []).append(at)
        return sides

    def _levels(self, axis: int) -> Any:
        """The coordinates at which a feature may end. Those of flat faces stand for near ones."""
        flat = [each.level * each.normal[axis] for each in self.surfaces if each.axis == axis]
        others = [vertex.Point[axis] for vertex in self._solid.Vertexes]
        for each in (surface.round for surface in self.surfaces):
            if each and each.axis != axis:
                others += [each.centre[axis] + sign * each.radii[axis] for sign in (-1, 1)]
        found = np.empty(0)
        for values in (flat, others):
            new = np.unique(values)
            new = new[np.diff(new, prepend=-np.inf) > self.near]
            if len(found):
                places = np.searchsorted(found, new - self.near)
                new = new[np.append(found, np.inf)[places] > new + self.near]
            found = np.sort(np.concatenate([found, [self.tidy(each) for each in new]]))
        return found

    def _snapped(self, surface: Surface) -> Surface:
        if (axis := surface.axis) is not None:
            sign = surface.normal[axis]
            return surface._replace(level=sign * self.snap(axis, sign * surface.level))
        if each := surface.round or surface.cone:
            centre = np.array([self.snap(*at) for at in enumerate(each.centre)]) * (each.radii > 0)
            each = each._replace(centre=centre, radii=np.array(list(map(self.tidy, each.radii))))
            return Surface(round=each) if surface.round else Surface(cone=each)
        return surface

    def _normals(self) -> Any:
        """Out of the material, for each triangle."""
        first, second, third = self.triangles.transpose(1, 0, 2)
        normals = np.cross(second - first, third - first)
        normals /= np.maximum(np.linalg.norm(normals, axis=1), 1e-300)[:, None]
        known = np.array([(0, 0, 0) if s.normal is None else s.normal for s in self.surfaces])
        known = known[self.face_of]
        return np.where(known.any(axis=1, keepdims=True), known, normals)


def _triangles(face: Part.Face, sag: float) -> Any:
    points, corners = face.tessellate(sag)
    if not corners:
        return np.empty((0, 3, 3))
    return np.array([(point.x, point.y, point.z) for point in points])[np.array(corners)]


def _looseness(face: Part.Face, surface: Surface) -> list[bool]:
    """Along which axes the mesh can stand out: it takes short cuts across hollows."""
    if surface.normal is not None and all(map(is_straight, face.Edges)):
        return [False] * 3
    return [axis != surface.axis for axis in range(3)]


def is_straight(edge: Part.Edge) -> bool:
    ends = edge.Vertexes
    return len(ends) == 2 and edge.Length < (ends[1].Point - ends[0].Point).Length * (1 + 1e-9)


def _surface(face: Part.Face, mesh: Any) -> Surface:
    if isinstance(cone := face.Surface, Part.Cone) and len(mesh):
        return Surface(cone=_round(face, int(np.abs(cone.Axis).argmax())))
    if (direction := direction_of(face)) is None or not len(mesh):
        return Surface()
    line = np.where(np.abs(direction) < SQUARE, 0.0, np.array(direction))
    line /= np.linalg.norm(line)
    axes, others = np.flatnonzero(line).tolist(), np.flatnonzero(line == 0).tolist()
    if not _is_flat(face.Surface):
        return Surface(round=_round(face, axes[0]) if len(axes) == 1 else None)
    if len(axes) == 3:
        return Surface()
    level = float(np.median(mesh.reshape(-1, 3) @ line))
    return (
        Surface(line, level, axes[0]) if len(axes) == 1 else Surface(line, level, None, others[0])
    )


def _round(face: Part.Face, axis: int) -> Round | None:
    curve = getattr(face.Surface, "BasisCurve", face.Surface)
    if isinstance(curve, Part.Cylinder | Part.Circle):
        radii = np.full(3, curve.Radius)
    elif isinstance(curve, Part.Cone):
        radii = np.ones(3)
    elif isinstance(curve, Part.Ellipse) and max(map(abs, curve.XAxis)) > 1 - SQUARE**2:
        radii = np.where(np.abs(curve.XAxis) > 0.5, curve.MajorRadius, curve.MinorRadius)
    else:
        return None
    if abs(curve.Axis[axis]) < 1 - SQUARE**2:
        return None
    u_low, u_high, v_low, v_high = face.ParameterRange
    across = np.arange(3) != axis
    middle = face.valueAt((u_low + u_high) / 2, (v_low + v_high) / 2)
    # After FreeCAD 1.1 a conic's Center is deprecated, and a surface has no Location.
    origin = curve.Location if isinstance(curve, Part.Conic) else curve.Center
    outward = np.array(middle - origin) * across
    is_hollow = bool(outward @ np.array(middle_normal(face)) < 0)
    angle = min(u_high - u_low, 2 * pi)
    centre, toward = np.array(origin) * across, outward / np.linalg.norm(outward)
    return Round(axis, centre, radii * across, is_hollow, angle, toward)
