"""Writes the direct path's faces down as a boundary, with their curves and surfaces."""

from __future__ import annotations

import math
from itertools import count

from ...ownership import Point
from ..boundary import Boundary, Edge, Face, Run, Vertex
from ..plane_order import Layout
from .edges import Stretch
from .faces import Region, find_faces
from .loops import Step
from .prisms import Prisms, Surface, lifted
from .sides import Circle, Flat, Slope

_TOLERANCE = "1e-07"


def draft(layout: Layout, may_graze: bool = False) -> Boundary:
    """The boundary, each shell as a solid of its own. In symbols where the layout has a pattern.

    Raises Declined for blocks that need the kernel. With `may_graze`, a face that is touched along
    a line stays whole.
    """
    prisms = Prisms(layout, may_graze)
    skin = find_faces(prisms)
    draftsman = _Draftsman(layout, prisms)
    for region in skin.regions:
        draftsman.add_face(region)
    boundary = draftsman.finished()
    boundary.solids, boundary.delicate = [[shell] for shell in skin.shells], skin.delicate
    return boundary


class _Draftsman:
    """Lines and surfaces start at level zero, so that each parameter is a level too."""

    def __init__(self, layout: Layout, prisms: Prisms) -> None:
        self._boundary = Boundary()
        self._vertices: dict[Point, int] = {}
        self._edges: dict[Stretch, int] = {}
        self._on_cylinders: dict[Stretch, dict[str, dict[bool, str]]] = {}
        self._fields: list[dict[float, str]] = [{}, {}, {}]
        self._radii: dict[Circle, str] = {}
        if layout.pattern is not None:
            fields = count()
            self._fields = [{at: f"{{{next(fields)}}}" for at in each} for each in layout.levels]
            first = next(fields)
            self._radii = {each: f"{{{first + at}}}" for each, at in prisms.circles.items()}

    def add_face(self, region: Region) -> None:
        surface, outward = region.surface, region.outward
        reference = self._boundary.add("s", self._surface(surface))
        loops: list[list[Run]] = []
        for loop in region.loops:
            runs = [
                (self._edges.setdefault(half.edge, len(self._edges)), half.wing.along == outward)
                for half, _, _ in loop.steps
            ]
            loops.append(runs if outward else runs[::-1])
            for step in loop.steps if isinstance(surface, Circle) else ():
                curves = self._on_cylinders.setdefault(step.half.edge, {}).setdefault(reference, {})
                curves[step.half.wing.along] = self._boundary.add("p", self._on_cylinder(step))
        record = f"Fa\n0 {_TOLERANCE} {reference} 0\n\n0101000\n"
        owners = sorted(prism.patch(surface) for prism in region.owners)
        planar = not isinstance(surface, Circle)
        self._boundary.faces.append(Face(record, outward, planar, loops, owners))

    def finished(self) -> Boundary:
        self._boundary.edges = [self._edge(edge) for edge in self._edges]
        self._boundary.vertices = [
            Vertex(f"Ve\n{_TOLERANCE}\n{self._point(point)}\n0 0\n\n0101101\n", point)
            for point in self._vertices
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
        return f"2 {centre} {axes} {self._radii.get(circle) or repr(circle.radius)}\n"

    def _surface(self, surface: Surface) -> str:
        if isinstance(surface, Circle):
            return self._frame(surface, None)
        if isinstance(surface, Slope):
            axis, (du, dv) = surface.axis, surface.direction
            flats = (surface.start, (dv, -du), (du, dv))
            return (
                f"1 {_words(*(lifted(axis, each, 0) for each in flats), lifted(axis, (0, 0), 1))}\n"
            )
        axis, level = surface
        origin = " ".join(self._level(axis, level) if at == axis else "0" for at in range(3))
        return f"1 {origin} {_PLANE_AXES[axis]}\n"

    def _on_cylinder(self, step: Step) -> str:
        half, (angle, level), _ = step
        if half.edge.side is None:
            return f"1 {angle!r} 0 0 1\n"
        turns = round((angle - half.stops[0].parameter) / math.tau)
        return f"1 {turns * math.tau!r} {self._level(half.edge.axis, level)} 1 0\n"

    def _edge(self, edge: Stretch) -> Edge:
        axis, side, (first, start), (last, end) = edge.axis, edge.side, edge.start, edge.end
        centre = tuple([(a + b) / 2 for a, b in zip(start, end, strict=True)])
        span = f"{first!r} {last!r}"
        if isinstance(side, Circle):
            curve = self._frame(side, start[axis])
            centre = lifted(axis, _centroid(side, first, last), start[axis])
        elif side:
            origin = lifted(axis, side.start, start[axis])
            curve = f"1 {_words(origin, lifted(axis, side.direction, 0))}\n"
        else:
            curve = f"1 {self._point(start, axis)} {_DIRECTIONS[axis]}\n"
            span = f"{self._level(axis, first)} {self._level(axis, last)}"
        record = f"Ed\n {_TOLERANCE} 1 1 0\n1 {self._boundary.add('c', curve)} 0 {span}\n"
        for surface, curves in self._on_cylinders.get(edge, {}).items():
            if len(curves) == 2:
                record += f"3 {curves[True]} {curves[False]}CN {surface} 0 {span}\n"
            else:
                record += f"2 {next(iter(curves.values()))} {surface} 0 {span}\n"
        vertices = self._vertices
        ends = vertices.setdefault(start, len(vertices)), vertices.setdefault(end, len(vertices))
        return Edge(f"{record}0\n\n0101000\n", ends, centre, not isinstance(side, Circle))


def _centroid(circle: Circle, first: float, last: float) -> Flat:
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
