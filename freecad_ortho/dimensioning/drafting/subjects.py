"""The things that a sheet must show, each of which judges a view by how well it does so."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...model.planes import AXES, Axis, Point
from ..anchors import Bounds
from ..annotations.records import BoltCircle, Callout, Distance, HoleTable
from ..features.found import LocatedHole
from ..scheme import ResolvedDimension
from ..specification import PlaneRef
from ..toleranced_features import is_there, vector
from .outline import NEAR, Outline
from .projections import ViewSpec
from .sights import FAIR, GOOD, HIDDEN, Sight, Sights, Target

T = TypeVar("T")
_MOST_TRIED = 12
"""Of a pattern's copies."""


@dataclass(eq=False)
class Subject:
    sights: Sights
    name: str
    title: str
    """In the user's words. One with none is wanted in a view, and has nothing written."""

    def may_show(self, spec: ViewSpec) -> bool:
        """Whether it can have more than a hidden line there."""
        raise NotImplementedError

    def sight(self, outline: Outline) -> Sight:
        raise NotImplementedError


@dataclass(eq=False)
class DistanceSubject(Subject):
    distance: Distance

    def may_show(self, spec: ViewSpec) -> bool:
        return spec.along != self.distance.axis and all(
            any(self.sights.may_show(spec, key) for key in sample(end))
            for end in self.distance.ends
        )

    def sight(self, outline: Outline) -> Sight:
        if (axis := self.distance.axis) == outline.spec.along:
            return Sight()
        ends = [self.sights.end(outline, axis, keys) for keys in self.distance.ends]
        worst, mean = min(end.merit for end in ends), (ends[0].merit + 3 * ends[1].merit) / 4
        return Sight(mean if worst >= GOOD else worst * (1 + mean / 10), (), axis, ends)


@dataclass(eq=False)
class FaceSubject(Subject):
    """A flat face, edge on: for its frames, or since it shares a dimension with another."""

    key: PlaneRef

    def _normal(self) -> Point:
        normals = (face.normal for face in self.sights.faces_of(self.key) if face.normal)
        return next(normals, None) or vector(self.sights.anchors.resolved, self.key)

    @property
    def _is_curved(self) -> bool:
        return not is_there(self.sights.anchors.resolved, self.key)

    def may_show(self, spec: ViewSpec) -> bool:
        is_edge_on = self._is_curved or abs(self._normal()[spec.along]) < NEAR
        return is_edge_on and self.sights.may_show(spec, self.key)

    def sight(self, outline: Outline) -> Sight:
        if self._is_curved:
            targets = self.sights.edges_of(outline, self.key, is_curved=True)
            within = Target(self.sights.bounds_of(self.key).middle)
            return Sight(1.0 if targets else HIDDEN, targets or [within])
        normal = self._normal()
        if abs(normal[outline.spec.along]) > NEAR:
            return Sight()
        if self.key in self.sights.planes.slants:
            seen = self.sights.on_slopes(outline, self.key)
            targets = seen or [Target(self.sights.bounds_of(self.key).middle)]
            return Sight(1.0 if seen else HIDDEN, [each._replace(way=normal) for each in targets])
        axis = max(AXES, key=lambda each: abs(normal[each]))
        end, other = self.sights.end(outline, axis, [self.key]), outline.other(axis)
        places = np.linspace(*end.reaches[0], 9).tolist()
        places = [at for at in places if _is_drawn(outline, axis, end.at, at)] or places
        targets = [Target(_point({axis: end.at, other: at}), way=normal) for at in places]
        return Sight(max(end.merit, GOOD) if end.merit >= FAIR else end.merit, targets)


def _is_drawn(outline: Outline, axis: Axis, level: float, at: float) -> bool:
    near = Bounds((at - 2 * NEAR,) * 3, (at + 2 * NEAR,) * 3)
    return bool(outline.lines_at(axis, level, near) or outline.points_at(axis, level, near))


@dataclass(eq=False)
class SlantSubject(Subject):
    measure: ResolvedDimension
    along: Axis

    def may_show(self, spec: ViewSpec) -> bool:
        return spec.along == self.along and self.sights.may_show(spec, self.measure.target)

    def sight(self, outline: Outline) -> Sight:
        if outline.spec.along != self.along:
            return Sight()
        slants = [key for key in self.measure[2:4] if key in self.sights.planes.slants]
        return Sight(1.0 if all(self.sights.on_slopes(outline, key) for key in slants) else HIDDEN)


