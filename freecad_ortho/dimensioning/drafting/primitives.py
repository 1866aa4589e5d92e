"""Thin lines and text, and the symbols that are made of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ...model.planes import Point2D

Rect = tuple[float, float, float, float]
"""Left, bottom, right, top."""

FONT = 4.0
"""The em. Capitals are about 2.9 high."""
CELL = 7.0
"""The height of a frame."""
_ARROW = 3.0


def width(words: str, size: float = FONT) -> float:
    """About what the widest of the usual sans-serif fonts needs."""
    return size * sum(map(_share, words))


def _share(letter: str) -> float:
    if letter in " .,:()/-ijlrtf":
        return 0.4
    if letter in "mwMW@%" or letter > "\u024f":
        return 1.05
    return 0.66 if letter.islower() or letter.isdigit() else 0.85


class Text(NamedTuple):
    words: str
    at: Point2D
    """Its middle."""
    upright: bool = False
    """Whether it reads upwards."""
    size: float = FONT

    @property
    def rect(self) -> Rect:
        across, up = width(self.words, self.size) / 2, self.size * 0.5
        across, up = (up, across) if self.upright else (across, up)
        return self.at[0] - across, self.at[1] - up, self.at[0] + across, self.at[1] + up


class Linear(NamedTuple):
    """A dimension whose lines the host draws."""

    start: Point2D
    end: Point2D
    text: Text


def step(start: Point2D, angle: float, length: float) -> Point2D:
    return start[0] + length * math.cos(angle), start[1] + length * math.sin(angle)


def heading(start: Point2D, end: Point2D) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def enclosing(dots: Iterable[Point2D]) -> Rect:
    xs, ys = zip(*dots, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def overlap(one: Rect, other: Rect) -> bool:
    return all(min(one[k + 2], other[k + 2]) - max(one[k], other[k]) > 1e-6 for k in (0, 1))


@dataclass
class Primitives:
    lines: list[tuple[Point2D, Point2D]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def line(self, *dots: Point2D) -> None:
        self.lines += [pair for pair in pairwise(dots) if math.dist(*pair) > 0.01]

    def box(self, left: float, bottom: float, right: float, top: float) -> None:
        self.line((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom))

    def arc(
        self, centre: Point2D, radius: float, start: float = 0, sweep: float = math.tau
    ) -> None:
        count = max(4, round(abs(sweep) * 4))
        self.line(*(step(centre, start + sweep * at / count, radius) for at in range(count + 1)))

    def chain(self, start: Point2D, end: Point2D) -> None:
        """A centre line: long dashes, with a dot between them."""
        length, angle = math.dist(start, end), heading(start, end)
        count = max(1, round(length / 11)) | 1
        period = (length + 2.5) / count
        for at in range(count):
            self.line(step(start, angle, at * period), step(start, angle, (at + 1) * period - 2.5))
            if at:
                self.line(*(step(start, angle, at * period - back) for back in (1.5, 1.0)))

    def dashes(
        self, hidden: Iterable[Sequence[Point2D]], seen: Iterable[Sequence[Point2D]]
    ) -> None:
        """Hidden lines, except where an edge that is `seen` covers them.

        Those on one line are joined, or their dashes would fill each other in.
        """
        (runs, others), (covers, covered) = _by_line(hidden), _by_line(seen)
        for (flat, level), spans in runs.items():
            for span in _less(_joined(spans), _joined(covers.get((flat, level), ()))):
                self._dash([(at, level) if flat else (level, at) for at in span])
        for key, strip in others.items():
            if key not in covered:
                self._dash(strip)

    def _dash(self, strip: Sequence[Point2D]) -> None:
        reach = [0.0, *accumulate(math.dist(*pair) for pair in pairwise(strip))]
        count = max(1, round((reach[-1] + 1) / 3.5))
        period, (xs, ys) = (reach[-1] + 1) / count, zip(*strip, strict=True)
        for start in (number * period for number in range(count)):
            ends = start, start + period - 1
            self.line(
                *((float(np.interp(at, reach, xs)), float(np.interp(at, reach, ys))) for at in ends)
            )

    def arrow(self, tip: Point2D, tail: Point2D) -> None:
        self._fan(tip, heading(tip, tail), _ARROW, 0.5)

    def foot(self, base: Point2D, towards: Point2D) -> None:
        """A datum's triangle."""
        angle = heading(base, towards)
        self._fan(step(base, angle, 2.6), angle + math.pi, 2.6, 1.5)

    def _fan(self, tip: Point2D, angle: float, length: float, half: float) -> None:
        back, count = step(tip, angle, length), math.ceil(half / 0.25)
        ends = [
            step(back, angle + math.pi / 2, half * at / count) for at in range(-count, count + 1)
        ]
        self.lines += [(tip, end) for end in ends] + [(ends[0], ends[-1])]

    def write(self, words: str, left: float, y: float, size: float = FONT) -> None:
        self.texts.append(Text(words, (left + width(words, size) / 2, y), size=size))

    def frame(self, cells: Sequence[str], left: float, y: float) -> None:
        """A row of boxes. A cell that names a kind of frame gets its symbol."""
        for cell in cells:
            right = left + frame_width([cell])
            self.box(left, y - CELL / 2, right, y + CELL / 2)
            middle = (left + right) / 2
            for strip in _SYMBOLS.get(cell, ()):
                self.line(*((middle + across, y + up) for across, up in strip))
            if cell == "position":
                self.arc((middle, y), 1.4)
            if cell not in _SYMBOLS:
                self.texts.append(Text(cell, (middle, y)))
            left = right

    def add(self, other: Primitives, by: Point2D) -> None:
        self.lines += [(moved(start, by), moved(end, by)) for start, end in other.lines]
        self.texts += [text._replace(at=moved(text.at, by)) for text in other.texts]


