"""The planes and sizes that play a part in a finished solid, and where they lie.

This is the reference graph: every plane's distance from one root in its direction.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..model.planes import AXES, FACES, PLACES, Axis, Box, Point, tidy
from .references import (
    ANY_OTHER,
    CENTRE,
    POINT,
    FeatureOfSize,
    FreeForm,
    Reference,
    ReferencePlane,
    ReferenceProfile,
    ReferenceSlope,
    box_levels,
)
from .specification import PlaneRef, Treatment

SAME = 1e-6
"""Millimetres within which two planes are in one place."""
_OFF = 1e-4
"""How far beyond the bounds of a face a point must be to count as cut away."""
_NAMES = tuple(axis.name for axis in AXES)


class BlockReferences(NamedTuple):
    """A block as a scheme sees it."""

    number: int
    label: str
    box: Box
    cut: bool
    marks: Sequence[Reference]
    faces: Collection[str]
    """The names of its faces that are part of the solid."""
    original: int = 0
    """The number of the block that it is a pattern's copy of, if it is one."""
    reach: Mapping[str, Sequence[tuple[Point, Point]]] | None = None
    """For its slopes and profiles, the bounds of the solid's faces that are left of each."""

    def place(self, point: Point) -> Point:
        return tuple(span.min + at for span, at in zip(self.box, point, strict=True))

    def within(self, point: Point) -> Point:
        """The reverse of `place`."""
        return tuple(tidy(at - span.min) for span, at in zip(self.box, point, strict=True))

    def overlaps(self, other: BlockReferences, axes: Sequence[Axis] = AXES) -> bool:
        """Whether their boxes do, along these axes."""
        spans = ((self.box[axis], other.box[axis]) for axis in axes)
        return all(min(a.max, b.max) - max(a.min, b.min) > SAME for a, b in spans)

    def shows(self, faces: Iterable[str]) -> bool:
        return any(
            name in self.faces or (name == ANY_OTHER and any(f not in FACES for f in self.faces))
            for name in faces
        )


class LocatedPlane(NamedTuple):
    key: PlaneRef
    direction: str
    at: float
    level: ReferencePlane | None
    """None for a slanted plane."""
    is_face: bool


_Line = tuple[LocatedPlane, LocatedPlane]


class Slant(NamedTuple):
    site: LocatedPlane
    along: Axis
    turn: float
    """From the next axis to the normal, in degrees between 0 and 180."""
    toe: tuple[LocatedPlane, LocatedPlane]
    heel: tuple[LocatedPlane, LocatedPlane]

    @property
    def normal(self) -> tuple[float, float]:
        return math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))

    @property
    def length(self) -> float:
        return math.dist(*([site.at for site in end] for end in (self.toe, self.heel)))


