"""How far a block reaches along an axis, by Chen and Hoffmann's rules for extrusions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...model.planes import AXES, PLACES, SHORTEST, Axis, Box, Place, Side, Span, tidy, with_span
from ...text import tr
from ..shapes.piece import NEAR, Piece
from ..shapes.references import bounds
from ..shapes.stored_shape import faces_at, moved, unit
from ..shapes.transforms import with_solid
from . import volumes
from .volumes import FROM_ALL, NEXT, PREVIOUS, End, Limit

_MARGIN = 1.0


@dataclass(frozen=True)
class ExtrusionExtent:
    axis: Axis
    sign: int
    start: End
    end: End


def extended(piece: Piece, extent: ExtrusionExtent, earlier: Sequence[Piece]) -> Piece:
    """The piece as far as its extent takes it. `earlier` holds at least all that is in its way.

    It keeps its own shape unless that would reach volumes that the extent leaves out.
    """
    axis, ends = extent.axis, (extent.start, extent.end)
    levels = [_level(end, axis) for end in ends]
    if levels[0] is not None and levels[1] is not None:
        if (levels[1] - levels[0]) * extent.sign < SHORTEST:
            raise volumes.backwards(*ends)  # type: ignore[arg-type]
        low, high = sorted((levels[0], levels[1]))
        return replace(piece, box=with_span(piece.box, axis, Span(tidy(low), tidy(high - low))))
    # Holes in one plate are alike in all that matters here, once they are moved to the origin.
    shift = tuple(0.0 if each == axis else piece.box[each].min for each in AXES)
    own = _moved(piece, shift, 0)
    if piece.shape.name == "box" or dict(piece.values).get("axis") == axis.name:
        own = replace(own, box=with_span(own.box, axis, Span(0.0, 1.0)))
    near = tuple(
        _moved(_clipped(each, piece.box, axis), shift, at) for at, each in enumerate(earlier, 1)
    )
    start, end = (_local(each, axis, shift, piece.box) for each in ends)
    found = _extended(own, ExtrusionExtent(axis, extent.sign, start, end), near)
    box = with_span(piece.box, axis, found.box[axis])
    return replace(piece, box=box, shape=found.shape, values=found.values)


def _level(end: End, axis: Axis) -> float | None:
    """The coordinate of a limit that is a plane across the axis."""
    if isinstance(end, Limit) and end.plane is not None:
        point, normal = end.plane
        if abs(normal[axis]) < 1e-9:
            raise volumes.parallel(end)
        return float(point[axis]) if abs(normal[axis]) > 1 - 1e-12 else None
    return None


def _moved(piece: Piece, shift: Sequence[float], number: int) -> Piece:
    box = tuple(Span(tidy(s.min - by), s.length) for s, by in zip(piece.box, shift, strict=True))
    return replace(piece, box=box, number=number)


def _clipped(piece: Piece, near: Box, axis: Axis) -> Piece:
    """A box, cut down to the surroundings of another across the axis."""
    box = piece.box
    for other in axis.others if piece.shape.name == "box" else ():
        low = max(box[other].min, near[other].min - _MARGIN)
        high = min(box[other].max, near[other].max + _MARGIN)
        box = with_span(box, other, Span(low, tidy(high - low)) if high > low else box[other])
    return replace(piece, box=box)


def _local(end: End, axis: Axis, shift: Sequence[float], near: Box) -> End:
    if isinstance(end, str):
        return end
    is_across = end.name in PLACES and PLACES[end.name].axis == axis
    return replace(
        end, piece=_moved(_clipped(end.piece, near, axis) if is_across else end.piece, shift, 0)
    )


@lru_cache(maxsize=256)
def _extended(piece: Piece, extent: ExtrusionExtent, earlier: tuple[Piece, ...]) -> Piece:
    sweep, axis = _Sweep(piece, extent, earlier), extent.axis
    chosen, left = [], []
    for profile in sweep.profiles():
        taken, others = sweep.choose(profile)
        chosen += taken
        left += others
    spans = [bounds(volume)[axis] for volume in chosen]
    levels = [at for end in (extent.start, extent.end) if (at := _level(end, axis)) is not None]
    low = min(*(span.min for span in spans), *levels, spans[0].min)
    high = max(*(span.max for span in spans), *levels, spans[0].max)
    span = Span(tidy(low), tidy(high - low))
    plain = replace(piece, box=with_span(piece.box, axis, span))
    in_the_way = [volume for volume in left if _overlap(bounds(volume)[axis], span) > NEAR]
    is_slanted = len(levels) < len(sweep.planes)
    if not in_the_way and not is_slanted:
        return plain
    solid = sweep.between_planes(plain.solid())
    return with_solid(plain, plain.box, solid.cut(in_the_way) if in_the_way else solid, "End")


def _overlap(one: Span, other: Span) -> float:
    return min(one.max, other.max) - max(one.min, other.min)


class _Sweep:
    def __init__(self, piece: Piece, extent: ExtrusionExtent, earlier: Sequence[Piece]) -> None:
        self._piece, self._extent, self._earlier = piece, extent, earlier
        self._axis = axis = extent.axis
        self._forward = unit(axis, extent.sign)
        self.planes = [
            (end.plane, keeps)
            for end, keeps in ((extent.start, self._forward), (extent.end, -self._forward))
            if isinstance(end, Limit) and end.plane is not None
        ]
        """Each with the direction in which the feature lies from it."""
        limits = [end.piece for end in (extent.start, extent.end) if isinstance(end, Limit)]
        levels = [at for p in (*earlier, *limits) for at in (p.box[axis].min, p.box[axis].max)]
        levels += [at[axis] for plane, _ in self.planes for at in self._outline_on(*plane, 0.0)]
        self._reach = Span(min(levels) - _MARGIN, max(levels) - min(levels) + 2 * _MARGIN)
        self._material = Part.Shape() if len(self.planes) == 2 else volumes.material_of(earlier)

    def _outline_on(self, point: Vector, normal: Vector, margin: float) -> list[Vector]:
        """Where the four long edges of the block's box meet a plane."""
        axis, (first, second), box = self._axis, self._axis.others, self._piece.box
        corners = [
            unit(first, box[first].at(u) + margin * (2 * u - 1))
            + unit(second, box[second].at(v) + margin * (2 * v - 1))
            for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))
        ]
        return [at + unit(axis, normal.dot(point - at) / normal[axis]) for at in corners]

    def profiles(self) -> list[Part.Face]:
        """The block's section at the end that is sought."""
        is_ahead = isinstance(self._extent.start, Limit) == (self._extent.sign > 0)
        side = Side.MAX if is_ahead else Side.MIN
        level = self._piece.box[self._axis].at(side)
        faces = faces_at(self._piece.solid(), self._axis, level)
        if not faces:
            raise OrthoError(
                tr("it has no flat {plane} face to sweep.", plane=Place(self._axis, side))
            )
        return [moved(face, unit(self._axis, self._reach.min - level)) for face in faces]

    def between_planes(self, solid: Part.Shape) -> Part.Shape:
        for (point, normal), keeps in self.planes:
            outline = self._outline_on(point, normal, _MARGIN)
            depth = self._reach.length + 2 * _MARGIN / abs(normal[self._axis]) + _MARGIN
            solid = solid.common(
                Part.Face(Part.makePolygon([*outline, outline[0]])).extrude(keeps * depth)
            )
        return solid

    def choose(self, profile: Part.Face) -> tuple[list[Part.Shape], list[Part.Shape]]:
        """The volumes that the extent takes for one region of the profile, and the others."""
        start, end, cut = self._extent.start, self._extent.end, self._piece.cut
        proto = profile.extrude(unit(self._axis, self._reach.length))
        clipped = self.between_planes(proto)
        if len(self.planes) == 2:
            if not clipped.Solids:
                raise volumes.backwards(start, end)  # type: ignore[arg-type]
            return list(clipped.Solids), []
        found = volumes.volumes_of(clipped, self._material, cut) if clipped.Solids else []
        if isinstance(start, Limit) and isinstance(end, Limit):
            taken = self._from_to(proto, found, start, end)
        else:
            limit, word = (start, end) if isinstance(start, Limit) else (end, start)
            assert isinstance(limit, Limit)
            taken = self._implicit(proto, found, limit, str(word))
        return taken, [volume for volume in found if not any(map(volume.isSame, taken))]

    def _implicit(
        self, proto: Part.Shape, found: list[Part.Shape], limit: Limit, word: str
    ) -> list[Part.Shape]:
        way = -1 if word in (PREVIOUS, FROM_ALL) else 1
        if not self._is_complete(limit, proto):
            raise OrthoError(
                tr(
                    "its extent is ambiguous: {limit} covers only part of its profile. "
                    "Use a plane, or move the block.",
                    limit=limit.words,
                )
            )
        if word in (NEXT, PREVIOUS):
            return [self._bounded_by(limit, found, way)]
        own = [] if limit.plane else [self._bounded_by(limit, found, way)]
        rest = [volume for volume in found if not any(map(volume.isSame, own))]
        taken = own + [v for v in rest if self._is_finite(v) and self._lies(v, way, limit)]
        if limit.plane and any(map(limit.areas_on, filter(self._is_endless, rest))):
            raise OrthoError(_never_closed(limit))
        if not taken:
            raise volumes.nothing_beyond(limit)
        return taken

    def _from_to(
        self, proto: Part.Shape, found: list[Part.Shape], start: Limit, end: Limit
    ) -> list[Part.Shape]:
        ends = [
            (limit, way, self._bounded_by(limit, found, way))
            for limit, way in ((start, 1), (end, -1))
            if limit.plane is None
        ]
        boxed = [self._range(Part.makeCompound(limit.areas_on(own))) for limit, _, own in ends]
        if len(ends) == 2 and boxed[1][1] <= boxed[0][0] + NEAR:
            raise volumes.backwards(start, end)
        are_complete = all(self._is_complete(limit, proto) for limit, _, _ in ends)

        def is_between(volume: Part.Shape) -> bool:
            if are_complete:
                return all(self._lies(volume, way, limit) for limit, way, _ in ends)
            first, last = self._range(volume)
            return all(
                first >= after - NEAR if way > 0 else last <= before + NEAR
                for (_, way, _), (before, after) in zip(ends, boxed, strict=True)
            )

        return [
            volume
            for volume in filter(self._is_finite, found)
            if any(volume.isSame(own) for _, _, own in ends) or is_between(volume)
        ]

    def _bounded_by(self, limit: Limit, found: Sequence[Part.Shape], way: int) -> Part.Shape:
        """The volume that a limit bounds, which must reach beyond it in the given way."""
        touching = [volume for volume in found if limit.areas_on(volume)]
        finite = list(filter(self._is_finite, touching))
        if touching and not finite:
            raise OrthoError(_never_closed(limit))
        volume = volumes.only(finite, limit, self._piece.cut)
        if limit.plane is None and not self._faces_away(limit, volume, way):
            raise volumes.nothing_beyond(limit)
        return volume

    def _faces_away(self, limit: Limit, volume: Part.Shape, way: int) -> bool:
        """Whether some of the volume lies on the given side of the limit's face."""
        step = self._forward * (way * volumes.STEP)
        return any(
            volume.isInside(point + step, NEAR / 10, False)
            for area in limit.areas_on(volume)
            for point in volumes.points_on(area)
        )

    def _range(self, shape: Part.Shape) -> tuple[float, float]:
        """Where a shape begins and ends, measured in the direction of the sweep."""
        span = bounds(shape)[self._axis]
        return (span.min, span.max) if self._extent.sign > 0 else (-span.max, -span.min)

    def _is_endless(self, volume: Part.Shape) -> bool:
        return any(faces_at(volume, self._axis, at) for at in (self._reach.min, self._reach.max))

    def _is_finite(self, volume: Part.Shape) -> bool:
        return not self._is_endless(volume)

    def _is_complete(self, limit: Limit, proto: Part.Shape) -> bool:
        """Whether every point of the profile meets the limit on its way."""
        if limit.plane is not None:
            return True
        ends = (self._reach.min, self._reach.max)
        parts = proto.generalFuse(limit.faces)[0].Solids
        return not any(all(faces_at(part, self._axis, at) for at in ends) for part in parts)

    def _lies(self, volume: Part.Shape, way: int, limit: Limit) -> bool:
        """Whether a volume lies after (1) or before (-1) a limit that covers the profile."""
        if limit.plane is not None:
            return True
        point = volumes.inner_point(volume)
        ray = Part.makeLine(point, point - self._forward * (way * self._reach.length))
        return any(ray.distToShape(face)[0] < NEAR for face in limit.faces)


def _never_closed(limit: Limit) -> str:
    return tr(
        "its extent is void: going from {limit}, some of its profile never meets a face.",
        limit=limit.words,
    )
