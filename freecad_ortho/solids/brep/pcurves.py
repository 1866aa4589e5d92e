"""Moves an inner wire's pcurves onto the cylindrical face of the main solid.

An edge on a plane needs no curve in the plane's parameters. One on a cylinder does, and the two
cylinders, though they coincide, count their parameters from different places.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from ...model.planes import Point, Point2D
from ..shapes.piece import NEAR
from .geometry import spline_2d


class _Spline(NamedTuple):
    degree: int
    poles: list[Point2D]
    knots: Sequence[tuple[float, int]]
    span: str
    """The first and last parameter of its edge."""

    def entry(self, way: int, du: float, dv: float) -> str:
        poles = [(way * u + du, way * v + dv) for u, v in self.poles]
        return spline_2d(self.degree, poles, self.knots)


class WirePCurves(NamedTuple):
    """An inner wire in a cylinder's parameters."""

    splines: list[_Spline]
    """One for each edge."""
    anchors: list[tuple[Point2D, Point]]

    def curves_on(self, face: Part.Face, shift: Point) -> list[str] | None:
        """Its curves in a face's parameters. None if it would cross that face's seam."""
        surface, (first, last) = face.Surface, face.ParameterRange[:2]
        anchors = [(place, Vector(*point) + Vector(*shift)) for place, point in self.anchors]
        (u, v), point = anchors[0]
        there_u, there_v = surface.parameter(point)
        # Where the axes are opposed, both parameters run the other way.
        for way in (1, -1):
            du, dv = there_u - way * u, there_v - way * v
            angles = [way * pole[0] + du for spline in self.splines for pole in spline.poles]
            turn = math.tau * math.ceil((first - min(angles)) / math.tau)
            if max(angles) + turn < last and all(
                surface.value(way * a + du, way * b + dv).isEqual(at, NEAR / 20)
                for (a, b), at in anchors
            ):
                return [spline.entry(way, du + turn, dv) for spline in self.splines]
        return None


def wire_pcurves(face: Part.Face, loop: int) -> WirePCurves | None:
    """None unless the face is a cylinder, and the loop is of lines and plain splines."""
    surface, splines = face.Surface, []
    if not isinstance(surface, Part.Cylinder):
        return None
    for edge in face.Wires[loop].Edges:
        try:
            spline = _spline(*face.curveOnSurface(edge))
        except (TypeError, RuntimeError):
            return None
        if spline is None:
            return None
        splines.append(spline)
    u, v = splines[0].poles[0]
    places = (u, v), (u + 1, v + 1)
    return WirePCurves(splines, [(place, tuple(surface.value(*place))) for place in places])


def _spline(curve: Any, first: float, last: float) -> _Spline | None:
    span = f"{first!r} {last!r}"
    if isinstance(curve, Part.Geom2d.Line2d | Part.Geom2d.Line2dSegment):
        ends = [(end.x, end.y) for end in map(curve.value, (first, last))]
        return _Spline(1, ends, [(first, 2), (last, 2)], span)
    if isinstance(curve, Part.Geom2d.BSplineCurve2d) and not (
        curve.isRational() or curve.isPeriodic()
    ):
        poles = [(pole.x, pole.y) for pole in curve.getPoles()]
        knots = list(zip(curve.getKnots(), curve.getMultiplicities(), strict=True))
        return _Spline(curve.Degree, poles, knots, span)
    return None
