"""Solids from outlines, as several features need them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

import Part
from FreeCAD import Vector

from ..model.planes import Point
from ..solids.shapes.definition import Size

NEAR = 1e-7


def polygon(corners: Iterable[Point]) -> Part.Face:
    points = [Vector(*corner) for corner, _ in groupby(corners)]
    return Part.Face(Part.makePolygon([*points, points[0]]))


def channel(size: Size, half: list[tuple[float, float]]) -> Part.Shape:
    """Along X, from half of its section: (distance from the middle, z), from the bottom up."""
    middle = size[1] / 2
    corners = [(0.0, middle + out, z) for out, z in half]
    corners += [(0.0, middle - out, z) for out, z in reversed(half)]
    return polygon(corners).extrude(Vector(size[0], 0, 0))


def turned(size: Size, half: list[tuple[float, float]]) -> Part.Shape:
    """About the box's Z axis, from (radius, z), from the bottom up."""
    x, y = size[0] / 2, size[1] / 2
    outline = [(0.0, half[0][1]), *half, (0.0, half[-1][1])]
    return polygon((x + radius, y, z) for radius, z in outline).revolve(
        Vector(x, y, 0), Vector(0, 0, 1), 360
    )


def on_turned(size: Size, radius: float, z: float) -> Point:
    """A point of a turned face, away from its seam."""
    return size[0] / 2 - radius, size[1] / 2, z


def rounded_box(size: Size, radius: float) -> Part.Shape:
    """The box with its upright edges rounded. Ends that round off wholly are one face each."""
    x, y, depth = size
    if x - 2 * radius < NEAR and y - 2 * radius < NEAR:
        return Part.makeCylinder(radius, depth, Vector(x / 2, y / 2, 0))
    low_x, low_y, high_x, high_y = radius, radius, x - radius, y - radius
    if y - 2 * radius < NEAR:
        arcs = [(high_x, low_y, -90, 90), (low_x, low_y, 90, 270)]
    elif x - 2 * radius < NEAR:
        arcs = [(low_x, high_y, 0, 180), (low_x, low_y, 180, 360)]
    else:
        centres = ((high_x, high_y), (low_x, high_y), (low_x, low_y), (high_x, low_y))
        arcs = [(*centre, 90 * at, 90 * at + 90) for at, centre in enumerate(centres)]
    curves = [
        Part.makeCircle(radius, Vector(u, v, 0), Vector(0, 0, 1), start, end)
        for u, v, start, end in arcs
    ]
    edges = []
    for curve, following in zip(curves, [*curves[1:], curves[0]], strict=True):
        edges += [curve, Part.makeLine(curve.Vertexes[-1].Point, following.Vertexes[0].Point)]
    return Part.Face(Part.Wire(edges)).extrude(Vector(0, 0, depth))
