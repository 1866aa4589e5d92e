"""An extruded B-spline. Material lies between v = 0 and the curve."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import Part
from FreeCAD import Vector

from ...dimensioning.references import Reference, ReferenceProfile, box_levels
from ...errors import OrthoError
from ...model.planes import Axis, Point
from ...text import tr, tr_noop
from .definition import AXIS, Parameter, ShapeType, Size, Values
from .prism import PrismFrame

Points = tuple[tuple[float, float], ...]
Knots = tuple[float, ...]

_PARAMETERS = (
    AXIS,
    Parameter(
        "points",
        "points",
        ((0.0, 0.5), (0.25, 0.5), (0.5, 1.0), (0.75, 0.5), (1.0, 0.5)),
        tr_noop("Control points, as fractions of the box: u along the next axis, v the one after"),
    ),
    Parameter("order", "integer", 3, tr_noop("The degree plus one: 2 gives straight lines")),
    Parameter("knots", "numbers", (), tr_noop("The knot vector. Empty means clamped and uniform")),
)
_MOST_POINTS = 200
_HIGHEST_ORDER = 10
_NEAR = 1e-7


def _build(size: Size, axis: str, points: Points, order: int, knots: Knots) -> Part.Shape:
    prism = PrismFrame(size, axis)
    return prism.extrude(_profile(prism, points, order, knots))


def _profile(prism: PrismFrame, points: Points, order: int, knots: Knots) -> list[Part.Shape]:
    """The edges of the closed outline: the curve, then down to v = 0, back along it, and up."""
    pieces = _smooth_pieces(points, order, knots)
    first, last = pieces[0].StartPoint, pieces[-1].EndPoint
    edges = []
    for piece in pieces:
        poles = piece.getPoles()
        if _is_straight(poles):
            edges += _lines(prism, [poles[0], poles[-1]])
        else:
            for index, pole in enumerate(poles, 1):
                piece.setPole(index, prism.at(pole.x, pole.y))
            edges.append(piece.toShape())
    return edges + _lines(prism, [last, Vector(last.x, 0, 0), Vector(first.x, 0, 0), first])


def _lines(prism: PrismFrame, corners: Sequence[Vector]) -> list[Part.Shape]:
    return [
        Part.makeLine(prism.at(start.x, start.y), prism.at(end.x, end.y))
        for start, end in pairwise(corners)
        if (end - start).Length > _NEAR
    ]


def _smooth_pieces(points: Points, order: int, knots: Knots) -> list[Part.BSplineCurve]:
    """The curve in the unit square, cut at its corners: Booleans and fillets need smooth faces."""
    spans = len(points) - order + 1
    repeats = Counter(knots or [0.0] * (order - 1) + [*range(spans + 1)] + [spans] * (order - 1))
    curve = Part.BSplineCurve()
    poles = [Vector(u, v, 0) for u, v in points]
    values = [float(knot) for knot in repeats]
    curve.buildFromPolesMultsKnots(poles, list(repeats.values()), values, False, order - 1)
    start, end = curve.FirstParameter, curve.LastParameter
    corners = [knot for knot in values if repeats[knot] >= order - 1 and start < knot < end]
    pieces = []
    for low, high in pairwise([start, *corners, end]):
        pieces.append(curve.copy())
        pieces[-1].segment(low, high)
    return pieces


def _is_straight(poles: Sequence[Vector]) -> bool:
    chord = poles[-1] - poles[0]
    steps = [after - before for before, after in pairwise(poles)]
    return abs(sum(step.Length for step in steps) - chord.Length) < 1e-14


def _settle(values: Values, given: Values) -> Values:
    _check(values["points"], values["order"], values["knots"])
    return values


@lru_cache(maxsize=256)
def _check(points: Points, order: int, knots: Knots) -> None:
    if not 2 <= order <= _HIGHEST_ORDER:
        raise OrthoError(tr("a spline's order is from 2 to {most}.", most=_HIGHEST_ORDER))
    if not order <= len(points) <= _MOST_POINTS:
        raise OrthoError(
            tr(
                "a spline of order {order} takes {order} to {most} control points, not {count}.",
                order=order,
                most=_MOST_POINTS,
                count=len(points),
            )
        )
    for number, point in enumerate(points, 1):
        if not all(0 <= fraction <= 1 for fraction in point):
            raise OrthoError(
                tr(
                    "its spline leaves its box: control point {number} is at {point}. "
                    "Keep u and v from 0 to 1.",
                    number=number,
                    point=point,
                )
            )
    if knots:
        _check_knots(knots, len(points), order)
    if not _is_simple(points, order, knots):
        raise OrthoError(
            tr("its spline crosses or touches itself or its base line. Move the control points.")
        )


def _check_knots(knots: Knots, count: int, order: int) -> None:
    if len(knots) != count + order:
        raise OrthoError(
            tr(
                "its spline takes {needed} knots (points plus order), not {count}.",
                needed=count + order,
                count=len(knots),
            )
        )
    if any(after < before or 0 < after - before < _NEAR for before, after in pairwise(knots)):
        raise OrthoError(tr("its spline's knots must each equal or exceed the one before."))
    *_, last = repeats = list(Counter(knots).values())
    inner = max(repeats[1:-1], default=0)
    if max(repeats[0], last) > order or inner >= order or knots[order - 1] >= knots[count]:
        raise OrthoError(tr("its spline repeats a knot so often that the curve falls apart."))


def _is_simple(points: Points, order: int, knots: Knots) -> bool:
    """Whether the outline encloses an area without meeting itself."""
    try:
        edges = _profile(PrismFrame((1.0, 1.0, 1.0), "Z"), points, order, knots)
        face = Part.Face(Part.Wire(edges))
        if not face.isValid() or face.Area < 1e-6:
            return False
        face.check(True)
    except (Part.OCCError, ValueError):
        return False
    # The kernel's checks can miss a small loop within one edge.
    outline = [
        (point.x, point.y)
        for edge in edges
        for point in edge.discretize(Number=2 if isinstance(edge.Curve, Part.Line) else 400)[:-1]
    ]
    return not _crosses_itself(np.array(outline))


def _crosses_itself(polygon: np.ndarray) -> bool:
    steps = np.roll(polygon, -1, axis=0) - polygon
    for start, step in zip(polygon, steps, strict=True):
        towards = polygon - start
        side = step[0] * towards[:, 1] - step[1] * towards[:, 0]
        other_side = steps[:, 1] * towards[:, 0] - steps[:, 0] * towards[:, 1]
        turn = step[0] * steps[:, 1] - step[1] * steps[:, 0]
        if np.any((side * (side + turn) < -1e-24) & (other_side * (other_side - turn) < -1e-24)):
            return True
    return False


def _marks(size: Size, axis: str, points: Points, order: int, knots: Knots) -> list[Reference]:
    def stations(count: int) -> list[Point]:
        prism = PrismFrame(size, axis)
        return [tuple(prism.at(u, v, 0.5)) for u, v in _stations(points, order, knots, count)]

    return [*box_levels(size), ReferenceProfile("Curve", Axis[axis], stations)]


@lru_cache(maxsize=256)
def _stations(points: Points, order: int, knots: Knots, count: int) -> Points:
    """At equal steps of u. Straight lines have their corners, and an overhang has equal arcs."""
    if order == 2:
        return points
    pieces = _smooth_pieces(points, order, knots)
    path = Part.Wire([piece.toShape() for piece in pieces])
    steps = np.diff([point.x for point in path.discretize(Number=400)])
    if not (np.all(steps > -1e-12) or np.all(steps < 1e-12)) or abs(steps.sum()) < _NEAR:
        return tuple((point.x, point.y) for point in path.discretize(Number=count))
    first, last = pieces[0].StartPoint, pieces[-1].EndPoint
    inner = [_crossing(pieces, float(u)) for u in np.linspace(first.x, last.x, count)[1:-1]]
    return (first.x, first.y), *inner, (last.x, last.y)


def _crossing(pieces: Sequence[Part.BSplineCurve], u: float) -> tuple[float, float]:
    piece = min(pieces, key=lambda each: (each.StartPoint.x - u) * (each.EndPoint.x - u))
    low, high = piece.FirstParameter, piece.LastParameter
    rises = piece.EndPoint.x > piece.StartPoint.x
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if (piece.value(middle).x < u) == rises else (low, middle)
    return u, piece.value(low).y


SPLINE = ShapeType(
    "spline", tr_noop("Spline"), _build, _PARAMETERS, "Curve", _settle, trusted=True, marks=_marks
)
