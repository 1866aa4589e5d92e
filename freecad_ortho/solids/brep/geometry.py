"""Reads and changes the geometry in a boundary's BREP text.

A pcurve is an edge's curve in the parameters of a face. On a cylinder those are the angle and the
distance along the axis. The kernel works out pcurves on planes by itself.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from operator import add
from typing import NamedTuple

import Part
from FreeCAD import Base

from ...model.planes import Point, Point2D
from .boundary import Boundary, Coedge, Edge, Face, Vertex, location_mark

LINE, PLANE, CIRCLE, CYLINDER, SPLINE, TRIMMED = "1", "1", "2", "2", "7", "8"
_WRAPPERS = {"p": ("8 ", "9 "), "c": ("8 ", "9 "), "s": ("6 ", "7 ", "10 ", "11 ")}
"""By section, how the lines start that have the entry of their basis after them."""


class UnsupportedGeometryError(Exception):
    """Geometry of a kind that only the kernel can change."""


def split_entries(section: str, text: str) -> list[str]:
    """A section's entries. There are too many if it has a spline surface."""
    entries: list[str] = []
    is_basis = False
    for line in text.strip().splitlines():
        if is_basis or not line[:1].strip():
            entries[-1] += line + "\n"
        else:
            entries.append(line + "\n")
        # A cone has its angle on a line of its own.
        is_basis = line.startswith(_WRAPPERS[section]) or (section == "s" and line.startswith("3 "))
    return entries


def basis(boundary: Boundary, mark: str) -> list[str]:
    """The words of an entry, without the trimming of a curve."""
    words = boundary.entry(mark).split()
    while mark[1] != "s" and words[0] == TRIMMED:
        del words[:3]
    return words


def moved(boundary: Boundary, mark: str, by: Sequence[float]) -> str:
    """Add a moved copy of an entry, and return its mark."""
    if not any(by):
        return mark
    words, size = basis(boundary, mark), len(by)
    start = 0
    if mark[1] == "s" and words[0] == "6":
        start = 4  # An extrusion moves with its curve.
    is_curve = mark[1] != "s" or start
    while is_curve and words[start] == TRIMMED:
        start += 3
    if is_curve and words[start] == SPLINE:
        step = size + int(words[start + 1])
        points = range(start + 6, start + 6 + step * int(words[start + 4]), step)
    elif int(words[start]) <= 5:
        points = range(start + 1, start + 2)
    else:
        raise UnsupportedGeometryError
    for axis, more in enumerate(by):
        for at in points if more else ():
            words[at + axis] = repr(float(words[at + axis]) + more)
    return boundary.add(mark[1], " ".join(words) + "\n")


def surface_of(face: Face) -> tuple[str, str]:
    """The marks of its surface and of its location."""
    surface, location = face.record.split()[3:5]
    return surface, location


def curve_of(edge: Edge) -> tuple[str, str, float, float]:
    """The marks of its curve and of that curve's location, and its first and last parameter."""
    for line in edge.record.split("\n")[2:]:
        if line.startswith("1 "):
            _, curve, location, first, last = line.split()
            return curve, location, float(first), float(last)
    raise UnsupportedGeometryError


class PCurve(NamedTuple):
    surface: str
    curves: tuple[str, str]
    """For a face on its right and on its left. They differ on a seam."""
    location: str
    span: tuple[float, float]

    @property
    def line(self) -> str:
        right, left = self.curves
        span = f"{self.span[0]!r} {self.span[1]!r}"
        return pcurve_line(left, right, self.surface, self.location, span)


def pcurves_of(edge: Edge) -> list[PCurve]:
    pcurves = []
    for line in edge.record.split("\n")[2:]:
        if line.startswith(("2 ", "3 ")):
            _, *curves, surface, location, first, last = line.split()
            # A seam's second curve has two letters for its continuity after it.
            right = curves[1][:-2] if len(curves) > 1 else curves[0]
            pcurves.append(
                PCurve(surface, (right, curves[0]), location, (float(first), float(last)))
            )
    return pcurves


