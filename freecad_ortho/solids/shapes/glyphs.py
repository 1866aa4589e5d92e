"""The outlines that a block keeps of its letters, and the flat faces that they enclose."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from math import dist, isfinite
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...model.planes import Point2D
from ...text import listed, tr
from ..occt import FAILURES
from .truetype import Contour, Glyph, open_font

Segment = tuple[Point2D, ...]
"""The two points of a line, or the three of a quadratic Bézier curve."""


class GlyphSet(NamedTuple):
    """Part of a font."""

    font: str
    cap_height: float
    glyphs: Mapping[str, Glyph]


@lru_cache(maxsize=64)
def loaded(stored: str) -> GlyphSet:
    try:
        font, cap_height, letters = json.loads(stored)
        glyphs = {
            letter: Glyph(_finite(advance), tuple(map(_contour, contours)))
            for letter, (advance, contours) in letters.items()
        }
        if _finite(cap_height) >= 1:
            return GlyphSet(font, cap_height, glyphs)
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        pass
    raise OrthoError(tr("the outlines of its letters are damaged."))


def _finite(number: float) -> float:
    if not isfinite(number):
        raise ValueError(number)
    return number


def _contour(points: Sequence[Sequence[float]]) -> Contour:
    return tuple((_finite(x), _finite(y), bool(is_on)) for x, y, is_on in points)


@lru_cache(maxsize=256)
def with_letters(stored: str, font: str, letters: frozenset[str]) -> str:
    """A stored set with these letters too. Only those that it lacks are read from the font."""
    kept = loaded(stored) if stored else None
    glyphs = dict(kept.glyphs) if kept and kept.font == font else {}
    if not (needed := sorted(letters - glyphs.keys())):
        return stored
    file = open_font(font)
    cap_height = kept.cap_height if kept and glyphs else file.cap_height()
    # Another edition of the font may have other units.
    scale = cap_height / file.cap_height()
    for letter in needed:
        if glyph := file.glyph(letter):
            glyphs[letter] = glyph if scale == 1 else _scaled(glyph, scale)
    if missing := [f"{each!r} (U+{ord(each):04X})" for each in needed if each not in glyphs]:
        message = tr(
            "the font {name} has no {letters}. Choose another font.",
            name=file.name,
            letters=listed(missing, 5),
        )
        raise OrthoError(message)
    plain = {
        letter: (advance, [[(x, y, int(is_on)) for x, y, is_on in each] for each in contours])
        for letter, (advance, contours) in sorted(glyphs.items())
    }
    return json.dumps([font, cap_height, plain], separators=(",", ":"))


def _scaled(glyph: Glyph, by: float) -> Glyph:
    contours = (tuple((x * by, y * by, is_on) for x, y, is_on in each) for each in glyph.contours)
    return Glyph(glyph.advance * by, tuple(contours))


def segments_of(contour: Contour) -> list[Segment]:
    """Between two points that are off the outline, one that is on it lies halfway."""
    points = []
    for (x, y, is_on), (next_x, next_y, next_is_on) in pairwise((*contour, *contour[:1])):
        points.append(((x, y), is_on))
        if not (is_on or next_is_on):
            points.append((((x + next_x) / 2, (y + next_y) / 2), True))
    stops = [at for at, (_, is_on) in enumerate(points) if is_on]
    twice = [point for point, _ in points] * 2
    ends = pairwise([*stops, *(at + len(points) for at in stops[:1])])
    runs = (tuple(twice[start : end + 1]) for start, end in ends)
    return [
        run if len(run) == 3 and _cross(*run) else (run[0], run[-1])
        for run in runs
        if run[0] != run[-1]
    ]


@lru_cache(maxsize=1024)
def ink_of(glyph: Glyph) -> tuple[Point2D, Point2D] | None:
    """The least and greatest X, and the same for Y. None for a space."""
    segments = [segment for contour in glyph.contours for segment in segments_of(contour)]
    xs, ys = (
        [at for segment in segments for at in _extremes(*(point[axis] for point in segment))]
        for axis in (0, 1)
    )
    return ((min(xs), max(xs)), (min(ys), max(ys))) if segments else None


def _extremes(start: float, *others: float) -> Iterator[float]:
    yield start
    if len(others) == 2 and (others[0] - start) * (others[1] - others[0]) < 0:
        control, end = others
        yield (start * end - control**2) / (start - 2 * control + end)


@lru_cache(maxsize=512)
def faces_of(letter: str, glyph: Glyph, scale: float) -> list[Part.Face]:
    """On the XY plane, with the glyph's origin at the origin."""
    loops = [segments for segments in map(segments_of, glyph.contours) if _area(segments)]
    loops.sort(key=lambda segments: -abs(_area(segments)))
    try:
        wires = [Part.Wire([_edge(run, scale) for run in _runs(each)]) for each in loops]
        if any(one.section(other).Vertexes for one, other in _neighbours(wires)):
            faces = _painted(wires, [_area(each) * _area(loops[0]) > 0 for each in loops])
        else:
            faces = Part.makeFace(wires, "Part::FaceMakerBullseye").Faces
        if faces and all(face.isValid() for face in faces):
            return list(faces)
    except FAILURES:
        pass
    raise OrthoError(
        tr("the outline of {letter} crosses itself. Choose another font.", letter=repr(letter))
    )


