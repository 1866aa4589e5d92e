"""A cylinder that fills its box: round where the two lengths across are equal, else elliptical."""

from __future__ import annotations

import Part

from ...dimensioning.references import FeatureOfSize, Reference, box_levels, centre_levels
from ...model.holes import Hole
from ...model.planes import TOLERANCE, Axis, Place, Side
from ...text import tr_noop
from .definition import AXIS, ShapeType, Size, Values
from .prism import PrismFrame
from .round_cylinder import round_solid


def _build(size: Size, axis: str) -> Part.Shape:
    prism = PrismFrame(size, axis)
    centre = prism.at(0.5, 0.5)
    if abs(prism.width - prism.height) <= TOLERANCE:
        return round_solid((0, 0, 0), size, Axis[axis])
    if prism.width > prism.height:
        ellipse = Part.Ellipse(prism.at(1, 0.5), prism.at(0.5, 1), centre)
    else:
        ellipse = Part.Ellipse(prism.at(0.5, 1), prism.at(0, 0.5), centre)
    return prism.extrude([ellipse.toShape()])


def _marks(size: Size, axis: str) -> list[Reference]:
    along, centre, side = Axis[axis], tuple(length / 2 for length in size), ("Side",)
    u, v = across = along.others
    extents = [FeatureOfSize("Diameter", "diameter", size[u], side, centre, along, across)]
    if abs(size[u] - size[v]) > TOLERANCE:
        extents = [
            FeatureOfSize(f"{each.name}Len", "width", size[each], side, centre, along, (each,))
            for each in across
        ]
    return [*box_levels(size), *centre_levels(centre, along, side), *extents]


def _hole(size: Size, values: Values) -> Hole | None:
    along = Axis[values["axis"]]
    width, height = (size[each] for each in along.others)
    return (
        Hole(width, size[along], Place(along, Side.MAX))
        if abs(width - height) <= TOLERANCE
        else None
    )


CYLINDER = ShapeType(
    "cylinder",
    tr_noop("Cylinder"),
    _build,
    (AXIS,),
    "Side",
    trusted=True,
    marks=_marks,
    is_round=True,
    hole=_hole,
)
