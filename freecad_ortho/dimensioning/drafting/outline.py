"""A view's edges once hidden lines are found, and what can be seen among them.

Points keep the component's three coordinates. That along the line of sight means nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...model.planes import Axis, Point
from ..anchors import Bounds
from .projections import ViewSpec

NEAR = 4e-3
"""Millimetres within which a projected edge is where it should be."""
Range = tuple[float, float]


class Edge(NamedTuple):
    points: np.ndarray
    """Two for a straight one."""
    centre: np.ndarray | None = None
    radius: float = 0.0
    """Those of a circular one."""

    @property
    def middle(self) -> np.ndarray:
        half = len(self.points) // 2
        point: np.ndarray = (self.points[half] + self.points[-1 - half]) / 2
        if self.centre is not None:
            point = self.centre + (point - self.centre) * self.radius / math.dist(
                point, self.centre
            )
        return point


def edge_through(points: np.ndarray, along: Axis) -> Edge:
    """As a line or an arc if it is one: what is seen edge on comes as a spline."""
    flat = points[:, list(along.others)]
    first = flat[np.argmax(np.linalg.norm(flat - flat[0], axis=1))]
    lengths = np.linalg.norm(flat - first, axis=1)
    way = (flat[np.argmax(lengths)] - first) / (lengths.max() or 1)
    if np.abs((flat - first) @ (way[1], -way[0])).max() < NEAR / 4:
        reach = flat @ way
        return Edge(points[[np.argmin(reach), np.argmax(reach)]])
    if len(points) > 3:
        mean = flat.mean(axis=0)
        terms = np.column_stack([2 * (flat - mean), np.ones(len(flat))])
        middle = np.linalg.lstsq(terms, ((flat - mean) ** 2).sum(axis=1), rcond=None)[0][:2] + mean
        radii = np.linalg.norm(flat - middle, axis=1)
        if np.ptp(radii) < NEAR / 4:
            centre = np.zeros(3)
            centre[list(along.others)] = middle
            return Edge(points, centre, float(radii.mean()))
    return Edge(points)


@dataclass(eq=False)
class Outline:
    spec: ViewSpec
    seen: Sequence[Edge]
    hidden: Sequence[Edge] = ()
    cut_faces: Sequence[np.ndarray] = ()
    """The loops of a section's faces."""

    def other(self, axis: Axis) -> Axis:
        """The view's second axis."""
        return Axis(3 - axis - self.spec.along)

    @cached_property
    def bounds(self) -> Bounds:
        points = self._segments[False].reshape(-1, 3)
        points = points if len(points) else np.zeros((1, 3))
        return Bounds(tuple(points.min(axis=0).tolist()), tuple(points.max(axis=0).tolist()))

    @cached_property
    def _segments(self) -> dict[bool, np.ndarray]:
        return {
            is_hidden: np.array([pair for e in edges for pair in pairwise(e.points)]).reshape(
                -1, 2, 3
            )
            for is_hidden, edges in ((False, self.seen), (True, self.hidden))
        }

    def lines_at(self, axis: Axis, at: float, within: Bounds, hidden: bool = False) -> Range | None:
        """How far along the other axis the lines reach that lie in a plane, within these bounds."""
        segments, other = self._segments[hidden], self.other(axis)
        level = segments[(np.abs(segments[:, :, axis] - at) < NEAR).all(axis=1)][:, :, other]
        lows = np.maximum(level.min(axis=1), within.low[other])
        highs = np.minimum(level.max(axis=1), within.high[other])
        kept = highs - lows > NEAR
        return (float(lows[kept].min()), float(highs[kept].max())) if kept.any() else None

    def points_at(
        self, axis: Axis, at: float, within: Bounds, hidden: bool = False
    ) -> Range | None:
        """The same for corners, and for curves that touch the plane."""
        points, other = self._segments[hidden].reshape(-1, 3), self.other(axis)
        across = points[np.abs(points[:, axis] - at) < 5 * NEAR][:, other]
        across = across[(across > within.low[other] - NEAR) & (across < within.high[other] + NEAR)]
        return (float(across.min()), float(across.max())) if len(across) else None

    def radii_about(self, centre: Point, most: float) -> list[float]:
        """Those of the arcs that are seen about a point, rising."""
        arcs, centres = self._arcs
        gaps = np.abs(centres - centre)[:, list(self.spec.along.others)].max(axis=1)
        near = (arcs[at].radius for at in np.flatnonzero(gaps < 2 * NEAR))
        return sorted(each for each in near if each < most + NEAR)

    @cached_property
    def _arcs(self) -> tuple[list[Edge], np.ndarray]:
        arcs = [edge for edge in self.seen if edge.centre is not None]
        return arcs, np.array([edge.centre for edge in arcs]).reshape(-1, 3)

    @cached_property
    def _middles(self) -> np.ndarray:
        return np.array([edge.middle for edge in self.seen]).reshape(-1, 3)

    def edges_in(self, within: Bounds) -> list[Edge]:
        """Those that are seen, and whose middle is within these bounds."""
        middles = self._middles
        inside = (middles > np.array(within.low) - NEAR) & (middles < np.array(within.high) + NEAR)
        found = np.flatnonzero(inside[:, list(self.spec.along.others)].all(axis=1))
        return [self.seen[at] for at in found.tolist()]

    def clipped(self, name: str, centre: np.ndarray, radius: float) -> Outline:
        """What a detail shows."""
        flat = list[int](self.spec.along.others)
        seen = [
            edge._replace(points=points)
            for edge in self.seen
            for points in _within(edge.points, centre, radius, flat)
        ]
        loops = (_loop_within(loop, centre, radius, flat) for loop in self.cut_faces)
        spec = self.spec._replace(name=name)
        return Outline(spec, seen, (), [loop for loop in loops if len(loop) > 2])


def _within(
    points: np.ndarray, centre: np.ndarray, radius: float, flat: list[int]
) -> Iterator[np.ndarray]:
    run: list[np.ndarray] = []
    for start, end in pairwise(points):
        off, way = (start - centre)[flat], (end - start)[flat]
        square, half = float(way @ way), float(off @ way)
        root = math.sqrt(max(half**2 - square * (off @ off - radius**2), 0.0))
        low, high = ((-half + sign * root) / (square or 1) for sign in (-1, 1))
        if min(high, 1) - max(low, 0) > 1e-9:
            run = run or [start + (end - start) * max(low, 0)]
            run.append(start + (end - start) * min(high, 1))
        if run and high < 1:
            yield np.array(run)
            run = []
    if run:
        yield np.array(run)


def _loop_within(
    loop: np.ndarray, centre: np.ndarray, radius: float, flat: list[int]
) -> np.ndarray:
    """Cut by each side of a polygon that stands for the circle."""
    for angle in np.linspace(0, math.tau, 48, endpoint=False):
        beyond = (loop - centre)[:, flat] @ (math.cos(angle), math.sin(angle)) - radius
        kept = []
        for at, point in enumerate(loop):
            if (beyond[at - 1] > 0) != (beyond[at] > 0):
                share = beyond[at - 1] / (beyond[at - 1] - beyond[at])
                kept.append(loop[at - 1] + (point - loop[at - 1]) * share)
            kept += [point] if beyond[at] <= 0 else []
        loop = np.array(kept).reshape(-1, 3)
    return loop
