"""Thin walls, and faces that meet back to back along a line only."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from .outlines import ALONG, CURVED, FACING, HIGH, LOW
from .pieces import NEAR
from .survey import Owner, Survey

_OPPOSED = 0.5
"""Two faces bound a wall if their normals are within 60 degrees of opposite."""
_TOUCH = 10 * NEAR


class Wall(NamedTuple):
    first: Owner
    second: Owner
    thickness: float
    """Zero where the faces touch."""
    ends: tuple[Vector, Vector]


def find_walls(survey: Survey, minimum: float) -> list[Wall]:
    """For each pair of blocks, where they only touch, and their thinnest wall below `minimum`."""
    found: dict[tuple[int, int, bool], Wall] = {}
    for wall in _Search(survey, minimum).walls():
        key = wall.first[0], wall.second[0], wall.thickness > 0
        if key not in found or wall.thickness < found[key].thickness - NEAR:
            found[key] = wall
    return [found[key] for key in sorted(found)]


class _Search:
    """Sifts the blocks' own faces by their bounds, then measures on the solid what is left."""

    def __init__(self, survey: Survey, minimum: float) -> None:
        self._survey, self._reach = survey, max(minimum - NEAR, _TOUCH)
        outlines = survey.outlines
        self._owners = [(at, name) for at, each in enumerate(outlines) for name in each.names]
        piece = np.repeat(np.arange(len(outlines)), [len(each.names) for each in outlines])
        shown = np.flatnonzero([name in survey.shown[at] for at, name in self._owners])
        self._owners = [self._owners[at] for at in shown]
        self._piece = piece = piece[shown]
        self._table = table = np.concatenate([each.table for each in outlines])[shown]
        size = (survey.highs - survey.lows)[piece]
        self._lows = survey.lows[piece] + table[:, LOW] * size
        self._highs = survey.lows[piece] + table[:, HIGH] * size
        self._outward = table[:, FACING] * np.where(survey.cuts[piece], -1, 1)[:, None]

    def walls(self) -> Iterator[Wall]:
        for one, two in zip(*self._suspects(), strict=True):
            if wall := self._in_one_host(one, two):
                yield wall
            else:
                yield from self._measured(self._owners[one], self._owners[two])

    def _suspects(self) -> tuple[Any, Any]:
        one, two = self._neighbours()
        gaps = np.maximum(self._lows[one] - self._highs[two], self._lows[two] - self._highs[one])
        near = np.linalg.norm(np.maximum(gaps, 0), axis=1) < self._reach
        one, two, gaps = one[near], two[near], gaps[near]
        flat = self._outward.any(axis=1)
        likely = self._may_face(one, two) & self._may_face(two, one)
        if self._reach <= _TOUCH:
            curved = self._table[:, CURVED] > 0
            likely &= (flat | curved)[one] & (flat | curved)[two] & (gaps.min(axis=1) < -NEAR)
            along = self._table[:, ALONG]
            likely &= flat[one] | flat[two] | ((along[one] == along[two]) & (along[one] >= 0))
        return one[likely], two[likely]

    def _neighbours(self) -> tuple[Any, Any]:
        """All pairs of faces of blocks that are near each other, or are one block."""
        count = len(self._survey.pieces)
        pairs = self._survey.pairs(self._reach)
        if self._reach > _TOUCH:
            pairs = np.concatenate([pairs, np.repeat(np.arange(count), 2).reshape(-1, 2)])
        counts = np.bincount(self._piece, minlength=count)
        starts = np.cumsum(counts) - counts
        sizes = counts[pairs[:, 0]] * counts[pairs[:, 1]]
        first, second = np.repeat(pairs, sizes, axis=0).T
        within = np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        one, two = (
            starts[first] + within // counts[second],
            starts[second] + within % counts[second],
        )
        return one[one < two], two[one < two]

    def _may_face(self, one: Any, two: Any) -> Any:
        """Whether some of `two` may lie just behind `one`, facing the other way."""
        normal, other = self._outward[one], self._outward[two]
        axis = np.abs(normal).argmax(axis=1)
        sign = normal.sum(axis=1)
        ends = np.array([self._lows[two, axis], self._highs[two, axis]])
        depths = (self._lows[one, axis] - ends) * sign
        is_behind = depths.max(axis=0) > -NEAR
        if self._reach <= _TOUCH:
            is_behind &= np.abs(depths).min(axis=0) < _TOUCH
        is_opposed = np.where(
            other.any(axis=1), (normal * other).sum(axis=1) < 0, self._table[two, ALONG] != axis
        )
        return (sign == 0) | (is_behind & is_opposed)

    def _in_one_host(self, one: int, two: int) -> Wall | None:
        """Between a lone cut and a flat face of its box, the bounds give the wall."""
        survey, first, second = self._survey, self._owners[one], self._owners[two]
        if survey.host(second[0]) != first[0] or not self._outward[two].any():
            return None
        low = np.maximum(self._lows[one], self._lows[two])
        high = np.minimum(self._highs[one], self._highs[two])
        axis = int(np.abs(self._outward[one]).argmax())
        if survey.pieces[second[0]].shape.name != "box" or low[axis] - high[axis] < _TOUCH:
            return None
        ends = Vector(*(low + high) / 2), Vector(*(low + high) / 2)
        ends[0][axis], ends[1][axis] = low[axis], high[axis]
        return Wall(first, second, float(low[axis] - high[axis]), ends)

    def _measured(self, first: Owner, second: Owner) -> Iterator[Wall]:
        survey = self._survey
        for one in survey.exposed(*first):
            for two in survey.exposed(*second):
                if not self._may_meet(one, two):
                    continue
                with suppress(Part.OCCError, RuntimeError):
                    distance, points, _ = one.distToShape(two)
                    for ends in points if distance < self._reach else ():
                        if self._is_wall(one, two, *ends):
                            yield Wall(first, second, distance if distance > _TOUCH else 0.0, ends)
                            break

    def _may_meet(self, one: Part.Face, two: Part.Face) -> bool:
        """By their bounds: within reach, and for a contact along more than a point."""
        bounds = [face.BoundBox for face in (one, two)]
        lows = np.max([(box.XMin, box.YMin, box.ZMin) for box in bounds], axis=0)
        shared = np.min([(box.XMax, box.YMax, box.ZMax) for box in bounds], axis=0) - lows
        # A curved face's bounds come from its mesh, if it has one, and may be too small.
        if not all(isinstance(face.Surface, Part.Plane) for face in (one, two)):
            return True
        return bool(shared.min() > -self._reach and (self._reach > _TOUCH or shared.max() > _TOUCH))

    def _is_wall(self, one: Part.Face, two: Part.Face, start: Vector, end: Vector) -> bool:
        first, second = _normal(one, start), _normal(two, end)
        across = end - start
        if across.Length <= _TOUCH:
            return bool(first.dot(second) < -1 + 1e-9 and touch_along_a_line(one, two))
        depth = min(-first.dot(across), second.dot(across))
        return bool(first.dot(second) < -_OPPOSED and depth > 0.1 * across.Length)


def touch_along_a_line(one: Part.Shape, two: Part.Shape) -> bool:
    if one.section(two).Edges:
        return True
    # The kernel's section can miss a tangent, whose two ends are still the nearest points.
    first, *others = (pair[0] for pair in one.distToShape(two)[1])
    middles = (Part.Vertex((first + at) / 2) for at in others if (at - first).Length > _TOUCH)
    return any(max(at.distToShape(each)[0] for each in (one, two)) < _TOUCH for at in middles)


def _normal(face: Part.Face, point: Vector) -> Vector:
    return face.normalAt(*face.Surface.parameter(point))
