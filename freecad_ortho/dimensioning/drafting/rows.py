"""Linear dimensions: in rows beside a view, the shortest nearest, or across a size itself."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.planes import Point2D
from .blocks import Block, Label, PlacedDimension
from .graphics import (
    ARROW,
    FONT,
    Graphics,
    LinearDimension,
    Pen,
    Text,
    along,
    grown,
    moved,
    offset,
    width,
)
from .obstacles import Obstacles

_FIRST, _PITCH, _WIDE_PITCH = 10.0, 7.0, 10.0
"""TechDraw snaps a dimension that is between 4.2 and 9.8 from another to 7."""
_LIFT = 0.72 * FONT
"""From a dimension line to the middle of the text above it."""
PAST = 2.5
"""By how much a centre line passes its feature."""
_Range = tuple[float, float]


class Foot(NamedTuple):
    """One end of a dimension, on paper."""

    at: float
    reaches: Sequence[_Range]
    is_centre: bool = False

    def start(self, line: float) -> float:
        """Where its extension line starts. It passes all the faces that share it."""
        ends = [min(max(line, low), high) for low, high in self.reaches]
        return (min if self.is_centre else max)(ends, key=lambda end: abs(end - line))

    def centre_line(self, k: int) -> Graphics:
        """Features that share a dimension are on one."""
        drawn, (lows, highs) = Graphics(), zip(*self.reaches, strict=True)
        ends = min(lows) - PAST, max(highs) + PAST
        drawn.line(*(along(k, self.at, end) for end in ends), pen=Pen.CENTRE)
        return drawn


class Span(NamedTuple):
    name: str
    k: int
    """0 if it measures across the paper, and 1 if up."""
    feet: tuple[Foot, Foot]
    words: str
    is_basic: bool = False
    is_ordinate: bool = False
    is_size: bool = False
    """Whether it may be drawn across the feature itself."""

    @property
    def ends(self) -> _Range:
        return min(foot.at for foot in self.feet), max(foot.at for foot in self.feet)


class Rows:
    def __init__(
        self,
        block: Block,
        obstacles: Obstacles,
        scale: float,
        is_asme: bool,
        offsets: Mapping[str, Point2D],
    ) -> None:
        self._block, self._obstacles, self._scale = block, obstacles, scale
        self._is_asme, self._offsets = is_asme, offsets
        self.lines: dict[str, tuple[Span, float]] = {}
        """Where each dimension's line came to lie."""

    def add(self, spans: Iterable[Span]) -> None:
        ordered = sorted(spans, key=lambda each: round(each.ends[1] - each.ends[0], 6))
        left = [span for span in ordered if not (span.is_size and self._in_place(span))]
        sides: dict[tuple[int, int], list[Span]] = {(k, w): [] for k in (0, 1) for w in (-1, 1)}
        for k in (0, 1):
            own = [span for span in left if span.k == k]
            ordinates = [span for span in own if span.is_ordinate]
            for some in (ordinates, *([span] for span in own if not span.is_ordinate)):
                _, way = min((self._cost(some, w, sides[k, w]), w) for w in (-1, 1))
                sides[k, way] += some
        for (k, way), some in sides.items():
            edge = self._rows(k, way, some)
            self._ordinates(k, way, [span for span in some if span.is_ordinate], edge)

    def _edge(self, k: int, way: int) -> float:
        return self._obstacles.body[1 - k + (way + 1)]

    def _cost(self, spans: Sequence[Span], way: int, there: Sequence[Span]) -> float:
        """Rows keep to the bottom and the left, which leaves the other sides to the callouts."""
        cost = 9.0 * (way > 0) + 30 * any(each.is_ordinate for each in there)
        for span in spans:
            edge, (low, high) = self._edge(span.k, way), span.ends
            for foot in span.feet:
                cost += 0.8 * min(abs(edge - end) for reach in foot.reaches for end in reach)
            for start, end in (other.ends for other in there):
                is_nested = low <= start + 0.01 and end <= high + 0.01
                cost += (3 if is_nested else 7) * (min(end, high) - max(start, low) > 0.01)
        return round(cost, 3)

    def _half(self, span: Span) -> float:
        """Of the room that its text takes along its line."""
        is_across = self._is_asme and span.k
        return (FONT if is_across else width(span.words)) / 2 + 0.6 + span.is_basic

    def _in_place(self, span: Span) -> bool:
        (low, high), half, middle = span.ends, self._half(span), sum(span.ends) / 2
        start = max(foot.reaches[0][0] for foot in span.feet)
        end = min(foot.reaches[0][1] for foot in span.feet)
        if end - start < 6 or high - low < 2 * half + 2 * ARROW + 1:
            return False
        lines = np.linspace(start + 2, end - 2, 15).tolist()
        shift = min(half + 2, (high - low) / 2 - half - ARROW)
        places = [(line, middle + by) for line in lines for by in (0, shift, -shift)]
        rects = np.array([grown(self._text(span, *place).rect, 0.3) for place in places])
        hits = self._obstacles.under(rects)
        starts, ends = (
            np.array([along(span.k, at, p[0]) for p in places]) for at in (low, high - 1.8)
        )
        crossed = self._obstacles.crossed(starts, ends)
        off = np.abs(np.array(places) - ((start + end) / 2, middle)) @ (1 / (end - start), 0.01)
        best = int(np.argmin(np.round(20 * hits + crossed + off, 3)))
        if is_clear := not hits[best] and crossed[best] <= 14:
            self._place(span, *places[best])
        return bool(is_clear)

    def _rows(self, k: int, way: int, spans: Sequence[Span]) -> float:
        """Gives the edge of the last row."""
        linear = [span for span in spans if not span.is_ordinate]
        placed: list[tuple[Span, float, _Range, int]] = []
        for number, span in enumerate(linear):
            later = (*linear[number + 1 :], *(each for each in spans if each.is_ordinate))
            at = self._along_line(span, [end for each in later for end in each.ends])
            (low, high), half = span.ends, self._half(span)
            out = (ARROW + 1) * (high - low < 2 * ARROW + 2)
            reach = min(low - out, at - half), max(high + out, at + half)
            below = (n for *_, (a, b), n in placed if min(b, reach[1]) - max(a, reach[0]) > 0.01)
            placed.append((span, at, reach, max(below, default=-1) + 1))
        edge = self._edge(k, way) + way * (_FIRST - _PITCH / 2)
        has_boxes = any(span.is_basic for span in linear)
        for level in range(max((each[3] for each in placed), default=-1) + 1):
            row = [(span, at) for span, at, _, own in placed if own == level]
            pitch, lift = _WIDE_PITCH if has_boxes else _PITCH, 1.4 if k else -1.4
            if self._is_asme:
                widest = max(width(span.words) + 3 + 2 * span.is_basic for span, _ in row)
                pitch, lift = max(_WIDE_PITCH, widest) if k else pitch, 0.0
            edge += self._clearance(
                [self._text(s, edge + way * pitch / 2 + lift, at) for s, at in row], k, way
            )
            for span, at in row:
                self._place(span, edge + way * pitch / 2 + lift, at)
            edge += way * pitch
        return edge

    def _clearance(self, texts: Sequence[Text], k: int, way: int) -> float:
        """How much further out a row must go, where the next side's rows reach round the corner."""
        rects = np.array([grown(text.rect, -0.6) for text in texts])
        shifts = (way * by for by in range(0, 120, 2))
        clear = (by for by in shifts if not self._obstacles.has_text(rects + along(k, 0, by) * 2))
        return next(clear, 0)

    def _along_line(self, span: Span, crossing: Sequence[float]) -> float:
        """For its text: between its ends if it fits, and clear of the lines to further rows."""
        (low, high), half = span.ends, self._half(span)
        free = (high - low) / 2 - half - (ARROW if self._is_asme else 0.4)
        # TechDraw snaps text that is near the middle to the middle.
        steps = [0.0] * (free > 0) + np.arange(4, free, 1.0).tolist()
        shifts = (way * by for by in steps for way in (1, -1))
        places = [(low + high) / 2 + by for by in shifts]
        for by in range(0, 40, 2):
            places += [high + ARROW + 1.5 + half + by, low - ARROW - 1.5 - half - by]
        return next((at for at in places if all(abs(at - x) > half for x in crossing)), places[0])

    def _text(self, span: Span, line: float, at: float) -> Text:
        lift = 0.0 if self._is_asme else -_LIFT if span.k else _LIFT
        return Text(span.words, along(span.k, at, line + lift), bool(span.k) and not self._is_asme)

    def _anchor(self, span: Span) -> Point2D:
        return along(span.k, sum(span.ends) / 2, sum(span.feet[1].reaches[0]) / 2)

    def _place(self, span: Span, line: float, at: float) -> None:
        found, anchor = self._dimension(span, line, at), self._anchor(span)
        self._obstacles.add(found.drawn)
        self._obstacles.add_rect(grown(found.text.rect, 0.7 * span.is_basic))
        if (by := self._offsets.get(span.name)) is not None:
            shift = offset(found.text.at, moved(anchor, by))
            line += shift[1 - span.k]
            found = self._dimension(span, line, at + shift[span.k])
        self.lines[span.name] = span, line
        placed = PlacedDimension(span.name, found, offset(anchor, found.text.at), span.is_basic)
        self._block.dimensions.append(placed)

    def _dimension(self, span: Span, line: float, at: float) -> LinearDimension:
        drawn, k, (low, high), half = Graphics(), span.k, span.ends, self._half(span)
        text, feet = self._text(span, line, at), [along(k, f.at, f.start(line)) for f in span.feet]
        for foot in feet:
            if abs(gap := line - foot[1 - k]) > 1:
                way = math.copysign(1, gap)
                drawn.line(
                    *(along(k, foot[k], end) for end in (foot[1 - k] + way / 2, line + 1.5 * way))
                )
        out = 2 * ARROW * (high - low < 2 * ARROW + 2)
        stops = [min(low - out, at - half), max(high + out, at + half)]
        if self._is_asme:
            stops[1:1] = at - half, at + half
        for first, last in zip(stops[::2], stops[1::2], strict=True):
            drawn.line(along(k, first, line), along(k, last, line))
        for tip, way in ((low, 1), (high, -1)):
            drawn.arrow(along(k, tip, line), along(k, tip + (-way if out else way), line))
        if span.is_basic:
            drawn.box(grown(text.rect, 0.4))
        through = along(k, low, line)
        return LinearDimension(feet[0], feet[1], through, 90.0 * k, self._scale, text, drawn)

    def _ordinates(self, k: int, way: int, spans: Sequence[Span], edge: float) -> None:
        """Each value stands at the end of its own line, which jogs where they crowd."""
        if not spans:
            return
        zero = Span(f"origin {k}", k, (spans[0].feet[0], spans[0].feet[0]), "0")
        ordered = sorted([zero, *spans], key=lambda each: each.feet[1].at)
        wishes = [span.feet[1].at for span in ordered]
        places = spread(wishes, [FONT + 0.6 + 1.4 * span.is_basic for span in ordered])
        jog = max(3.0, float(np.abs(np.subtract(places, wishes)).max()) / 2)
        texts = [
            Text(span.words, along(k, at, edge + way * (jog + 3 + width(span.words) / 2)), not k)
            for span, at in zip(ordered, places, strict=True)
        ]
        out = along(k, 0, self._clearance(texts, k, way))
        for span, text in zip(ordered, texts, strict=True):
            anchor, usual = self._anchor(span), moved(text.at, out)
            self._obstacles.add(_ordinate(span, usual, way, jog))
            by = self._offsets.get(span.name) or offset(anchor, usual)
            place = moved(anchor, by)
            drawn = _ordinate(span, place, 1 if place[1 - k] > anchor[1 - k] else -1, jog)
            self._block.labels.append(Label(span.name, drawn.texts.pop(), by))
            self._block.drawn.add(drawn)


def _ordinate(span: Span, place: Point2D, way: int, jog: float) -> Graphics:
    drawn, k, foot = Graphics(), span.k, span.feet[1]
    end = place[1 - k] - way * (width(span.words) / 2 + 1)
    corners = [(foot.at, foot.start(end) + way / 2), (foot.at, end - way * (jog + 2))]
    corners += [(place[k], end - 2 * way), (place[k], end)]
    drawn.line(*(along(k, *corner) for corner in corners))
    drawn.texts.append(text := Text(span.words, place, not k))
    if span.is_basic:
        drawn.box(grown(text.rect, 0.6))
    return drawn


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
    return [start + by for start, by in zip(starts, offsets, strict=True)]
