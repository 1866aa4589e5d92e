"""Carries a mouth from a stand-in's cylinder to the core's.

An edge on a plane needs no curve in the plane's parameters. One on a cylinder does, and the two
cylinders, though they coincide, count their parameters from different places.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from ..ownership import Point
from ..shapes.piece import NEAR

_Place = tuple[float, float]
"""The angle about a cylinder, and the distance along it."""


class _Spline(NamedTuple):
    degree: int
    poles: list[_Place]
    knots: str
    span: str
    """The first and last parameter of its edge."""

    def entry(self, way: int, du: float, dv: float) -> str:
        poles = " ".join([f"{way * u + du!r} {way * v + dv!r}" for u, v in self.poles])
        counts = f"{self.degree} {len(self.poles)} {len(self.knots.split()) // 2}"
        return f"7 0 0 {counts} {poles}\n{self.knots}\n"


class Tap(NamedTuple):
    """A mouth in a cylinder's parameters."""

    splines: list[_Spline]
    """One for each edge."""
    anchors: list[tuple[_Place, Point]]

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


def tap_of(face: Part.Face, loop: int) -> Tap | None:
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
    return Tap(splines, [(place, tuple(surface.value(*place))) for place in places])


def _spline(curve: Any, first: float, last: float) -> _Spline | None:
    span = f"{first!r} {last!r}"
    if isinstance(curve, Part.Geom2d.Line2d | Part.Geom2d.Line2dSegment):
        ends = [(end.x, end.y) for end in map(curve.value, (first, last))]
        return _Spline(1, ends, _knots((first, last), (2, 2)), span)
    if isinstance(curve, Part.Geom2d.BSplineCurve2d) and not (
        curve.isRational() or curve.isPeriodic()
    ):
        poles = [(pole.x, pole.y) for pole in curve.getPoles()]
        knots = _knots(curve.getKnots(), curve.getMultiplicities())
        return _Spline(curve.Degree, poles, knots, span)
    return None


def _knots(knots: Sequence[float], repeats: Sequence[int]) -> str:
    return " ".join(f"{knot!r} {count}" for knot, count in zip(knots, repeats, strict=True))
