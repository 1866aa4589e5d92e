"""A dovetail along X: a groove that widens downwards, or a tongue that widens upwards."""

from __future__ import annotations

from math import radians, tan

import Part

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import channel


def _lean(size: Size, angle: float) -> float:
    return size[2] / tan(radians(angle))


def _build(size: Size, angle: float, wide_end: str) -> Part.Shape:
    wide = size[1] / 2
    narrow = wide - _lean(size, angle)
    if narrow < 1e-4:
        raise ortho.OrthoError(
            tr(
                "at this depth and angle it must be wider than {width}.",
                width=show(2 * _lean(size, angle)),
            )
        )
    bottom, top = (wide, narrow) if wide_end == "bottom" else (narrow, wide)
    return channel(size, [(bottom, 0.0), (top, size[2])])


def _faces(size: Size, angle: float, wide_end: str) -> dict[str, Point]:
    x, inset, z = size[0] / 2, _lean(size, angle) / 2, size[2] / 2
    return {"Flank1": (x, inset, z), "Flank2": (x, size[1] - inset, z)}


ortho.register_shape(
    "dovetail",
    _build,
    [
        ortho.Parameter(
            "angle", "angle", 60, tr_noop("Between a flank and the wide end"), minimum=5, maximum=89
        ),
        ortho.Parameter(
            "wide_end",
            "choice",
            "bottom",
            tr_noop("The bottom for a groove, the top for a tongue"),
            ("bottom", "top"),
        ),
    ],
    tr_noop("Dovetail"),
    cut=True,
    turns="along",
    faces=_faces,
)
