"""The largest empty regions against a face: each is a cut that could have made that face."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .face_arrays import FaceArrays
from .regions import Region, clipped

_MOST_STEPS = 150


class Space:
    """The air around a solid, as far as these triangles bound it."""

    def __init__(self, face_arrays: FaceArrays, obstacles: Any) -> None:
        self._face_arrays, self._obstacles = face_arrays, np.flatnonzero(obstacles)

    def grow(self, start: Region, seed: Any) -> list[Region]:
        """The empty regions within `start` that hold all the points of `seed`.

        While some face intrudes, the region must give way to it on one side or another. Trying
        each side in turn, by the least that it can, finds every largest region.
        """
        low, high = seed.min(axis=0), seed.max(axis=0)
        if not start.has_room(self._face_arrays.near):
            return []
        face_arrays, near = self._face_arrays, self._within(start, self._obstacles)
        gaps = np.maximum(
            0, np.maximum(face_arrays.lows[near] - high, low - face_arrays.highs[near])
        )
        waiting = [(start, near[np.argsort((gaps**2).sum(axis=1), kind="stable")])]
        found, seen = [], {start.key}
        for _ in range(_MOST_STEPS):
            if not waiting:
                break
            region, near = waiting.pop()
            near = self._within(region, near)
            at, polygon = self._first_intruder(region, near)
            if not polygon:
                found.append(region.tight(face_arrays.near))
                continue
            nearest = min(polygon, key=lambda p: np.maximum(0, np.maximum(low - p, p - high)).sum())
            point = nearest + (np.mean(polygon, axis=0) - nearest) * 1e-2
            for smaller in self._without(region, point, near[at], seed):
                if smaller.key not in seen and smaller.has_room(face_arrays.near):
                    seen.add(smaller.key)
                    waiting.append((smaller, near[at:]))
        return found

    def is_empty(self, region: Region) -> bool:
        return not self._first_intruder(region, self._within(region, self._obstacles))[1]

    def _within(self, region: Region, some: Any) -> Any:
        """Those of the triangles that no one wall shuts out."""
        face_arrays = self._face_arrays
        slack = face_arrays.slack[some]
        overlaps = (face_arrays.highs[some] > region.low + slack) & (
            face_arrays.lows[some] < region.high - slack
        )
        some = some[overlaps.all(axis=1)]
        if not region.is_box:
            normals, levels = map(np.array, zip(*region.walls, strict=True))
            depths = (face_arrays.triangles[some] @ normals.T).max(axis=1) - levels
            some = some[(depths > face_arrays.slack[some] @ np.abs(normals).T).all(axis=1)]
        return some

    def _first_intruder(self, region: Region, some: Any) -> tuple[int, list[Any]]:
        for at, triangle in enumerate(some):
            corners = list(self._face_arrays.triangles[triangle])
            if polygon := clipped(corners, region.walls, self._face_arrays.slack[triangle]):
                return at, polygon
        return 0, []

    def _without(self, region: Region, point: Any, triangle: int, seed: Any) -> Iterator[Region]:
        """Each way to shut out a point and keep the seed. The likeliest comes last."""
        face_arrays = self._face_arrays
        surface, rough = face_arrays.surfaces[face_arrays.face_of[triangle]], face_arrays.rough
        axes = [region.axis] if region.round else range(3)
        for axis in sorted(axes, key=lambda each: each == surface.axis):
            levels, at = face_arrays.levels[axis], point[axis]
            for level in levels[levels <= at + rough][-1:]:
                if level >= seed[:, axis].max() - rough:
                    yield region.ending(axis, 1, level)
            for level in levels[levels >= at - rough][:1]:
                if level <= seed[:, axis].min() + rough:
                    yield region.ending(axis, 0, level)
        if surface.along is not None and not region.round:
            is_parallel = not region.slopes or surface.along == region.axis
            if is_parallel and (seed @ surface.normal).min() >= surface.level - rough:
                slopes = (*region.slopes, (surface.normal, surface.level))
                yield replace(region, axis=surface.along, slopes=slopes)
