"""A shaft or a bore as features see it: its axis, ends and shoulders, and what surrounds it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, sin, tau
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from .. import storage
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import component_of, expect, expect_whole
from ..document.units import show
from ..errors import OrthoError
from ..model.links import OFFSET, LinkSpec
from ..model.planes import AXES, TOLERANCE, Axis, Box, Place, Side, Span, tidy
from ..solids.point_classifier import PointClassifier
from ..solids.shapes.piece import NEAR
from ..storage.block import box_of
from ..storage.pieces import piece_of, pieces_of
from ..text import either, tr
from .links.matches import Match

_BESIDE = 1e-3
"""How far from a surface the material is tried, in millimetres."""
_AROUND = 8
_ALONG = (0.01, 0.25, 0.5, 0.75, 0.99)


class Start(NamedTuple):
    """An end or a shoulder, and the way along the axis that distances run from it."""

    block: BlockObject
    place: Place
    sign: int

    @property
    def level(self) -> float:
        return box_of(self.block)[self.place.axis].at(self.place.side)

    @property
    def near_side(self) -> Side:
        """The side of a feature that faces it."""
        return Side.MIN if self.sign > 0 else Side.MAX

    def match(self, own: Side, distance: float) -> Match:
        end = Place(self.place.axis, own)
        return Match(self.block, LinkSpec(OFFSET, self.place, (), end, self.sign * distance + 0.0))


@dataclass(frozen=True)
class RoundFace:
    block: BlockObject
    axis: Axis
    box: Box

    @property
    def is_bore(self) -> bool:
        return bool(self.block.Cut)

    @property
    def diameter(self) -> float:
        return self.box[self.axis.others[0]].length

    @property
    def span(self) -> Span:
        return self.box[self.axis]

    @property
    def sides(self) -> list[Place]:
        """The four planes of its box that it touches."""
        return [Place(axis, s) for axis in sorted(self.axis.others) for s in (Side.MIN, Side.MAX)]

    def side(self, name: Any) -> Place:
        if (place := Place.parse(name)) not in self.sides:
            raise OrthoError(
                tr(
                    "{plane} is not a side of {label}. Use {sides}.",
                    plane=place,
                    label=self.block.Label,
                    sides=either(map(str, self.sides)),
                )
            )
        return place

    def side_towards(self, point: Sequence[float]) -> Place:
        return max(self.sides, key=lambda s: s.side.sign * (point[s.axis] - self.box[s.axis].mid))

    def across(self, side: Place) -> Axis:
        """The axis along which a feature on this side has its width."""
        return Axis(3 - self.axis - side.axis)

    def start(self, given: Any) -> Start:
        """From one of its own planes, or from (block, plane)."""
        is_pair = isinstance(given, tuple | list) and len(given) == 2
        block, name = given if is_pair else (self.block, given)
        if component_of(expect(block, Role.BLOCK)) != component_of(self.block):
            raise OrthoError(tr("{label} is in another component.", label=block.Label))
        if (place := Place.parse(name)).axis != self.axis:
            raise OrthoError(
                tr(
                    "{plane} is not an end or a shoulder: {label} runs along {axis}.",
                    plane=place,
                    label=self.block.Label,
                    axis=self.axis.name,
                )
            )
        level = box_of(block)[self.axis].at(place.side)
        if not self._is_within(level):
            return Start(block, place, 1 if level < self.span.mid else -1)
        # Away from a collar or a counterbore, and into the material that a bore runs through.
        way = -1 if self.is_bore and not block.Cut else 1
        return Start(block, place, way * place.side.sign or 1)

    def starts(self) -> list[Start]:
        """Its two ends, and the shoulders between them: those of collars, or of counterbores."""
        ends = [Place(self.axis, side) for side in (Side.MIN, Side.MAX)]
        found = [self.start(str(end)) for end in ends]
        for block in component_of(self.block).Blocks:
            box = box_of(block)
            is_wider = all(
                box[axis].min < self.box[axis].min - NEAR
                and box[axis].max > self.box[axis].max + NEAR
                for axis in self.axis.others
            )
            if is_wider and block.Cut == self.is_bore and not block.Suppressed:
                levels = {end: box[self.axis].at(end.side) for end in ends}
                within = [end for end in ends if self._is_within(levels[end])]
                # What lies wholly within a bore is a groove.
                if len(within) == 1 or not self.is_bore:
                    found += [self.start((block, str(end))) for end in within]
        return found

    def match(self, place: Place, distance: float = 0.0) -> Match:
        """An offset from one of its planes to the feature's like plane."""
        return Match(self.block, LinkSpec(OFFSET, place, (), place, distance))

    def centred(self, axis: Axis) -> Match:
        return self.match(Place(axis, Side.MID))

    def check_reaches(self, span: Span) -> None:
        """Refuse a stretch of the axis along which the part does not have this face."""
        words = {"label": self.block.Label}
        if (over := max(self.span.min - span.min, span.max - self.span.max)) > TOLERANCE:
            raise OrthoError(
                tr("it would reach {over} beyond the end of {label}.", over=show(over), **words)
            )
        if not any(under and not above for under, above in self._probes(span, None)):
            raise OrthoError(tr("the round face of {label} does not show there.", **words))

    def check_uncovered(self, span: Span, side: Place | None) -> None:
        """Refuse a stretch where other material lies on this side of the face, or on any."""
        if any(under and above for under, above in self._probes(span, side)):
            raise OrthoError(
                tr("it would run under material that covers {label}.", label=self.block.Label)
            )

    def is_free_beyond(self, level: float, way: int, side: Place, depth: float) -> bool:
        """Whether a cut of this depth in a shaft would run out into the open at this level."""
        radius = self.diameter / 2 - depth + _BESIDE
        return not self._material.fills(self._point(level + way * _BESIDE, radius, side))

    def entry(self, level: float, side: Place) -> Match:
        """For a drill from this side: the plane of the first block that it meets."""
        adding = [piece for piece in self._material.pieces if not piece.cut]
        number, radius = None if self.is_bore else self.block.Number, self.diameter / 2
        while True:
            point = self._point(level, radius + _BESIDE, side)
            reaches = [
                (abs(piece.box[side.axis].at(side.side) - self.box[side.axis].mid), piece.number)
                for piece in adding
                if PointClassifier([piece]).fills(point)
            ]
            if not reaches:
                break
            radius, number = max(reaches)
        for block in component_of(self.block).Blocks:
            if block.Number == number:
                # The solid of a turned block reaches beyond the box that links see.
                outside = self.box[side.axis].mid + side.side.sign * radius
                beyond = tidy(outside - box_of(block)[side.axis].at(side.side))
                spec = LinkSpec(OFFSET, side, (), side, beyond)
                return Match(block, spec if beyond else LinkSpec("shared_plane", side))
        raise OrthoError(
            tr("{label} has no wall towards {side} there.", label=self.block.Label, side=side)
        )

    def _is_within(self, level: float) -> bool:
        return self.span.min + TOLERANCE < level < self.span.max - TOLERANCE

    @cached_property
    def _material(self) -> PointClassifier:
        return PointClassifier(pieces_of(component_of(self.block)))

    def _probes(self, span: Span, side: Place | None) -> Iterator[tuple[bool, bool]]:
        """At points of the face: whether there is material under it, and above it."""
        step = _BESIDE if self.is_bore else -_BESIDE
        ways = [side] if side else [tau * (at + 0.1) / _AROUND for at in range(_AROUND)]
        for level in dict.fromkeys(map(span.at, _ALONG)):
            for way in ways:
                under, above = (
                    self._material.fills(self._point(level, self.diameter / 2 + off, way))
                    for off in (step, -step)
                )
                yield under, above

    def _point(self, level: float, radius: float, way: Place | float) -> Vector:
        """`way` is a side, or an angle about the axis."""
        point = [span.mid for span in self.box]
        point[self.axis] = level
        if isinstance(way, Place):
            point[way.axis] += way.side.sign * radius
        else:
            for axis, share in zip(self.axis.others, (cos(way), sin(way)), strict=True):
                point[axis] += share * radius
        return Vector(*point)


def round_face(block: BlockObject) -> RoundFace:
    """The face "Side" of a block, if that is a round cylinder along an axis and fills the box."""
    expect_whole(component_of(expect(block, Role.BLOCK)))
    piece, box = piece_of(block), box_of(block)
    if block.Suppressed:
        raise OrthoError(tr("{label} is suppressed. Put it back first.", label=block.Label))
    for name, face in zip(piece.face_names(), piece.solid().Faces, strict=True):
        if name == "Side" and isinstance(surface := face.Surface, Part.Cylinder):
            axis = max(AXES, key=lambda each: abs(surface.Axis[each]))
            misses = [
                miss
                for other in axis.others
                for miss in (
                    surface.Axis[other],
                    surface.Center[other] - box[other].mid,
                    tidy(2 * surface.Radius) - box[other].length,
                )
            ]
            # Links see a turned block as it was.
            if max(map(abs, misses)) < NEAR and axis == storage.block.read(block).axis:
                return RoundFace(block, axis, box)
    raise OrthoError(
        tr(
            "{label} is not a shaft or a bore. Use a round cylinder or a hole along X, Y or Z.",
            label=block.Label,
        )
    )
