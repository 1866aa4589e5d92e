"""Native solids that are built on a component and shown for it, such as a Body with fillets."""

from __future__ import annotations

from functools import lru_cache

import Part
from FreeCAD import Vector

from ..document.downstream import is_native, whole
from ..document.host import global_placement
from ..document.protocols import BlockObject, ComponentObject, NativeObject
from ..document.roles import Role
from ..document.structure import role

_ON = 1e-4
"""A point this near to a face lies on it."""


def shown_for(part: ComponentObject) -> NativeObject:
    """The one native solid that is shown in place of a hidden component, or else the component."""
    if part.Visibility:
        return part
    shown = [
        obj
        for obj in _reached(part, "InList")
        if obj.Visibility and is_native(obj) and whole(obj) == obj and obj.Shape.Solids
    ]
    return shown[0] if len(shown) == 1 else part


def is_shown(part: ComponentObject) -> bool:
    return bool(shown_for(part).Visibility)


def face_under(
    obj: NativeObject, face: Part.Face, point: Vector
) -> tuple[BlockObject, str, Vector] | None:
    """For a click on a face of a native solid: the component, its face there, and the point in it.

    `face` and `point` are in the document's coordinates.
    """
    if not is_native(obj):
        return None
    parts = [each for each in _reached(obj, "OutList") if role(each) == Role.COMPONENT]
    for part in (each for each in parts if not each.Visibility):
        # A click on a curved face is on its facets.
        exact = face.distToShape(Part.Vertex(point))[1][0][0]
        local = global_placement(part).inverse().multVec(exact)
        if name := _face_at(part, part.Shape.hashCode(), tuple(local)):
            return part, name, local
    return None


@lru_cache(maxsize=8)
def _face_at(part: ComponentObject, shape_code: int, local: tuple[float, ...]) -> str:
    """Cached, since each command asks several times a second whether it applies."""
    point = part.Placement.multVec(Vector(*local))
    for number, face in enumerate(part.Shape.Faces, 1):
        bounds = face.BoundBox
        bounds.enlarge(bounds.DiagonalLength / 20)
        if bounds.isInside(point) and face.distToShape(Part.Vertex(point))[0] < _ON:
            return f"Face{number}"
    return ""


def _reached(start: NativeObject, way: str) -> list[NativeObject]:
    """All that `way` leads to, going on only through native solids."""
    found: dict[str, NativeObject] = {}
    due = [start]
    while due:
        for obj in getattr(due.pop(), way):
            if obj.FullName not in found:
                found[obj.FullName] = obj
                due += [obj] * is_native(obj)
    return list(found.values())
