"""Where a scheme's dimensions are drawn in space."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..model.planes import FACES, Axis, Point, Side
from ..text import tr
from . import frame_notation, notation, tags
from .anchors import Anchors, alike_sizes
from .scheme import ANGLE, LINEAR, ResolvedDimension
from .specification import PlaneRef
from .toleranced_features import Form, describe, is_on_solid, point_on, vector

# Each axis has its rows off one edge of the part, on a diagonal, so that they show from two sides.
_OUTWARD = {Axis.X: (0, -1, -1), Axis.Y: (1, 0, -1), Axis.Z: (-1, -1, 0)}
_TOWARD_VIEWER = (1, -1, 1)
_Vector = np.ndarray


class Dimension3D(NamedTuple):
    measures: Sequence[ResolvedDimension]
    """Several for sizes that are alike, and none for a frame."""
    words: str
    label: Point
    lines: Sequence[Sequence[Point]]
    extensions: Sequence[Sequence[Point]]
    tag: tags.Tag
    foot: Sequence[Point] = ()
    """The filled triangle of a datum flag."""


class Layout3D:
    def __init__(self, anchors: Anchors, unit: notation.Unit) -> None:
        self._anchors, self._resolved, self._unit = anchors, anchors.resolved, unit
        self._size = math.dist(*anchors.whole)
        self._shifts = {each[:2]: np.array(each.by) for each in anchors.resolved.choices.shifts}
        self._leaders = 0

    def all(self, measures: Sequence[ResolvedDimension]) -> Iterator[Dimension3D]:
        for axis in Axis:
            yield from self._rows(axis, [each for each in measures if each.direction == axis.name])
        for each in measures:
            if each.kind in (LINEAR, ANGLE) and each.direction not in Axis.__members__:
                yield self._slanted(each)
        wanted = set(measures)
        yield from (
            self._size_of(some) for some in alike_sizes(self._resolved) if wanted.intersection(some)
        )
        yield from self._frames()

    def _shift(self, measure: ResolvedDimension) -> _Vector:
        return self._shifts.get((measure.source, measure.target), np.zeros(3))

    def _rows(self, axis: Axis, measures: Sequence[ResolvedDimension]) -> Iterator[Dimension3D]:
        outward, whole = np.array(_OUTWARD[axis]), self._anchors.whole
        edge = np.where(outward > 0, whole.high, whole.low)
        gap = self._size * min(0.055, 0.7 / (len(measures) + 1))
        taken: list[tuple[float, float, int]] = []
        for measure in sorted(measures, key=lambda each: each.value):
            feet = [
                min(
                    (np.clip(edge, *anchor.bounds) for anchor in end),
                    key=lambda at: math.dist(at, edge),
                )
                for end in self._anchors.at_ends(measure)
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
        measures: Sequence[ResolvedDimension],
        label: _Vector,
        lines: Sequence[Sequence[_Vector]],
        extensions: Sequence[Sequence[_Vector]] = (),
        words: str = "",
    ) -> Dimension3D:
        words = words or notation.text(self._resolved, measures[0], self._unit, len(measures))
        solid, thin = (
            [[tuple(p.tolist()) for p in strip] for strip in s] for s in (lines, extensions)
        )
        return Dimension3D(
            measures, words, tuple(label.tolist()), solid, thin, tags.of_dimension(words)
        )

    def _away(self, start: _Vector, way: _Vector) -> _Vector:
        """The end of a leader. Their lengths take turns, so that neighbours' labels miss."""
        self._leaders += 1
        return start + way * self._size * (0.1 + 0.07 * (self._leaders % 3))

    def _mouth(self, key: PlaneRef) -> tuple[_Vector, _Vector]:
        """The end of a round face's axis that the usual view shows, and the way out of it."""
        along = self._resolved.part_planes.extents[key].along
        way = _with(np.zeros(3), along, _TOWARD_VIEWER[along])
        return np.array(self._anchors.of_size(key)[_TOWARD_VIEWER[along] > 0]), way

    def _size_of(self, group: Sequence[ResolvedDimension]) -> Dimension3D:
        first = group[0]
        extent = self._resolved.part_planes.extents[first.source]
        if extent.is_finish:
            return self._finish(group)
        centre, way = self._mouth(first.source)
        is_radius = first.kind == "radius"
        spanned = (*extent.axes, *extent.along.others)[0]
        half = _with(np.zeros(3), spanned, first.value / (1 if is_radius else 2))
        if is_radius and (arc := self._anchors.towards_arc(first.source)):
            half = np.array(arc) * first.value / np.linalg.norm(arc)
        label = self._away(centre, way) + self._shift(first)
        arrows = self._arrows(centre - half * (not is_radius), centre + half, np.cross(half, way))
        return self._figure(group, label, [*arrows, [centre, label]])

    def _finish(self, group: Sequence[ResolvedDimension]) -> Dimension3D:
        """A leader, with its arrow on a face of the fillet or the chamfer."""
        key = group[0].source
        body = self._resolved.part_planes.bodies[key.block]
        tip = np.array(self._anchors.of_size(key).low)
        sides = np.sign(np.round(tip - [span.mid for span in body.box], 6))
        way = sides * ((-1, -1, 1) if body.cut else 1)
        way = way if way.any() else np.array(_TOWARD_VIEWER)
        label = self._away(tip, way / np.linalg.norm(way)) + self._shift(group[0])
        across = np.cross(label - tip, (0, 0, 1) if way[:2].any() else (0, 1, 0))
        return self._figure(group, label, self._arrows(tip, label, across)[:2])

    def _on(self, key: PlaneRef) -> tuple[_Vector, _Vector]:
        """A point of a plane, and its normal away from the material."""
        if key in self._resolved.part_planes.extents:
            return self._mouth(key)
        anchor, body = self._anchors.of_plane(key), self._resolved.part_planes.bodies[key.block]
        middle, normal = (
            np.array(anchor.bounds.middle),
            np.array(vector(self._resolved, key)),
        )
        if slant := self._resolved.part_planes.slants.get(key):
            for axis, toe, heel in zip(slant.along.others, slant.toe, slant.heel, strict=True):
                middle[axis] = (toe.at + heel.at) / 2
            is_back = normal[slant.along.others[0]] * (slant.toe[0].at - slant.heel[0].at) < 0
        else:
            is_back = key.name in FACES and FACES[key.name].side is Side.MIN
        return middle, -normal if is_back != body.cut else normal

    def _slanted(self, measure: ResolvedDimension) -> Dimension3D:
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

    def _frames(self) -> Iterator[Dimension3D]:
        """A face's frames and surface finish share an arrow. Its datum letter has a flag."""
        resolved, unit = self._resolved, self._unit
        marks: dict[PlaneRef, list[tuple[str, tags.Row]]] = {}
        for key, roughness in resolved.choices.surface_finishes:
            text = frame_notation.roughness_text(roughness, unit)
            marks.setdefault(key, []).append((text, tags.of_finish(roughness, unit)))
        for frame in resolved.choices.frames:
            text = frame_notation.frame_text(resolved, frame, unit, in_words=True)
            marks.setdefault(frame.plane, []).append((text, tags.of_frame(resolved, frame, unit)))
        for key, rows in marks.items():
            if is_on_solid(resolved, key):
                start, way = self._tip(key, 1)
                label = self._away(start, way * 1.6)
                texts, tag = zip(*rows, strict=True)
                lines = self._arrows(start, label, _across(way))[:2]
                yield self._figure([], label, lines, words="\n".join(texts))._replace(tag=tag)
        for letter, key in resolved.choices.letters:
            if is_on_solid(resolved, key):
                start, way = self._tip(key, -1)
                label, half = self._away(start, way), _across(way) * 0.014 * self._size
                foot = [start - half, start + half, start + way * 0.024 * self._size]
                words = tr("Datum {letter}", letter=letter)
                flag = self._figure([], label, [[start, label], [*foot, foot[0]]], words=words)
                yield flag._replace(tag=(tags.of_letter(letter),), foot=flag.lines[1][:3])

    def _tip(self, key: PlaneRef, side: int) -> tuple[_Vector, _Vector]:
        """Where a leader meets a feature, and its way out. The two `side`s keep two apart."""
        resolved, found = self._resolved, describe(self._resolved, key)
        body, extent = resolved.part_planes.bodies[key.block], resolved.part_planes.extents.get(key)
        if found.form == Form.OTHER:
            bounds = self._anchors.of_size(key) if extent else None
            bounds = bounds or self._anchors.of_faces(key.block, [key.name])
            tip = np.array(point_on(resolved, key) or bounds.middle)
            way = (tip - [span.mid for span in body.box]) * (-1 if body.cut else 1)
            way = way if np.linalg.norm(way) > 1e-6 else np.array(_TOWARD_VIEWER)
            return tip, way / np.linalg.norm(way)
        if extent and found.form in (Form.CYLINDER, Form.CONE):
            centre, out = self._mouth(key)
            axis = extent.along.others[side > 0]
            radial = _with(np.zeros(3), axis, _TOWARD_VIEWER[axis])
            rim = radial * extent.value / (1 if extent.kind == "radius" else 2)
            if body.cut or found.form == Form.CONE:
                return centre + rim, (out + radial / 2) / math.hypot(1, 0.5)
            return np.array(self._anchors.of_size(key).middle) + rim, radial
        if found.form == Form.WIDTH and not extent:
            # On a side, as the dimension of the width is.
            return self._on(found.size[side > 0][0]) if len(found.size) > 1 else self._on(key)
        start, way = self._on(key)
        if found.form == Form.FLAT and key not in resolved.part_planes.slants:
            low, high = np.array(self._anchors.of_plane(key).bounds)
            longest = int(np.argmax(high - low))
            start[longest] += side * (high - low)[longest] / 8
        return start, way


def _across(way: _Vector) -> _Vector:
    """Square to a direction, and as nearly square to the usual line of sight as can be."""
    square = np.cross(way, _TOWARD_VIEWER)
    square = square if np.linalg.norm(square) > 1e-6 else np.cross(way, (0, 0, 1))
    return np.asarray(square / np.linalg.norm(square))


def _with(point: _Vector, axis: Axis, value: float) -> _Vector:
    changed = point.astype(float)
    changed[axis] = value
    return changed
