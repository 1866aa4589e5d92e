"""The solid that a native block takes from its source objects."""

from __future__ import annotations

from typing import Any, NamedTuple

import Part
from FreeCAD import Placement, Vector

from ..document.host import global_placement, placement_around
from ..document.protocols import NativeObject
from ..errors import OrthoError, about
from ..model.planes import Axis
from ..solids.shapes import sweeps
from ..solids.shapes.definition import Values
from ..solids.shapes.native import NativeKind
from ..solids.shapes.stored_shape import StoredShape, form_of, transformed
from ..text import tr

_NOMINAL = 10.0
"""The length of the stored shape of an extrusion along an axis. The box gives the real one."""


class SourceSolid(NamedTuple):
    form: StoredShape
    corner: Vector
    """In the component's coordinates."""
    spindle: tuple[Vector, ...] = ()
    """For a revolution: a point on its axis, from the corner, and the axis's direction."""


def solid_of(
    kind: str, values: Values, sources: list[Any], frame: Placement, like: StoredShape | None = None
) -> SourceSolid:
    """The solid of these objects or bare shapes, in the coordinates of a component at `frame`."""
    inverse = frame.inverse()
    shapes = [_shape_in(source, inverse) for source in sources]
    with about(getattr(sources[0], "Label", tr("the shape"))):
        if kind == NativeKind.SOLID:
            return SourceSolid(*form_of(shapes[0], like))
        faces = sweeps.profile_of(shapes[0])
        if kind == NativeKind.SWEEP:
            return SourceSolid(*form_of(sweeps.swept(faces, shapes[1]), like))
        if kind == NativeKind.REVOLUTION:
            point, direction = _spindle(sources[0], values["about"], inverse)
            turn = _ends(values["angle"], values["symmetric"])
            form, corner = form_of(sweeps.revolved(faces, point, direction, *turn), like)
            return SourceSolid(form, corner, (point - corner, direction))
        normal = normal_of(sources[0], faces, frame)
        if kind == NativeKind.SLANTED_EXTRUSION:
            ends = _ends(values["length"], values["symmetric"])
            return SourceSolid(*form_of(sweeps.extruded(faces, normal, *ends), like))
        along = normal[Axis[values["axis"]]]
        if abs(along) < 1 - 1e-12:
            raise OrthoError(tr("the profile does not lie across {axis}.", axis=values["axis"]))
        return SourceSolid(*form_of(sweeps.extruded(faces, normal * along, 0, _NOMINAL), like))


def profile_normal(source: Any, frame: Placement) -> Vector:
    with about(getattr(source, "Label", tr("the shape"))):
        return normal_of(source, sweeps.profile_of(_shape_in(source, frame.inverse())), frame)


def normal_of(source: Any, faces: list[Part.Face], frame: Placement) -> Vector:
    """The profile's normal, on the side of its own Z axis as a sketch's is."""
    normal = faces[0].normalAt(0, 0)
    own = (frame.inverse() * global_placement(source)).Rotation.multVec(Vector(0, 0, 1))
    leaning = normal.dot(own) if abs(normal.dot(own)) > 1e-9 else max(normal, key=abs)
    return normal if leaning > 0 else -normal


def _ends(amount: float, symmetric: bool) -> tuple[float, float]:
    return (-abs(amount) / 2, abs(amount) / 2) if symmetric else (0.0, amount)


def global_shape(source: NativeObject) -> Part.Shape:
    """An object's shape where it is seen, whatever Part or Body it is in."""
    shape = Part.getShape(source)
    if not shape.isNull():
        shape.Placement = placement_around(source) * shape.Placement
    return shape


def _raw(source: Any) -> Part.Shape:
    return source if isinstance(source, Part.Shape) else Part.getShape(source)


def _shape_in(source: Any, inverse: Placement) -> Part.Shape:
    shape = _raw(source)
    if shape.isNull():
        return shape
    return transformed(Part.makeCompound([shape]), (inverse * placement_around(source)).toMatrix())


def _spindle(source: Any, which: str, inverse: Placement) -> tuple[Vector, Vector]:
    start, end = Vector(), Vector(1, 0, 0) if which == "H" else Vector(0, 1, 0)
    if which == "line":
        lines = [
            each
            for at, each in enumerate(getattr(source, "Geometry", ()))
            if isinstance(each, Part.LineSegment) and source.getConstruction(at)
        ]
        if not lines:
            raise OrthoError(tr("the profile has no construction line to revolve about."))
        start, end = lines[0].StartPoint, lines[0].EndPoint
    placement = inverse * global_placement(source)
    return placement.multVec(start), placement.Rotation.multVec(end - start).normalize()
