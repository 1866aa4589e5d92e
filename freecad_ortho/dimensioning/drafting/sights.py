"""How well a view shows a plane or a size, and where on its lines."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.finishes import finish_name
from ...model.planes import AXES, Axis, Point
from ..anchors import Anchors, Bounds, around
from ..references import CENTRE
from ..specification import PlaneRef
from .outline import NEAR, Outline, Range
from .projections import ViewSpec

GOOD, FAIR, HIDDEN = 0.6, 0.3, 0.05
"""The least merits of what reads well, of what is at least seen, and of a hidden line."""


class SolidFace(NamedTuple):
    bounds: Bounds
    normal: Point | None
    """Out of the material, for a flat one."""


class End(NamedTuple):
    """One end of a dimension in a view."""

    at: float
    reaches: Sequence[Range]
    """For each thing that lies there, how far it goes along the view's other axis."""
    merit: float
    is_centre: bool = False


class Target(NamedTuple):
    """Where a leader may end."""

    at: Point
    radius: float = 0.0
    """If it has one, the leader ends on the circle about `at`."""
    way: Point | None = None
    """The way from it that is square to its line, out of the material where that is known."""


class Sight(NamedTuple):
    merit: float = 0.0
    targets: Sequence[Target] = ()
    axis: Axis | None = None
    ends: Sequence[End] = ()
    """With `axis`, those of a dimension line."""


