"""Where a scheme's planes lie on the solid, for its drawing and for the 3D view."""

from __future__ import annotations

from typing import Any

import Part
from FreeCAD import Placement

from ...dimensioning.anchors import Bounds, Spots, around
from ...dimensioning.specification import Key
from ...errors import OrthoError
from ...text import tr
from ..document.host import Object, corners
from ..scheme import part_of, plan_of


def spots_of(scheme: Object) -> Spots:
    """Where the scheme's planes are on the component's solid, as last recomputed."""
    part = part_of(scheme)
    faces: dict[Key, list[Bounds]] = {}
    for face, owners in zip(own_shape(part).Faces, part.FaceOwners, strict=True):
        bounds = Bounds(*corners(face.BoundBox))
        for owner in owners.split():
            faces.setdefault(Key.parse(owner), []).append(bounds)
    plan = plan_of(scheme)
    found = {key: around(some) for key, some in faces.items() if key.block in plan.survey.bodies}
    if not found:
        raise OrthoError(tr("{label} has no solid.", label=part.Label))
    return Spots(plan, found)


def own_shape(part: Object) -> Any:
    """In the component's own coordinates, and with no mesh to blur its bounds."""
    if part.Shape.isNull():
        return Part.makeCompound([])
    shape = Part.Shape(part.Shape).copy()
    shape.Placement = Placement()
    return shape
