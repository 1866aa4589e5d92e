"""A slot with round ends. It runs along the longer side of its box."""

from __future__ import annotations

import Part

import freecad_ortho as ortho

from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr_noop
from .outlines import NEAR, rounded_box


def _build(size: Size) -> Part.Shape:
    return rounded_box(size, min(size[:2]) / 2)


def _faces(size: Size) -> dict[str, Point]:
    x, y, depth = size
    if abs(x - y) < NEAR:
        return {"End1": (0, y / 2, depth / 2)}
    if x > y:
        return {"End1": (0, y / 2, depth / 2), "End2": (x, y / 2, depth / 2)}
    return {"End1": (x / 2, 0, depth / 2), "End2": (x / 2, y, depth / 2)}


ortho.register_shape(
    "slot", _build, title=tr_noop("Round-ended slot"), cut=True, turns="facing", faces=_faces
)
