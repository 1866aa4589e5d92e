"""Where on the solid each plane can be seen, so that a dimension can be drawn to it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..model.planes import AXES, Point
from .part_planes import SAME
from .references import ReferencePlane
from .scheme import ResolvedDimension, ResolvedScheme
from .specification import PlaneRef


class Bounds(NamedTuple):
    low: Point
    high: Point

    @property
    def middle(self) -> Point:
        return tuple((low + high) / 2 for low, high in zip(*self, strict=True))


def around(some: Iterable[Bounds]) -> Bounds:
    lows, highs = zip(*some, strict=True)
    return Bounds(
        *(tuple(map(pick, zip(*ends, strict=True))) for pick, ends in ((min, lows), (max, highs)))
    )


class Anchor(NamedTuple):
    key: PlaneRef
    bounds: Bounds
    level: ReferencePlane | None
    is_face: bool


class Anchors:
    def __init__(
        self,
        resolved: ResolvedScheme,
        faces: Mapping[PlaneRef, Bounds],
        whole: Bounds | None = None,
    ) -> None:
        """`faces` has the bounds of the solid's faces that each block face is part of.

        Given the `whole` solid's bounds it may be empty, and the blocks' boxes then have to do.
        """
        self.resolved, self._faces = resolved, faces
        self.whole = whole or around(self.of_faces(key.block, [key.name]) for key in faces)

    def of_faces(self, block: int, names: Iterable[str]) -> Bounds:
        box = self.resolved.part_planes.bodies[block].box
        own = Bounds(tuple(span.min for span in box), tuple(span.max for span in box))
        found = [
            self._faces[key] for name in names if (key := PlaneRef(block, name)) in self._faces
        ]
        if not found:
            return own
        # A face that blocks share reaches beyond each of them.
        low, high = around(found)
        return Bounds(tuple(map(max, low, own.low)), tuple(map(min, high, own.high)))

    def of_plane(self, key: PlaneRef) -> Anchor:
        site = self.resolved.part_planes.site(key)
        assert site is not None
        level, is_face = site.level, site.is_face
        low, high = map(
            list, self.of_faces(key.block, level.faces if level and not is_face else [key.name])
        )
        if level and level.through and not is_face:
            point = self.resolved.part_planes.bodies[key.block].place(level.through)
            for axis in AXES:
                if axis != level.along:
                    low[axis] = high[axis] = point[axis]
        if level:
            low[level.axis] = high[level.axis] = site.at
        return Anchor(key, Bounds(tuple(low), tuple(high)), level, is_face)

    def of_size(self, key: PlaneRef) -> Bounds:
        """The axis of a round face."""
        extent = self.resolved.part_planes.extents[key]
        centre = self.resolved.part_planes.bodies[key.block].place(extent.centre)
        if extent.is_finish:
            return Bounds(centre, centre)
        low, high = (
            tuple(end[axis] if axis == extent.along else centre[axis] for axis in AXES)
            for end in self.of_faces(key.block, extent.faces)
        )
        return Bounds(low, high)

    def towards_arc(self, key: PlaneRef) -> Point | None:
        """From the centre of a radius to its arc, unless that centre is the middle of the box."""
        extent, box = (
            self.resolved.part_planes.extents[key],
            self.resolved.part_planes.bodies[key.block].box,
        )
        if extent.is_finish:
            return None
        off = [0.0] * 3
        for axis in extent.along.others:
            off[axis] = float(np.sign(round(extent.centre[axis] - box[axis].length / 2, 6)))
        # A pocket's corner bulges away from its middle, and a rounded edge's towards it.
        is_inside = all(SAME < extent.centre[a] < box[a].length - SAME for a in extent.along.others)
        return tuple(each if is_inside else -each for each in off) if any(off) else None

    def at_ends(self, measure: ResolvedDimension) -> list[list[Anchor]]:
        """For the source and the target of a linear dimension, the planes combined there."""
        places = map(self.resolved.expect, (measure.source, measure.target))
        return [[self.of_plane(key) for key in graph.nodes[node].keys] for graph, node in places]


def marks_on(resolved: ResolvedScheme, key: PlaneRef) -> tuple[object, ...]:
    """A size's frames, datum letter and surface finish, without whose they are."""
    choices = resolved.choices
    return (
        frozenset(each[:1] + each[2:] for each in choices.frames if each.plane == key),
        frozenset(letter for letter, plane in choices.letters if plane == key),
        frozenset(roughness for plane, roughness in choices.surface_finishes if plane == key),
    )


def alike_sizes(resolved: ResolvedScheme) -> list[list[ResolvedDimension]]:
    """The sizes, grouped where one note can stand for several: 4x and the size."""
    groups: dict[object, list[ResolvedDimension]] = {}
    for each in resolved.measures:
        if extent := resolved.part_planes.extents.get(each.source):
            cut = resolved.part_planes.bodies[each.source.block].cut
            what = each.kind, round(each.value, 6), each.tolerance, each.origin, extent.callout
            how = extent.along, extent.axes, extent.times, cut, marks_on(resolved, each.source)
            groups.setdefault((what, extent.suffix, extent.is_finish, how), []).append(each)
    return list(groups.values())
