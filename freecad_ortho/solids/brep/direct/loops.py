"""Traces the edges on one surface into loops, and sorts those into faces.

All here is in the surface's own parameters, with the face to the left of each loop. On a cylinder
those are the angle from its seam and the level along its axis.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ....model.planes import Point, Point2D
from ..boundary import simple_loops
from .edges import Segment, SegmentEnd, Wing
from .prisms import Surface, flat
from .sides import Circle, NotDirectError, Slope


class HalfEdge(NamedTuple):
    """An edge as one face has it."""

    edge: Segment
    wing: Wing

    @property
    def stops(self) -> tuple[SegmentEnd, SegmentEnd]:
        edge = self.edge
        return (edge.start, edge.end) if self.wing.along else (edge.end, edge.start)

    @property
    def arc(self) -> Circle | None:
        """Its circle, if it is an arc in the surface's parameters."""
        side = self.edge.side
        return side if isinstance(side, Circle) and side is not self.wing.surface else None


class LoopStep(NamedTuple):
    half: HalfEdge
    start: Point2D
    end: Point2D


class Loop:
    def __init__(self, steps: list[LoopStep]) -> None:
        self.steps = steps

    @property
    def turns(self) -> int:
        """How often it goes round a cylinder."""
        return round((self.steps[-1].end[0] - self.steps[0].start[0]) / math.tau)

    @cached_property
    def area(self) -> float:
        twice, (x, y) = 0.0, self.steps[0].start
        for half, start, end in self.steps:
            twice += (start[0] - x) * (end[1] - y) - (start[1] - y) * (end[0] - x)
            if arc := half.arc:
                angle = half.stops[1].parameter - half.stops[0].parameter
                twice += arc.radius**2 * (angle - math.sin(angle))
        return twice / 2

    @cached_property
    def _pieces(self) -> list[tuple[Point2D, Point2D, Circle | None, bool]]:
        """Stretches that only rise or fall, arcs with whether they are right of their centre."""
        pieces: list[tuple[Point2D, Point2D, Circle | None, bool]] = []
        for half, start, end in self.steps:
            if (arc := half.arc) is None:
                pieces.append((start, end, None, False))
                continue
            first, last = half.edge.start.parameter, half.edge.end.parameter
            quarters = [at for n in range(1, 8) if first < (at := n * math.pi / 2) < last]
            ends = (start, end) if half.wing.along else (end, start)
            points = [ends[0], *map(arc.at, quarters), ends[1]]
            for (one, other), ats in zip(
                pairwise(points), pairwise([first, *quarters, last]), strict=True
            ):
                pieces.append((one, other, arc, arc.at(sum(ats) / 2)[0] > arc.centre[0]))
        return pieces

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        xs, ys = zip(*(point for piece in self._pieces for point in piece[:2]), strict=True)
        return min(xs), max(xs), min(ys), max(ys)

    def surrounds(self, point: Point2D) -> bool:
        (x, y), (left, right, bottom, top) = point, self.bounds
        if not (left < x < right and bottom < y < top):
            return False
        inside = False
        for (x0, y0), (x1, y1), arc, is_right in self._pieces:
            if (y0 > y) == (y1 > y):
                continue
            if arc:
                half = math.sqrt(max(0, arc.radius**2 - (y - arc.centre[1]) ** 2))
                inside ^= arc.centre[0] + (half if is_right else -half) > x
            else:
                inside ^= x0 + (y - y0) * (x1 - x0) / (y1 - y0) > x
        return inside

    @property
    def witness(self) -> Point2D:
        """A point of it that is no vertex."""
        half, (x0, y0), (x1, y1) = self.steps[0]
        if arc := half.arc:
            return arc.at(0.43 * half.edge.start.parameter + 0.57 * half.edge.end.parameter)
        return (x0 + x1) / 2, (y0 + y1) / 2

    def turned(self, turns: int) -> Loop:
        by = turns * math.tau
        steps = [LoopStep(half, (a[0] + by, a[1]), (b[0] + by, b[1])) for half, a, b in self.steps]
        return Loop(steps) if turns else self

    def turns_to(self, surface: Surface, point: Point2D) -> int:
        """The turns that take a point of a cylinder to where this loop lies."""
        if not isinstance(surface, Circle):
            return 0
        return math.ceil((self.bounds[0] - point[0]) / math.tau)

    def holds(self, surface: Surface, point: Point2D) -> bool:
        """As `surrounds`, on whichever turn of a cylinder the point is given."""
        x = point[0] + self.turns_to(surface, point) * math.tau
        return self.surrounds((x, point[1]))


