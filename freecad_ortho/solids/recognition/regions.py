"""Regions: the boxes, prisms and cylinders that a feature may be."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...model.planes import AXES, SHORTEST, Place, Side, Span, tidy
from ..shapes.piece import Piece
from ..shapes.registry import shape_type
from .face_arrays import FaceArrays, Round

Polygon = list[Any]
Wall = tuple[Any, float]
"""A normal into the region, and the level along it at which the region begins."""
_TURN = np.linspace(0, 2 * np.pi, 49)[:-1] + np.pi / 48


@dataclass(frozen=True, eq=False)
class Region:
    """A box, less what lies behind the slopes or outside the cylinder or the outline."""

    low: Any
    high: Any
    axis: int = 2
    slopes: tuple[Wall, ...] = ()
    round: Round | None = None
    """With a box wider than this, its corners are rounded to that radius."""
    taper: tuple[float, float] = (1.0, 1.0)
    """A cone's radius at its low and high ends, as shares of the largest."""
    corner: Any = None
    """For a rounded edge, the way from the cylinder's centre to the edge that it takes off."""
    outline: Sequence[Any] = field(default=())
    """The corners of a boss, which need not be convex."""

    @staticmethod
    def of_round(round: Round, low: float, high: float) -> Region:
        along = np.eye(3)[round.axis]
        ends = round.centre - round.radii + low * along, round.centre + round.radii + high * along
        return Region(*ends, round.axis, round=round)

    def ending(self, axis: int, side: int, level: float) -> Region:
        """With its low (0) or high (1) side at another level."""
        ends = [self.low.copy(), self.high.copy()]
        ends[side][axis] = level
        return replace(self, low=ends[0], high=ends[1])

    def end(self, axis: int, side: int) -> float:
        return float((self.high if side else self.low)[axis])

    @property
    def is_plain(self) -> bool:
        """Whether it has one convex section all along."""
        return self.taper == (1.0, 1.0) and self.corner is None

    @property
    def spread(self) -> Any:
        """From the middle to the centres of the rounded corners."""
        assert self.round is not None
        spread = ((self.high - self.low) / 2 - self.round.radii) * (self.round.radii > 0)
        return np.where(spread > SHORTEST, spread, 0.0)

    @property
    def middle(self) -> Any:
        return (self.low + self.high) / 2 * (np.arange(3) != self.axis)

    @property
    def is_box(self) -> bool:
        return not (self.slopes or self.round or len(self.outline))

    @property
    def key(self) -> tuple[Any, ...]:
        slopes = frozenset((*normal, level) for normal, level in self.slopes)
        return (*self.low, *self.high, slopes, self.round and (self.axis, *self.round.radii))

    @cached_property
    def section(self) -> Any:
        """The corners across the axis, in order, as points with a zero along the axis."""
        if len(self.outline):
            return np.array(self.outline) * (np.arange(3) != self.axis)
        first, second = (np.eye(3)[other] for other in AXES[self.axis].others)
        if self.round and self.corner is None:
            circle = np.outer(np.cos(_TURN), first) + np.outer(np.sin(_TURN), second)
            return self.middle + circle * self.round.radii + np.sign(circle) * self.spread
        ends = ((self.low, self.low), (self.high, self.low), (self.high, self.high))
        corners = [u * first + v * second for u, v in (*ends, (self.low, self.high))]
        return np.array(clipped(corners, self.slopes)).reshape(-1, 3)

    @cached_property
    def walls(self) -> list[Wall]:
        """Of a convex region. A cylinder's are those of a prism just inside it."""
        found = list(self.slopes)
        for axis, normal in enumerate(np.eye(3)):
            found += [(normal, self.low[axis]), (-normal, -self.high[axis])]
        if self.round and self.corner is None:
            normals = np.cross(np.eye(3)[self.axis], np.roll(self.section, -1, 0) - self.section)
            normals /= np.linalg.norm(normals, axis=1)[:, None]
            found += zip(normals, (normals * self.section).sum(axis=1), strict=True)
        return found

    @cached_property
    def volume(self) -> float:
        areas = np.cross(self.section, np.roll(self.section, -1, 0))[:, self.axis]
        return float(abs(areas.sum()) / 2 * (self.high - self.low)[self.axis])

    def has_room(self, near: float) -> bool:
        """Whether it is thick enough in every direction to be a block."""
        size, least = self.high - self.low, max(100 * near, 2 * SHORTEST)
        if size.min() < least or not self.slopes:
            return bool(size.min() >= least)
        return (
            len(self.section) > 2
            and self.volume > least * size[self.axis] * np.ptp(self.section, axis=0).max()
        )

    def holds(self, points: Any, margin: Any = 0.0) -> Any:
        """Which points are inside, or within `margin` of it."""
        inside = np.minimum(points - self.low, self.high - points).min(axis=1) >= -margin
        for normal, level in self.slopes:
            inside &= points @ normal - level >= -margin
        across = list(AXES[self.axis].others)
        if self.round:
            radii, is_edge = self.round.radii[across], self.corner is not None
            offsets = points - self.round.centre if is_edge else np.abs(points - self.middle)
            offsets = offsets if is_edge else np.maximum(offsets - self.spread, 0)
            ends = self.low[self.axis], self.high[self.axis]
            rim = np.interp(points[:, self.axis], ends, self.taper)
            beyond = (np.linalg.norm(offsets[:, across] / radii, axis=1) - rim) * radii.min()
            inside &= (-beyond if is_edge else beyond) <= margin
        if len(self.outline):
            inside &= _encircled(points[:, across], self.section[:, across])
        return inside

    def tight(self, near: float) -> Region:
        """With the box drawn in to the slopes, and without the slopes that miss it."""
        if not self.slopes:
            return self
        section, across = self.section, np.arange(3) != self.axis
        slopes = [each for each in self.slopes if (section @ each[0] < each[1] + near).sum() > 1]
        low = np.where(across & (section.min(0) > self.low + near), section.min(0), self.low)
        high = np.where(across & (section.max(0) < self.high - near), section.max(0), self.high)
        return replace(self, low=low, high=high, slopes=tuple(slopes))

    def piece(self, cut: bool, near: float) -> Piece:
        """The block that fills it, in the plainest shape that can."""
        ends = zip(self.low.tolist(), self.high.tolist(), strict=True)
        box = tuple(Span(tidy(low), tidy(high - low)) for low, high in ends)
        name, values = self._shape(near)
        return Piece(0, box, cut, shape_type(name), tuple(values.items()))

    def _shape(self, near: float) -> tuple[str, dict[str, Any]]:
        axis = AXES[self.axis]
        if self.round:
            return self._round_shape(float(self.round.radii.max()))
        across = list(axis.others)
        size = (self.high - self.low)[across]
        points = (self.section - self.low)[:, across] / size
        points = np.where(np.abs(points - points.round()) * size < near, points.round(), points)
        points = _corners(points * size, near) / size + 0.0
        if not np.isin(points, (0, 1)).all():
            return "polygon", {"axis": axis.name, "points": tuple(map(tuple, points.tolist()))}
        if len(points) == 4:
            return "box", {}
        sides = zip(axis.others, np.median(points, axis=0), strict=True)
        butt = tuple(sorted(str(Place(other, Side(side))) for other, side in sides))
        return "wedge", {"axis": axis.name, "butt": butt}

    def _round_shape(self, radius: float) -> tuple[str, dict[str, Any]]:
        axis = AXES[self.axis]
        facing = str(Place(axis, Side.MAX))
        if self.corner is not None:
            top, front = (self.corner * np.eye(3)[other] for other in axis.others)
            facing = str(Place(axis.others[0], Side.MAX if top.sum() > 0 else Side.MIN))
            along = axis.name if np.cross(top, front).sum() > 0 else f"-{axis.name}"
            return "rounded_edge", {"radius": radius, "facing": facing, "along": along}
        if self.taper != (1.0, 1.0):
            tip, wide = tidy(2 * radius * min(self.taper)), int(self.taper[1] == 1)
            values = {"tip_diameter": tip, "wide_end": ("bottom", "top")[wide], "facing": facing}
            return "cone", values
        if np.count_nonzero(self.spread) == 2:
            return "pocket", {"corner_radius": radius, "facing": facing}
        return (
            ("slot", {"facing": facing}) if self.spread.any() else ("cylinder", {"axis": axis.name})
        )


