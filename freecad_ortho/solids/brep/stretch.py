"""Makes the kernel's result for some blocks serve the same blocks after a change of length.

Along an axis, a zone is where something happens: a block ends, or a curved or sloping face runs
across the axis. Between two zones every block has one section all along. So the zones can move
apart or together, and all that changes is the length of the straight edges between them.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import replace
from operator import add, sub

from ...model.finishes import Finish, reach_of
from ...model.planes import AXES, Axis, Point
from ..shapes.piece import NEAR, Piece
from .boundary import Boundary, Edge, Face
from .geometry import (
    UnsupportedGeometryError,
    curve_of,
    cylinder_of,
    has_curve,
    is_rotation,
    moved,
    moved_vertex,
    pcurves_of,
    straight_edge,
    surface_of,
    uv_ends,
    with_mark,
    with_pcurves,
    with_straight_pcurve,
)

_LEAST_GAP = 1e-3
"""Millimetres between two zones. Far more than the kernel widens a vertex by."""
_Zone = tuple[float, float]


class RigidZones:
    def __init__(self, pieces: Sequence[Piece], finishes: Sequence[Finish] = ()) -> None:
        self.spans = [_zones(pieces, axis, reach_of(finishes, axis)) for axis in AXES]
        self._starts = [[start - _LEAST_GAP / 2 for start, _ in each] for each in self.spans]
        self.key: Hashable = (
            tuple(
                (p.number, p.cut, p.shape, p.values, self._placed(p.low), self._placed(p.high))
                for p in pieces
            ),
            tuple(finishes),
        )
        """Equal for blocks that differ only in where their zones are."""

    def of(self, point: Point) -> list[int]:
        """Along each axis, the zone that a point is in or after."""
        return [max(0, bisect_right(self._starts[axis], point[axis]) - 1) for axis in AXES]

    def carried(self, point: Point, new: RigidZones) -> Point:
        spans = zip(point, self.of(point), self.spans, new.spans, strict=True)
        return tuple(at + to[zone][0] - old[zone][0] for at, zone, old, to in spans)

    def holds(self, point: Point) -> bool:
        spans = zip(point, self.of(point), self.spans, strict=True)
        return all(
            own[zone][0] - _LEAST_GAP / 2 < at < own[zone][1] + _LEAST_GAP / 2
            for at, zone, own in spans
        )

    def _placed(self, point: Point) -> Hashable:
        return tuple(
            (zone, round(at - spans[zone][0], 9))
            for at, zone, spans in zip(point, self.of(point), self.spans, strict=True)
        )


def _zones(pieces: Sequence[Piece], axis: Axis, margin: float) -> list[_Zone]:
    spans = []
    for piece in pieces:
        low, high = piece.low[axis], piece.high[axis]
        spans += [(low, low), (high, high)] if _runs_along(piece, axis) else [(low, high)]
    zones: list[_Zone] = []
    for low, high in sorted((low - margin, high + margin) for low, high in spans):
        if zones and low < zones[-1][1] + _LEAST_GAP:
            zones[-1] = zones[-1][0], max(high, zones[-1][1])
        else:
            zones.append((low, high))
    return zones


def _runs_along(piece: Piece, axis: Axis) -> bool:
    if piece.shape.name == "wedge":
        return bool(dict(piece.values)["axis"] == axis.name)
    return piece.shape.name == "box" or piece.round_axis == axis


def stretched(boundary: Boundary, old: RigidZones, new: RigidZones) -> Boundary | None:
    """For zones with one key. None for geometry that only the kernel can move."""
    if not boundary.separable or any(map(is_rotation, boundary.geometry["l"])):
        return None
    try:
        return _Stretcher(boundary, old, new).boundary
    except UnsupportedGeometryError:
        return None


class _Stretcher:
    def __init__(self, source: Boundary, old: RigidZones, new: RigidZones) -> None:
        self._source, self._old, self._new = source, old, new
        self.boundary = replace(
            source,
            edges=list(source.edges),
            solids=[[list(shell) for shell in shells] for shells in source.solids],
            geometry={key: list(entries) for key, entries in source.geometry.items()},
        )
        self._shifts = [self._shift(vertex.point) for vertex in source.vertices]
        self._surfaces: dict[str, tuple[str, Point, Point]] = {}
        """For each curved one: its new mark, its shift, and its axis if it is a cylinder."""
        self.boundary.vertices = list(map(moved_vertex, source.vertices, self._shifts))
        self.boundary.faces = [self._face(face) for face in source.faces]
        used = {edge for face in source.faces for loop in face.loops for edge, _ in loop}
        spanning = {edge for edge in sorted(used) if self._redraw(edge)}
        for old_face, face in zip(source.faces, self.boundary.faces, strict=True):
            for loop in () if face.planar else old_face.loops:
                for coedge in (coedge for coedge in loop if coedge[0] in spanning):
                    self._pcurve(old_face, face, *coedge)

    def _shift(self, point: Point) -> Point:
        spans = zip(self._old.of(point), self._old.spans, self._new.spans, strict=True)
        return tuple(new[zone][0] - old[zone][0] for zone, old, new in spans)

    def _point(self, point: Point) -> Point:
        return tuple(map(add, point, self._shift(point)))

    def _face(self, face: Face) -> Face:
        surface = surface_of(face)[0]
        shift = self._shifts[self._source.ends(face.loops[0][0])[0]]
        if face.planar:
            mark = moved(self.boundary, surface, shift)
        else:
            cylinder = cylinder_of(self._source, face)
            is_square = cylinder and sum(abs(part) > 1e-12 for part in cylinder.axis) == 1
            axis = tuple(map(round, cylinder.axis)) if cylinder and is_square else (0, 0, 0)
            shift = _across(shift, axis)
            if surface not in self._surfaces:
                self._surfaces[surface] = moved(self.boundary, surface, shift), shift, axis
            mark = self._on(surface, shift)[0]
        return face._replace(
            record=with_mark(face.record, surface, mark),
            loops=[list(loop) for loop in face.loops],
            owners=[
                patch._replace(low=self._point(patch.low), high=self._point(patch.high))
                for patch in face.owners
            ],
        )

    def _on(self, surface: str, shift: Point) -> tuple[str, float]:
        """A curved surface's new mark, and how far along it this shift goes."""
        mark, own, axis = self._surfaces[surface]
        if _across(shift, axis) != own:
            raise UnsupportedGeometryError
        return mark, sum(by * part for by, part in zip(shift, axis, strict=True))

    def _redraw(self, index: int) -> bool:
        """Whether the edge spans a gap that changed, and so still lacks its pcurves."""
        edge = self._source.edges[index]
        for vertex in edge.vertices:
            self._check_in_zone(self._source.vertices[vertex].point)
        shift, other = (self._shifts[vertex] for vertex in edge.vertices)
        if shift == other:
            self.boundary.edges[index] = self._moved_edge(edge, shift)
            return False
        sizes = map(sub, *(self._source.vertices[vertex].point for vertex in edge.vertices))
        if not edge.straight or sum(abs(size) > NEAR / 20 for size in sizes) > 1:
            raise UnsupportedGeometryError
        self.boundary.edges[index] = straight_edge(self.boundary, *edge.vertices)
        return True

    def _check_in_zone(self, point: Point) -> None:
        for at, zone, spans in zip(point, self._old.of(point), self._old.spans, strict=True):
            if at > spans[zone][1] + _LEAST_GAP / 2:
                raise UnsupportedGeometryError

    def _moved_edge(self, edge: Edge, shift: Point) -> Edge:
        pcurves = []
        for pcurve in pcurves_of(edge):
            if pcurve.surface in self._surfaces:
                mark, along = self._on(pcurve.surface, shift)
                curves = {each: moved(self.boundary, each, (0, along)) for each in pcurve.curves}
                right, left = (curves[each] for each in pcurve.curves)
                pcurves.append(pcurve._replace(surface=mark, curves=(right, left)))
        edge = with_pcurves(edge, pcurves)
        if any(shift) and has_curve(edge):
            curve = curve_of(edge)[0]
            record = with_mark(edge.record, curve, moved(self.boundary, curve, shift))
            edge = edge._replace(record=record)
        return edge._replace(centre=tuple(map(add, edge.centre, shift)))

    def _pcurve(self, old: Face, new: Face, index: int, forward: bool) -> None:
        coedge, surface = (index, forward), surface_of(old)[0]
        ends = zip(uv_ends(self._source, old, coedge), self._source.ends(coedge), strict=True)
        start, end = ((u, v + self._on(surface, self._shifts[at])[1]) for (u, v), at in ends)
        edges = self.boundary.edges
        edges[index] = with_straight_pcurve(self.boundary, edges[index], new, forward, (start, end))


def _across(shift: Point, axis: Point) -> Point:
    return tuple(0.0 if part else by for by, part in zip(shift, axis, strict=True))
