"""What is drawn on a sheet, in millimetres of paper from its lower left corner."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ...enums import StrEnum
from ...model.planes import Point2D

Rect = tuple[float, float, float, float]
"""Left, bottom, right, top."""
Segment = tuple[Point2D, Point2D]

FONT = 4.2
"""The em of ordinary text. Its capitals are 3.1 high."""
CAPITAL = 0.737
"""The height of a capital, in ems."""
ARROW = 3.0
_ADVANCES = {
    0.21: "'.!:Iij|,",
    0.26: "();[]l",
    0.34: "{}`1t",
    0.4: '"^\N{DEGREE SIGN}cJr',
    0.43: " f",
    0.465: "*+-<=>?_xyz\N{PLUS-MINUS SIGN}$02sv~\N{MULTIPLICATION SIGN}",
    0.49: "37a/6CEFLknou59bdegh",
    0.52: "4pq8\u21a7",
    0.55: "STZKPR",
    0.63: "AVYwXmM",
    0.78: "%W@",
    1.05: "\u2334\u2335",
}
_WIDTHS = {letter: ems for ems, letters in _ADVANCES.items() for letter in letters}


class Pen(StrEnum):
    """The kinds of line of ISO 128-2."""

    OUTLINE = "outline"
    THIN = "thin"
    HIDDEN = "hidden"
    CENTRE = "centre"


def width(words: str, size: float = FONT) -> float:
    """In the ISO 3098 lettering that TechDraw brings."""
    return size * sum(map(_share, words))


def _share(letter: str) -> float:
    if letter in _WIDTHS:
        return _WIDTHS[letter]
    return 1.1 if letter > "\u052f" else 0.59 if letter.isupper() else 0.5


class Line(NamedTuple):
    start: Point2D
    end: Point2D
    pen: Pen = Pen.THIN


class Arc(NamedTuple):
    """Anticlockwise, in radians."""

    centre: Point2D
    radius: float
    start: float = 0.0
    sweep: float = math.tau
    pen: Pen = Pen.THIN

    def strip(self) -> list[Point2D]:
        count = max(4, math.ceil(self.sweep * math.sqrt(self.radius / 0.12)))
        angles = (self.start + self.sweep * at / count for at in range(count + 1))
        return [step(self.centre, angle, self.radius) for angle in angles]


class Hatch(NamedTuple):
    """Thin lines within an odd number of these closed loops."""

    loops: Sequence[Sequence[Point2D]]
    angle: float = 45.0
    spacing: float = 2.5


class Text(NamedTuple):
    """One line."""

    words: str
    at: Point2D
    """The middle of its capitals."""
    upright: bool = False
    """Whether it reads upwards."""
    size: float = FONT

    @property
    def rect(self) -> Rect:
        across, up = width(self.words, self.size) / 2, self.size * 0.45
        across, up = (up, across) if self.upright else (across, up)
        return self.at[0] - across, self.at[1] - up, self.at[0] + across, self.at[1] + up


@dataclass
class Graphics:
    lines: list[Line] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    fills: list[tuple[Point2D, Point2D, Point2D]] = field(default_factory=list)
    """Solid triangles, each with its tip first."""
    hatches: list[Hatch] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def line(self, *dots: Point2D, pen: Pen = Pen.THIN) -> None:
        self.lines += [Line(*pair, pen) for pair in pairwise(dots) if math.dist(*pair) > 1e-3]

    def box(self, rect: Rect, pen: Pen = Pen.THIN) -> None:
        left, bottom, right, top = rect
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        self.line(*corners, corners[0], pen=pen)

    def arrow(self, tip: Point2D, tail: Point2D, length: float = ARROW) -> None:
        self.triangle(tip, heading(tip, tail), length, length / 6)

    def triangle(self, tip: Point2D, angle: float, length: float, half: float) -> None:
        back = step(tip, angle, length)
        left, right = (step(back, angle + math.pi / 2, side * half) for side in (1, -1))
        self.fills.append((tip, left, right))

    def write(self, words: str, left: float, y: float, size: float = FONT) -> None:
        self.texts.append(Text(words, (left + width(words, size) / 2, y), size=size))

    def add(self, other: Graphics, by: Point2D = (0.0, 0.0)) -> None:
        self.lines += [Line(moved(a, by), moved(b, by), pen) for a, b, pen in other.lines]
        self.arcs += [arc._replace(centre=moved(arc.centre, by)) for arc in other.arcs]
        self.fills += [(moved(a, by), moved(b, by), moved(c, by)) for a, b, c in other.fills]
        self.hatches += [
            each._replace(loops=[[moved(dot, by) for dot in loop] for loop in each.loops])
            for each in other.hatches
        ]
        self.texts += [text._replace(at=moved(text.at, by)) for text in other.texts]

    def segments(self, *pens: Pen) -> Iterator[Segment]:
        """The lines and the arcs' chords: those of these pens, or else all."""
        yield from ((start, end) for start, end, pen in self.lines if pen in pens or not pens)
        for arc in self.arcs:
            yield from pairwise(arc.strip()) if arc.pen in pens or not pens else ()

    def dots(self) -> list[Point2D]:
        """Enough points to bound it."""
        ends = (dot for shape in (*self.segments(), *self.fills) for dot in shape)
        return [*ends, *(dot for text in self.texts for dot in (text.rect[:2], text.rect[2:]))]


class LinearDimension(NamedTuple):
    """A length between two points, as a CAD program keeps it."""

    start: Point2D
    end: Point2D
    """The points that are measured."""
    through: Point2D
    """A point on its dimension line."""
    angle: float
    """That line's direction, in degrees."""
    scale: float
    """Millimetres of paper for one of the part."""
    text: Text
    drawn: Graphics
    """Its lines, arrows and box, without the text."""


def step(start: Point2D, angle: float, length: float) -> Point2D:
    return start[0] + length * math.cos(angle), start[1] + length * math.sin(angle)


def heading(start: Point2D, end: Point2D) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def moved(dot: Point2D, by: Point2D) -> Point2D:
    return dot[0] + by[0], dot[1] + by[1]


def enclosing(dots: Iterable[Point2D]) -> Rect:
    xs, ys = zip(*dots, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def overlap(one: Rect, other: Rect) -> bool:
    return all(min(one[k + 2], other[k + 2]) - max(one[k], other[k]) > 1e-6 for k in (0, 1))


def middle(rect: Rect) -> Point2D:
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2


def grown(rect: Rect, by: float) -> Rect:
    return rect[0] - by, rect[1] - by, rect[2] + by, rect[3] + by


def shifted(rect: Rect, by: Point2D) -> Rect:
    return rect[0] + by[0], rect[1] + by[1], rect[2] + by[0], rect[3] + by[1]


def offset(start: Point2D, end: Point2D) -> Point2D:
    return end[0] - start[0], end[1] - start[1]


def along(k: int, at: float, across: float) -> Point2D:
    """The point whose coordinate number `k` is `at`."""
    return (across, at) if k else (at, across)
