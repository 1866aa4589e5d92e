"""What surrounds a curve: the half surfaces that leave it, and the sectors between them.

Sets of sectors are bit masks. Sector i lies between leaves i and i + 1, anticlockwise about the
curve's direction.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ....model.planes import Point2D
from .prisms import Surface
from .sides import ACROSS, NotDirectError, Side

_SAME_ANGLE = 1e-7


class HalfSurface(NamedTuple):
    surface: Surface
    along: bool
    """Whether the surface's normal points anticlockwise. The leaf is then left of the curve."""


class Fan:
    def __init__(self, leaves: list[HalfSurface]) -> None:
        self.leaves = leaves
        self.full = (1 << len(leaves)) - 1

    def between(self, first: HalfSurface, last: HalfSurface) -> int:
        start, stop = self.leaves.index(first), self.leaves.index(last)
        mask = (1 << stop) - (1 << start)
        return mask if stop > start else self.full + mask

    def bounds(self, mask: int, grazing: Callable[[], None]) -> list[tuple[int, bool]]:
        """The leaves that bound these sectors, in pairs, each with whether the sector is before it.

        A face that just runs through the curve is left out. Where something touches it there,
        `grazing` is called.
        """
        count = len(self.leaves)
        found = [
            (at, not mask >> at & 1)
            for at in range(count)
            if (mask >> at ^ mask >> (at - 1) % count) & 1
        ]
        faces = [(self.leaves[at].surface, self.leaves[at].along == ends) for at, ends in found]
        if len(set(faces)) == 1:
            return []
        if len(set(faces)) < len(found):
            grazing()
            if len(found) > 4:
                raise NotDirectError
            found = [
                each for each, face in zip(found, faces, strict=True) if faces.count(face) == 1
            ]
        return found[1:] + found[:1] if found and found[0][1] else found


def around_profile(side: Side, level: float) -> Fan:
    """About a side's curve at one level. Its sectors are those of the constants below."""
    plane = side.axis, level
    return Fan(
        [
            HalfSurface(plane, False),
            HalfSurface(side, False),
            HalfSurface(plane, True),
            HalfSurface(side, True),
        ]
    )


BELOW, ABOVE, LEFT, RIGHT = 0b0011, 0b1100, 0b0110, 0b1001


class LineFan(Fan):
    """About a line along an axis, which lies on two planes and on any number of sides."""

    def __init__(self, axis: int, point: Point2D, sides: Iterable[Side]) -> None:
        u, v = zip(ACROSS[axis], point, strict=True)
        planes = [
            HalfSurface(v, True),
            HalfSurface(u, False),
            HalfSurface(v, False),
            HalfSurface(u, True),
        ]
        super().__init__(_fanned(planes, point, sides) if sides else planes)
        self.beyond = (0b1001, 0b0011)
        """The sectors on the upper side of each of the two planes."""
        if sides:
            self.beyond = self.between(planes[3], planes[1]), self.between(planes[0], planes[2])

    def left_of(self, side: Side) -> int:
        return self.between(HalfSurface(side, False), HalfSurface(side, True))


def _fanned(planes: list[HalfSurface], point: Point2D, sides: Iterable[Side]) -> list[HalfSurface]:
    """Leaves that set out in one direction are in the order of their curvature."""
    rays = [(quarter * math.pi / 2, 0.0, leaf) for quarter, leaf in enumerate(planes)]
    for side in sides:
        for back in (False, True):
            angle = (side.heading(point) + back * math.pi + _SAME_ANGLE) % math.tau - _SAME_ANGLE
            angle = next((ray[0] for ray in rays if abs(ray[0] - angle) < _SAME_ANGLE), angle)
            rays.append(
                (angle, -side.curvature if back else side.curvature, HalfSurface(side, back))
            )
    if len({ray[:2] for ray in rays}) < len(rays):
        raise NotDirectError
    return [leaf for _, _, leaf in sorted(rays, key=lambda ray: ray[:2])]