def around(face_arrays: FaceArrays, points: Any) -> Region:
    """The box around points of the mesh, widened where a curved face bulges past them."""
    ends, sag = [], face_arrays.sag
    for sign, extremes in ((-1, points.min(axis=0)), (1, points.max(axis=0))):
        end = []
        for axis, at in enumerate(extremes):
            past = (face_arrays.levels[axis] - at) * sign
            close = face_arrays.levels[axis][(past > -face_arrays.rough) & (past < sag)]
            end.append(close[np.abs(close - at).argmin()] if len(close) else at + sign * sag)
        ends.append(np.array(end))
    return Region(ends[0], ends[1])


def clipped(polygon: Polygon, walls: Sequence[Wall], slack: Any = (0, 0, 0)) -> Polygon:
    """The part of a convex polygon that is at least `slack`, by axis, inside every wall."""
    for normal, level in walls:
        start = level + np.abs(normal) @ slack
        depths = [float(point @ normal - start) for point in polygon]
        if min(depths, default=0.0) < 0:
            kept = []
            for at, point in enumerate(polygon):
                before, now = depths[at - 1], depths[at]
                if before * now < 0:
                    kept.append(point + (polygon[at - 1] - point) * now / (now - before))
                if now >= 0:
                    kept.append(point)
            polygon = kept
    return polygon


def _corners(points: Any, near: float) -> Any:
    """Without the points that repeat, or lie along a straight side."""
    points = points[np.linalg.norm(points - np.roll(points, 1, 0), axis=1) > near]
    back, on = np.roll(points, 1, 0) - points, np.roll(points, -1, 0) - points
    areas = np.abs(back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0])
    return points[areas > near * np.linalg.norm(on - back, axis=1)]


def _encircled(points: Any, corners: Any) -> Any:
    inside = np.zeros(len(points), dtype=bool)
    for (u0, v0), (u1, v1) in zip(corners, np.roll(corners, 1, 0), strict=True):
        if v0 != v1:
            crossing = u0 + (points[:, 1] - v0) * (u1 - u0) / (v1 - v0)
            inside ^= ((v0 > points[:, 1]) != (v1 > points[:, 1])) & (points[:, 0] < crossing)
    return inside
