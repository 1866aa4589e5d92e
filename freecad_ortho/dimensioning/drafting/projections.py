"""The three views, and which of them shows a plane best."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import Axis, Place, Side
from ...text import later
from ..anchors import Spot, Spots
from ..part_planes import SAME
from ..references import Point
from .primitives import Dot


class Sight(NamedTuple):
    name: str
    right: Axis
    up: Axis
    along: Axis
    side: Side
    """The side of the part that faces the viewer."""
    sign: int = 1
    """-1 where its axis runs to the left."""
    rise: int = 1
    """-1 where its other axis runs down."""

    def dot(self, point: Point, scale: float) -> Dot:
        return self.sign * scale * point[self.right], self.rise * scale * point[self.up]


PROJECTIONS = ("first", "third")
_FRONT = Sight(later("Front"), Axis.X, Axis.Z, Axis.Y, Side.MIN)
_TOP = Sight(later("Top"), Axis.X, Axis.Y, Axis.Z, Side.MAX)
_BOTTOM = Sight(later("Bottom"), Axis.X, Axis.Y, Axis.Z, Side.MIN, 1, -1)
_LEFT = Sight(later("Left"), Axis.Y, Axis.Z, Axis.X, Side.MIN, -1)
_RIGHT = Sight(later("Right"), Axis.Y, Axis.Z, Axis.X, Side.MAX)


def sights_for(spots: Spots, projection: str) -> tuple[Sight, ...]:
    """The front, and of two opposite views the one that looks into more of the cuts."""

    def openings(sight: Sight) -> int:
        place = Place(sight.along, sight.side)
        cuts = (body for body in spots.plan.survey.bodies.values() if body.cut and body.faces)
        return sum(
            spots.is_seen(spots.of_faces(body.number, body.faces), place)
            and str(place) not in body.faces
            for body in cuts
        )

    sides = (_LEFT, _RIGHT) if projection == "first" else (_RIGHT, _LEFT)
    return _FRONT, max((_TOP, _BOTTOM), key=openings), max(sides, key=openings)


def best(spots: Spots, sights: Sequence[Sight], ends: Sequence[Sequence[Spot]]) -> Sight:
    """The view for a dimension, given the planes at each end. The last end matters most."""
    level = ends[0][0].level
    assert level is not None

    def merit(sight: Sight) -> float:
        merits = [max(_merit(spots, sight, spot) for spot in end) for end in ends]
        return merits[-1] + sum(merits[:-1]) / 2

    return max((sight for sight in sights if sight.along != level.axis), key=merit)


def _merit(spots: Spots, sight: Sight, spot: Spot) -> float:
    """A feature is dimensioned where its outline shows, and to visible lines if it can be."""
    if not spot.is_face and spot.level and spot.level.along is not None:
        return 10 if spot.level.along == sight.along else 0
    body, axis = spots.plan.survey.bodies[spot.key.block], sight.along
    end = int(sight.side)
    is_in_front = abs(spot.bounds[end][axis] - spots.whole[end][axis]) < SAME
    opens = [side for side in (Side.MIN, Side.MAX) if str(Place(axis, side)) not in body.faces]
    is_seen_into = body.cut and bool(opens)
    return 2 * is_in_front + 2 * is_seen_into + 2 * (is_seen_into and sight.side in opens)
