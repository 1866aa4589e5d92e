"""The symbols of ISO 1101 as strokes, since few fonts have them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..model.planes import Point2D

_Stroke = list[Point2D]


def _circle(radius: float) -> _Stroke:
    angles = (math.tau * at / 24 for at in range(25))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _arrow(x: float) -> list[_Stroke]:
    """Up and to the right, from the point (x, -2.2)."""
    tip = x + 2.5, 2.2
    return [[(x, -2.2), tip], [tip, (x + 1.15, 0.85), (x + 2.03, 0.35), tip]]


_DOME = [(x, y - 1.2) for x, y in _circle(2.4)[:13]]

STROKES: dict[str, Sequence[Sequence[Point2D]]] = {
    "straightness": [[(-2.5, 0), (2.5, 0)]],
    "flatness": [[(-2.5, -1.3), (1.1, -1.3), (2.5, 1.3), (-1.1, 1.3), (-2.5, -1.3)]],
    "circularity": [_circle(2.1)],
    "cylindricity": [_circle(1.35), [(-2.6, -2.3), (-0.42, 2.3)], [(0.42, -2.3), (2.6, 2.3)]],
    "line_profile": [_DOME],
    "surface_profile": [[*_DOME, _DOME[0]]],
    "parallelism": [[(-2, -2), (0, 2)], [(0, -2), (2, 2)]],
    "perpendicularity": [[(-2.2, -2), (2.2, -2)], [(0, -2), (0, 2)]],
    "angularity": [[(2.4, -1.6), (-2.4, -1.6), (2, 1.8)]],
    "position": [[(-2.4, 0), (2.4, 0)], [(0, -2.4), (0, 2.4)], _circle(1.4)],
    "concentricity": [_circle(2.3), _circle(1.3)],
    "symmetry": [[(-2.5, 0), (2.5, 0)], [(-1.4, 1.2), (1.4, 1.2)], [(-1.4, -1.2), (1.4, -1.2)]],
    "circular_runout": _arrow(-1.25),
    "total_runout": [*_arrow(-2.5), *_arrow(0), [(-2.5, -2.2), (0, -2.2)]],
}
"""By the kind of frame, about the middle of a square cell of side 7."""

SURFACE_TEXTURE: Sequence[Sequence[Point2D]] = [[(-2.7, -0.2), (-1.1, -3), (2.4, 3), (3.5, 3)]]
"""The tick of ISO 21920-1 for any process, in the same cell. Its bar goes on over the text."""
