"""A shape's reference planes and features of size, from the lowest corner of its box.

A reference counts only while one of its `faces` is part of the finished solid.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..model.planes import FACES, PLACES, Axis, Place, Point, Side, tidy

FACE, CENTRE, POINT = "face", "centre", "point"
ANY_OTHER = "*"
"""Among `faces`: any face that is not on the box."""


class ReferencePlane(NamedTuple):
    """A plane square to an axis."""

    name: str
    axis: Axis
    at: float
    faces: tuple[str, ...]
    kind: str = FACE
    """A flat face, a centre line, or a plane through a point of an outline."""
    through: Point | None = None
    """That centre or point."""
    along: Axis | None = None
    """The line of sight that shows it best."""
    parameter: str = ""
    """The shape's length that moves it, where the box does not."""
    rate: float = 1.0
    """How far it moves when that parameter grows by one."""


class FeatureOfSize(NamedTuple):
    """A size that is not the distance between two planes of the scheme."""

    name: str
    kind: str
    """One of "diameter", "radius", "width" and "chamfer"."""
    value: float
    faces: tuple[str, ...]
    centre: Point
    along: Axis
    """The axis of the round face."""
    axes: tuple[Axis, ...] = ()
    """The axes along which it spans the whole box."""
    parameter: str = ""
    """The shape's length that sets it, where the box does not."""
    callout: str = ""
    """Written in place of the value, such as "M6"."""
    times: int = 1
    is_convex: bool | None = None
    """For a radius, whether the block's own solid is within it."""
    suffix: str = ""
    """Written after the value, such as a chamfer's angle."""
    is_finish: bool = False
    """Whether it is a fillet's or a chamfer's. `centre` is then a point on its face."""
    askew: tuple[Point, ...] = ()
    """From `centre` to each end of its axis, where that is only nearest to `along`."""

    def table(self, cut: bool) -> str:
        """That of ISO 2768-1 for this size on such a block. External radii have their own."""
        return "edge" if self.is_convex == (not cut) else "linear"


class ReferenceSlope(NamedTuple):
    """A slanted face, named `name`, that runs along an axis between two lines.

    Each line is where two levels meet: one across the next axis, and one across the axis after.
    """

    name: str
    along: Axis
    toe: tuple[str, str]
    heel: tuple[str, str]


class ReferenceProfile(NamedTuple):
    """A curved face, named `name`, that runs along an axis."""

    name: str
    along: Axis
    stations: Callable[[int], Sequence[Point]]
    """Gives about that many points on it, in order."""


class FreeForm(NamedTuple):
    """A face that no plane or size describes."""

    name: str


Reference = ReferencePlane | FeatureOfSize | ReferenceSlope | ReferenceProfile | FreeForm


def box_levels(size: Sequence[float], also: tuple[str, ...] = ()) -> list[ReferencePlane]:
    """The six sides of the box, each for its own face and for those in `also`."""
    return [
        ReferencePlane(name, axis, side * size[axis], (name, *also))
        for name, (axis, side) in FACES.items()
    ]


def centre_levels(centre: Point, along: Axis, faces: tuple[str, ...]) -> list[ReferencePlane]:
    """The two planes that meet in the axis of a round face in the middle of the box."""
    return [
        ReferencePlane(str(Place(axis, Side.MID)), axis, centre[axis], faces, CENTRE, centre, along)
        for axis in along.others
    ]


def mirrored_name(name: str, axes: Sequence[Axis]) -> str:
    place = PLACES.get(name)
    return str(place.opposite) if place and place.axis in axes else name


def carried(
    marks: Iterable[Reference], shift: Point, mirrored: Sequence[Axis] = ()
) -> list[Reference]:
    """The references with their coordinates negated on the `mirrored` axes, and then shifted."""
    signs = [-1 if axis in mirrored else 1 for axis in Axis]

    def point(at: Point) -> Point:
        return tuple(tidy(sign * x + by) for sign, x, by in zip(signs, at, shift, strict=True))

    def name(old: str) -> str:
        return mirrored_name(old, mirrored)

    def carry(mark: Reference) -> Reference:
        if isinstance(mark, ReferencePlane):
            return mark._replace(
                name=name(mark.name),
                at=point((mark.at,) * 3)[mark.axis],
                faces=tuple(map(name, mark.faces)),
                through=mark.through and point(mark.through),
                rate=mark.rate * signs[mark.axis],
            )
        if isinstance(mark, FeatureOfSize):
            return mark._replace(centre=point(mark.centre))
        if isinstance(mark, ReferenceSlope):
            toe, heel = ((name(first), name(second)) for first, second in (mark.toe, mark.heel))
            return mark._replace(toe=toe, heel=heel)
        if isinstance(mark, FreeForm):
            return mark
        stations = mark.stations
        return mark._replace(stations=lambda count: [point(at) for at in stations(count)])

    return [carry(mark) for mark in marks]
