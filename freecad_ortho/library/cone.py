"""A cone, whole or cut short. The box holds its wide end."""

from __future__ import annotations

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import on_turned


def _build(size: Size, tip_diameter: float, wide_end: str) -> Part.Shape:
    if tip_diameter >= size[0] - 1e-4:
        raise ortho.OrthoError(
            tr("it must be wider than its tip of {tip}.", tip=show(tip_diameter))
        )
    radii = (size[0] / 2, tip_diameter / 2)
    bottom, top = radii if wide_end == "bottom" else reversed(radii)
    return Part.makeCone(bottom, top, size[2], Vector(size[0] / 2, size[1] / 2, 0))


def _faces(size: Size, tip_diameter: float, wide_end: str) -> dict[str, Point]:
    return {"Side": on_turned(size, (size[0] + tip_diameter) / 4, size[2] / 2)}


ortho.register_shape(
    "cone",
    _build,
    [
        ortho.Parameter("tip_diameter", "length", 0, tr_noop("Zero gives a point"), minimum=0),
        ortho.Parameter(
            "wide_end",
            "choice",
            "bottom",
            tr_noop("The bottom for a boss, the top for a hole"),
            ("bottom", "top"),
        ),
    ],
    tr_noop("Cone"),
    turns="facing",
    faces=_faces,
    dimensions={"Side": "tip_diameter"},
    aspect=1,
)
