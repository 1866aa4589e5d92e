"""Finds for each callout the shortest leader that crosses little and ends in a clear place."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.planes import Point2D
from .blocks import Block, Label
from .graphics import Graphics, heading, moved, offset, step
from .obstacles import Obstacles
from .symbols import Symbol

_SLANTS = [math.radians(90 * turn + each) for each in (45, 60, 30, 72, 18) for turn in range(4)]
_LENGTHS = (7, 10, 14, 19, 25, 32, 40, 50, 62, 76, 95, 120)
_SHORT = (2, 4)
"""Also, for a leader with no arrow."""
_SHOULDER = 2.5
_MOST_TIPS = 16


class Tip(NamedTuple):
    """Where a leader may end."""

    at: Point2D
    radius: float = 0.0
    """With one, it ends on the circle about `at`, and points at its centre."""
    angles: Sequence[float] = ()
    """Those at which it may leave. Without any, it slants."""
    has_arrow: bool = True

    def towards(self, angle: float) -> Point2D:
        return step(self.at, angle, self.radius)


def add_leader(
    block: Block,
    obstacles: Obstacles,
    name: str,
    body: Symbol,
    tips: Sequence[Tip],
    moved_to: Point2D | None,
) -> None:
    """`moved_to` is the user's offset. Others keep clear of where it would be without that."""
    anchor, shoulder = tips[0].at, _SHOULDER if tips[0].has_arrow else 0.0
    tip, path, is_left = _best(obstacles, body, tips[:: 1 + len(tips) // _MOST_TIPS], shoulder)
    x, y = corner = moved(path[-1], (-shoulder - body.width if is_left else shoulder, 0))
    obstacles.add(_line(body, tip, path, corner, is_left), 5)
    obstacles.add_rect((x, y - body.below, x + body.width, y + body.above))
    if moved_to is not None:
        x, y = corner = moved(anchor, moved_to)
        tip = min(tips, key=lambda each: math.dist(each.at, (x + body.width / 2, y)))
        is_left = x + body.width / 2 < tip.at[0]
        path = _path(tip, (x + (body.width + shoulder if is_left else -shoulder), y))
    shown = Graphics()
    shown.add(body.drawn, corner)
    block.labels += [Label(name, text, offset(anchor, corner)) for text in shown.texts]
    shown.texts = []
    block.drawn.add(shown)
    block.drawn.add(_line(body, tip, path, corner, is_left))


def _path(tip: Tip, knee: Point2D) -> list[Point2D]:
    """One that must leave square to its line bends once more."""
    direct = heading(tip.at, knee)
    if tip.radius or not tip.angles:
        return [tip.towards(direct), knee]
    angle = max(tip.angles, key=lambda each: math.cos(each - direct))
    reach = math.dist(tip.at, knee) * math.cos(angle - direct)
    return [tip.at, step(tip.at, angle, max(5.0, reach / 2)), knee]


def _line(body: Symbol, tip: Tip, path: list[Point2D], corner: Point2D, is_left: bool) -> Graphics:
    drawn = Graphics()
    drawn.line(*path, (corner[0] + body.first_width * is_left, corner[1]))
    if body.is_datum:
        angle = heading(path[0], path[1])
        drawn.triangle(step(path[0], angle, 2.6), angle + math.pi, 2.6, 1.5)
    elif tip.has_arrow:
        drawn.arrow(path[0], path[1])
    return drawn


def _best(
    obstacles: Obstacles, body: Symbol, tips: Sequence[Tip], shoulder: float
) -> tuple[Tip, list[Point2D], bool]:
    ways = [
        (tip, angle, is_left)
        for tip in tips
        for angle in tip.angles or _SLANTS
        for is_left in ([False, True] if abs(math.cos(angle)) < 0.01 else [math.cos(angle) < 0])
    ]
    starts = np.array([tip.towards(angle) for tip, angle, _ in ways])
    units = np.array([(math.cos(angle), math.sin(angle)) for _, angle, _ in ways])
    room, low, high = body.width + shoulder + 0.6, -body.below - 0.4, body.above + 0.4
    about = np.array([(-room, low, 0, high) if w[2] else (0, low, room, high) for w in ways])
    part, extent = np.array(obstacles.body), np.array(obstacles.extent)
    lengths, costs = _LENGTHS if shoulder else _SHORT + _LENGTHS, []
    for length in lengths:
        knees = starts + units * length
        rects = np.tile(knees, 2) + about
        within = np.minimum(rects[:, 2:], part[2:]) - np.maximum(rects[:, :2], part[:2])
        beyond = (extent[:2] - rects[:, :2]).clip(0) + (rects[:, 2:] - extent[2:]).clip(0)
        costs.append(
            0.5 * length
            + 1.2 * obstacles.crossed(starts, knees)
            + 6 * obstacles.under(rects)
            + 14 * bool(shoulder) * within.clip(0).prod(axis=1) / (room * (high - low))
            + 0.3 * beyond.sum(axis=1)
            + 2 * np.abs(np.abs(units[:, 0]) - 0.65)
        )
    at, way = divmod(int(np.argmin(np.round(costs, 3))), len(ways))
    tip, angle, is_left = ways[way]
    return tip, [tip.towards(angle), step(tip.towards(angle), angle, lengths[at])], is_left