def _by_line(
    strips: Iterable[Sequence[Point2D]],
) -> tuple[dict[tuple[int, float], list[Point2D]], dict[frozenset[Point2D], Sequence[Point2D]]]:
    """The spans on each level or upright line, and the other strips, each once."""
    runs: dict[tuple[int, float], list[Point2D]] = {}
    others: dict[frozenset[Point2D], Sequence[Point2D]] = {}
    for strip in strips:
        rect = enclosing(strip)
        flat = next((k for k in (0, 1) if rect[k + 2] - rect[k] < 1e-3), None)
        if flat is None:
            others[frozenset((round(x, 1), round(y, 1)) for x, y in strip)] = strip
        else:
            runs.setdefault((flat, round(rect[flat], 2)), []).append(
                (rect[1 - flat], rect[3 - flat])
            )
    return runs, others


def _less(spans: list[Point2D], covers: list[Point2D]) -> list[Point2D]:
    for start, end in covers:
        parts = ((low, min(high, start)) for low, high in spans)
        spans = [*parts, *((max(low, end), high) for low, high in spans)]
        spans = [(low, high) for low, high in spans if high - low > 0.01]
    return spans


def _joined(spans: Iterable[Point2D]) -> list[Point2D]:
    joined: list[Point2D] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1] + 0.01:
            low, high = joined[-1][0], max(high, joined.pop()[1])
        joined.append((low, high))
    return joined


def moved(dot: Point2D, by: Point2D) -> Point2D:
    return dot[0] + by[0], dot[1] + by[1]


def frame_width(cells: Sequence[str]) -> float:
    return sum(CELL if cell in _SYMBOLS else max(CELL, width(cell) + 2) for cell in cells)


def spread(wishes: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The middles nearest to these rising ones at which things of these sizes do not overlap."""
    # Each run of things that touch lies where its members' wishes balance.
    runs: list[tuple[float, int]] = []
    offsets, edge = [], 0.0
    for wish, size in zip(wishes, sizes, strict=True):
        offsets.append(edge + size / 2)
        edge += size
        total, count = wish - offsets[-1], 1
        while runs and runs[-1][0] / runs[-1][1] > total / count:
            before = runs.pop()
            total, count = total + before[0], count + before[1]
        runs.append((total, count))
    starts = [total / count for total, count in runs for _ in range(count)]
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]


# Drawn, since few fonts have them.
_SYMBOLS: dict[str, Sequence[Sequence[Point2D]]] = {
    "flatness": [[(-2.5, -1.3), (1.1, -1.3), (2.5, 1.3), (-1.1, 1.3), (-2.5, -1.3)]],
    "parallelism": [[(-2, -2), (0, 2)], [(0, -2), (2, 2)]],
    "perpendicularity": [[(-2.2, -2), (2.2, -2)], [(0, -2), (0, 2)]],
    "position": [[(-2.4, 0), (2.4, 0)], [(0, -2.4), (0, 2.4)]],
}
