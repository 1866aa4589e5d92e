"""Which planes the frames hold in a zone, and from which datum each is measured."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ..errors import OrthoError
from ..model.planes import AXES
from .characteristics import CHARACTERISTICS, LOCATION, PROFILE, RUNOUT
from .part_planes import SAME, LocatedPlane
from .references import CENTRE
from .specification import COMMON, FrameSpec, PlaneRef
from .toleranced_features import Feature, Form, Scheme, coincide, describe, stations


class TruePosition(NamedTuple):
    """A plane lies within a frame's zone, about an exact distance from a datum."""

    frame: FrameSpec
    feature: Feature
    """The frame's own, or a pattern's copy of it."""
    plane: PlaneRef
    """The one that strays. Those that go with it have the same."""
    datum: PlaneRef
    """`plane` itself where the others of its pattern or common datum are measured from it."""
    is_shared: bool = False
    """Whether the datum is a pattern or a common datum, of which `datum` is only a part."""
    gain: float = 1.0
    """How far this plane moves when the feature moves across its zone by one."""


def true_positions(resolved: Scheme) -> dict[PlaneRef, TruePosition]:
    return _Reader(resolved).read() if resolved.choices.frames else {}


def _precedence(resolved: Scheme, frame: FrameSpec) -> tuple[bool, bool, float]:
    """Of the frames on one plane, a position or profile counts first, then the bore's own."""
    extent = resolved.part_planes.extents.get(frame.plane)
    is_located = frame.kind == "position" or CHARACTERISTICS[frame.kind].group == PROFILE
    return not is_located, bool(extent and not extent.axes), frame.zone


