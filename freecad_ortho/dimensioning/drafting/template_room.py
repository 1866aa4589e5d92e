"""The room that a user's template leaves for the views, found from its lines and text."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

from .formats import SheetFormat
from .graphics import Rect, enclosing, overlap
from .svg_reader import Template

_MARGIN = 10.0
"""Where there is no border."""
_WIDEST_MARGIN = 42.0
_NEAR = 1.5
"""Marks that are closer than this belong to one block."""
_CENTRING_MARK = 16.0


def format_of(template: Template) -> SheetFormat:
    """With nothing stated."""
    left, bottom, right, top = (_border(template, side) for side in range(4))
    area = left, bottom, right, top
    within = left + 0.6, bottom + 0.6, right - 0.6, top - 0.6
    texts = [*template.drawn.texts, *(each.text for each in template.fields)]
    marks = [*map(enclosing, template.drawn.segments()), *(each.rect for each in texts)]
    marks = [each for each in (*marks, *template.pictures) if _gap(each, within) < 0]
    clipped = ((max(a, left), max(b, bottom), min(c, right), min(d, top)) for a, b, c, d in marks)
    closed = [_closed_off(each, area) for each in _blocks(list(clipped))]
    blocks = [each for each in _blocks(closed) if not _is_centring_mark(each)]

    def rank(block: Rect) -> tuple[int, float]:
        fields = sum(_gap(block, each.text.rect) < 0 for each in template.fields)
        return -fields, math.dist((block[2], block[1]), (right, bottom))

    reserved = sorted(blocks, key=rank) or [(right, bottom, right, bottom)]
    return SheetFormat("", template.size, area, reserved, frozenset())


def _border(template: Template, side: int) -> float:
    """The innermost line along this side, short of those that close a title block."""
    axis, is_far = side % 2, side > 1
    extent, length = template.size[axis], template.size[1 - axis]

    def depth(at: float) -> float:
        return extent - at if is_far else at

    spans: dict[float, list[tuple[float, float]]] = {}
    for start, end in template.drawn.segments():
        if abs(start[axis] - end[axis]) < 0.3 and depth(start[axis]) < _WIDEST_MARGIN:
            low, high = sorted((start[1 - axis], end[1 - axis]))
            spans.setdefault(round(depth(start[axis]), 1), []).append((low, high))
    lines = sorted(at for at, some in spans.items() if _covered(some) > 0.7 * length)
    # A long field of a title block has several letters, which the name of a zone has not.
    words = [depth(each.text.at[axis]) for each in template.fields if not each.text.upright]
    words += [depth(t.at[axis]) for t in template.drawn.texts if len(t.words) > 3 and not t.upright]
    found = lines[0] if lines else _MARGIN
    for line in lines[1:]:
        if found > 2 and sum(found < each < line for each in words) > 2:
            break
        found = line
    return depth(max(found, 3.0))


def _covered(spans: Sequence[tuple[float, float]]) -> float:
    total, reached = 0.0, -math.inf
    for low, high in sorted(spans):
        total += max(0.0, high - max(low, reached))
        reached = max(reached, high)
    return total


def _gap(one: Rect, other: Rect) -> float:
    """Below zero where one reaches into the other."""
    return max(max(one[k] - other[k + 2], other[k] - one[k + 2]) for k in (0, 1))


def _around(one: Rect, other: Rect) -> Rect:
    return enclosing((one[:2], one[2:], other[:2], other[2:]))


def _blocks(marks: Sequence[Rect]) -> list[Rect]:
    blocks: list[Rect] = []
    for mark in marks:
        while near := [each for each in blocks if _gap(each, mark) < _NEAR]:
            for each in near:
                blocks.remove(each)
                mark = _around(mark, each)
        blocks.append(mark)
    return blocks


def _closed_off(block: Rect, area: Rect) -> Rect:
    """One that runs from border to border also takes the strip behind it."""
    sides = list(block)
    for axis, other in ((0, 1), (1, 0)):
        if all(abs(block[k] - area[k]) < _NEAR for k in (other, other + 2)):
            side = min(axis, axis + 2, key=lambda k: abs(block[k] - area[k]))
            if abs(block[side] - area[side]) < (area[axis + 2] - area[axis]) / 3:
                sides[side] = area[side]
    return sides[0], sides[1], sides[2], sides[3]


def _is_centring_mark(block: Rect) -> bool:
    short, long = sorted((block[2] - block[0], block[3] - block[1]))
    return short < _NEAR and long < _CENTRING_MARK


def projection_shown(template: Template) -> str:
    """ "first" or "third" if it has the symbol of one, which is a cone beside two circles."""
    shown = set()
    for one, other in combinations(template.drawn.arcs, 2):
        (x, y), radius = one.centre, max(one.radius, other.radius)
        if math.dist(one.centre, other.centre) > 0.2 or radius > 10:
            continue
        beside = x - 5 * radius, y - 1.2 * radius, x + 5 * radius, y + 1.2 * radius
        for start, end, _ in template.drawn.lines:
            near, far = sorted((start, end), key=lambda dot: abs(dot[0] - x))
            run, rise = abs(far[0] - near[0]), abs(far[1] - y) - abs(near[1] - y)
            is_side = radius < run < 3 * radius and 0.1 * run < abs(rise) < 0.5 * run
            if is_side and overlap(enclosing((start, end)), beside):
                shown.add("third" if rise > 0 else "first")
    return shown.pop() if len(shown) == 1 else ""
