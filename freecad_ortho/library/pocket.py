"""A box with four rounded edges: as a cut, the pocket that a milling cutter leaves."""

from __future__ import annotations

from math import sqrt

import Part

import freecad_ortho as ortho

from ..document.units import show
from ..model.planes import Point
from ..solids.shapes.definition import Size
from ..text import tr, tr_noop
from .outlines import rounded_box


def _build(size: Size, corner_radius: float) -> Part.Shape:
    if min(size[:2]) - 2 * corner_radius < 1e-4:
        raise ortho.OrthoError(
            tr(
                "it must be wider than twice its corner radius of {radius}. "
                "For round ends, use a slot.",
                radius=show(corner_radius),
            )
        )
    return rounded_box(size, corner_radius) if corner_radius else Part.makeBox(*size)


def _faces(size: Size, corner_radius: float) -> dict[str, Point]:
    x, y, depth = size
    inset = corner_radius * (1 - sqrt(0.5))
    corners = ((inset, inset), (x - inset, inset), (x - inset, y - inset), (inset, y - inset))
    named = enumerate(corners if corner_radius else (), 1)
    return {f"Corner{number}": (u, v, depth / 2) for number, (u, v) in named}


for _name, _title, _tip, _cut in (
    ("pocket", tr_noop("Pocket with corner radius"), tr_noop("The cutter's radius"), True),
    ("rounded_box", tr_noop("Rounded box"), tr_noop("That of the four upright edges"), False),
):
    ortho.register_shape(
        _name,
        _build,
        [ortho.Parameter("corner_radius", "length", 3, _tip, minimum=0)],
        _title,
        cut=_cut,
        turns="facing",
        faces=_faces,
        dimensions={"Corner": "corner_radius"},
    )
