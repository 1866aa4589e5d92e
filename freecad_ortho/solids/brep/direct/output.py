"""Writes the direct path's faces down as a boundary, with their curves and surfaces."""

from __future__ import annotations

import math
from itertools import count

from ....model.planes import Point, Point2D
from ..boundary import Boundary, Coedge, Edge, Face, Vertex
from ..geometry import (
    CIRCLE,
    CYLINDER,
    LINE,
    PLANE,
    edge_record,
    entry,
    face_record,
    pcurve_line,
    vertex_record,
)
from ..plane_order import PlaneOrder
from .edges import Segment
from .faces import TracedFace, find_faces
from .loops import LoopStep
from .prisms import Prisms, Surface, lifted
from .sides import Circle, Slope

_TOLERANCE = "1e-07"


def direct_boundary(plane_order: PlaneOrder, may_graze: bool = False) -> Boundary:
    """The boundary, each shell as a solid of its own.

    In symbols where the plane order has a pattern.

    Raises NotDirectError for blocks that need the kernel. With `may_graze`, a face that is touched
    along a line stays whole.
    """
    prisms = Prisms(plane_order, may_graze)
    skin = find_faces(prisms)
    builder = _BoundaryBuilder(plane_order, prisms)
    for region in skin.regions:
        builder.add_face(region)
    boundary = builder.finished()
    boundary.solids, boundary.non_manifold = [[shell] for shell in skin.shells], skin.non_manifold
    return boundary


class _BoundaryBuilder:
    """Lines and surfaces start at level zero, so that each parameter is a level too."""

    def __init__(self, plane_order: PlaneOrder, prisms: Prisms) -> None:
        self._boundary = Boundary()
        self._vertices: dict[Point, int] = {}
        self._edges: dict[Segment, int] = {}
        self._on_cylinders: dict[Segment, dict[str, dict[bool, str]]] = {}
        self._fields: list[dict[float, str]] = [{}, {}, {}]
        self._radii: dict[Circle, str] = {}
        if plane_order.pattern is not None:
            fields = count()
            self._fields = [
                {at: f"{{{next(fields)}}}" for at in each} for each in plane_order.levels
            ]
            first = next(fields)
            self._radii = {each: f"{{{first + at}}}" for each, at in prisms.circles.items()}

    def add_face(self, region: TracedFace) -> None:
        surface, outward = region.surface, region.outward
        reference = self._boundary.add("s", self._surface(surface))
        loops: list[list[Coedge]] = []
        for loop in region.loops:
            coedges = [
                (self._edges.setdefault(half.edge, len(self._edges)), half.wing.along == outward)
                for half, _, _ in loop.steps
            ]
            loops.append(coedges if outward else coedges[::-1])
            for step in loop.steps if isinstance(surface, Circle) else ():
                curves = self._on_cylinders.setdefault(step.half.edge, {}).setdefault(reference, {})
                curves[step.half.wing.along] = self._boundary.add("p", self._on_cylinder(step))
        record = face_record(_TOLERANCE, reference)
        owners = sorted(prism.patch(surface) for prism in region.owners)
        planar = not isinstance(surface, Circle)
        self._boundary.faces.append(Face(record, outward, planar, loops, owners))

    def finished(self) -> Boundary:
        self._boundary.edges = [self._edge(edge) for edge in self._edges]
        self._boundary.vertices = [
            Vertex(vertex_record(_TOLERANCE, self._point(point)), point) for point in self._vertices
        ]
        return self._boundary

    def _level(self, axis: int, value: float) -> str:
        return self._fields[axis].get(value) or repr(value)

    def _point(self, point: Point, zero: int | None = None) -> str:
        return " ".join(
            ["0" if axis == zero else self._level(axis, value) for axis, value in enumerate(point)]
        )

    def _frame(self, circle: Circle, level: float | None) -> str:
        axis = circle.axis
        centre = self._point(
            lifted(axis, circle.centre, level or 0.0), axis if level is None else None
        )
        seam = circle.seam
        axes = _words(
            lifted(axis, (0, 0), 1), lifted(axis, seam, 0), lifted(axis, (-seam[1], seam[0]), 0)
        )
        return entry(
            CYLINDER if level is None else CIRCLE,
            centre,
            axes,
            self._radii.get(circle) or repr(circle.radius),
        )

    def _surface(self, surface: Surface) -> str:
        if isinstance(surface, Circle):
            return self._frame(surface, None)
        if isinstance(surface, Slope):
            axis, (du, dv) = surface.axis, surface.direction
            flats = (surface.start, (dv, -du), (du, dv))
            return entry(
                PLANE, _words(*(lifted(axis, each, 0) for each in flats), lifted(axis, (0, 0), 1))
            )
        axis, level = surface
        origin = " ".join(self._level(axis, level) if at == axis else "0" for at in range(3))
        return entry(PLANE, origin, _PLANE_AXES[axis])

    def _on_cylinder(self, step: LoopStep) -> str:
        half, (angle, level), _ = step
        if half.edge.side is None:
            return entry(LINE, repr(angle), "0 0 1")
        turns = round((angle - half.stops[0].parameter) / math.tau)
        return entry(LINE, repr(turns * math.tau), self._level(half.edge.axis, level), "1 0")

    def _edge(self, edge: Segment) -> Edge:
        axis, side, (first, start), (last, end) = edge.axis, edge.side, edge.start, edge.end
        centre = tuple([(a + b) / 2 for a, b in zip(start, end, strict=True)])
        span = f"{first!r} {last!r}"
        if isinstance(side, Circle):
            curve = self._frame(side, start[axis])
            centre = lifted(axis, _centroid(side, first, last), start[axis])
        elif side:
            origin = lifted(axis, side.start, start[axis])
            curve = entry(LINE, _words(origin, lifted(axis, side.direction, 0)))
        else:
            curve = entry(LINE, self._point(start, axis), _DIRECTIONS[axis])
            span = f"{self._level(axis, first)} {self._level(axis, last)}"
        pcurves = [
            pcurve_line(
                sides.get(True) or sides[False], sides.get(False) or sides[True], surface, "0", span
            )
            for surface, sides in self._on_cylinders.get(edge, {}).items()
        ]
        record = edge_record(_TOLERANCE, self._boundary.add("c", curve), span, pcurves)
        vertices = self._vertices
        ends = vertices.setdefault(start, len(vertices)), vertices.setdefault(end, len(vertices))
        return Edge(record, ends, centre, not isinstance(side, Circle))


def _centroid(circle: Circle, first: float, last: float) -> Point2D:
    half = (last - first) / 2
    share, (u, v), (far_u, far_v) = math.sin(half) / half, circle.centre, circle.at(first + half)
    return u + share * (far_u - u), v + share * (far_v - v)


def _words(*vectors: Point) -> str:
    return " ".join(repr(value) for vector in vectors for value in vector)


_DIRECTIONS = [_words(lifted(axis, (0, 0), 1)) for axis in range(3)]
_PLANE_AXES = [
    _words(lifted(axis, (0, 0), 1), lifted(axis, (1, 0), 0), lifted(axis, (0, 1), 0))
    for axis in range(3)
]
