"""Angles, and distances that lie along no axis."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...model.planes import AXES, Point2D
from .. import tags
from ..annotations.records import BoltCircle
from ..features.found import LocatedHole
from ..notation import angle_text, value_text
from ..part_planes import SAME
from ..scheme import ANGLE, ResolvedDimension
from ..specification import PlaneRef
from .graphics import Arc, Graphics, enclosing, heading, middle, step
from .leaders import Tip
from .subjects import is_sectioned
from .symbols import symbol
from .view import View

_RADIUS = 14.0


class Angles:
    def __init__(self, view: View) -> None:
        self._view, self._dot = view, view.dot
        self._sights, self._unit = view.context.sights, view.context.unit

    def _write(self, name: str, words: str, at: Point2D) -> None:
        self._view.leader(name, symbol(tags.of_dimension(words)), [Tip(at, 0, (), False)])

    def _arc(
        self, name: str, words: str, corner: Point2D, start: float, sweep: float, radius: float
    ) -> None:
        drawn = Graphics(arcs=[Arc(corner, radius, min(start, start + sweep), abs(sweep))])
        turn = math.copysign(3 / radius, sweep) * (1 if abs(sweep) * radius > 7 else -1)
        for tip, way in ((start, 1), (start + sweep, -1)):
            drawn.line(corner, step(corner, tip, radius + 2))
            drawn.arrow(step(corner, tip, radius), step(corner, tip + way * turn, radius))
        self._view.draw(drawn)
        self._write(name, words, step(corner, start + sweep / 2, radius))

    def _slope(self, key: PlaneRef) -> tuple[Point2D, Point2D]:
        """The ends of a plane that the view sees edge on."""
        if slant := self._sights.planes.slants.get(key):
            ends = ({site.direction: site.at for site in end} for end in (slant.toe, slant.heel))
            toe, heel = (self._dot([at.get(axis.name, 0.0) for axis in AXES]) for at in ends)
            return toe, heel
        anchor = self._sights.anchors.of_plane(key)
        left, bottom, right, top = enclosing(map(self._dot, anchor.bounds))
        if anchor.level and self._view.k(anchor.level.axis):
            return (left, bottom), (max(right, left + 1), bottom)
        return (left, bottom), (left, max(top, bottom + 1))

    def add_slanted(self, name: str, measure: ResolvedDimension) -> None:
        words = value_text(measure, self._unit)
        if measure.kind == ANGLE:
            keys = sorted(measure[2:4], key=lambda key: key in self._sights.planes.slants)
            other, (corner, far) = map(self._slope, keys)
            start = heading(corner, far)
            sweep = math.remainder(heading(*other) - start, math.pi)
            radius = max(_RADIUS, min(2 * _RADIUS, math.dist(corner, far) / 2))
            self._arc(name, words, corner, start, sweep, radius)
            return
        (toe, heel), target = self._slope(measure.source), self._slope(measure.target)
        end, angle, drawn = middle(enclosing(target)), heading(toe, heel), Graphics()
        foot = step(toe, angle, math.dist(toe, end) * math.cos(heading(toe, end) - angle))
        drawn.line(toe, foot, end)
        if measure.value > SAME:
            drawn.arrow(foot, end)
            drawn.arrow(end, foot)
        self._view.draw(drawn)
        self._write(name, words, middle(enclosing([foot, end])))

    def add_tilt(self, name: str, holes: Sequence[LocatedHole]) -> None:
        """Outside the part, from the nearest axis to the hole's own."""
        spec = self._view.lines.outline.spec
        each = next((hole for hole in holes if is_sectioned(hole, spec)), holes[0])
        corner = self._dot(each.entry)
        start = heading(corner, self._dot(each.at(-1.0)))
        sweep = -math.remainder(start, math.pi / 2)
        words = angle_text(abs(math.degrees(sweep)), self._unit)
        if each.axis is None:
            self._arc(name, words, corner, start, sweep, _RADIUS)

    def add_start(self, circle: BoltCircle) -> None:
        if circle.start:
            centre = self._dot(circle.centre)
            start = heading(centre, self._dot(circle.points[0]))
            gap = math.dist(*(self._dot(each) for each in circle.points[:2]))
            radius = circle.diameter * self._view.lines.scale / 2 + min(12.0, gap / 2)
            sweep = -math.remainder(start, math.pi / 2)
            self._arc(f"start {circle.name}", circle.start, centre, start, sweep, radius)
