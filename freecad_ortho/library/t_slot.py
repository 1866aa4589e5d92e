"""A T-slot along X. The box holds its head, and its neck opens at the top."""

from __future__ import annotations

import Part

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import channel


def _build(size: Size, neck_width: float, neck_depth: float) -> Part.Shape:
    _, width, depth = size
    if neck_width >= width - 1e-4 or neck_depth >= depth - 1e-4:
        raise ortho.OrthoError(
            tr(
                "it must be wider and deeper than its neck, which is {width} by {depth}.",
                width=show(neck_width),
                depth=show(neck_depth),
            )
        )
    head, neck, roof = width / 2, neck_width / 2, depth - neck_depth
    return channel(size, [(head, 0.0), (head, roof), (neck, roof), (neck, depth)])


def _faces(size: Size, neck_width: float, neck_depth: float) -> dict[str, Point]:
    length, width, depth = size
    lip, x = (width - neck_width) / 2, length / 2
    return {
        "Neck1": (x, lip, depth - neck_depth / 2),
        "Neck2": (x, width - lip, depth - neck_depth / 2),
        "Roof1": (x, lip / 2, depth - neck_depth),
        "Roof2": (x, width - lip / 2, depth - neck_depth),
    }


ortho.register_shape(
    "t_slot",
    _build,
    [
        ortho.Parameter("neck_width", "length", 8, tr_noop("The opening's width"), minimum=0.01),
        ortho.Parameter("neck_depth", "length", 4, tr_noop("Down to the head"), minimum=0.01),
    ],
    tr_noop("T-slot"),
    cut=True,
    turns="along",
    faces=_faces,
    dimensions={"Neck": "neck_width", "Roof": "neck_depth"},
)
