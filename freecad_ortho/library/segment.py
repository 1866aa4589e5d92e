"""The top of a cylinder along X, whose diameter is the box's width. It makes a flat in a bore."""

from __future__ import annotations

from math import sqrt

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import SHORTEST
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop


def _build(size: Size) -> Part.Shape:
    length, diameter, height = size
    if height > diameter - SHORTEST:
        raise ortho.OrthoError(
            tr("its height must be less than its diameter, {diameter}.", diameter=show(diameter))
        )
    middle, half_chord = diameter / 2, sqrt(height * (diameter - height))
    left, right = (Vector(0, middle + out, 0) for out in (-half_chord, half_chord))
    arc = Part.Arc(left, Vector(0, middle, height), right).toShape()
    return Part.Face(Part.Wire([arc, Part.makeLine(right, left)])).extrude(Vector(length, 0, 0))


ortho.register_shape(
    "ortho_segment",
    _build,
    title=tr_noop("Circular segment"),
    turns="along",
    faces=lambda size: {"Round": (size[0] / 2, size[1] / 2, size[2])},
)
