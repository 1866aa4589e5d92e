"""Thin walls, and faces that meet back to back along a line only."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ..occt import FAILURES
from ..sampling import places_at
from ..shapes.piece import NEAR
from ..shapes.text import WALL, is_text
from .exposed_faces import ExposedFaces, PieceFace
from .shape_summary import ALONG, CURVED, FACING, HIGH, LOW

_OPPOSED = 0.5
"""Two faces bound a wall if their normals are within 60 degrees of opposite."""
_TOUCH = 10 * NEAR
_SAMPLES = 17
_MOST_TRIES = 40


class Wall(NamedTuple):
    first: PieceFace
    second: PieceFace
    thickness: float
    """Zero where the faces touch."""
    ends: tuple[Vector, Vector]


def find_walls(exposed_faces: ExposedFaces, minimum: float) -> list[Wall]:
    """For each pair of blocks, where they only touch, and their thinnest wall below `minimum`."""
    found: dict[tuple[int, int, bool], Wall] = {}
    for wall in _WallSearch(exposed_faces, minimum).walls():
        key = wall.first[0], wall.second[0], wall.thickness > 0
        if key not in found or wall.thickness < found[key].thickness - NEAR:
            found[key] = wall
    return [found[key] for key in sorted(found)]


class _WallSearch:
    """Sifts the blocks' own faces by their bounds, then measures on the solid what is left."""

    def __init__(self, exposed_faces: ExposedFaces, minimum: float) -> None:
        self._exposed_faces, self._reach = exposed_faces, max(minimum - NEAR, _TOUCH)
        self._exposed = cache(exposed_faces.exposed)
        outlines = exposed_faces.outlines
        self._owners = [(at, name) for at, each in enumerate(outlines) for name in each.names]
        piece = np.repeat(np.arange(len(outlines)), [len(each.names) for each in outlines])
        # The strokes of letters are no walls.
        strokes = {
            (at, WALL) for at, each in enumerate(exposed_faces.pieces) if is_text(each.shape)
        }
        shown = np.flatnonzero(
            [
                name in exposed_faces.shown[at] and (at, name) not in strokes
                for at, name in self._owners
            ]
        )
        self._owners = [self._owners[at] for at in shown]
        self._piece = piece = piece[shown]
        self._table = table = np.concatenate([each.table for each in outlines])[shown]
        size = (exposed_faces.highs - exposed_faces.lows)[piece]
        self._lows = exposed_faces.lows[piece] + table[:, LOW] * size
        self._highs = exposed_faces.lows[piece] + table[:, HIGH] * size
        self._outward = table[:, FACING] * np.where(exposed_faces.cuts[piece], -1, 1)[:, None]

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
        count = len(self._exposed_faces.pieces)
        pairs = self._exposed_faces.pairs(self._reach)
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
        exposed_faces, first, second = self._exposed_faces, self._owners[one], self._owners[two]
        if exposed_faces.host(second[0]) != first[0] or not self._outward[two].any():
            return None
        low = np.maximum(self._lows[one], self._lows[two])
        high = np.minimum(self._highs[one], self._highs[two])
        axis = int(np.abs(self._outward[one]).argmax())
        if exposed_faces.pieces[second[0]].shape.name != "box" or low[axis] - high[axis] < _TOUCH:
            return None
        ends = Vector(*(low + high) / 2), Vector(*(low + high) / 2)
        ends[0][axis], ends[1][axis] = low[axis], high[axis]
        return Wall(first, second, float(low[axis] - high[axis]), ends)

    def _measured(self, first: PieceFace, second: PieceFace) -> Iterator[Wall]:
        for one, two in product(self._exposed(*first), self._exposed(*second)):
            with suppress(*FAILURES):
                if self._may_meet(one, two) and (ends := self._thinnest(one, two)):
                    distance = (ends[1] - ends[0]).Length
                    yield Wall(first, second, distance if distance > _TOUCH else 0.0, ends)

    def _thinnest(self, one: Part.Face, two: Part.Face) -> tuple[Vector, Vector] | None:
        if all(isinstance(face.Surface, Part.Plane | Part.Cylinder) for face in (one, two)):
            distance, pairs, _ = one.distToShape(two)
            found = [ends for ends in pairs if distance < self._reach and _is_wall(one, two, *ends)]
            is_point = found and distance <= _TOUCH and not _touch_along_a_line(one, two, pairs)
            return found[0] if found and not is_point else None
        # On other surfaces the kernel's search can take minutes, so those are sampled.
        pairs = [*self._projected(one, two), *(ends[::-1] for ends in self._projected(two, one))]
        pairs.sort(key=lambda ends: (ends[1] - ends[0]).Length)
        walls = (ends for ends in pairs if _is_wall(one, two, *ends))
        for start, end in islice(walls, _MOST_TRIES):
            if _is_on(one, start) and _is_on(two, end):
                is_wall = (end - start).Length > _TOUCH or one.section(two).Edges
                return (start, end) if is_wall else None
        return None

    def _projected(self, one: Part.Face, onto: Part.Face) -> Iterator[tuple[Vector, Vector]]:
        """Points of one face's surface that are within reach of another's, with their feet."""
        own, surface, bounds = one.Surface, onto.Surface, onto.BoundBox
        bounds.enlarge(self._reach + 0.01 * bounds.DiagonalLength)
        for place in places_at(one, product(np.linspace(0, 1, _SAMPLES), repeat=2)):
            point = own.value(*place)
            if bounds.isInside(point):
                foot = surface.value(*surface.parameter(point))
                if (foot - point).Length < self._reach:
                    yield point, foot

    def _may_meet(self, one: Part.Face, two: Part.Face) -> bool:
        """By their bounds: within reach, and for a contact along more than a point."""
        bounds = [face.BoundBox for face in (one, two)]
        lows = np.max([(box.XMin, box.YMin, box.ZMin) for box in bounds], axis=0)
        shared = np.min([(box.XMax, box.YMax, box.ZMax) for box in bounds], axis=0) - lows
        # A curved face's bounds come from its mesh, if it has one, and may be too small.
        if not all(isinstance(face.Surface, Part.Plane) for face in (one, two)):
            return True
        return bool(shared.min() > -self._reach and (self._reach > _TOUCH or shared.max() > _TOUCH))


def _is_wall(one: Part.Face, two: Part.Face, start: Vector, end: Vector) -> bool:
    """Whether the faces are back to back at these points."""
    try:
        first, second, across = _normal(one, start), _normal(two, end), end - start
    except FAILURES:
        return False  # A pole or a tip has no normal.
    if across.Length <= _TOUCH:
        return bool(first.dot(second) < -1 + 1e-9)
    depth = min(-first.dot(across), second.dot(across))
    return bool(first.dot(second) < -_OPPOSED and depth > 0.1 * across.Length)


def _touch_along_a_line(one: Part.Face, two: Part.Face, pairs: Any) -> bool:
    if one.section(two).Edges:
        return True
    # The kernel's section can miss a tangent, whose two ends are still the nearest points.
    first, *others = (ends[0] for ends in pairs)
    middles = ((first + at) / 2 for at in others if (at - first).Length > _TOUCH)
    return any(_is_on(one, at) and _is_on(two, at) for at in middles)


def _is_on(face: Part.Face, point: Vector) -> bool:
    place = face.Surface.parameter(point)
    return bool((face.valueAt(*place) - point).Length < _TOUCH and face.isPartOfDomain(*place))


def _normal(face: Part.Face, point: Vector) -> Vector:
    return face.normalAt(*face.Surface.parameter(point))
