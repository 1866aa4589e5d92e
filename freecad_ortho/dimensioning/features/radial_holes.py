"""Holes that point at the axis of a round block. Their angles and its diameter place them."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...model.planes import FACES, Axis, Point
from ..part_planes import PartPlanes
from ..specification import PlaneRef
from .found import NEAR, LocatedHole


class Spokes(NamedTuple):
    """Those that are alike, at one level."""

    size: PlaneRef
    """The diameter that they enter."""
    along: Axis
    centre: Point
    holes: Sequence[LocatedHole]

    @property
    def pitch(self) -> float | None:
        """In degrees, if they are evenly spaced all round."""
        (u, v), even = self.along.others, 360 / len(self.holes)
        angles = sorted(
            math.degrees(math.atan2(h.direction[v], h.direction[u])) for h in self.holes
        )
        is_even = len(angles) > 1 and all(abs(b - a - even) < 1e-3 for a, b in pairwise(angles))
        return even if is_even else None


def spokes_in(planes: PartPlanes, holes: Sequence[LocatedHole]) -> Iterator[Spokes]:
    """Only where one of them lies along no axis."""
    if all(each.axis is not None for each in holes):
        return
    for size, extent in planes.extents.items():
        body, along = planes.bodies[size.block], extent.along
        if body.cut or extent.kind != "diameter" or not extent.axes:
            continue
        centre, groups = body.place(extent.centre), dict[Hashable, list[LocatedHole]]()
        for each in holes:
            inner = each.at(extent.value / 2)
            is_radial = all(abs(inner[a] - centre[a]) < NEAR for a in along.others)
            is_on = body.box[along].min < each.entry[along] < body.box[along].max
            if is_radial and is_on and abs(each.direction[along]) < 1e-9 and not each.hole.tilt:
                kind = replace(each.hole, entry=FACES["ZMax"]), round(each.entry[along], 5)
                groups.setdefault(kind, []).append(each)
        for some in groups.values():
            if any(each.axis is None for each in some):
                yield Spokes(size, along, centre, sorted(some, key=lambda e: e.axis is None))