@dataclass(eq=False)
class CalloutSubject(Subject):
    callout: Callout
    holes: Sequence[LocatedHole]

    def may_show(self, spec: ViewSpec) -> bool:
        extent = self.sights.planes.extents[self.callout.keys[0]]
        if self.holes and not self.callout.is_turned:
            return any(
                faces_view(hole, spec) or is_sectioned(hole, spec) for hole in sample(self.holes)
            )
        return (
            extent.is_finish
            or extent.kind == "chamfer"
            or any(self.sights.may_show(spec, key) for key in sample(self.callout.keys))
        )

    def sight(self, outline: Outline) -> Sight:
        best = max(self._across(outline), self._leader(outline), key=lambda sight: sight.merit)
        if best.merit:
            return best
        key, along = self.callout.keys[0], outline.spec.along
        extent, (low, high) = self.sights.planes.extents[key], self.sights.bounds_of(key)
        if not outline.spec.keeps(low[along], high[along]):
            return Sight()
        is_circle = extent.along == along and extent.kind == "diameter"
        target = Target(self.sights.centre_of(key), extent.value / 2 * is_circle)
        return Sight(HIDDEN * (1.1 if extent.along == along else 1), [target])

    def _across(self, outline: Outline) -> Sight:
        callout, along = self.callout, outline.spec.along
        extent = self.sights.planes.extents[callout.keys[0]]
        if len(callout.lines) > 1 or callout.kind not in ("diameter", "width"):
            return Sight()
        if callout.kind == "width":
            axes, merit = [each for each in extent.axes[:1] if each != along], 0.8
            merit += 0.2 * (extent.along == along)
        else:
            axes = [outline.other(extent.along)] if extent.along != along else []
            merit = 1.0 if self.callout.is_turned else 0.0 if self.holes else GOOD
        tried = (self.sights.across(outline, key, a) for a in axes for key in sample(callout.keys))
        return next((each._replace(merit=merit) for each in tried if each.merit), Sight())

    def _leader(self, outline: Outline) -> Sight:
        sights, keys, spec = self.sights, self.callout.keys, outline.spec
        extent, kind = sights.planes.extents[keys[0]], self.callout.kind
        if self.holes and kind in ("hole", "diameter") and _is_bore(self):
            return self._at_holes(outline)
        if kind in ("radius", "chamfer"):
            find = sights.on_arcs if kind == "radius" else sights.on_slopes
            if targets := [each for key in sample(keys) for each in find(outline, key)]:
                return Sight(1.0, targets)
        if extent.kind == "diameter" and extent.along == spec.along:
            centres, radius = map(sights.centre_of, keys), extent.value / 2
            seen = (c for c in centres if sum(outline.radii_about(c, radius)[-1:]) > radius - NEAR)
            if targets := [Target(centre, radius) for centre in seen]:
                return Sight(0.5 if self.callout.is_turned else 1.0, targets)
            if kind in ("diameter", "hole"):
                return Sight()
        is_end_on = extent.along == spec.along
        is_open = is_end_on or extent.is_finish or not sights.planes.bodies[keys[0].block].cut
        targets = [
            target
            for key in sample(keys)
            if is_open or spec.cuts(*(end[spec.along] for end in sights.bounds_of(key)))
            for target in sights.edges_of(outline, key)
        ]
        return Sight((0.9 if is_end_on and not extent.is_finish else FAIR) * bool(targets), targets)

    def _at_holes(self, outline: Outline) -> Sight:
        spec, found = outline.spec, dict[float, list[Target]]()
        for each in self.holes:
            hole = each.hole
            widest = max(hole.diameter / 2, *(radius for radius, _ in hole.outline()))
            is_plain = not each.is_one_sided
            is_end_on = abs(each.direction[spec.along]) > 1 - 1e-9
            is_whole = spec.keeps(*[each.entry[spec.along] + NEAR * each.direction[spec.along]] * 2)
            if is_end_on and (is_plain or (faces_view(each, spec) and is_whole)):
                radii = outline.radii_about(each.entry, widest)
                if radii and radii[-1] > hole.diameter / 2 - NEAR:
                    merit = 1.0 if is_whole or spec.cut is None else 0.9
                    found.setdefault(merit, []).append(Target(each.entry, radii[-1]))
            elif is_sectioned(each, spec):
                found.setdefault(0.7, []).extend(_on_walls(each, outline) or [Target(each.entry)])
            elif faces_view(each, spec) and is_whole and self.sights.edges_of(outline, each.key):
                found.setdefault(0.8, []).append(Target(each.entry, hole.diameter / 2))
        best = max(found, default=0.0)
        is_side_view_better = self.callout.is_turned and self.callout.kind == "diameter"
        return Sight(min(best, 0.5) if is_side_view_better else best, found.get(best, ()))


