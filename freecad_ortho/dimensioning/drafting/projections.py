"""The directions in which a part is seen, and how each lies on paper."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import AXES, FACES, Axis, Place, Point, Point2D
from ...text import tr_noop

PROJECTIONS = ("first", "third")
PICTURE = "picture"


class ViewSpec(NamedTuple):
    """One of the six principal views, or a full section."""

    name: str
    """It lasts through edits."""
    toward: Place
    """The side of the part that faces the viewer."""
    cut: float | None = None
    """For a section, where its plane is. What lies nearer to the viewer is gone."""

    @property
    def along(self) -> Axis:
        return self.toward.axis

    def keeps(self, low: float, high: float) -> bool:
        """Whether any of this range of depths is left."""
        if self.cut is None:
            return True
        return (low < self.cut - 1e-6) if self.toward.side.sign > 0 else (high > self.cut + 1e-6)

    def cuts(self, low: float, high: float) -> bool:
        return self.cut is not None and low - 1e-6 < self.cut < high + 1e-6


class ViewDirection(NamedTuple):
    """The sides of the part that are to the right, at the top, and in front."""

    right: Place
    up: Place
    toward: Place

    def dot(self, point: Sequence[float], scale: float = 1.0) -> Point2D:
        right, up = self.right, self.up
        return (
            float(right.side.sign * scale * point[right.axis]),
            float(up.side.sign * scale * point[up.axis]),
        )

    def beside(self, toward: Place) -> ViewDirection:
        """The view from another side that lines up with this one."""
        right, up, front = self
        return ViewDirection(
            {right: front.opposite, right.opposite: front, front.opposite: right.opposite}.get(
                toward, right
            ),
            {up: front.opposite, up.opposite: front}.get(toward, up),
            toward,
        )

    def slot(self, toward: Place, projection: str) -> tuple[int, int] | None:
        """The column and row of that view, from this one. The opposite view has none.

        In first angle a view lies opposite the side that it shows, and in third on that side.
        """
        way = 1 if projection == "third" else -1
        slots = {self.toward: (0, 0), self.right: (way, 0), self.right.opposite: (-way, 0)}
        return {**slots, self.up: (0, way), self.up.opposite: (0, -way)}.get(toward)

    def turned(self) -> ViewDirection:
        """With what was up to the right."""
        return ViewDirection(self.up, self.right.opposite, self.toward)


FRONT = ViewDirection(FACES["XMax"], FACES["ZMax"], FACES["YMin"])
VIEWS = {
    "front": FACES["YMin"],
    "top": FACES["ZMax"],
    "right": FACES["XMax"],
    "left": FACES["XMin"],
    "bottom": FACES["ZMin"],
    "rear": FACES["YMax"],
}
TITLES = {
    "front": tr_noop("Front"),
    "top": tr_noop("Top"),
    "right": tr_noop("Right"),
    "left": tr_noop("Left"),
    "bottom": tr_noop("Bottom"),
    "rear": tr_noop("Rear"),
    PICTURE: tr_noop("Picture"),
}


def principal_views(projection: str) -> list[ViewSpec]:
    """The usual ones first. The usual side view is that which lies to the right of the front."""
    sides = ("left", "right") if projection == "first" else ("right", "left")
    return [ViewSpec(name, VIEWS[name]) for name in ("front", "top", *sides, "bottom", "rear")]


def unit_vector(place: Place) -> Point:
    return tuple(float(place.side.sign * (axis == place.axis)) for axis in AXES)
