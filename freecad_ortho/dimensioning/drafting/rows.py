"""Dimensions stacked in rows along one side of a view."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from ...model.planes import Point2D
from .primitives import (
    Linear,
    Primitives,
    Rect,
    Text,
    enclosing,
    frame_width,
    overlap,
    spread,
    width,
)

_ROW = 9.0
_CLEAR = 4.0
"""From the outline to the first row."""
_HEAD = 3.5
"""The room that an arrowhead needs."""
_FLAG = 7.0


class ExtensionOrigin(NamedTuple):
    """Where an extension line starts."""

    at: float
    """Along the side."""
    depth: float


class RowDimension(NamedTuple):
    start: ExtensionOrigin
    end: ExtensionOrigin
    words: str
    is_boxed: bool = False


class DatumFlag(NamedTuple):
    """A frame or a datum letter, square to a plane's extension line."""

    foot: ExtensionOrigin
    outward: int
    cells: Sequence[str]


class Rows:
    """`edge` is the outline's depth on this side, and `way` the sign of the way out."""

    def __init__(self, upright: bool, edge: float, way: int) -> None:
        self._upright, self._edge, self._way = upright, edge, way
        self.spans: list[RowDimension] = []
        self.flags: list[DatumFlag] = []
        self.ordinates: dict[ExtensionOrigin, tuple[str, bool]] = {}
        self._rows: list[tuple[float, float, int]] = []

    def _dot(self, at: float, depth: float) -> Point2D:
        return (depth, at) if self._upright else (at, depth)

    def _text(self, primitives: Primitives, text: Text, is_boxed: bool) -> Text:
        if is_boxed:
            left, bottom, right, top = text.rect
            primitives.box(left - 0.3, bottom - 0.3, right + 0.3, top + 0.3)
        return text

    def draw(self, primitives: Primitives, taken: list[Rect]) -> list[Linear]:
        """`taken` has what the other sides put in the corners, and gets what this one adds."""
        spans = sorted(self.spans, key=lambda span: abs(span.end.at - span.start.at))
        passing = [foot.at for foot in (*self.ordinates, *(flag.foot for flag in self.flags))]
        found = []
        for number, (start, end, words, is_boxed) in enumerate(spans):
            low, high = sorted((start.at, end.at))
            outer = [foot.at for other in spans[number + 1 :] for foot in other[:2]]
            half = width(words) / 2 + 1
            at = _text_place(low, high, half, [*outer, *passing])
            room = 2 * _HEAD if high - low < 2 * _HEAD + 1 or not low < at < high else 0
            row = self._row(min(low - room, at - half), max(high + room, at + half), taken)
            # The text is above or left of its line, whichever side of the view that is on.
            middle = self._dot(at, row + (-1 if self._upright else 1))
            text = self._text(primitives, Text(words, middle, self._upright), is_boxed)
            found.append(Linear(self._dot(*start), self._dot(*end), text))
        self._draw_ordinates(primitives, taken)
        # Those that point right go outwards from the rightmost, so that no line crosses a frame.
        for flag in sorted(self.flags, key=lambda flag: -flag.outward * flag.foot.at):
            ends = flag.foot.at, flag.foot.at + flag.outward * (_FLAG + frame_width(flag.cells))
            self._draw_flag(primitives, flag, self._row(min(ends) - 1, max(ends) + 1, taken))
        return found

    def _row(self, low: float, high: float, taken: list[Rect]) -> float:
        """Claim the first row that has this stretch free, beyond all that it passes over."""
        below = (row for a, b, row in self._rows if a < high - 1e-6 and low < b - 1e-6)
        for row in count(1 + max(below, default=-1)):
            inner = self._edge + self._way * (_CLEAR + _ROW * row)
            rect = enclosing([self._dot(low, inner), self._dot(high, inner + self._way * _ROW)])
            if not any(overlap(rect, other) for other in taken):
                break
        self._rows.append((low, high, row))
        taken.append(rect)
        return inner + self._way * _ROW / 2

    def _draw_flag(self, primitives: Primitives, flag: DatumFlag, y: float) -> None:
        x, length = flag.foot.at, frame_width(flag.cells)
        end = x + flag.outward * _FLAG
        primitives.line((x, flag.foot.depth), (x, y + 2 * self._way))
        primitives.line((x, y), (end, y))
        (primitives.foot if len(flag.cells) == 1 else primitives.arrow)((x, y), (end, y))
        primitives.frame(flag.cells, end if flag.outward > 0 else end - length, y)

    def _draw_ordinates(self, primitives: Primitives, taken: list[Rect]) -> None:
        feet = sorted(self.ordinates)
        if not feet:
            return
        places = spread([foot.at for foot in feet], [5.5] * len(feet))
        jog = max(3.0, *(abs(foot.at - at) / 2 for foot, at in zip(feet, places, strict=True)))
        longest = max(width(words) for words, _ in self.ordinates.values())
        low, high = places[0] - 3, places[-1] + 3
        knee = tip = self._row(low, high, taken) - self._way * _ROW / 2
        # They need several rows in a run.
        while abs(tip - knee) < jog + longest + 3:
            before, tip = tip, self._row(low, high, taken) + self._way * _ROW / 2
            knee = knee if abs(tip - before) < 2.5 * _ROW else tip - self._way * _ROW
        tip = knee + self._way * (jog + 2)
        for foot, at in zip(feet, places, strict=True):
            words, is_boxed = self.ordinates[foot]
            path = foot, (foot.at, knee), (at, tip - 2 * self._way), (at, tip)
            primitives.line(*(self._dot(*each) for each in path))
            middle = self._dot(at, tip + self._way * (1 + width(words) / 2))
            primitives.texts.append(
                self._text(primitives, Text(words, middle, not self._upright), is_boxed)
            )


def _text_place(low: float, high: float, half: float, crossing: Sequence[float]) -> float:
    """Between the arrows if there is room, and where no extension line runs through it."""
    stops = sorted({low, high, *crossing})
    free = [(a + half, b - half) for a, b in pairwise(stops) if b - a >= 2 * half]
    middle = (low + high) / 2
    inside = [min(max(middle, a), b) for a, b in free if low <= a and b <= high]
    if inside:
        return min(inside, key=lambda at: abs(at - middle))
    before, after = low - _HEAD - half, high + _HEAD + half
    outside = [min(before, stops[0] - half), max(after, stops[-1] + half)]
    outside += [min(b, before) for a, b in free if a <= before]
    outside += [max(a, after) for a, b in free if b >= after]
    return min(outside, key=lambda at: abs(at - middle))
