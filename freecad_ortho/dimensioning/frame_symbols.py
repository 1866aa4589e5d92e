"""The symbols of ISO 1101 as strokes, since few fonts have them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..model.planes import Point2D


def _circle(radius: float) -> list[Point2D]:
    angles = (math.tau * at / 24 for at in range(25))
    return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


STROKES: dict[str, Sequence[Sequence[Point2D]]] = {
    "flatness": [[(-2.5, -1.3), (1.1, -1.3), (2.5, 1.3), (-1.1, 1.3), (-2.5, -1.3)]],
    "parallelism": [[(-2, -2), (0, 2)], [(0, -2), (2, 2)]],
    "perpendicularity": [[(-2.2, -2), (2.2, -2)], [(0, -2), (0, 2)]],
    "position": [[(-2.4, 0), (2.4, 0)], [(0, -2.4), (0, 2.4)], _circle(1.4)],
}
"""By the kind of frame, about the middle of a square cell of side 7."""