class _Reader:
    def __init__(self, resolved: Scheme) -> None:
        self._resolved, self._planes = resolved, resolved.part_planes
        self._found: dict[PlaneRef, TruePosition] = {}

    def read(self) -> dict[PlaneRef, TruePosition]:
        resolved, leaders = self._resolved, self._planes.leaders
        frames = sorted(resolved.choices.frames, key=lambda frame: _precedence(resolved, frame))
        own = {(frame.kind, frame.plane) for frame in frames}
        for frame in frames:
            copies = [k for k, first in leaders.items() if first == frame.plane]
            keys = [frame.plane, *(key for key in copies if (frame.kind, key) not in own)]
            # A frame that has lost a face is a finding.
            with suppress(OrthoError, KeyError):
                for key, position in list(self._of_frame(frame, keys)):
                    self._found.setdefault(key, position)
        for key, position in list(self._found.items()):
            for other in self._followers(key, position):
                self._found.setdefault(other, position)
        return self._found

    def site(self, key: PlaneRef) -> LocatedPlane:
        if (site := self._planes.site(key)) is None:
            raise self._resolved.absent(key)
        return site

    def _of_frame(
        self, frame: FrameSpec, keys: Sequence[PlaneRef]
    ) -> Iterator[tuple[PlaneRef, TruePosition]]:
        group, letters = CHARACTERISTICS[frame.kind].group, dict(self._resolved.choices.letters)
        if group not in (LOCATION, PROFILE, RUNOUT):
            return
        datums: dict[str, tuple[PlaneRef, bool]] = {}
        for compartment in frame.datums:
            datum = describe(self._resolved, letters[compartment.split(COMMON)[0]])
            for key in datum.planes:
                datums.setdefault(self.site(key).direction, (key, COMMON in compartment))
        is_centring = group != PROFILE and frame.kind != "position"
        features = [describe(self._resolved, key) for key in keys]
        for feature in features:
            if group == RUNOUT and not feature.has_axis:
                continue
            curve = stations(self._resolved, feature.key) if group == PROFILE else []
            slope = self._planes.slants.get(feature.key)
            if slope and frame.datums and not is_centring and slope.site.direction not in datums:
                yield from self._of_slope(frame, feature, datums)
                continue
            for key in curve or feature.planes:
                site = self.site(key)
                if curve or (len(features) > 1 and not is_centring):
                    datums.setdefault(site.direction, (key, True))
                if site.direction not in datums or (curve and self._lies_in_a_face(site)):
                    continue
                origin, is_shared = datums[site.direction]
                is_off = is_centring and abs(site.at - self.site(origin).at) > SAME
                if not is_off and (origin != key or is_shared):
                    gain = self._gain(feature, site)
                    yield key, TruePosition(frame, feature, key, origin, is_shared, gain)

    def _gain(self, feature: Feature, site: LocatedPlane) -> float:
        """The zone of a tilted axis meets the entry face in an ellipse."""
        if not feature.has_axis or site.level is None:
            return 1.0
        along = self._planes.extents[feature.key].along
        return math.hypot(1, feature.direction[site.level.axis] / feature.direction[along])

    def _of_slope(
        self, frame: FrameSpec, feature: Feature, datums: dict[str, tuple[PlaneRef, bool]]
    ) -> Iterator[tuple[PlaneRef, TruePosition]]:
        """An end of a slope slides along the face that it lies in."""
        slope, own = self._planes.slants[feature.key], feature.key
        yield own, TruePosition(frame, feature, own, own, True)
        for line in (slope.toe, slope.heel):
            free = [not self._lies_in_a_face(site) for site in line]
            for site, part, is_free in zip(line, slope.normal, free, strict=True):
                if is_free and site.key in self._planes.sites and site.direction in datums:
                    gain = part if all(free) else 1 / part
                    origin, is_shared = datums[site.direction]
                    yield site.key, TruePosition(frame, feature, own, origin, is_shared, gain)

    @cached_property
    def _places(self) -> dict[tuple[str, float], list[LocatedPlane]]:
        places: dict[tuple[str, float], list[LocatedPlane]] = {}
        for site in self._planes.sites.values():
            places.setdefault((site.direction, round(site.at, 6)), []).append(site)
        return places

    def _beside(self, site: LocatedPlane) -> list[LocatedPlane]:
        return self._places.get((site.direction, round(site.at, 6)), [])

    def _lies_in_a_face(self, site: LocatedPlane) -> bool:
        return any(s.is_face and self._touch(s.key, site.key) for s in self._beside(site))

    def _touch(self, one: PlaneRef, other: PlaneRef) -> bool:
        first, second = (self._planes.bodies[key.block].box for key in (one, other))
        return all(
            first[a].min < second[a].max + SAME and second[a].min < first[a].max + SAME
            for a in AXES
        )

    def _followers(self, key: PlaneRef, position: TruePosition) -> list[PlaneRef]:
        """The rest of a face that blocks share, and the other steps of a hole."""
        site, feature = self.site(key), position.feature
        others = [each for each in self._beside(site) if each.key not in self._found]
        if feature.form == Form.FLAT and key == position.plane:
            keys = [s.key for s in others if s.level and s.level.kind != CENTRE]
        elif feature.has_axis and self._is_own_hole(position):
            keys = [s.key for s in others if self._is_step(s, feature)]
        else:
            return []
        joined = [key]
        for last in joined:
            joined += [
                k for k in keys if k not in (*joined, position.datum) and self._touch(k, last)
            ]
        return joined[1:]

    def _is_own_hole(self, position: TruePosition) -> bool:
        """The steps of a hole go with its datum, where that is one of them."""
        is_cut = self._planes.bodies[position.plane.block].cut
        is_step = self._is_step(self.site(position.datum), position.feature)
        return is_cut and (position.datum == position.plane or not is_step)

    def _is_step(self, site: LocatedPlane, hole: Feature) -> bool:
        level, body = site.level, self._planes.bodies[site.key.block]
        if not (body.cut and level and level.kind == CENTRE and level.through):
            return False
        if describe(self._resolved, site.key).form == Form.WIDTH:
            return False
        way = tuple(float(axis == level.along) for axis in AXES)
        step = Feature(site.key, Form.CYLINDER, way, point=body.place(level.through))
        return coincide(self._resolved, step, hole)
