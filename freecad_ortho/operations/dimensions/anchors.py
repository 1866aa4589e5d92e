"""Where a scheme's planes lie on the solid, for its drawing and for the 3D view."""

from __future__ import annotations

from typing import Any

import Part
from FreeCAD import Placement

from ...dimensioning.anchors import Anchors, Bounds, around
from ...dimensioning.specification import PlaneRef
from ...document.host import corners
from ...document.protocols import ComponentObject, SchemeObject
from ...errors import OrthoError
from ...recompute.scheme import resolve
from ...storage.component import face_owners
from ...storage.scheme import part_of
from ...text import tr


def anchors_of(scheme: SchemeObject) -> Anchors:
    """Where the scheme's planes are on the component's solid, as last recomputed."""
    part = part_of(scheme)
    faces: dict[PlaneRef, list[Bounds]] = {}
    for face, owners in zip(own_shape(part).Faces, face_owners(part), strict=True):
        bounds = Bounds(*corners(face.BoundBox))
        for owner in owners:
            faces.setdefault(PlaneRef(*owner), []).append(bounds)
    resolved = resolve(scheme)
    found = {
        key: around(some) for key, some in faces.items() if key.block in resolved.part_planes.bodies
    }
    if not found:
        raise OrthoError(tr("{label} has no solid.", label=part.Label))
    return Anchors(resolved, found)


def own_shape(part: ComponentObject) -> Any:
    """In the component's own coordinates, and with no mesh to blur its bounds."""
    if part.Shape.isNull():
        return Part.makeCompound([])
    shape = Part.Shape(part.Shape).copy()
    shape.Placement = Placement()
    return shape