class PartPlanes:
    def __init__(
        self, bodies: Iterable[BlockReferences], treatments: Iterable[Treatment] = ()
    ) -> None:
        self.bodies = {body.number: body for body in sorted(bodies, key=lambda body: body.number)}
        self._treatments = {each.block: each for each in treatments}
        self.sites: dict[PlaneRef, LocatedPlane] = {}
        self.extents: dict[PlaneRef, FeatureOfSize] = {}
        self.slants: dict[PlaneRef, Slant] = {}
        self.free_forms: list[PlaneRef] = []
        self._located: set[str] = set()
        for body in self.bodies.values():
            if body.faces:
                self._add(body)
        self.leaders = self._join_copies()
        """For the size of a pattern's copy, the one size that stands for all."""

    def _join_copies(self) -> dict[PlaneRef, PlaneRef]:
        firsts: dict[object, PlaneRef] = {}
        leaders = {}
        for key, extent in list(self.extents.items()):
            family = self.bodies[key.block].original or key.block
            first = firsts.setdefault((family, key.name, extent.kind, round(extent.value, 6)), key)
            if first != key:
                leaders[key], joined = first, self.extents[first]
                self.extents[first] = joined._replace(times=joined.times + extent.times)
        return leaders

    def add(self, block: int, mark: ReferencePlane | FeatureOfSize) -> None:
        """One that no face of the block brings, such as a mid-plane or a bolt circle."""
        body = self.bodies[block]
        others = (each for each in body.marks if each.name != mark.name)
        self.bodies[block] = body._replace(marks=[*others, mark])
        if isinstance(mark, FeatureOfSize):
            self.extents[PlaneRef(block, mark.name)] = mark
        else:
            self._keep(self._site(body, mark))

    def leader(self, key: PlaneRef) -> PlaneRef:
        """The size that stands for a pattern's copy of it. Any other key stands for itself."""
        return self.leaders.get(key, key)

    def treatment(self, block: int) -> Treatment:
        return self._treatments.get(block) or Treatment(block)

    def site(self, key: PlaneRef) -> LocatedPlane | None:
        """Where a plane is, whether or not it plays a part."""
        if key in self.sites:
            return self.sites[key]
        if key in self.slants:
            return self.slants[key].site
        if (body := self.bodies.get(key.block)) is None:
            return None
        if key.name in PLACES:
            axis, side = PLACES[key.name]
            return self._site(
                body, ReferencePlane(key.name, axis, side * body.box[axis].length, ())
            )
        levels = (mark for mark in body.marks if isinstance(mark, ReferencePlane))
        return next((self._site(body, each) for each in levels if each.name == key.name), None)

    def spanning(self, block: int, axis: Axis) -> PlaneRef | None:
        """The size that stands for a block's whole length along an axis."""
        for mark in self.bodies[block].marks:
            key = PlaneRef(block, mark.name)
            if key in self.extents and axis in self.extents[key].axes:
                return key
        return None

    def _add(self, body: BlockReferences) -> None:
        _, style, stations = self.treatment(body.number)
        marks = body.marks
        if style == "bounds":
            marks = list(_by_bounds(body))
        for mark in marks:
            if isinstance(mark, ReferencePlane):
                if body.shows(mark.faces):
                    self._keep(self._site(body, mark))
            elif isinstance(mark, FeatureOfSize):
                if style == "radius" and mark.kind == "diameter":
                    mark = mark._replace(kind="radius", value=mark.value / 2)
                if body.shows(mark.faces):
                    self.extents[PlaneRef(body.number, mark.name)] = mark
            elif isinstance(mark, FreeForm):
                self.free_forms += [PlaneRef(body.number, mark.name)] * body.shows([mark.name])
            elif mark.name not in body.faces:
                continue
            elif isinstance(mark, ReferenceSlope):
                self._add_slope(body, mark, style == "angle")
            else:
                self._add_profile(body, mark, stations)

    def _keep(self, site: LocatedPlane) -> None:
        self.sites.setdefault(site.key, site)

    @staticmethod
    def _site(body: BlockReferences, level: ReferencePlane) -> LocatedPlane:
        at, key = body.box[level.axis].min + level.at, PlaneRef(body.number, level.name)
        return LocatedPlane(key, _NAMES[level.axis], at, level, level.name in body.faces)

    def _add_slope(self, body: BlockReferences, slope: ReferenceSlope, by_angle: bool) -> None:
        levels = {mark.name: mark for mark in body.marks if isinstance(mark, ReferencePlane)}

        def line(names: tuple[str, str]) -> tuple[LocatedPlane, LocatedPlane]:
            point = [span.length / 2 for span in body.box]
            for name in names:
                point[levels[name].axis] = levels[name].at
            seen = {"kind": POINT, "through": tuple(point), "along": slope.along}
            u, v = (self._site(body, levels[name]._replace(**seen)) for name in names)  # type: ignore[arg-type]
            return u, v

        toe, heel = self._trimmed(body, slope, line(slope.toe), line(slope.heel))
        turn = math.atan2(toe[0].at - heel[0].at, heel[1].at - toe[1].at) % math.pi
        direction = f"{round(math.degrees(turn), 7):.10g}\N{DEGREE SIGN} {slope.along.name}"
        at = math.cos(turn) * toe[0].at + math.sin(turn) * toe[1].at
        site = LocatedPlane(PlaneRef(body.number, slope.name), direction, at, None, True)
        self.slants[site.key] = Slant(site, slope.along, math.degrees(turn), toe, heel)
        needed: tuple[LocatedPlane, ...] = (*toe, *heel)
        if by_angle:
            # The angle and one line fix a direction's first plane. The others are measured from it.
            needed = (site,) if direction in self._located else (site, *toe)
            self._located.add(direction)
        for each in needed:
            self._keep(each)

    def _trimmed(
        self, body: BlockReferences, slope: ReferenceSlope, toe: _Line, heel: _Line
    ) -> tuple[_Line, _Line]:
        """Where an end of a slope is not on the solid, the line at which the face does end."""
        axis, left = slope.along.others[0], (body.reach or {}).get(slope.name)
        if not left or abs(toe[0].at - heel[0].at) < SAME:
            return toe, heel
        low, high = min(each[0][axis] for each in left), max(each[1][axis] for each in left)

        def trimmed(end: _Line, other: _Line, name: str) -> _Line:
            gone = min(max(end[0].at, low), high) - end[0].at
            if abs(gone) < _OFF:
                return end
            first, second = (site.level.through for site in (end[0], other[0]) if site.level)
            assert first and second
            part = gone / (other[0].at - end[0].at)
            point = tuple(tidy(a + part * (b - a)) for a, b in zip(first, second, strict=True))
            seen = (slope.name,), POINT, point, slope.along
            names = ((f"{slope.name}{name}{each.name}", each) for each in slope.along.others)
            u, v = (
                self._site(body, ReferencePlane(n, each, point[each], *seen)) for n, each in names
            )
            return u, v

        return trimmed(toe, heel, "Toe"), trimmed(heel, toe, "Heel")

    def _add_profile(self, body: BlockReferences, profile: ReferenceProfile, count: int) -> None:
        left = (body.reach or {}).get(profile.name)
        for number, point in enumerate(profile.stations(count), 1):
            at, across = body.place(point), profile.along.others
            if left and not any(
                all(low[axis] - _OFF < at[axis] < high[axis] + _OFF for axis in across)
                for low, high in left
            ):
                continue
            for axis in profile.along.others:
                name, faces = f"Station{number}{axis.name}", (profile.name,)
                level = ReferencePlane(name, axis, point[axis], faces, POINT, point, profile.along)
                self._keep(self._site(body, level))


def _by_bounds(body: BlockReferences) -> Iterator[Reference]:
    """The marks, with the sides of the box in place of a centre and the size about it."""
    spanning = [mark for mark in body.marks if isinstance(mark, FeatureOfSize) and mark.axes]
    faces = {face for extent in spanning for face in extent.faces}
    for extent in spanning:
        for level in box_levels([span.length for span in body.box], extent.faces):
            if level.axis in extent.axes:
                point = (*extent.centre[: level.axis], level.at, *extent.centre[level.axis + 1 :])
                yield level._replace(kind=POINT, through=point, along=extent.along)
    for mark in body.marks:
        is_centre = (
            isinstance(mark, ReferencePlane) and mark.kind == CENTRE and faces >= set(mark.faces)
        )
        if not is_centre and mark not in spanning:
            yield mark
