"""The three views, and which of them shows a plane best."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import Axis, Place, Point, Point2D, Side
from ...text import tr_noop
from ..anchors import Anchor, Anchors
from ..part_planes import SAME


class ViewDirection(NamedTuple):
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

    def dot(self, point: Point, scale: float) -> Point2D:
        return self.sign * scale * point[self.right], self.rise * scale * point[self.up]


PROJECTIONS = ("first", "third")
_FRONT = ViewDirection(tr_noop("Front"), Axis.X, Axis.Z, Axis.Y, Side.MIN)
_TOP = ViewDirection(tr_noop("Top"), Axis.X, Axis.Y, Axis.Z, Side.MAX)
_BOTTOM = ViewDirection(tr_noop("Bottom"), Axis.X, Axis.Y, Axis.Z, Side.MIN, 1, -1)
_LEFT = ViewDirection(tr_noop("Left"), Axis.Y, Axis.Z, Axis.X, Side.MIN, -1)
_RIGHT = ViewDirection(tr_noop("Right"), Axis.Y, Axis.Z, Axis.X, Side.MAX)


def sights_for(anchors: Anchors, projection: str) -> tuple[ViewDirection, ...]:
    """The front, and of two opposite views the one that looks into more of the cuts."""

    def openings(view_direction: ViewDirection) -> int:
        place = Place(view_direction.along, view_direction.side)
        cuts = (
            body for body in anchors.resolved.part_planes.bodies.values() if body.cut and body.faces
        )
        return sum(
            anchors.is_seen(anchors.of_faces(body.number, body.faces), place)
            and str(place) not in body.faces
            for body in cuts
        )

    sides = (_LEFT, _RIGHT) if projection == "first" else (_RIGHT, _LEFT)
    return _FRONT, max((_TOP, _BOTTOM), key=openings), max(sides, key=openings)


def best(
    anchors: Anchors, sights: Sequence[ViewDirection], ends: Sequence[Sequence[Anchor]]
) -> ViewDirection:
    """The view for a dimension, given the planes at each end. The last end matters most."""
    level = ends[0][0].level
    assert level is not None

    def merit(view_direction: ViewDirection) -> float:
        merits = [max(_merit(anchors, view_direction, anchor) for anchor in end) for end in ends]
        return merits[-1] + sum(merits[:-1]) / 2

    return max(
        (view_direction for view_direction in sights if view_direction.along != level.axis),
        key=merit,
    )


def _merit(anchors: Anchors, view_direction: ViewDirection, anchor: Anchor) -> float:
    """A feature is dimensioned where its outline shows, and to visible lines if it can be."""
    if not anchor.is_face and anchor.level and anchor.level.along is not None:
        return 10 if anchor.level.along == view_direction.along else 0
    body, axis = anchors.resolved.part_planes.bodies[anchor.key.block], view_direction.along
    end = int(view_direction.side)
    is_in_front = abs(anchor.bounds[end][axis] - anchors.whole[end][axis]) < SAME
    opens = [side for side in (Side.MIN, Side.MAX) if str(Place(axis, side)) not in body.faces]
    is_seen_into = body.cut and bool(opens)
    return 2 * is_in_front + 2 * is_seen_into + 2 * (is_seen_into and view_direction.side in opens)
