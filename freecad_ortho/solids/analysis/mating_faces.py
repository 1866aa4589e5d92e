"""The mating faces of a pin, bar, hole or slot in the solid, and what lies beyond its ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from FreeCAD import Vector

from ...model.planes import SHORTEST, Axis, Span, tidy
from ..box_overlap import boxes_touch
from ..point_classifier import STEP, PointClassifier
from ..shapes.piece import Piece

_ANGLES = [0.7 + quarter * math.pi / 2 for quarter in range(4)]
"""Off the axes, where keyways and cross holes lie."""
_Spot = dict[Axis, float]


class Walls(NamedTuple):
    span: Span
    backed: tuple[bool, bool]
    """Whether it has a shoulder, or as a cut a floor, at its low end and at its high end."""
    stops: tuple[bool, bool]
    """Whether there is material at each end of its run."""


def walls(own: Piece, pieces: Sequence[Piece], axis: Axis, width: Axis | None) -> Walls | None:
    """Along `axis`, for a piece that is round if it has no `width`. None if it has no walls."""
    # A cone at a mouth or a root is a chamfer, which does not move the seat.
    near = (p for p in pieces if boxes_touch(p, own, SHORTEST) and p.shape.name != "cone")
    return _walls(own, tuple(near), axis, width)


@lru_cache(maxsize=1024)
def _walls(own: Piece, near: tuple[Piece, ...], axis: Axis, width: Axis | None) -> Walls | None:
    classifier, whole = PointClassifier(near), own.box[axis]
    inside, outside = (_ring(own, axis, width, step) for step in (-STEP, STEP))

    def fills(spot: _Spot) -> bool:
        return classifier.fills(Vector(*(spot[each] for each in Axis)))

    def has_wall(ends: tuple[float, float]) -> bool:
        filled = [fills({**spot, axis: sum(ends) / 2}) for spot in outside]
        if own.cut:
            return any(filled[::2]) and any(filled[1::2])
        return not all(filled)

    planes = {at for piece in near for at in (piece.low[axis], piece.high[axis])}
    levels = sorted(
        at for at in {*map(tidy, planes)} if abs(at - whole.mid) < whole.length / 2 + STEP
    )
    runs = [list(run) for is_wall, run in groupby(pairwise(levels), has_wall) if is_wall]
    if not runs:
        return None
    spans = [Span(run[0][0], run[-1][1] - run[0][0]) for run in runs]
    span = max(reversed(spans), key=lambda each: round(each.length, 6))
    if own.cut:
        span = Span(spans[0].min, spans[-1].max - spans[0].min)
    ring = inside if own.cut else outside
    low, high = (any(fills({**spot, axis: at}) for spot in ring) for at in _beyond(span))
    stops = [False, False]
    if own.cut and width is not None:
        run, middle = _third(axis, width), {axis: span.mid, width: own.box[width].mid}
        stops = [fills({**middle, run: at}) for at in _beyond(own.box[run])]
    return Walls(span, (low, high), (stops[0], stops[1]))


def _beyond(span: Span, step: float = STEP) -> tuple[float, float]:
    return span.min - step, span.max + step


def _third(one: Axis, other: Axis) -> Axis:
    return Axis(3 - one - other)


def _ring(own: Piece, axis: Axis, width: Axis | None, step: float) -> list[_Spot]:
    """Points just off the walls, on one side and the other in turn."""
    if width is None:
        u, v = axis.others
        radius = own.box[u].length / 2 + step
        return [
            {u: own.box[u].mid + radius * math.cos(a), v: own.box[v].mid + radius * math.sin(a)}
            for a in _ANGLES
        ]
    run = _third(axis, width)
    straight = max(0.0, own.box[run].length - own.box[width].length)
    places = [own.box[run].mid + share * straight for share in (-0.31, 0.013, 0.29)]
    return [{run: at, width: side} for at in places for side in _beyond(own.box[width], step)]
