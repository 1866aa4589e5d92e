"""Where a scheme's dimensions are drawn in space."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..model.planes import FACES, Axis, Side
from ..text import tr
from . import geometric_tolerances, notation
from .anchors import Spots, alike_sizes
from .references import Point
from .scheme import ANGLE, LINEAR, Measure
from .specification import Key

# Each axis has its rows off one edge of the part, on a diagonal, so that they show from two sides.
_OUTWARD = {Axis.X: (0, -1, -1), Axis.Y: (1, 0, -1), Axis.Z: (-1, -1, 0)}
_TOWARD_VIEWER = (1, -1, 1)
_Vector = np.ndarray


class Figure(NamedTuple):
    measures: Sequence[Measure]
    """Several for sizes that are alike, and none for a frame."""
    words: str
    label: Point
    lines: Sequence[Sequence[Point]]
    extensions: Sequence[Sequence[Point]] = ()


class Figures:
    def __init__(self, spots: Spots, unit: notation.Unit) -> None:
        self._spots, self._plan, self._unit = spots, spots.plan, unit
        self._size = math.dist(*spots.whole)
        self._shifts = {each[:2]: np.array(each.by) for each in spots.plan.choices.shifts}
        self._leaders = 0

    def all(self, measures: Sequence[Measure]) -> Iterator[Figure]:
        for axis in Axis:
            yield from self._rows(axis, [each for each in measures if each.direction == axis.name])
        for each in measures:
            if each.kind in (LINEAR, ANGLE) and each.direction not in Axis.__members__:
                yield self._slanted(each)
        wanted = set(measures)
        yield from (
            self._size_of(some) for some in alike_sizes(self._plan) if wanted.intersection(some)
        )
        yield from self._frames()

    def _shift(self, measure: Measure) -> _Vector:
        return self._shifts.get((measure.source, measure.target), np.zeros(3))

    def _rows(self, axis: Axis, measures: Sequence[Measure]) -> Iterator[Figure]:
        outward, whole = np.array(_OUTWARD[axis]), self._spots.whole
        edge = np.where(outward > 0, whole.high, whole.low)
        gap = self._size * min(0.055, 0.7 / (len(measures) + 1))
        taken: list[tuple[float, float, int]] = []
        for measure in sorted(measures, key=lambda each: each.value):
            feet = [
                min(
                    (np.clip(edge, *spot.bounds) for spot in end),
                    key=lambda at: math.dist(at, edge),
                )
                for end in self._spots.at_ends(measure)
            ]
            low, high = sorted(foot[axis] for foot in feet)
            # A short dimension needs the room of its label.
            spare = max(0.0, 0.12 * self._size - (high - low)) / 2 - 1e-6
            row = 1 + max(
                (r for a, b, r in taken if a < high + spare and low - spare < b), default=0
            )
            taken.append((low - spare, high + spare, row))
            line = edge + outward * gap * (row + 0.3) + self._shift(measure)
            ends = [_with(line, axis, foot[axis]) for foot in feet]
            label = _with(line, axis, (low + high) / 2 + self._shift(measure)[axis])
            extensions = []
            for foot, end in zip(feet, ends, strict=True):
                corner = _with(edge, axis, foot[axis])
                knee = _with(foot, max(axis.others), corner[max(axis.others)])
                extensions.append([foot, knee, corner, end])
            lines = [*self._arrows(ends[0], ends[1], outward), [ends[0], label]]
            yield self._figure([measure], label, lines, extensions)

    def _arrows(self, start: _Vector, end: _Vector, across: _Vector) -> list[list[_Vector]]:
        length = math.dist(start, end)
        head = (end - start) * min(0.3, 0.022 * self._size / (length or 1))
        wing = across / (np.linalg.norm(across) or 1) * np.linalg.norm(head) / 3.5
        tips = ((start, start + head), (end, end - head))
        return [[start, end], *([back + wing, tip, back - wing] for tip, back in tips)]

    def _figure(
        self,
        measures: Sequence[Measure],
        label: _Vector,
        lines: Sequence[Sequence[_Vector]],
        extensions: Sequence[Sequence[_Vector]] = (),
        words: str = "",
    ) -> Figure:
        words = words or notation.text(self._plan, measures[0], self._unit, len(measures))
        solid, thin = (
            [[tuple(p.tolist()) for p in strip] for strip in s] for s in (lines, extensions)
        )
        return Figure(measures, words, tuple(label.tolist()), solid, thin)

    def _away(self, start: _Vector, way: _Vector) -> _Vector:
        """The end of a leader. Their lengths take turns, so that neighbours' labels miss."""
        self._leaders += 1
        return start + way * self._size * (0.1 + 0.07 * (self._leaders % 3))

    def _mouth(self, key: Key) -> tuple[_Vector, _Vector]:
        """The end of a round face's axis that the usual view shows, and the way out of it."""
        along = self._plan.survey.extents[key].along
        way = _with(np.zeros(3), along, _TOWARD_VIEWER[along])
        return np.array(self._spots.of_size(key)[_TOWARD_VIEWER[along] > 0]), way

    def _size_of(self, group: Sequence[Measure]) -> Figure:
        first = group[0]
        extent = self._plan.survey.extents[first.source]
        centre, way = self._mouth(first.source)
        is_radius = first.kind == "radius"
        spanned = (*extent.axes, *extent.along.others)[0]
        half = _with(np.zeros(3), spanned, first.value / (1 if is_radius else 2))
        if is_radius and (arc := self._spots.towards_arc(first.source)):
            half = np.array(arc) * first.value / np.linalg.norm(arc)
        label = self._away(centre, way) + self._shift(first)
        arrows = self._arrows(centre - half * (not is_radius), centre + half, np.cross(half, way))
        return self._figure(group, label, [*arrows, [centre, label]])

    def _on(self, key: Key) -> tuple[_Vector, _Vector]:
        """A point of a plane, and its normal away from the material."""
        if key in self._plan.survey.extents:
            return self._mouth(key)
        spot, body = self._spots.of_plane(key), self._plan.survey.bodies[key.block]
        middle, normal = (
            np.array(spot.bounds.middle),
            np.array(geometric_tolerances.vector(self._plan, key)),
        )
        if slant := self._plan.survey.slants.get(key):
            for axis, toe, heel in zip(slant.along.others, slant.toe, slant.heel, strict=True):
                middle[axis] = (toe.at + heel.at) / 2
            is_back = normal[slant.along.others[0]] * (slant.toe[0].at - slant.heel[0].at) < 0
        else:
            is_back = key.name in FACES and FACES[key.name].side is Side.MIN
        return middle, -normal if is_back != body.cut else normal

    def _slanted(self, measure: Measure) -> Figure:
        (start, other), (end, normal) = self._on(measure.source), self._on(measure.target)
        if measure.kind == LINEAR:
            foot = end - normal * np.dot(end - start, normal)
            label = (foot + end) / 2 + self._shift(measure)
            lines = [*self._arrows(foot, end, np.roll(normal, 1)), [(foot + end) / 2, label]]
            return self._figure([measure], label, lines, [[start, foot]])
        hinge = np.cross(normal, other)
        rays = [np.cross(hinge, each) / np.linalg.norm(hinge) for each in (normal, other)]
        rays[1] *= -1 if np.dot(*rays) < 0 else 1
        steps = (rays[0] * (1 - t) + rays[1] * t for t in np.linspace(0, 1, 9))
        arc = [end + step * 0.1 * self._size / np.linalg.norm(step) for step in steps]
        label = end + (arc[4] - end) * 1.5 + self._shift(measure)
        return self._figure([measure], label, [arc, [arc[4], label]], [[arc[0], end, arc[-1]]])

    def _frames(self) -> Iterator[Figure]:
        plan = self._plan
        marks: dict[Key, list[str]] = {}
        for letter, key in plan.choices.letters:
            marks.setdefault(key, []).append(tr("Datum {letter}", letter=letter))
        for frame in plan.choices.frames:
            text = notation.frame_text(plan, frame, self._unit, in_words=True)
            marks.setdefault(frame.plane, []).append(text)
        for key, words in marks.items():
            if geometric_tolerances.is_there(plan, key):
                start, way = self._on(key)
                label = self._away(start, way * 1.6)
                yield self._figure([], label, [[start, label]], words="\n".join(words))


def _with(point: _Vector, axis: Axis, value: float) -> _Vector:
    changed = point.astype(float)
    changed[axis] = value
    return changed
