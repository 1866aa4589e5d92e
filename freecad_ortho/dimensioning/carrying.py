"""A shape's marks, for that shape moved or mirrored within a box."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..model.planes import PLACES, Axis, tidy
from .marks import Extent, Level, Mark, Point, Slope


def mirrored_name(name: str, axes: Sequence[Axis]) -> str:
    place = PLACES.get(name)
    return str(place.opposite) if place and place.axis in axes else name


def carried(marks: Iterable[Mark], shift: Point, mirrored: Sequence[Axis] = ()) -> list[Mark]:
    """The marks with their coordinates negated on the `mirrored` axes, and then shifted."""
    signs = [-1 if axis in mirrored else 1 for axis in Axis]

    def point(at: Point) -> Point:
        return tuple(tidy(sign * x + by) for sign, x, by in zip(signs, at, shift, strict=True))

    def name(old: str) -> str:
        return mirrored_name(old, mirrored)

    def carry(mark: Mark) -> Mark:
        if isinstance(mark, Level):
            return mark._replace(
                name=name(mark.name),
                at=point((mark.at,) * 3)[mark.axis],
                faces=tuple(map(name, mark.faces)),
                through=mark.through and point(mark.through),
                rate=mark.rate * signs[mark.axis],
            )
        if isinstance(mark, Extent):
            return mark._replace(centre=point(mark.centre))
        if isinstance(mark, Slope):
            toe, heel = ((name(first), name(second)) for first, second in (mark.toe, mark.heel))
            return mark._replace(toe=toe, heel=heel)
        stations = mark.stations
        return mark._replace(stations=lambda count: [point(at) for at in stations(count)])

    return [carry(mark) for mark in marks]
