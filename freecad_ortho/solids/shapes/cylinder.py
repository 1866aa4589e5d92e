"""A cylinder that fills its box: round where the two lengths across are equal, else elliptical."""

from __future__ import annotations

import Part

from ...model.planes import TOLERANCE
from ...text import later
from ..registry import AXIS, ShapeType, Size
from .prism import Prism


def _build(size: Size, axis: str) -> Part.Shape:
    prism = Prism(size, axis)
    centre = prism.at(0.5, 0.5)
    if abs(prism.width - prism.height) <= TOLERANCE:
        return Part.makeCylinder(prism.width / 2, prism.depth, centre, prism.at(0, 0, 1))
    if prism.width > prism.height:
        ellipse = Part.Ellipse(prism.at(1, 0.5), prism.at(0.5, 1), centre)
    else:
        ellipse = Part.Ellipse(prism.at(0.5, 1), prism.at(0, 0.5), centre)
    return prism.extrude([ellipse.toShape()])


CYLINDER = ShapeType("cylinder", later("Cylinder"), _build, (AXIS,), "Side", trusted=True)
