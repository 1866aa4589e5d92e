"""A ring of square section: a groove round a shaft, or in a flat face."""

from __future__ import annotations

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import SHORTEST, Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import on_turned


def _build(size: Size, depth: float) -> Part.Shape:
    radius = size[0] / 2
    if depth > radius - SHORTEST:
        raise ortho.OrthoError(
            tr("its depth must be less than its radius, {radius}.", radius=show(radius))
        )
    centre = Vector(radius, radius, 0)
    outer, inner = (Part.Wire(Part.makeCircle(each, centre)) for each in (radius, radius - depth))
    inner.reverse()
    return Part.Face([outer, inner]).extrude(Vector(0, 0, size[2]))


def _faces(size: Size, depth: float) -> dict[str, Point]:
    radius, middle = size[0] / 2, size[2] / 2
    return {"Root": on_turned(size, radius - depth, middle), "Rim": on_turned(size, radius, middle)}


ortho.register_shape(
    "ortho_groove",
    _build,
    [ortho.Parameter("depth", "length", 1, tr_noop("From its rim to its root"), minimum=0.001)],
    tr_noop("Ring groove"),
    cut=True,
    turns="facing",
    faces=_faces,
    aspect=1,
)