def with_pcurves(edge: Edge, pcurves: Iterable[PCurve]) -> Edge:
    kind, head, *lines = edge.record.split("\n")
    own = [line for line in lines if line.startswith("1 ")]
    lines = [kind, head, *own, *(pcurve.line for pcurve in pcurves), *lines[-4:]]
    return edge._replace(record="\n".join(lines))


def pcurve_on(boundary: Boundary, face: Face, coedge: Coedge) -> PCurve:
    """With just the curve that this coedge has."""
    surface = surface_of(face)[0]
    for pcurve in pcurves_of(boundary.edges[coedge[0]]):
        if pcurve.surface == surface:
            curve = pcurve.curves[coedge[1] == face.forward]
            return pcurve._replace(curves=(curve, curve))
    raise UnsupportedGeometryError


def uv_ends(boundary: Boundary, face: Face, coedge: Coedge) -> tuple[Point2D, Point2D]:
    """Where a coedge starts and ends in a face's parameters."""
    pcurve = pcurve_on(boundary, face, coedge)
    words = basis(boundary, pcurve.curves[0])
    start, end = (_value(words, at) for at in pcurve.span)
    return (start, end) if coedge[1] else (end, start)


def _value(words: Sequence[str], at: float) -> Point2D:
    numbers = [float(word) for word in words[1:]]
    if words[0] == LINE:
        u, v, du, dv = numbers
        return u + at * du, v + at * dv
    if words[0] != SPLINE or any(numbers[:2]):
        raise UnsupportedGeometryError
    degree, end = int(numbers[2]), 5 + 2 * int(numbers[3])
    poles = [Base.Vector2d(*numbers[pole : pole + 2]) for pole in range(5, end, 2)]
    spline = Part.Geom2d.BSplineCurve2d()
    repeats = [int(each) for each in numbers[end + 1 :: 2]]
    spline.buildFromPolesMultsKnots(poles, repeats, numbers[end::2], False, degree)
    point = spline.value(at)
    return point.x, point.y


class Cylinder(NamedTuple):
    origin: Point
    axis: Point
    rest: Point
    """The two directions across it, and its radius."""


def cylinder_of(boundary: Boundary, face: Face) -> Cylinder | None:
    """Only for a face that lies on a cylinder without a location."""
    surface, location = surface_of(face)
    if face.planar or location != "0" or not boundary.separable:
        return None
    kind, *words = basis(boundary, surface)
    if kind != CYLINDER:
        return None
    numbers = tuple(map(float, words))
    return Cylinder(numbers[:3], numbers[3:6], numbers[6:])


def straight_edge(boundary: Boundary, first: int, last: int) -> Edge:
    """From one vertex to another, with no pcurves."""
    start, end = boundary.vertices[first], boundary.vertices[last]
    length = math.dist(start.point, end.point)
    spans = list(zip(start.point, end.point, strict=True))
    numbers = (*start.point, *((b - a) / length for a, b in spans))
    curve = boundary.add("c", f"{LINE} {' '.join(map(repr, numbers))}\n")
    centre = tuple((a + b) / 2 for a, b in spans)
    return new_edge(boundary, (first, last), curve, (0.0, length), centre, True)


def new_edge(
    boundary: Boundary,
    ends: tuple[int, int],
    curve: str,
    span: tuple[float, float],
    centre: Point,
    straight: bool,
) -> Edge:
    vertices = [boundary.vertices[end] for end in ends]
    tolerance = min(float(each.record.split()[1]) for each in vertices)
    record = edge_record(repr(tolerance), curve, f"{span[0]!r} {span[1]!r}")
    return Edge(record, ends, centre, straight, (0, *(each.location for each in vertices)))


