"""The solid's edges, found by sweeping along every curve in which two block surfaces meet.

Along such a curve each block fills some of the sectors around it. Painting those in order leaves
the material, and an edge is a stretch over which its sectors stay the same and are not flat.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ....model.planes import Point, Point2D
from ... import progress
from ...shapes.piece import NEAR
from .fans import ABOVE, BELOW, LEFT, RIGHT, Fan, LineFan, around_profile
from .prisms import Prism, Prisms, Surface, flat, lifted
from .sides import ACROSS, ON, Circle, NotDirectError, Side, crossings

_Cover = tuple[Prism, int, int, int]
"""A block, the first and last stop between which it reaches the curve, and the sectors it fills."""
_LINES_AT_ONCE = 512


class Wing(NamedTuple):
    """A face as it leaves an edge."""

    surface: Surface
    outward: bool
    """Whether the surface's normal points out of the solid."""
    along: bool
    """Whether the face lies left of the edge, seen against the surface's normal."""
    owners: list[tuple[Prism, float, float]]
    """Each with the parameters between which it runs along the edge."""


class SegmentEnd(NamedTuple):
    parameter: float
    point: Point


@dataclass(eq=False)
class Segment:
    """An edge: along an axis, or with a side along that side's curve."""

    axis: int
    side: Side | None
    start: SegmentEnd
    end: SegmentEnd
    wings: list[Wing]
    """In pairs, each with material between them."""
    passed: list[SegmentEnd] = field(default_factory=list)
    """The places within it where something else could touch it."""

    def split(self, points: Collection[Point]) -> Iterator[Segment]:
        stops = [stop for stop in self.passed if stop.point in points]
        if not stops:
            yield self
            return
        for start, end in pairwise([self.start, *stops, self.end]):
            passed = [stop for stop in self.passed if start < stop < end]
            wings = [
                wing._replace(
                    owners=[
                        o for o in wing.owners if o[1] < end.parameter and o[2] > start.parameter
                    ]
                )
                for wing in self.wings
            ]
            yield replace(self, start=start, end=end, wings=wings, passed=passed)


def find_edges(prisms: Prisms) -> tuple[list[Segment], bool]:
    """The edges, and whether the solid touches itself along one or at a point of one."""
    edges = [*_on_lines(prisms), *_on_profiles(prisms)]
    ends = {stop.point for edge in edges for stop in (edge.start, edge.end)}
    passes = Counter(stop.point for edge in edges for stop in edge.passed)
    touches = {point for point, count in passes.items() if count > 1 or point in ends}
    edges = [part for edge in edges for part in edge.split(touches)]
    for edge in edges:
        scale = edge.side.radius if isinstance(edge.side, Circle) else 1
        if (edge.end.parameter - edge.start.parameter) * scale < 2 * NEAR:
            raise NotDirectError
    return edges, prisms.grazes or bool(touches) or any(len(edge.wings) > 2 for edge in edges)


def _sweep(
    prisms: Prisms,
    axis: int,
    side: Side | None,
    fan: Fan,
    stops: Sequence[SegmentEnd],
    covers: Sequence[_Cover],
) -> Iterator[Segment]:
    classifier = [0] * (len(stops) - 1)
    for prism, first, last, mask in covers:
        for at in range(first, last):
            classifier[at] = classifier[at] & ~mask if prism.cut else classifier[at] | mask
    count, end = len(fan.leaves), 0
    for filled, run in groupby(classifier):
        start, end = end, end + len(list(run))
        if filled in (0, fan.full) or not (bounds := fan.bounds(filled, prisms.note_grazing)):
            continue
        near = [cover for cover in covers if cover[1] < end and cover[2] > start]
        wings = []
        for at, ends in bounds:
            before, after = 1 << (at - 1) % count, 1 << at
            inside, outside = (before, after) if ends else (after, before)
            owners = [
                (prism, stops[first].parameter, stops[last].parameter)
                for prism, first, last, mask in near
                if mask & (before | after) == (outside if prism.cut else inside)
            ]
            surface, along = fan.leaves[at]
            wings.append(Wing(surface, along == ends, along, owners))
        yield Segment(axis, side, stops[start], stops[end], wings, list(stops[start + 1 : end]))


