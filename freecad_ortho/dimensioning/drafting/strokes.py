"""Graphics as plain thin strokes, which is all that a TechDraw view of lines can show."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from ...model.planes import Point2D
from .graphics import Arc, Graphics, Hatch, Line, Pen, Segment, enclosing, heading, step
from .svg_writer import PENS

_WIDTH = PENS[Pen.THIN][0]
_Strip = Sequence[Point2D]


def strokes(drawn: Graphics) -> Iterator[Segment]:
    strips: list[tuple[_Strip, Pen]] = [((start, end), pen) for start, end, pen in drawn.lines]
    for strip, pen in (*strips, *((arc.strip(), arc.pen) for arc in drawn.arcs)):
        if pen == Pen.OUTLINE:
            yield from (each for pair in pairwise(strip) for each in _thick(*pair))
        else:
            yield from _dashed(strip, PENS[pen][1]) if PENS[pen][1] else pairwise(strip)
    for tip, left, right in drawn.fills:
        count = math.ceil(math.dist(left, right) / (0.9 * _WIDTH))
        yield from ((tip, (x, y)) for x, y in np.linspace(left, right, count + 1).tolist())
        yield left, right
    for hatch in drawn.hatches:
        yield from hatch_lines(hatch)


def _thick(start: Point2D, end: Point2D) -> Iterator[Segment]:
    across = heading(start, end) + math.pi / 2
    for by in (-0.6 * _WIDTH, 0.0, 0.6 * _WIDTH):
        yield step(start, across, by), step(end, across, by)


def _dashed(strip: _Strip, pattern: tuple[float, ...]) -> Iterator[Segment]:
    """It starts and ends with its first dash."""
    reach = [0.0, *accumulate(math.dist(*pair) for pair in pairwise(strip))]
    count = max(0, round((reach[-1] - pattern[0]) / sum(pattern)))
    if pattern[2:]:
        count += count % 2  # Centre lines cross in a dash.
    lengths = [*pattern * count, pattern[0]]
    stops = np.array([0.0, *accumulate(lengths)]) * reach[-1] / sum(lengths)
    for start, end in zip(stops[::2].tolist(), stops[1::2].tolist(), strict=True):
        over = [start, *(at for at in reach if start + 0.05 < at < end - 0.05), end]
        xs, ys = (np.interp(over, reach, each).tolist() for each in zip(*strip, strict=True))
        yield from pairwise(zip(xs, ys, strict=True))


def hatch_lines(hatch: Hatch) -> Iterator[Segment]:
    cos, sin = math.cos(math.radians(hatch.angle)), math.sin(math.radians(hatch.angle))
    turn = np.array([[cos, -sin], [sin, cos]])
    loops = [np.array(loop) @ turn for loop in hatch.loops]
    starts, ends = np.vstack(loops), np.vstack([np.roll(loop, -1, axis=0) for loop in loops])
    low, high = (math.ceil(at / hatch.spacing) for at in (starts[:, 1].min(), starts[:, 1].max()))
    for level in (at * hatch.spacing for at in range(low, high)):
        crosses = (starts[:, 1] < level) != (ends[:, 1] < level)
        a, b = starts[crosses], ends[crosses]
        stops = np.sort(a[:, 0] + (level - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1]))
        for pair in stops.reshape(-1, 2).tolist():
            if pair[1] - pair[0] > 0.05:
                first, last = ((x * cos - level * sin, x * sin + level * cos) for x in pair)
                yield first, last


def merged(drawn: Graphics, pen: Pen) -> Graphics:
    """With each stretch of this pen's lines once, as dashes and a CAM program need it."""
    found = Graphics([], [], drawn.fills, drawn.hatches, drawn.texts)
    found.lines = [each for each in drawn.lines if each.pen != pen]
    found.arcs = [each for each in drawn.arcs if each.pen != pen]
    runs: list[tuple[Point2D, float, list[Point2D]]] = []
    index: dict[tuple[int, ...], int] = {}

    def group(at: Point2D, value: float, *rounded: float) -> list[Point2D]:
        key = tuple(round(each * 50 + 0.37) for each in rounded)
        if key not in index:
            index[key] = len(runs)
            runs.append((at, value, []))
        return runs[index[key]][2]

    for start, end, _ in (each for each in drawn.lines if each.pen == pen):
        angle = (heading(start, end) + 1) % math.pi - 1
        x, y = math.cos(angle), math.sin(angle)
        across = start[1] * x - start[0] * y
        low, high = sorted(dot[0] * x + dot[1] * y for dot in (start, end))
        group((-across * y, across * x), angle, angle * 20, across).append((low, high))
    for foot, angle, spans in runs:
        found.lines += [
            Line(step(foot, angle, a), step(foot, angle, b), pen) for a, b in joined(spans)
        ]
    runs, index = [], {}
    for centre, radius, first, sweep, _ in (each for each in drawn.arcs if each.pen == pen):
        low, spans = first % math.tau, group(centre, radius, *centre, radius)
        spans += [(low, min(low + sweep, math.tau)), (0.0, low + sweep - math.tau)]
    for centre, radius, spans in runs:
        arcs = joined(each for each in spans if each[1] > each[0] + 1e-6)
        found.arcs += [Arc(centre, radius, low, high - low, pen) for low, high in arcs]
    return found


def uncovered(hidden: Iterable[_Strip], seen: Iterable[_Strip]) -> Iterator[_Strip]:
    """Hidden lines, except where an edge that is seen covers them.

    Those on one line are joined, or their dashes would fill each other in.
    """
    (runs, others), (covers, covered) = _by_line(hidden), _by_line(seen)
    for (flat, level), spans in runs.items():
        for span in _less(joined(spans), joined(covers.get((flat, level), ()))):
            yield [(at, level) if flat else (level, at) for at in span]
    yield from (strip for key, strip in others.items() if key not in covered)


def _by_line(
    strips: Iterable[_Strip],
) -> tuple[dict[tuple[int, float], list[Point2D]], dict[tuple[float, ...], _Strip]]:
    """The spans on each level or upright line, and the other strips, each once."""
    runs: dict[tuple[int, float], list[Point2D]] = {}
    others: dict[tuple[float, ...], _Strip] = {}
    for strip in strips:
        rect = enclosing(strip)
        flat = next((k for k in (0, 1) if rect[k + 2] - rect[k] < 1e-3), None)
        if flat is None:
            rises = (strip[-1][0] - strip[0][0]) * (strip[-1][1] - strip[0][1]) > 1e-3
            others[(*(round(each, 1) for each in rect), rises)] = strip
        else:
            span = rect[1 - flat], rect[3 - flat]
            runs.setdefault((flat, round(rect[flat], 2)), []).append(span)
    return runs, others


def _less(spans: list[Point2D], covers: list[Point2D]) -> list[Point2D]:
    for start, end in covers:
        parts = ((low, min(high, start)) for low, high in spans)
        spans = [*parts, *((max(low, end), high) for low, high in spans)]
        spans = [(low, high) for low, high in spans if high - low > 0.01]
    return spans


def joined(spans: Iterable[Point2D]) -> list[Point2D]:
    found: list[Point2D] = []
    for low, high in sorted(spans):
        if found and low <= found[-1][1] + 0.01:
            low, high = found[-1][0], max(high, found.pop()[1])
        found.append((low, high))
    return found
