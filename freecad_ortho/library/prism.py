"""A regular prism, with one of its flats at the front of the box."""

from __future__ import annotations

from math import cos, pi, sin

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr_noop
from .outlines import polygon


def _outline(sides: int) -> list[tuple[float, float]]:
    """The corners for a box of unit X length, counterclockwise from the front flat's left end."""
    angles = [(2 * at - 1) * pi / sides for at in range(sides)]
    width = 2 * max(map(sin, angles))
    return [(0.5 + sin(angle) / width, (cos(pi / sides) - cos(angle)) / width) for angle in angles]


def _build(size: Size, sides: int) -> Part.Shape:
    corners = ((u * size[0], v * size[0], 0.0) for u, v in _outline(sides))
    return polygon(corners).extrude(Vector(0, 0, size[2]))


def _faces(size: Size, sides: int) -> dict[str, Point]:
    corners = _outline(sides)
    pairs = enumerate(zip(corners, [*corners[1:], corners[0]], strict=True), 1)
    return {
        f"Flat{number}": ((u + next_u) * size[0] / 2, (v + next_v) * size[0] / 2, size[2] / 2)
        for number, ((u, v), (next_u, next_v)) in pairs
    }


ortho.register_shape(
    "prism",
    _build,
    [ortho.Parameter("sides", "integer", 6, tr_noop("How many flats"), minimum=3, maximum=64)],
    tr_noop("Regular prism"),
    turns="along",
    faces=_faces,
    aspect=lambda sides: max(v for _, v in _outline(sides)),
)