def _on_lines(prisms: Prisms) -> Iterator[Segment]:
    lows = np.array([prism.low for prism in prisms.all])
    highs = np.array([prism.high for prism in prisms.all])
    for axis, (u, v) in enumerate(ACROSS):
        points = sorted(_line_points(prisms, axis))
        for first in range(0, len(points), _LINES_AT_ONCE):
            progress.reached((axis + first / len(points)) / 6)
            some = points[first : first + _LINES_AT_ONCE]
            us, vs = np.array(some).T[:, :, None]
            reach = (
                (lows[:, u] <= us) & (us <= highs[:, u]) & (lows[:, v] <= vs) & (vs <= highs[:, v])
            )
            found = zip(*(each.tolist() for each in np.nonzero(reach)), strict=True)
            for line, near in groupby(found, lambda pair: pair[0]):
                yield from _on_line(prisms, axis, some[line], [prisms.all[at] for _, at in near])


def _line_points(prisms: Prisms, axis: int) -> set[Point2D]:
    """Where the lines along an axis lie that could hold an edge."""
    points: set[Point2D] = set()
    u, v = ACROSS[axis]
    for one, other in (*zip(prisms.all, prisms.all, strict=True), *prisms.pairs):
        us = max(one.low[u], other.low[u]), min(one.high[u], other.high[u])
        vs = max(one.low[v], other.low[v]), min(one.high[v], other.high[v])
        points.update((at_u, at_v) for at_u in us for at_v in vs)
        for sided, second in ((one, other), (other, one)) if one is not other else ():
            if sided.side and sided.side.axis == axis:
                points.update(
                    point
                    for point in _meetings(prisms, sided.side, second)
                    if us[0] <= point[0] <= us[1] and vs[0] <= point[1] <= vs[1]
                )
    return points


def _meetings(prisms: Prisms, side: Side, prism: Prism) -> Iterator[Point2D]:
    """Where a side meets the surfaces of a block, within the block's box."""
    low, high = flat(side.axis, prism.low), flat(side.axis, prism.high)
    points = [(u, v) for u in (low[0], high[0]) for v in side.meets(0, u)]
    points += [(u, v) for v in (low[1], high[1]) for u in side.meets(1, v)]
    if prism.side and prism.side is not side:
        points += crossings(side, prism.side)
    for u, v in points:
        if low[0] - ON < u < high[0] + ON and low[1] - ON < v < high[1] + ON:
            yield prisms.snap_flat(side.axis, (u, v))


def _on_line(prisms: Prisms, axis: int, point: Point2D, near: list[Prism]) -> Iterator[Segment]:
    sides = dict.fromkeys(
        side
        for prism in near
        if (side := prism.side) and side.axis == axis and abs(side.leftness(point)) < ON
    )
    fan = LineFan(axis, point, sides)
    spans = []
    for prism in near:
        mask, low, high = fan.full, prism.low[axis], prism.high[axis]
        for across, value, beyond in zip(ACROSS[axis], point, fan.beyond, strict=True):
            if value == prism.low[across]:
                mask &= beyond
            elif value == prism.high[across]:
                mask &= ~beyond
        if (side := prism.side) is None:
            pass
        elif side.axis != axis:
            low, high = _chord(prisms, prism, side, axis, point)
        elif side in sides:
            mask &= fan.left_of(side) if prism.left else ~fan.left_of(side)
        elif (side.leftness(point) > 0) != prism.left:
            continue
        spans.append((prism, low, high, mask))
    levels = sorted({level for span in spans for level in span[1:3]})
    at = {level: index for index, level in enumerate(levels)}
    stops = [SegmentEnd(level, lifted(axis, point, level)) for level in levels]
    covers = [(prism, at[low], at[high], mask) for prism, low, high, mask in spans if low < high]
    return _sweep(prisms, axis, None, fan, stops, covers)


