"""The lines that a view has besides its edges: centre lines, threads, hatching, hidden lines."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ...model.planes import Point, Point2D
from ..annotations.records import Annotations
from ..features.found import SLOT, LocatedHole
from .graphics import Arc, Graphics, Hatch, Pen, heading, step
from .outline import NEAR, Edge, Outline
from .projections import ViewDirection
from .rows import PAST
from .sights import Sights
from .strokes import merged, uncovered
from .subjects import faces_view, is_sectioned

_CROSS = 0.0, math.pi / 2
_HATCH = 2.0
"""All the sections of one part are hatched alike."""


class ViewLines:
    def __init__(self, outline: Outline, direction: ViewDirection, scale: float) -> None:
        self.outline, self.direction, self.scale = outline, direction, scale
        self.drawn = Graphics()

    def dot(self, point: Sequence[float]) -> Point2D:
        return self.direction.dot(point, self.scale)

    def _strips(self, edges: Iterable[Edge]) -> list[list[Point2D]]:
        return [list(map(self.dot, edge.points.tolist())) for edge in edges]

    def _add_strip(
        self, drawn: Graphics, edge: Edge | None, strip: Sequence[Point2D], pen: Pen
    ) -> None:
        if edge is None or edge.centre is None:
            drawn.line(*strip, pen=pen)
            return
        centre = self.dot((*edge.centre,))
        angles = np.unwrap([heading(centre, dot) for dot in strip])
        start, sweep = float(angles.min()), float(np.ptp(angles))
        drawn.arcs.append(Arc(centre, edge.radius * self.scale, start, sweep, pen))

    def edges(self) -> Graphics:
        drawn = Graphics()
        for edge, strip in zip(self.outline.seen, self._strips(self.outline.seen), strict=True):
            self._add_strip(drawn, edge, strip, Pen.OUTLINE)
        return merged(drawn, Pen.OUTLINE)

    def hidden(self) -> Graphics:
        drawn, strips = Graphics(), self._strips(self.outline.hidden)
        edges = {id(strip): edge for strip, edge in zip(strips, self.outline.hidden, strict=True)}
        for strip in uncovered(strips, self._strips(self.outline.seen)):
            self._add_strip(drawn, edges.get(id(strip)), strip, Pen.HIDDEN)
        return drawn

    def add_hatching(self) -> None:
        if loops := [list(map(self.dot, loop.tolist())) for loop in self.outline.cut_faces]:
            self.drawn.hatches.append(Hatch(loops, 45.0, _HATCH))

    def add_centres(
        self, sights: Sights, said: Annotations, shown: Collection[str], has_hidden: bool
    ) -> None:
        spec, marks = self.outline.spec, self._round_features(sights, has_hidden)
        circles = [each for each in said.bolt_circles if each.along == spec.along]
        circled = {self._rounded(point): each for each in circles for point in each.points}
        for dot, radius in marks.items():
            turns = [heading(self.dot(circled[dot].centre), dot)] if dot in circled else _CROSS
            self._through(dot, turns, radius)
        for circle in circles:
            if circle.name in shown or any(
                self._rounded(point) in marks for point in circle.points
            ):
                centre, radius = self.dot(circle.centre), circle.diameter / 2
                self.drawn.arcs.append(Arc(centre, radius * self.scale, pen=Pen.CENTRE))
                self._through(centre, _CROSS, radius)
        self._slots(sights)
        for axis, at in (each for each in said.mid_planes if each[0] != spec.along):
            self._axis((at,) * 3, self.outline.other(axis), *self.outline.bounds)
        for key, extent in sights.planes.extents.items():
            if (
                extent.askew
                and not sights.planes.bodies[key.block].cut
                and sights.edges_of(self.outline, key)
            ):
                tips = (np.add(sights.centre_of(key), end).tolist() for end in extent.askew)
                self.drawn.line(*map(self.dot, tips), pen=Pen.CENTRE)
        for each in (each for each in said.holes if each.axis is None):
            if is_sectioned(each, spec) or (has_hidden and abs(each.direction[spec.along]) < 1e-9):
                past = PAST / self.scale
                ends = each.at(-past), each.at(each.length + each.hole.point_depth + past)
                self.drawn.line(*map(self.dot, ends), pen=Pen.CENTRE)
            elif faces_view(each, spec) and sights.edges_of(self.outline, each.key):
                self._through(self.dot(each.entry), _CROSS, each.hole.diameter / 2)

    def _round_features(self, sights: Sights, has_hidden: bool) -> dict[Point2D, float]:
        """Draws the axes that lie in the view, and gives the radii about those that face it."""
        spec, planes, marks = self.outline.spec, sights.planes, dict[Point2D, float]()
        for key, extent in planes.extents.items():
            is_round = extent.kind == "diameter" or (extent.kind == "radius" and extent.axes)
            if not (is_round and extent.faces) or extent.askew:
                continue
            centre, (low, high) = sights.centre_of(key), sights.bounds_of(key)
            if extent.along == spec.along:
                most, dot = extent.value / (1 + (extent.kind == "diameter")), self._rounded(centre)
                if radii := self.outline.radii_about(centre, most):
                    marks[dot] = max(marks.get(dot, 0), radii[-1])
            elif planes.bodies[key.block].cut:
                if has_hidden or spec.cuts(centre[spec.along], centre[spec.along]):
                    self._axis(centre, extent.along, low, high)
            elif sights.across(self.outline, key, self.outline.other(extent.along)).merit:
                self._axis(centre, extent.along, low, high)
        return marks

    def _rounded(self, point: Point) -> Point2D:
        x, y = self.dot(point)
        return round(x, 2), round(y, 2)

    def _through(self, dot: Point2D, angles: Iterable[float], radius: float) -> None:
        half = radius * self.scale + PAST
        for angle in angles:
            self.drawn.line(step(dot, angle, -half), step(dot, angle, half), pen=Pen.CENTRE)

    def _axis(self, centre: Point, axis: int, low: Point, high: Point) -> None:
        levels = low[axis] - PAST / self.scale, high[axis] + PAST / self.scale
        ends = ((*centre[:axis], at, *centre[axis + 1 :]) for at in levels)
        self.drawn.line(*map(self.dot, ends), pen=Pen.CENTRE)

    def _slots(self, sights: Sights) -> None:
        for section in sights.anchors.resolved.features().sections.values():
            if section.along == self.outline.spec.along and section.kind == SLOT:
                way, turn = np.zeros(3), math.radians(section.turn)
                way[list(section.along.others)] = math.cos(turn), math.sin(turn)
                end = (*(section.centre + way * (section.length - section.width) / 2),)
                if self.outline.radii_about(end, section.width / 2):
                    angle = heading(centre := self.dot(section.centre), self.dot(end))
                    self._through(centre, [angle], section.length / 2)
                    self._through(centre, [angle + math.pi / 2], section.width / 2)

    def add_threads(self, holes: Sequence[LocatedHole]) -> None:
        """As in ISO 6410-1: three quarters of a thin circle, or two thin lines and a limit."""
        spec = self.outline.spec
        for each in holes:
            if (thread := each.hole.thread) is None:
                continue
            hole, radius = each.hole, thread.major * self.scale / 2
            if each.axis == spec.along:
                is_open = faces_view(each, spec) or not (hole.depth or hole.thread_depth)
                radii = self.outline.radii_about(each.entry, hole.diameter / 2)
                if is_open and radii and radii[-1] > hole.diameter / 2 - NEAR:
                    self.drawn.arcs.append(Arc(self.dot(each.entry), radius, 1.75, 4.75))
            elif is_sectioned(each, spec):
                heads = (depth for wide, depth in hole.outline() if wide > thread.major / 2)
                depths = max(heads, default=0.0), min(hole.thread_depth or each.length, each.length)
                start, end = (self.dot(each.at(depth)) for depth in depths)
                across = heading(start, end) + math.pi / 2
                for side in (radius, -radius):
                    self.drawn.line(step(start, across, side), step(end, across, side))
                if hole.thread_depth:
                    limit = step(end, across, radius), step(end, across, -radius)
                    self.drawn.line(*limit, pen=Pen.OUTLINE)
