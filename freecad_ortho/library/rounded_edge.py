"""What rounding takes from the edge between the top and the front. Added, it is a fillet."""

from __future__ import annotations

from math import sqrt

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr_noop


def _build(size: Size, radius: float) -> Part.Shape:
    front, corner, top = Vector(0, 0, 0), Vector(0, 0, radius), Vector(0, radius, radius)
    arc = Part.Arc(top, Vector(*_crown(0, radius)), front).toShape()
    outline = Part.Wire([Part.makeLine(front, corner), Part.makeLine(corner, top), arc])
    return Part.Face(outline).extrude(Vector(size[0], 0, 0))


def _crown(x: float, radius: float) -> Point:
    return x, radius * (1 - sqrt(0.5)), radius * sqrt(0.5)


ortho.register_shape(
    "rounded_edge",
    _build,
    [ortho.Parameter("radius", "length", 3, tr_noop("The edge's radius"), minimum=0.001)],
    tr_noop("Rounded edge"),
    cut=True,
    turns="along",
    faces=lambda size, radius: {"Round": _crown(size[0] / 2, radius)},
    dimensions={"Round": "radius"},
    lengths=lambda radius: (None, radius, radius),
)