def _chord(
    prisms: Prisms, prism: Prism, side: Side, axis: int, point: Point2D
) -> tuple[float, float]:
    """The part of a line that lies in a prism across it."""
    third = 3 - axis - side.axis
    value = point[ACROSS[axis].index(third)]
    ends = [prisms.snap(axis, end) for end in side.meets(ACROSS[side.axis].index(third), value)]
    if prism.legs:
        ends.append(prism.legs[axis])
    return min(ends), max(ends)


def _on_profiles(prisms: Prisms) -> Iterator[Segment]:
    order = {prism: index for index, prism in enumerate(prisms.all)}
    curves: dict[tuple[Side, float], set[Prism]] = {}
    near = {prism: [prism] for prism in prisms.all if prism.side}
    for one, other in prisms.pairs:
        near.get(one, []).append(other)
        near.get(other, []).append(one)
    for prism, others in near.items():
        assert prism.side is not None
        axis = prism.side.axis
        for level in sorted({end[axis] for other in others for end in (other.low, other.high)}):
            if prism.low[axis] <= level <= prism.high[axis]:
                curves.setdefault((prism.side, level), set()).update(
                    other for other in others if other.low[axis] <= level <= other.high[axis]
                )
    for (side, level), reaching in curves.items():
        yield from _on_profile(prisms, side, level, sorted(reaching, key=order.__getitem__))


def _on_profile(prisms: Prisms, side: Side, level: float, near: list[Prism]) -> list[Segment]:
    axis = side.axis
    points = {point for prism in near for point in _meetings(prisms, side, prism)}
    if isinstance(side, Circle):
        points.add(prisms.snap_flat(axis, side.at(0)))
    stops = sorted(
        SegmentEnd(side.parameter(point), lifted(axis, point, level)) for point in points
    )
    if isinstance(side, Circle):
        stops.append(SegmentEnd(math.tau, stops[0].point))
    middles = [side.at((start[0] + end[0]) / 2) for start, end in pairwise(stops)]
    covers = []
    for prism in near:
        mask = ABOVE * (level < prism.high[axis]) | BELOW * (level > prism.low[axis])
        if prism.side is side:
            mask &= LEFT if prism.left else RIGHT
        holds = _test_of(prism, side)
        covers += [(prism, at, at + 1, mask) for at, middle in enumerate(middles) if holds(middle)]
    edges = list(_sweep(prisms, axis, side, around_profile(side, level), stops, covers))
    return _joined_at_seam(edges) if isinstance(side, Circle) else edges


def _test_of(prism: Prism, side: Side) -> Callable[[Point2D], bool]:
    """Whether a point of a side lies in a block, or on its side."""
    (u_low, v_low), (u_high, v_high) = flat(side.axis, prism.low), flat(side.axis, prism.high)
    own = prism.side
    if own is side and isinstance(side, Circle):
        return lambda point: True
    return lambda point: (
        u_low < point[0] < u_high
        and v_low < point[1] < v_high
        and (own is None or own is side or (own.leftness(point) > 0) == prism.left)
    )


def _joined_at_seam(arcs: list[Segment]) -> list[Segment]:
    if len(arcs) < 2 or arcs[0].start.point != arcs[-1].end.point:
        return arcs
    first, last = arcs[0], arcs[-1]
    if [wing[:3] for wing in first.wings] != [wing[:3] for wing in last.wings]:
        return arcs
    *passed, end = (SegmentEnd(at + math.tau, point) for at, point in (*first.passed, first.end))
    last.passed, last.end = [*last.passed, last.end, *passed], end
    for wing, other in zip(last.wings, first.wings, strict=True):
        wing.owners.extend((prism, a + math.tau, b + math.tau) for prism, a, b in other.owners)
    return arcs[1:]
