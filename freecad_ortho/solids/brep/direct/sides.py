"""The sides that are not parallel to a block's planes, as curves in the plane across their axis.

A side has a direction, so a left and a right. Its surface's normal points to the right.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from ....model.planes import Point2D
from ...shapes.piece import NEAR
from ...shapes.round_cylinder import SEAMS
from ..plane_order import SNAP

ACROSS = ((1, 2), (2, 0), (0, 1))
ON = 2.5 * SNAP
"""How far from a side a point can be once its coordinates are snapped."""


class NotDirectError(Exception):
    """These blocks are left to the kernel."""


@dataclass(frozen=True)
class Circle:
    """Runs anticlockwise from its seam."""

    axis: int
    centre: Point2D
    radius: float

    @property
    def curvature(self) -> float:
        return 1 / self.radius

    @property
    def seam(self) -> Point2D:
        return SEAMS[self.axis]

    def at(self, parameter: float) -> Point2D:
        (u, v), (du, dv) = self.centre, self.seam
        ahead, aside = self.radius * math.cos(parameter), self.radius * math.sin(parameter)
        return u + ahead * du - aside * dv, v + ahead * dv + aside * du

    def parameter(self, point: Point2D) -> float:
        u, v = point[0] - self.centre[0], point[1] - self.centre[1]
        du, dv = self.seam
        return math.atan2(v * du - u * dv, u * du + v * dv) % math.tau

    def heading(self, point: Point2D) -> float:
        return math.atan2(point[0] - self.centre[0], self.centre[1] - point[1])

    def leftness(self, point: Point2D) -> float:
        return self.radius - math.dist(point, self.centre)

    def meets(self, fixed: int, value: float) -> list[float]:
        """The other coordinate of its points whose coordinate number `fixed` has this value."""
        off, middle = abs(value - self.centre[fixed]), self.centre[1 - fixed]
        return [middle + half for half in _half_chords(self.radius, off)]


@dataclass(frozen=True)
class Slope:
    """A straight line through two points, the first with the lower first coordinate."""

    axis: int
    start: Point2D
    end: Point2D
    curvature = 0.0

    @property
    def direction(self) -> Point2D:
        length = math.dist(self.start, self.end)
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length

    def at(self, parameter: float) -> Point2D:
        du, dv = self.direction
        return self.start[0] + parameter * du, self.start[1] + parameter * dv

    def parameter(self, point: Point2D) -> float:
        du, dv = self.direction
        return (point[0] - self.start[0]) * du + (point[1] - self.start[1]) * dv

    def heading(self, point: Point2D) -> float:
        return math.atan2(*self.direction[::-1])

    def leftness(self, point: Point2D) -> float:
        du, dv = self.direction
        return (point[1] - self.start[1]) * du - (point[0] - self.start[0]) * dv

    def meets(self, fixed: int, value: float) -> list[float]:
        share = (value - self.start[fixed]) / (self.end[fixed] - self.start[fixed])
        return [self.start[1 - fixed] + share * (self.end[1 - fixed] - self.start[1 - fixed])]


Side = Circle | Slope


def crossings(one: Side, other: Side) -> list[Point2D]:
    """Where two different sides along one axis cross or touch."""
    if isinstance(one, Circle) and isinstance(other, Circle):
        return _of_circles(one, other)
    if isinstance(one, Circle):
        one, other = other, one
    if isinstance(other, Circle):
        foot = one.parameter(other.centre)
        halves = _half_chords(other.radius, abs(one.leftness(other.centre)))
        return [one.at(foot + half) for half in halves]
    before, after = one.leftness(other.start), one.leftness(other.end)
    if abs(before - after) < SNAP:
        return []
    return [other.at(math.dist(other.start, other.end) * before / (before - after))]


def _half_chords(radius: float, off: float) -> list[float]:
    if _is_nothing(radius - off):
        return [0.0]
    if off > radius:
        return []
    half = math.sqrt((radius - off) * (radius + off))
    return [-half, half]


def _of_circles(one: Circle, other: Circle) -> list[Point2D]:
    gap = math.dist(one.centre, other.centre)
    if gap == 0:
        return []
    outside, inside = gap - one.radius - other.radius, abs(one.radius - other.radius) - gap
    along = (gap**2 + (one.radius - other.radius) * (one.radius + other.radius)) / (2 * gap)
    if _is_nothing(outside) or _is_nothing(inside):
        along, halves = math.copysign(one.radius, along), [0.0]
    elif outside > 0 or inside > 0:
        return []
    else:
        half = math.sqrt((one.radius - along) * (one.radius + along))
        halves = [-half, half]
    (u, v), (far_u, far_v) = one.centre, other.centre
    du, dv = (far_u - u) / gap, (far_v - v) / gap
    return [(u + along * du - half * dv, v + along * dv + half * du) for half in halves]


def _is_nothing(gap: float) -> bool:
    if ON < abs(gap) < NEAR:
        raise NotDirectError
    return abs(gap) <= ON
