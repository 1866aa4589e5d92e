"""A keyway along X. An open one starts square, as where it runs out of a shaft's end."""

from __future__ import annotations

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import SHORTEST, Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import NEAR, rounded_box

_ENDS = ortho.Parameter(
    "ends",
    "choice",
    "round",
    tr_noop("Both round, open at the start and round at the end, or both square"),
    ("round", "open", "square"),
)


def _build(size: Size, ends: str) -> Part.Shape:
    length, width, depth = size
    radius = width / 2
    if ends == "square":
        return Part.makeBox(*size)
    if length < (width - NEAR if ends == "round" else radius + SHORTEST):
        raise ortho.OrthoError(
            tr("it is too short for the round ends of a keyway {width} wide.", width=show(width))
        )
    if ends == "round":
        return rounded_box(size, radius)
    straight = length - radius
    corners = [Vector(straight, width, 0), Vector(0, width, 0), Vector(), Vector(straight, 0, 0)]
    end = Part.makeCircle(radius, Vector(straight, radius, 0), Vector(0, 0, 1), -90, 90)
    return Part.Face(Part.Wire([*Part.makePolygon(corners).Edges, end])).extrude(
        Vector(0, 0, depth)
    )


def _faces(size: Size, ends: str) -> dict[str, Point]:
    length, width, depth = size
    first, last = ((x, width / 2, depth / 2) for x in (0.0, length))
    if ends == "round":
        return {"End1": first, "End2": last} if length - width > NEAR else {"End1": first}
    return {"End2": last} if ends == "open" else {}


ortho.register_shape(
    "ortho_keyway", _build, [_ENDS], tr_noop("Keyway"), cut=True, turns="along", faces=_faces
)
