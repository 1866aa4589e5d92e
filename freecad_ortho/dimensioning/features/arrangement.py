"""How a part's features lie: about which centre lines, on which circles, and from which faces."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from ...model.planes import AXES, FACES, Axis, Place, Point, Side
from ..characteristics import CHARACTERISTICS, LOCATION, PROFILE
from ..derived_planes import DerivedPlanes, sides_of
from ..part_planes import SAME, BlockReferences, LocatedPlane, PartPlanes
from ..references import CENTRE, FeatureOfSize, ReferencePlane
from ..specification import Choices, PlaneRef
from . import arrays
from .arrays import CentreLine, Circle
from .found import NEAR, Features, LocatedHole
from .holes import parts_of
from .radial_holes import spokes_in

BOLT_CIRCLE = "BoltCircle"


class Depth(NamedTuple):
    entry: PlaneRef
    floor: PlaneRef


class PitchCircle(NamedTuple):
    circle: Circle
    centre: dict[Axis, PlaneRef]
    size: PlaneRef | None
    """Its diameter. It has none where a frame places its features."""


class Arrangement:
    """It adds to the planes those that its dimensions start from."""

    def __init__(
        self,
        planes: PartPlanes,
        derived: DerivedPlanes,
        features: Features,
        choices: Choices,
        named: Collection[PlaneRef],
    ) -> None:
        self._planes, self._derived, self._choices = planes, derived, choices
        self._shown = [body for body in planes.bodies.values() if body.faces]
        self._hosts = sorted((b for b in self._shown if not b.cut), key=lambda b: -_volume(b))
        self.holes = [each for each in features.holes if each.key in planes.extents]
        self.families = arrays.families(planes, self.holes)
        self.hubs = {axis: arrays.hubs_among(self.families, axis) for axis in AXES}
        self._faces: dict[str, list[LocatedPlane]] = {}
        for site in (each for each in planes.sites.values() if each.is_face):
            self._faces.setdefault(site.direction, []).append(site)
        self.apart: dict[PlaneRef, Hashable] = {}
        """The planes that only their own feature's dimension leads to."""
        self.circles = list(self._circles(named))
        self.spokes = list(spokes_in(planes, self.holes))
        for spokes in self.spokes:
            keys = (self.entry_of(each, a) for each in spokes.holes for a in spokes.along.others)
            self.apart |= {key: key for key in keys if key and key not in named}
        self.hole_depths = list(self._hole_depths())
        self.floors = []
        for depth in self._floors():
            # The callout of a slot or a hexagon has its depth, as a hole's does.
            section = features.sections.get(depth.floor.block)
            if (
                section
                and depth.entry not in self.apart
                and FACES[depth.floor.name].axis == section.along
            ):
                self.apart[depth.floor] = section[3:5], depth.entry
                self.hole_depths.append(depth)
            else:
                self.floors.append(depth)
        self.datums = {axis.name: key for axis in AXES if (key := self._datum(axis))}

    def _circles(self, named: Collection[PlaneRef]) -> Iterator[PitchCircle]:
        """Those on which the user has dimensioned a centre go by coordinates."""
        planes, kinds = self._planes, (LOCATION, PROFILE)
        framed = {
            f.plane.block for f in self._choices.frames if CHARACTERISTICS[f.kind].group in kinds
        }
        for family in self.families:
            for circle in arrays.circles(family, self.hubs[family[0].along]):
                keys = [key for member in circle.members for key in member.keys]
                if any(key in named for key in keys):
                    continue
                first = planes.bodies[min(key.block for key in keys)]
                along, point = family[0].along, list(circle.members[0].point)
                point[along.others[0]], point[along.others[1]] = circle.centre
                centre = {a: self._centre(circle, first, a, (*point,)) for a in along.others}
                if any({key.block, planes.bodies[key.block].original} & framed for key in keys):
                    yield PitchCircle(circle, centre, None)
                    continue
                name = BOLT_CIRCLE + _suffix(planes.bodies[first.number], BOLT_CIRCLE)
                middle, value = first.within((*point,)), round(2 * circle.radius, 4)
                planes.add(first.number, FeatureOfSize(name, "diameter", value, (), middle, along))
                self.apart |= {key: each.keys for each in circle.members for key in each.keys}
                yield PitchCircle(circle, centre, PlaneRef(first.number, name))

    def _centre(self, circle: Circle, first: BlockReferences, axis: Axis, at: Point) -> PlaneRef:
        if key := (circle.hub and circle.hub.key(self._planes, axis)) or self._middle(
            axis, at[axis]
        ):
            return key
        name, point = f"Circle{axis.name}", first.within(at)
        name += _suffix(self._planes.bodies[first.number], name)
        along = circle.members[0].along
        self._planes.add(
            first.number, ReferencePlane(name, axis, point[axis], (), CENTRE, point, along)
        )
        return PlaneRef(first.number, name)

    def _middle(self, axis: Axis, at: float) -> PlaneRef | None:
        """The axis or mid-plane of the longest block that has one there."""
        hosts = (body for body in self._hosts if abs(body.box[axis].mid - at) < NEAR)
        for body in sorted(hosts, key=lambda each: -round(each.box[axis].length, 6)):
            self._derived.add_middle(key := PlaneRef(body.number, str(Place(axis, Side.MID))))
            if key in self._planes.sites:
                return key
        return None

    def entry_of(self, each: LocatedHole, axis: Axis) -> PlaneRef | None:
        """The plane through the point at which a turned hole enters."""
        key = PlaneRef(each.key.block, f"Entry{axis.name}")
        return key if key in self._planes.sites else None

    def _hole_depths(self) -> Iterator[Depth]:
        for each in (each for each in self.holes if each.axis is not None):
            parts = parts_of(self._planes, each)
            floors = [key for key in (parts.shoulder, parts.floor) if key]
            if floors and (entry := self._entry(each)):
                for at, key in enumerate(floors):
                    self.apart[key] = each.hole, entry, at
                    yield Depth(entry, key)

    def _entry(self, each: LocatedHole) -> PlaneRef | None:
        axis = each.axis
        assert axis is not None
        for site in self._faces.get(axis.name, ()):
            box = self._planes.bodies[site.key.block].box
            if abs(site.at - each.entry[axis]) < NEAR and all(
                box[a].min - NEAR < each.entry[a] < box[a].max + NEAR for a in axis.others
            ):
                return site.key
        place = Place(axis, Side.MIN if each.direction[axis] > 0 else Side.MAX)
        for host, size in self._round_hosts(axis):
            box, along = host.box, self._planes.extents[size].along
            is_within = box[along].min - NEAR < each.entry[along] < box[along].max + NEAR
            if is_within and abs(box[axis].at(place.side) - each.entry[axis]) < NEAR:
                return self._tangent(size, place)
        return None

    def _round_hosts(self, axis: Axis) -> Iterator[tuple[BlockReferences, PlaneRef]]:
        for host in self._hosts:
            size = self._planes.spanning(host.number, axis)
            if size and self._planes.extents[size].kind in ("diameter", "radius"):
                yield host, size

    def _tangent(self, size: PlaneRef, place: Place) -> PlaneRef:
        key = self._derived.add_tangent(size, place)
        self.apart[key] = key
        return key

    def _floors(self) -> Iterator[Depth]:
        """A pocket is deep from its mouth. A flat or a keyway is measured across its shaft."""
        drilled = {number for each in self.holes for number in each.blocks}
        for body in (each for each in self._shown if each.cut and each.number not in drilled):
            own = [FACES[name] for name in body.faces if name in FACES]
            for floor in sorted(place for place in own if place.opposite not in own):
                key = PlaneRef(body.number, str(floor))
                if key in self._planes.sites and (start := self._mouth(body, floor)):
                    yield Depth(start, key)

    def _mouth(self, body: BlockReferences, floor: Place) -> PlaneRef | None:
        axis, span = floor.axis, body.box[floor.axis]
        level = span.at(floor.side)
        mouths = [
            site
            for site in self._faces.get(axis.name, ())
            if span.min - SAME < site.at < span.max + SAME
            and abs(site.at - level) > SAME
            and body.overlaps(self._planes.bodies[site.key.block], axis.others)
            and (site.key.name == str(floor)) == self._planes.bodies[site.key.block].cut
        ]
        if mouths:
            is_pocket = len(body.faces) > 3 or self._planes.spanning(body.number, axis.others[0])
            return max(mouths, key=lambda site: abs(site.at - level)).key if is_pocket else None
        for host, size in self._round_hosts(axis):
            if body.overlaps(host) and host.box[axis].min < level < host.box[axis].max:
                return self._tangent(size, floor)
        return None

    def _datum(self, axis: Axis) -> PlaneRef | None:
        """The middle of a part that is symmetric, the axis of a round one, or the lowest face.

        The end of a small boss is not that face.
        """
        if not self._hosts or any(
            each.axis == axis.name and each.datums for each in self._choices.layouts
        ):
            return None
        low = min(body.box[axis].min for body in self._hosts)
        high = max(body.box[axis].max for body in self._hosts)
        sites = [site for site in self._planes.sites.values() if site.direction == axis.name]
        is_plain = all(
            min(s.at - low, high - s.at) < SAME for s in sites if s.key not in self.apart
        )
        is_chain = any(
            each.axis == axis.name and each.style != "datum" for each in self._choices.layouts
        )
        is_symmetric = not (is_plain or is_chain) and self._is_symmetric(axis, low, high)
        if is_symmetric and (key := self._middle(axis, (low + high) / 2)):
            return key
        faces = self._faces.get(axis.name, ())
        outer = [s for s in faces if not self._planes.bodies[s.key.block].cut]
        if not any(site.at - low < SAME for site in outer):
            for host, _ in self._round_hosts(axis):
                if host.box[axis].min - low < SAME:
                    return PlaneRef(host.number, str(Place(axis, Side.MID)))
        main, (lowest, *_) = (
            self._hosts[0],
            sorted(self._hosts, key=lambda b: round(b.box[axis].min, 6)),
        )
        is_small = (
            4 * _volume(lowest) / lowest.box[axis].length < _volume(main) / main.box[axis].length
        )
        if (
            is_small
            and f"{axis.name}Min" in main.faces
            and not self._planes.spanning(main.number, axis.others[0])
        ):
            return PlaneRef(main.number, f"{axis.name}Min")
        free = [site for site in sites if site.key not in self.apart] or sites
        return min(free, key=lambda s: (round(s.at, 6), not s.is_face, s.key)).key if free else None

    def _is_symmetric(self, axis: Axis, low: float, high: float) -> bool:
        def kinds(way: int) -> Counter[Hashable]:
            found = Counter[Hashable]()
            for body in self._shown:
                spans = [(span.min, span.max) for span in body.box]
                ends = (min(max(end, low), high) - (low + high) / 2 for end in spans[axis])
                spans[axis] = min(own := [way * end for end in ends]), max(own)
                found[body.cut, tuple(round(x, 4) + 0.0 for s in spans for x in s)] += 1
            for each in (each for each in self.holes if each.is_one_sided):
                found[each.hole.diameter, round(way * each.direction[axis], 6) + 0.0] += 1
            sites = (s for s in self._planes.sites.values() if s.direction == axis.name)
            places = (s.at - (low + high) / 2 for s in sites if s.key not in self.apart)
            return found + Counter({round(way * at, 4) + 0.0 for at in places})

        return kinds(1) == kinds(-1)

    def about_hubs(self) -> Iterator[tuple[CentreLine, Sequence[CentreLine]]]:
        """The families that are centred on another feature, as a motor's screws on its spigot."""
        for family in self.families:
            if len(family) > 1 and not any(key in self.apart for m in family for key in m.keys):
                middle, hubs = arrays.centroid(family), self.hubs[family[0].along]
                if hub := next((each for each in hubs if math.dist(each.at, middle) < NEAR), None):
                    yield hub, family

    def is_centre(self, key: PlaneRef) -> bool:
        site = self._planes.sites.get(key)
        return bool(
            sides_of(self._planes, key) or (site and site.level and site.level.kind == CENTRE)
        )


def _volume(body: BlockReferences) -> float:
    return math.prod(span.length for span in body.box)


def _suffix(body: BlockReferences, name: str) -> str:
    count = sum(mark.name.startswith(name) for mark in body.marks)
    return str(count + 1) if count else ""