class Sights:
    def __init__(self, anchors: Anchors, faces: Mapping[PlaneRef, Sequence[SolidFace]]) -> None:
        self.anchors, self.faces, self.planes = anchors, faces, anchors.resolved.part_planes

    def faces_of(self, key: PlaneRef) -> list[SolidFace]:
        """Those of a plane or a size. A fillet's may be on several blocks."""
        extent = self.planes.extents.get(key)
        if extent and extent.is_finish:
            named = (each for each in self.faces if finish_name(each.name) == key.name)
        else:
            site = self.planes.site(key)
            level = site.level if site and key not in self.faces else None
            mark = extent or level
            named = (PlaneRef(key.block, name) for name in (mark.faces if mark else [key.name]))
        return [face for each in named for face in self.faces.get(each, ())]

    def bounds_of(self, key: PlaneRef) -> Bounds:
        faces = self.faces_of(key)
        return around(f.bounds for f in faces) if faces else self.anchors.of_faces(key.block, [])

    def centre_of(self, key: PlaneRef) -> Point:
        return self.planes.bodies[key.block].place(self.planes.extents[key].centre)

    def may_show(self, spec: ViewSpec, key: PlaneRef) -> bool:
        """A cheap guess that errs towards yes, and spares most views their projection."""
        body, (low, high) = self.planes.bodies[key.block], self.bounds_of(key)
        if not spec.keeps(low[spec.along], high[spec.along]):
            return False
        if not body.cut or spec.cuts(low[spec.along], high[spec.along]):
            return True
        return (spec.cut is None and str(spec.toward) not in body.faces) or self._is_notch(
            key, spec
        )

    def _is_notch(self, key: PlaneRef, spec: ViewSpec) -> bool:
        faces = self.planes.bodies[key.block].faces
        return not {str(spec.toward), "Side"} & set(faces)

    def end(self, outline: Outline, axis: Axis, keys: Sequence[PlaneRef]) -> End:
        """Of planes that lie in one place. Only the best seen count."""
        ends = [self._end(outline, axis, key) for key in keys]
        best = max(ends, key=lambda end: end.merit)
        least = next(tier for tier in (GOOD, FAIR, HIDDEN, 0) if best.merit >= tier)
        return best._replace(reaches=[r for end in ends if end.merit >= least for r in end.reaches])

    def _end(self, outline: Outline, axis: Axis, key: PlaneRef) -> End:
        anchor, spec, other = self.anchors.of_plane(key), outline.spec, outline.other(axis)
        level, (low, high) = anchor.level, anchor.bounds
        at, whole = low[axis], self.bounds_of(key)
        if level is not None and level.kind == CENTRE:
            return self._centre(outline, axis, key)
        is_kept = spec.keeps(whole.low[spec.along], whole.high[spec.along])
        if is_kept and (reach := outline.lines_at(axis, at, whole)):
            extent = outline.bounds
            is_outer = min(abs(at - extent.low[axis]), abs(at - extent.high[axis])) < NEAR
            sides = [outline.lines_at(other, end[other], extent) for end in extent]
            is_across = math.dist(reach, (extent.low[other], extent.high[other])) < NEAR and all(
                each and each[0] + NEAR < at < each[1] - NEAR for each in sides
            )
            if not anchor.is_face and self._seen_along(key) not in (None, spec.along):
                return End(at, [reach], 0.7 if spec.cut is not None else FAIR)
            # A step shows best in profile. Seen from the front, it is only a line across the part.
            return End(at, [reach], 0.8 if is_outer else 0.5 if is_across else 0.9)
        is_end_on = self._seen_along(key) == spec.along
        if not anchor.is_face and is_kept:
            if reach := outline.points_at(axis, at, anchor.bounds if is_end_on else whole):
                return End(at, [reach], 0.9 if is_end_on else GOOD)
            if is_end_on and not outline.points_at(axis, at, anchor.bounds, hidden=True):
                return End(at, [(low[other], high[other])], GOOD)  # A corner that is rounded off.
        return End(at, [(low[other], high[other])], HIDDEN * is_kept)

    def _seen_along(self, key: PlaneRef) -> Axis | None:
        """The line of sight in which a plane goes through a corner or touches a curve."""
        site = self.planes.site(key)
        if site is None or site.level is None or site.level.along is not None:
            return site.level.along if site and site.level else None
        slopes = (self.planes.slants.get(PlaneRef(key.block, name)) for name in site.level.faces)
        return next((each.along for each in slopes if each), None)

    def _centre(self, outline: Outline, axis: Axis, key: PlaneRef) -> End:
        anchor, spec, other = self.anchors.of_plane(key), outline.spec, outline.other(axis)
        assert anchor.level is not None
        body, whole, along = self.planes.bodies[key.block], self.bounds_of(key), anchor.level.along
        at, reach = anchor.bounds.low[axis], (whole.low[other], whole.high[other])
        if not spec.keeps(whole.low[spec.along], whole.high[spec.along]):
            return End(at, [reach], HIDDEN * (not body.cut), True)
        if along is None or not anchor.level.faces:
            merit = 0.8
        elif not body.cut and along != spec.along:
            merit = 0.8 if self.edges_of(outline, key) else HIDDEN
        elif along == spec.along:
            merit = 1.0 if self.edges_of(outline, key) else HIDDEN
        else:
            merit = 0.7 if spec.cuts(*(end[spec.along] for end in anchor.bounds)) else HIDDEN
        return End(at, [reach], merit, True)

    def edges_of(self, outline: Outline, key: PlaneRef, is_curved: bool = False) -> list[Target]:
        """The middles of the seen edges that lie within its faces' bounds."""
        flat, found = list(outline.spec.along.others), []
        for low, high in (face.bounds for face in self.faces_of(key)):
            if outline.spec.keeps(low[outline.spec.along], high[outline.spec.along]):
                for edge in outline.edges_in(Bounds(low, high)):
                    points = edge.points[:, flat]
                    lowest, highest = np.array(low)[flat] - NEAR, np.array(high)[flat] + NEAR
                    is_within = (points > lowest).all() and (points < highest).all()
                    if is_within and (len(points) > 2 or not is_curved):
                        found.append(Target(tuple(edge.middle.tolist())))
        return found

    def across(self, outline: Outline, key: PlaneRef, axis: Axis) -> Sight:
        """A dimension line across a diameter or a width, if both its sides are seen."""
        centre, half = self.centre_of(key)[axis], self.planes.extents[key].value / 2
        whole, along, ends = self.bounds_of(key), outline.spec.along, []
        is_round = self.planes.extents[key].kind == "diameter"
        if not outline.spec.keeps(whole.low[along], whole.high[along]):
            return Sight()
        for at in (centre - half, centre + half):
            reach = outline.lines_at(axis, at, whole)
            if (reach is None and not (is_round and self.planes.bodies[key.block].cut)) or (
                reach is None and outline.spec.cuts(*[self.centre_of(key)[along]] * 2)
            ):
                reach = outline.points_at(axis, at, whole)
            if reach is None:
                return Sight()
            ends.append(End(at, [reach], 1.0))
        return Sight(1.0, (), axis, ends)

    def on_arcs(self, outline: Outline, key: PlaneRef) -> list[Target]:
        """The middles of the arcs of a radius."""
        radius, along, found = self.planes.extents[key].value, outline.spec.along, []
        for face in self.faces_of(key):
            if outline.spec.keeps(face.bounds.low[along], face.bounds.high[along]):
                for edge in outline.edges_in(face.bounds):
                    if edge.centre is not None and abs(edge.radius - radius) < 5 * NEAR:
                        way = (edge.middle - edge.centre) / edge.radius
                        found.append(Target(tuple(edge.middle.tolist()), way=tuple(way.tolist())))
        return found

    def on_slopes(self, outline: Outline, key: PlaneRef) -> list[Target]:
        """The middles of the slanted lines of a chamfer."""
        (u, v), along, found = outline.spec.along.others, outline.spec.along, []
        for face in self.faces_of(key):
            (low, high), normal = face.bounds, face.normal
            if (
                outline.spec.keeps(low[along], high[along])
                and abs((normal or (0,) * 3)[along]) < NEAR
            ):
                for edge in outline.edges_in(face.bounds):
                    run = edge.points[-1] - edge.points[0]
                    if len(edge.points) == 2 and min(abs(run[u]), abs(run[v])) > NEAR:
                        way = tuple({u: -run[v], v: run[u]}.get(axis, 0.0) for axis in AXES)
                        found.append(Target(tuple(edge.middle.tolist()), way=way))
        return found