def _neighbours(wires: Sequence[Part.Wire]) -> Iterator[tuple[Part.Wire, Part.Wire]]:
    return ((a, b) for a, b in combinations(wires, 2) if a.BoundBox.intersect(b.BoundBox))


def _painted(wires: Sequence[Part.Wire], fills: Sequence[bool]) -> list[Part.Face]:
    """For contours that overlap, as a cedilla does its letter. The largest comes first."""
    first, *others = (Part.Face(wire).extrude(Vector(0, 0, 1)) for wire in wires)
    for prism, fill in zip(others, fills[1:], strict=True):
        first = first.fuse(prism) if fill else first.cut(prism)
    return [face for face in first.removeSplitter().Faces if face.BoundBox.ZMax < 0.5]


def _cross(first: Point2D, middle: Point2D, last: Point2D) -> float:
    (ax, ay), (bx, by), (cx, cy) = first, middle, last
    return (bx - ax) * (cy - by) - (by - ay) * (cx - bx)


def _area(segments: Sequence[Segment]) -> float:
    """Signed. A parabola adds two thirds of its control triangle to its chord."""
    chords = sum(_cross((0, 0), each[0], each[-1]) for each in segments) / 2
    return chords + sum(_cross(*each) for each in segments if len(each) == 3) / 3


def _continues(one: Segment, other: Segment) -> bool:
    """Whether they are of one kind, and meet with one tangent."""
    before, joint, after = one[-2], other[0], other[1]
    is_onward = dist(before, after) > max(dist(before, joint), dist(joint, after))
    return len(one) == len(other) and is_onward and not _cross(before, joint, after)


def _runs(segments: Sequence[Segment]) -> list[list[Segment]]:
    """The segments that can be one edge. The time that a solid takes goes with its faces."""
    count = len(segments)
    starts = [at for at in range(count) if not _continues(segments[at - 1], segments[at])]
    if len(starts) < 2:  # A closed edge would give its face a seam.
        first = min(starts, default=0)
        starts = [first, first + count // 2]
    thrice = [*segments] * 3
    return [thrice[start:end] for start, end in pairwise([*starts, starts[0] + count])]


def _edge(run: Sequence[Segment], scale: float) -> Part.Edge:
    controls = [each[1] for each in run if len(each) == 3]
    poles = [Vector(x * scale, y * scale, 0) for x, y in (run[0][0], *controls, run[-1][-1])]
    if not controls:
        return Part.LineSegment(*poles).toShape()
    # These knots put each joint where it is between its two control points.
    knots = [0.0, 1.0]
    for one, other in pairwise(run):
        ratio = dist(other[0], other[1]) / dist(one[1], other[0])
        knots.append(knots[-1] + (knots[-1] - knots[-2]) * ratio)
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots(
        poles, [3, *[1] * (len(run) - 1), 3], [each / knots[-1] for each in knots], False, 2
    )
    return curve.toShape()
