"""A prism with any straight-sided section."""

from __future__ import annotations

from typing import Any

import Part

from ...dimensioning.references import Reference
from ...errors import OrthoError
from ...model.planes import PLACES
from ...text import tr, tr_noop
from .definition import AXIS, Parameter, ShapeType, Size, Values
from .piece import at_origin
from .prism import PrismFrame
from .references import face_references

_POINTS = Parameter(
    "points",
    "points",
    ((0.0, 0.0), (1.0, 0.0), (1.0, 0.5), (0.0, 1.0)),
    tr_noop("The corners in order, as fractions of the box along the next axis and the one after"),
)
_MOST = 1000

Points = tuple[tuple[float, ...], ...]


def _build(size: Size, axis: str, points: Points) -> Part.Shape:
    prism = PrismFrame(size, axis)
    corners = [prism.at(*point) for point in (*points, points[0])]
    return prism.extrude(Part.makePolygon(corners).Edges)


def _settle(values: Values, given: Values) -> Values:
    points = values["points"]
    if "points" in given:
        if not 3 <= len(set(points)) == len(points) <= _MOST:
            raise OrthoError(tr("a polygon takes 3 to {most} corners, all different.", most=_MOST))
        if not all(0 <= part <= 1 for point in points for part in point):
            raise OrthoError(tr("a polygon's corners are fractions of its box, from 0 to 1."))
        if not _is_simple(points):
            raise OrthoError(tr("a polygon must have some area, and its sides must not cross."))
    return values


def _is_simple(points: Points) -> bool:
    try:
        solid = _build((1.0, 1.0, 1.0), "Z", points)
    except Part.OCCError:
        return False
    return bool(solid.isValid() and solid.Volume > 1e-9)


def _marks(size: Size, **values: Any) -> list[Reference]:
    solid, names = at_origin(POLYGON, size, tuple(values.items()))
    named = zip(names, solid.Faces, strict=True)
    return face_references([(name, face) for name, face in named if name not in PLACES], size, {})


POLYGON: ShapeType = ShapeType(
    "polygon",
    tr_noop("Polygon"),
    _build,
    (AXIS, _POINTS),
    settle=_settle,
    trusted=True,
    marks=_marks,
)