def _on_walls(each: LocatedHole, outline: Outline) -> list[Target]:
    """In a section, for a hole that has no entry of its own to point at."""
    if not each.is_inner or each.axis is None:
        return []
    across = outline.other(each.axis)
    levels = [each.entry[across] + way * each.hole.diameter / 2 for way in (1, -1)]
    places = [
        each.at(each.length * share)[each.axis] for share in np.linspace(0.97, 0.3, 8).tolist()
    ]
    return [
        Target(_point({across: level, each.axis: at}))
        for at in places
        for level in levels
        if _is_drawn(outline, across, level, at)
    ]


def _is_bore(subject: CalloutSubject) -> bool:
    return subject.holes[0].key in subject.callout.keys


def faces_view(hole: LocatedHole, spec: ViewSpec) -> bool:
    """Whether the view looks into it, from its entry or through it."""
    towards = -hole.direction[spec.along] * spec.toward.side.sign
    return towards > 0.5


def is_sectioned(hole: LocatedHole, spec: ViewSpec) -> bool:
    """Whether the view is a section that holds its axis."""
    return abs(hole.direction[spec.along]) < 1e-9 and spec.cuts(*[hole.entry[spec.along]] * 2)


@dataclass(eq=False)
class InsideSubject(Subject):
    """The inside of holes that are blind, stepped or tilted."""

    holes: Sequence[LocatedHole]

    def may_show(self, spec: ViewSpec) -> bool:
        is_across = all(abs(hole.direction[spec.along]) < 1e-9 for hole in sample(self.holes))
        return is_across and any(is_sectioned(hole, spec) for hole in self.holes)

    def sight(self, outline: Outline) -> Sight:
        is_in_plane = bool(self.title) and all(
            abs(h.direction[outline.spec.along]) < 1e-9 for h in self.holes
        )
        return Sight(1.0 if self.may_show(outline.spec) else HIDDEN * is_in_plane)


@dataclass(eq=False)
class EndOnSubject(Subject):
    """A bolt circle or a table's holes, which need their circles in view."""

    said: BoltCircle | HoleTable
    along: Axis
    points: Sequence[Point]
    holes: Sequence[LocatedHole]

    def may_show(self, spec: ViewSpec) -> bool:
        return spec.along == self.along

    def sight(self, outline: Outline) -> Sight:
        if outline.spec.along != self.along:
            return Sight()
        if not self.holes:
            return Sight(0.9 if outline.spec.cut is None else GOOD)
        if not all(outline.radii_about(each, math.inf) for each in sample(self.points)):
            return Sight(HIDDEN)
        is_entry = all(faces_view(hole, outline.spec) for hole in self.holes)
        is_through = all(not (h.depth or h.recess or h.countersink) for _, h, *_ in self.holes)
        return Sight(1.0 if is_entry else 0.8 if is_through else FAIR)


def sample(items: Sequence[T]) -> Sequence[T]:
    return items[:: 1 + len(items) // _MOST_TRIED]


def _point(coordinates: dict[Axis, float]) -> Point:
    return tuple(coordinates.get(axis, 0.0) for axis in AXES)


@dataclass(eq=False)
class AnyOf(Subject):
    alike: Sequence[Subject]

    def may_show(self, spec: ViewSpec) -> bool:
        return any(each.may_show(spec) for each in self.alike)

    def sight(self, outline: Outline) -> Sight:
        return Sight(max(each.sight(outline).merit for each in self.alike))