def with_straight_pcurve(
    boundary: Boundary, edge: Edge, face: Face, forward: bool, places: tuple[Point2D, Point2D]
) -> Edge:
    """For a line or an arc on a cylinder. `places` are where the face's coedge starts and ends."""
    start, end = places if forward else places[::-1]
    span = curve_of(edge)[2:]
    way = [0.0, 0.0]
    way[edge.straight] = math.copysign(1, end[edge.straight] - start[edge.straight])
    numbers = (*(at - span[0] * step for at, step in zip(start, way, strict=True)), *way)
    curve = boundary.add("p", f"{LINE} {' '.join(map(repr, numbers))}\n")
    pcurve = PCurve(surface_of(face)[0], (curve, curve), "0", span)
    return with_pcurve(edge, pcurve, forward == face.forward)


def with_pcurve(edge: Edge, pcurve: PCurve, left: bool) -> Edge:
    """Where the edge has a pcurve on that surface already, this is its other side."""
    pcurves = {each.surface: each for each in pcurves_of(edge)}
    curves = list(pcurves.get(pcurve.surface, pcurve).curves)
    curves[left] = pcurve.curves[left]
    pcurves[pcurve.surface] = pcurve._replace(curves=(curves[0], curves[1]))
    return with_pcurves(edge, pcurves.values())


def vertex_record(tolerance: str, point: str) -> str:
    return f"Ve\n{tolerance}\n{point}\n0 0\n\n0101101\n"


def edge_record(tolerance: str, curve: str, span: str, pcurves: Iterable[str] = ()) -> str:
    """`span` has its first and last parameter, and `pcurves` are lines from `pcurve_line`."""
    lines = "".join([f"{line}\n" for line in pcurves])
    return f"Ed\n {tolerance} 1 1 0\n1 {curve} 0 {span}\n{lines}0\n\n0101000\n"


def pcurve_line(left: str, right: str, surface: str, location: str, span: str) -> str:
    """The curves for a face on the edge's left and on its right differ on a seam."""
    curves = f"2 {left}" if left == right else f"3 {left} {right}CN"
    return f"{curves} {surface} {location} {span}"


def face_record(tolerance: str, surface: str) -> str:
    return f"Fa\n0 {tolerance} {surface} 0\n\n0101000\n"


WIRE_RECORD = "Wi\n\n0101100\n"


def child(forward: bool, record: int, location: int = 0) -> str:
    """How a record refers to one below it."""
    return f"{'+' if forward else '-'}@r{record} {location_mark(location)} "


def with_children(record: str, children: Iterable[str] = ()) -> str:
    return f"{record}{''.join(children)}*\n"


def with_line(record: str, line: str) -> str:
    """An edge's record, with one more line for a curve."""
    return record.replace("\n0\n\n", f"\n{line}\n0\n\n")


def with_mark(record: str, old: str, new: str) -> str:
    return record.replace(f" {old} ", f" {new} ")


def entry(kind: str, *words: str) -> str:
    """A curve or a surface."""
    return f"{kind} {' '.join(words)}\n"


def spline_2d(degree: int, poles: Sequence[Point2D], knots: Sequence[tuple[float, int]]) -> str:
    """`knots` has each with its multiplicity."""
    places = " ".join([f"{u!r} {v!r}" for u, v in poles])
    repeats = " ".join([f"{knot!r} {count}" for knot, count in knots])
    return f"{SPLINE} 0 0 {degree} {len(poles)} {len(knots)} {places}\n{repeats}\n"


def has_curve(edge: Edge) -> bool:
    """False for a degenerate edge, as at a cone's tip."""
    return "\n1 @c" in edge.record


def is_rotation(location: str) -> bool:
    kind, *words = location.split()
    return kind == "1" and [float(words[at]) for at in (0, 5, 10)] != [1, 1, 1]


def moved_vertex(vertex: Vertex, shift: Point) -> Vertex:
    """Without its parameters on curves and surfaces, which the kernel does not need."""
    kind, tolerance, place, *lines = vertex.record.split("\n")
    place = " ".join(repr(float(at) + by) for at, by in zip(place.split(), shift, strict=True))
    record = "\n".join([kind, tolerance, place, *lines[-4:]])
    return vertex._replace(record=record, point=tuple(map(add, vertex.point, shift)))
