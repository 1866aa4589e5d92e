"""Features that are alike and lie in a row or on a circle, however they were placed."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...model.planes import Axis, Point, Point2D
from ..part_planes import PartPlanes
from ..references import CENTRE, FeatureOfSize
from ..specification import PlaneRef
from .found import NEAR, LocatedHole

_MOST_HUBS = 12


class CentreLine(NamedTuple):
    """The axis of a feature, or of several that are coaxial."""

    along: Axis
    at: Point2D
    keys: tuple[PlaneRef, ...]
    """The centre planes through it."""
    point: Point
    widest: float

    def key(self, planes: PartPlanes, axis: Axis) -> PlaneRef | None:
        return next((key for key in self.keys if planes.sites[key].direction == axis.name), None)


class Circle(NamedTuple):
    members: Sequence[CentreLine]
    """Anticlockwise."""
    hub: CentreLine | None
    centre: Point2D
    radius: float
    start: float
    pitch: float
    """In degrees."""

    @property
    def is_whole(self) -> bool:
        return abs(self.pitch * len(self.members) - 360) < 1e-3


def families(planes: PartPlanes, holes: Sequence[LocatedHole]) -> list[list[CentreLine]]:
    """The centre lines, grouped where all that lies on them is alike."""
    lines: dict[tuple[Axis, Point2D], list[tuple[PlaneRef, Point]]] = {}
    for key, site in planes.sites.items():
        level = site.level
        if level and level.kind == CENTRE and level.through and level.along is not None:
            point, (u, v) = planes.bodies[key.block].place(level.through), level.along.others
            at = round(point[u], 5), round(point[v], 5)
            lines.setdefault((level.along, at), []).append((key, point))
    drilled = {each.key.block: each.hole for each in holes}
    found: dict[Hashable, list[CentreLine]] = {}
    for (along, at), some in lines.items():
        bodies = [planes.bodies[number] for number in sorted({key.block for key, _ in some})]
        kinds, widest = [], 0.0
        for body in bodies:
            sizes = [m for m in body.marks if isinstance(m, FeatureOfSize) and not m.is_finish]
            values, span = sorted(round(m.value, 5) for m in sizes), body.box[along]
            reach = drilled.get(body.number) or (round(span.min, 5), round(span.max, 5))
            kinds.append((body.cut, *values, reach))
            widest = max(widest, *values, 0.0)
        line = CentreLine(along, at, tuple(key for key, _ in some), some[0][1], widest)
        found.setdefault((along, frozenset(kinds)), []).append(line)
    return list(found.values())


def hubs_among(all_families: Sequence[Sequence[CentreLine]], along: Axis) -> list[CentreLine]:
    """The centre lines that others may be placed about, the widest feature's first."""
    lone = (line for family in all_families if len(family) < 3 for line in family)
    lines = [line for line in lone if line.along == along and len(line.keys) > 1]
    return sorted(lines, key=lambda line: -line.widest)[:_MOST_HUBS]


def centroid(family: Sequence[CentreLine]) -> Point2D:
    u, v = (math.fsum(line.at[k] for line in family) / len(family) for k in (0, 1))
    return u, v


def circles(family: Sequence[CentreLine], hubs: Sequence[CentreLine]) -> list[Circle]:
    """About a hub they may be any part of the family, and about nothing they must be all of it."""
    left, found = [line for line in family if len(line.keys) > 1], list[Circle]()
    for hub in hubs if len(left) > 2 else ():
        found += (new := list(_about(left, hub.at, hub)))
        left = [line for line in left if not any(line in each.members for each in new)]
    whole = [each for each in _about(left, centroid(left), None) if each.is_whole] if left else []
    return found + (whole if sum(len(each.members) for each in whole) == len(left) else [])


def _about(
    lines: Sequence[CentreLine], centre: Point2D, hub: CentreLine | None
) -> Iterator[Circle]:
    def angle(line: CentreLine) -> float:
        return math.degrees(math.atan2(line.at[1] - centre[1], line.at[0] - centre[0])) % 360

    rings: list[list[CentreLine]] = []
    for line in sorted(lines, key=lambda each: math.dist(each.at, centre)):
        if not rings or math.dist(line.at, centre) - math.dist(rings[-1][0].at, centre) > NEAR:
            rings.append([])
        rings[-1].append(line)
    for ring in (sorted(each, key=angle) for each in rings if len(each) > 2):
        gaps = [(angle(b) - angle(a)) % 360 for a, b in pairwise([ring[-1], *ring])]
        first = max(range(len(ring)), key=lambda at: round(gaps[at], 2))
        steps = gaps[first + 1 :] + gaps[:first]
        radius = round(math.fsum(math.dist(each.at, centre) for each in ring) / len(ring), 5)
        if max(steps) - min(steps) < 1e-3:
            members, pitch = ring[first:] + ring[:first], round(sum(steps) / len(steps), 3)
            circle = Circle(members, hub, centre, radius, round(angle(members[0]), 3) % 360, pitch)
            if pitch != 90 or _is_no_square(circle):
                yield circle


def _is_no_square(circle: Circle) -> bool:
    """Four on a square are on a circle too. The round figure is the one that was meant."""
    if circle.start % 90 == 0:
        return circle.hub is not None
    side = 2 * abs(circle.members[0].at[0] - circle.centre[0])
    return _is_round(2 * circle.radius) and not _is_round(side)


def _is_round(length: float) -> bool:
    return any(abs(math.remainder(length, step)) < NEAR for step in (0.05, 25.4 / 64, 0.127))


def rows(places: Sequence[float]) -> Iterator[range]:
    """The runs of three or more that are evenly spaced, among rising coordinates."""
    at, free = 0, 0
    for _, run in groupby(round(b - a, 4) for a, b in pairwise(places)):
        count = len(list(run))
        if at + count - max(at, free) > 1:
            yield range(max(at, free), at + count + 1)
            free = at + count + 1
        at += count