def trace_loops(surface: Surface, halves: Sequence[HalfEdge]) -> list[Loop]:
    leaving: dict[Point, list[int]] = {}
    for index, half in enumerate(halves):
        leaving.setdefault(half.stops[0].point, []).append(index)
    loops: list[Loop] = []
    done = [False] * len(halves)
    for first in range(len(halves)):
        walk, at = [], first
        while not done[at]:
            done[at] = True
            walk.append(half := halves[at])
            ways = leaving.get(half.stops[1].point)
            if not ways:
                raise NotDirectError
            at = ways[0] if len(ways) == 1 else min(ways, key=lambda way: _turn(half, halves[way]))
        if at != first:
            raise NotDirectError
        if walk:
            steps = _steps(surface, walk)
            places = [
                (
                    step.half.stops[0].point,
                    round(step.start[0] - _flat(surface, step.half.stops[0].point)[0]),
                )
                for step in steps
            ]
            loops += map(Loop, simple_loops(steps, places))
    return loops


def _flat(surface: Surface, point: Point) -> Point2D:
    if isinstance(surface, tuple):
        return flat(surface[0], point)
    return surface.parameter(flat(surface.axis, point)), point[surface.axis]


def _steps(surface: Surface, walk: list[HalfEdge]) -> list[LoopStep]:
    steps, start = [], _flat(surface, walk[0].stops[0].point)
    for half in walk:
        first, last = half.stops
        end = _flat(surface, last.point)
        if isinstance(surface, Circle):
            reached = start[0] + (last.parameter - first.parameter if half.edge.side else 0)
            end = end[0] + math.tau * round((reached - end[0]) / math.tau), end[1]
        steps.append(LoopStep(half, start, end))
        start = end
    return steps


def _ray(half: HalfEdge, end: int) -> tuple[float, float]:
    """The heading and curvature with which an edge leaves its start (0), or backwards its end."""
    surface, side, sense = half.wing.surface, half.edge.side, half.wing.along != bool(end)
    point, far = half.stops[end].point, half.stops[1 - end].point
    if arc := half.arc:
        heading, curvature = arc.heading(flat(arc.axis, point)), arc.curvature
    elif isinstance(surface, Circle | Slope):
        heading, curvature = 0.0 if side else math.pi / 2, 0.0
    else:
        (x0, y0), (x1, y1) = _flat(surface, point), _flat(surface, far)
        return math.atan2(y1 - y0, x1 - x0), 0.0
    return (heading, curvature) if sense else (heading + math.pi, -curvature)


def _turn(arriving: HalfEdge, leaving: HalfEdge) -> tuple[float, float]:
    """How far clockwise one edge is from the way back along the other."""
    (back, back_bend), (heading, bend) = _ray(arriving, 1), _ray(leaving, 0)
    angle = round((back - heading + 1e-7) % math.tau - 1e-7, 6)
    return math.tau if angle == 0 and bend >= back_bend else angle, back_bend - bend


def seams(circle: Circle, outward: bool, loops: Sequence[Loop]) -> Iterator[Segment]:
    """The edges that cut open the faces which go right round a cylinder."""
    axis, crossings = circle.axis, []
    for loop in loops:
        edges = [step.half.edge for step in loop.steps]
        points = {stop.point for edge in edges for stop in (edge.start, *edge.passed, edge.end)}
        crossings.append([p for p in points if circle.parameter(flat(axis, p)) == 0])
    ladder = sorted((point[axis], point, at) for at, some in enumerate(crossings) for point in some)
    for at in (at for at, loop in enumerate(loops) if loop.turns > 0):
        while loops[at].turns >= 0:
            top = max((point[axis] for point in crossings[at]), default=math.inf)
            start = next((rung for rung in ladder if rung[0] == top), None)
            end = next((rung for rung in ladder if rung[0] > top), None)
            if start is None or end is None:
                raise NotDirectError
            wings = [Wing(circle, outward, along, []) for along in (True, False)]
            yield Segment(axis, None, SegmentEnd(*start[:2]), SegmentEnd(*end[:2]), wings)
            at = end[2]


def nested(surface: Surface, loops: Sequence[Loop]) -> list[list[Loop]]:
    """The faces: each an outer loop and its holes."""
    if isinstance(surface, Circle):
        if any(loop.turns for loop in loops):
            raise NotDirectError
        loops = [loop.turned(-math.floor(loop.bounds[0] / math.tau + 1e-9)) for loop in loops]
    faces = [[loop] for loop in sorted(loops, key=lambda loop: loop.area) if loop.area > 0]
    for hole in (loop for loop in loops if loop.area <= 0):
        point = hole.witness
        around = (face for face in faces if len(faces) == 1 or face[0].holds(surface, point))
        if (face := next(around, None)) is None:
            raise NotDirectError
        face.append(hole.turned(face[0].turns_to(surface, point)))
    return faces
