"""Sample points on a face."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import Part
from FreeCAD import Vector

UV = tuple[float, float]
FEW = ((0.43, 0.47), (0.21, 0.71), (0.83, 0.29))
"""Enough fractions to tell one surface from another."""
# A sequence that spreads evenly and avoids round fractions, where other blocks' edges lie.
_SPREAD = [((0.43 + 0.7548776662 * n) % 1, (0.47 + 0.5698402910 * n) % 1) for n in range(60)]


def places_at(face: Part.Face, fractions: Iterable[Iterable[float]]) -> list[UV]:
    """Parameters at these fractions of a face's range. They may lie beyond its edges."""
    u_low, u_high, v_low, v_high = face.ParameterRange
    return [(u_low + u * (u_high - u_low), v_low + v * (v_high - v_low)) for u, v in fractions]


def places_within(face: Part.Face, tries: int = len(_SPREAD)) -> Iterator[UV]:
    """Parameters of points within a face, well spread."""
    return (place for place in places_at(face, _SPREAD[:tries]) if face.isPartOfDomain(*place))


def points_within(face: Part.Face, tries: int = len(_SPREAD)) -> Iterator[tuple[Vector, Vector]]:
    """Such points, each with the face's normal."""
    return ((face.valueAt(*at), face.normalAt(*at)) for at in places_within(face, tries))


def holds(face: Part.Face, point: Vector) -> bool:
    """For a point on the face's surface."""
    return bool(face.isPartOfDomain(*face.Surface.parameter(point)))
