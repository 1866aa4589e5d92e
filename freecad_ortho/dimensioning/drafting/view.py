"""One view with its dimensions, about the place where the component's origin falls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import add

from ...model.planes import FACES, Axis, Point2D, Side
from .. import frame_notation, notation
from ..anchors import Anchor, Anchors, Bounds, alike_sizes
from ..part_planes import SAME
from ..references import CENTRE
from ..scheme import ANGLE, LINEAR, Origin, ResolvedDimension
from ..specification import PlaneRef
from .notes import Note, draw_notes
from .primitives import Linear, Primitives, Rect, enclosing, heading, step
from .projections import ViewDirection, best
from .rows import DatumFlag, ExtensionOrigin, RowDimension, Rows

_ARC = 9.0


@dataclass
class ViewContent:
    """What a view shows, at any scale."""

    linear: list[tuple[ResolvedDimension, list[list[Anchor]]]] = field(default_factory=list)
    slanted: list[ResolvedDimension] = field(default_factory=list)
    sizes: list[list[ResolvedDimension]] = field(default_factory=list)
    flagged: list[PlaneRef] = field(default_factory=list)
    """The planes, and the sizes of a pattern's copies, that have a frame or a letter."""


def share_out(anchors: Anchors, sights: Sequence[ViewDirection]) -> list[ViewContent]:
    resolved, part_planes = anchors.resolved, anchors.resolved.part_planes
    contents = {view_direction.along: ViewContent() for view_direction in sights}
    for each in resolved.measures:
        if each.direction in Axis.__members__:
            ends = anchors.at_ends(each)
            contents[best(anchors, sights, ends).along].linear.append((each, ends))
        elif each.kind in (LINEAR, ANGLE):
            contents[_seen_along(anchors, each)].slanted.append(each)
    for group in alike_sizes(resolved):
        contents[part_planes.extents[group[0].source].along].sizes.append(group)
    marked = [
        *(each.plane for each in resolved.choices.letters),
        *(f.plane for f in resolved.choices.frames),
    ]
    for key in dict.fromkeys(marked):
        if key in part_planes.slants:
            contents[part_planes.slants[key].along].flagged.append(key)
        elif key in part_planes.leaders:
            contents[part_planes.extents[key].along].flagged.append(key)
        elif key in part_planes.sites:
            contents[best(anchors, sights, [[anchors.of_plane(key)]]).along].flagged.append(key)
    return list(contents.values())


def _seen_along(anchors: Anchors, measure: ResolvedDimension) -> Axis:
    part_planes, keys = anchors.resolved.part_planes, (measure.source, measure.target)
    for key in keys:
        if key in part_planes.slants:
            return part_planes.slants[key].along
    square = {site.direction for key in keys if (site := part_planes.site(key))}
    return next(axis for axis in Axis if axis.name not in square)


class SheetView:
    def __init__(
        self,
        anchors: Anchors,
        view_direction: ViewDirection,
        content: ViewContent,
        scale: float,
        unit: notation.Unit,
    ) -> None:
        self.view_direction, self.primitives = view_direction, Primitives()
        self._anchors, self._resolved, self._scale, self._unit = (
            anchors,
            anchors.resolved,
            scale,
            unit,
        )
        self.outline = self._rect(anchors.whole)
        # Slopes and splines may be dimensioned to corners that lie outside the material.
        reach = [self._rect(s.bounds) for _, ends in content.linear for end in ends for s in end]
        edges = enclosing(dot for rect in (self.outline, *reach) for dot in (rect[:2], rect[2:]))
        self._rows = [Rows(side % 2 == 0, edges[side], 1 if side > 1 else -1) for side in range(4)]
        self._notes: list[Note] = []
        self._arcs: list[Rect] = []
        self._centre_lines()
        for group in content.sizes:
            self._size(group)
        for each in content.slanted:
            (self._angle if each.kind == ANGLE else self._across)(each)
        for key in content.flagged:
            self._flags(key)
        for each, ends in sorted(content.linear, key=lambda entry: entry[0].value > SAME):
            self._linear(each, ends)
        column = Primitives()
        draw_notes(column, self._notes, edges[2])
        self.primitives.add(column, (0, 0))
        taken = [*map(enclosing, column.lines), *(text.rect for text in column.texts)]
        taken = [(max(rect[0], edges[2]), *rect[1:]) for rect in taken if rect[2] > edges[2]]
        taken += self._arcs
        sides = (self._rows[side] for side in (0, 2, 1, 3))
        self.linears: list[Linear] = [
            each for rows in sides for each in rows.draw(self.primitives, taken)
        ]
        texts = [*self.primitives.texts, *(each.text for each in self.linears)]
        dots = [dot for line in self.primitives.lines for dot in line]
        dots += [dot for rect in (edges, *(t.rect for t in texts)) for dot in (rect[:2], rect[2:])]
        left, bottom, right, top = enclosing(dots)
        self.rect: Rect = left - 4, bottom - 4, right + 4, top + 4

    def _rect(self, bounds: Bounds) -> Rect:
        return enclosing(self.view_direction.dot(corner, self._scale) for corner in bounds)

    def _words(self, measure: ResolvedDimension, times: int = 1) -> str:
        return notation.text(self._resolved, measure, self._unit, times)

    def _linear(self, measure: ResolvedDimension, ends: list[list[Anchor]]) -> None:
        upright = Axis[measure.direction] == self.view_direction.up
        rects = [[self._rect(anchor.bounds) for anchor in self._shown(end)] for end in ends]
        if measure.value <= SAME:
            left, bottom, right, top = rects[1][0]
            self._notes.append(Note(((left + right) / 2, (bottom + top) / 2), self._words(measure)))
            return
        is_ordinate = self._resolved.graphs[measure.direction].style == "ordinate"
        side = near = 0 if upright else 1
        datum = next(iter(self._resolved.graphs[measure.direction].datums))
        is_from_datum = self._resolved.expect(measure.source)[1] == datum
        words, is_boxed = self._words(measure), measure.origin == Origin.BASIC
        words = words[1:-1] if is_boxed else words
        if is_ordinate and is_from_datum and measure.origin != Origin.REFERENCE:
            start, end = (_foot(some, side) for some in rects)
            ordinates = self._rows[side].ordinates
            if ("0", False) not in ordinates.values():
                ordinates[start] = "0", False
            # Separated planes in one place each keep a value of their own.
            while end in ordinates:
                end = end._replace(depth=end.depth + 0.01)
            ordinates[end] = words, is_boxed
            return
        gaps = [
            sum(abs(_foot(r, s).depth - self.outline[s]) for r in rects) for s in (near, near + 2)
        ]
        if gaps[1] < gaps[0] - SAME and not (upright and self._notes):
            side = near + 2
        start, end = (_foot(some, side) for some in rects)
        self._rows[side].spans.append(RowDimension(start, end, words, is_boxed))

    def _shown(self, end: list[Anchor]) -> list[Anchor]:
        """Without the points of outlines that this view sees edge on."""
        along = self.view_direction.along
        clear = [
            s
            for s in end
            if s.is_face or (s.level and (s.level.along == along or s.level.kind == CENTRE))
        ]
        return clear or end

    def _centre_lines(self) -> None:
        reaches: dict[tuple[float, ...], float] = {}
        for key, extent in self._resolved.part_planes.extents.items():
            if extent.kind == "radius" and not extent.axes:
                continue
            if extent.askew:
                self._askew_centre_line(key)
                continue
            rect = tuple(round(each, 4) for each in self._rect(self._anchors.of_size(key)))
            radius = max(self._radii(key)) if extent.along == self.view_direction.along else 0.0
            reaches[rect] = max(radius + 2, reaches.get(rect, 0.0))
        for (left, bottom, right, top), reach in reaches.items():
            if bottom == top:
                self.primitives.chain((left - reach, top), (right + reach, top))
            if left == right:
                self.primitives.chain((left, bottom - reach), (left, top + reach))

    def _askew_centre_line(self, key: PlaneRef) -> None:
        planes = self._resolved.part_planes
        centre = planes.bodies[key.block].place(planes.extents[key].centre)
        start, end = (
            self.view_direction.dot(tuple(map(add, centre, arm)), self._scale)
            for arm in planes.extents[key].askew
        )
        angle, reach = heading(start, end), 2.0
        if planes.extents[key].along == self.view_direction.along:
            reach += max(self._radii(key))
        self.primitives.chain(step(start, angle, -reach), step(end, angle, reach))

    def _radii(self, key: PlaneRef) -> Point2D:
        extent = self._resolved.part_planes.extents[key]
        if extent.is_finish:
            return 0.0, 0.0
        if extent.kind == "width":
            box = self._resolved.part_planes.bodies[key.block].box
            across, up = (
                box[axis].length / 2 for axis in (self.view_direction.right, self.view_direction.up)
            )
            return across * self._scale, up * self._scale
        radius = extent.value * self._scale / (1 if extent.kind == "radius" else 2)
        return radius, radius

    def _marks(self, key: PlaneRef) -> tuple[list[list[str]], str]:
        """A plane's frames and its letter."""
        resolved = self._resolved
        own = [frame for frame in resolved.choices.frames if frame.plane == key]
        cells = [[f.kind, *frame_notation.cells(resolved, f, self._unit)[1:]] for f in own]
        return cells, next(
            (letter for letter, plane in resolved.choices.letters if plane == key), ""
        )

    def _size(self, group: list[ResolvedDimension]) -> None:
        own, part_planes = {each.source for each in group}, self._resolved.part_planes
        is_datum = any(each.plane in own for each in self._resolved.choices.letters)
        copies = (
            copy for copy, first in part_planes.leaders.items() if first in own and not is_datum
        )
        keys = [*own, *copies]
        centres = {key: self._rect(self._anchors.of_size(key))[:2] for key in keys}
        key = max(centres, key=lambda each: centres[each])
        words, extent = self._words(group[0], len(group)), part_planes.extents[key]
        if extent.kind == "width" and extent.axes:
            words = (
                "\N{LEFT RIGHT ARROW} "
                if extent.axes[0] == self.view_direction.right
                else "\N{UP DOWN ARROW} "
            ) + words
        at, radii = centres[key], self._radii(key)
        if extent.kind == "radius" and (way := self._anchors.towards_arc(key)):
            at = step(at, heading((0, 0), self.view_direction.dot(way, 1)), radii[0])
            radii = 0.0, 0.0
        self._notes.append(Note(at, words, *self._marks(part_planes.leader(key)), radii))

    def _flags(self, key: PlaneRef) -> None:
        cells, letter = self._marks(key)
        if key in self._resolved.part_planes.slants:
            self._notes.append(Note(_between(*self._slope(key), 0.7), "", cells, letter))
            return
        if key in self._resolved.part_planes.extents:
            centre = self._rect(self._anchors.of_size(key))[:2]
            self._notes.append(Note(centre, "", cells, letter, self._radii(key)))
            return
        anchor = self._anchors.of_plane(key)
        rect, is_cut = self._rect(anchor.bounds), self._resolved.part_planes.bodies[key.block].cut
        outward = -1 if key.name in FACES and (FACES[key.name].side is Side.MIN) != is_cut else 1
        if anchor.level and anchor.level.axis == self.view_direction.up:
            self._notes.append(
                Note(
                    (rect[2], rect[1]),
                    "",
                    cells,
                    letter,
                    outward=outward * self.view_direction.rise,
                )
            )
        else:
            for each in (*cells, *([[letter]] if letter else [])):
                self._rows[3].flags.append(
                    DatumFlag(_foot([rect], 3), outward * self.view_direction.sign, each)
                )

    def _slope(self, key: PlaneRef) -> tuple[Point2D, Point2D]:
        """The ends of a plane that this view sees edge on."""
        slant = self._resolved.part_planes.slants.get(key)
        if slant is None:
            left, bottom, right, top = self._rect(self._anchors.of_plane(key).bounds)
            level = self._anchors.of_plane(key).level
            is_level = level is not None and level.axis == self.view_direction.up
            far = (max(right, left + 1), bottom) if is_level else (left, max(top, bottom + 1))
            return (left, bottom), far
        toe, heel = (
            self.view_direction.dot(tuple(at.get(axis.name, 0.0) for axis in Axis), self._scale)
            for at in ({site.direction: site.at for site in end} for end in (slant.toe, slant.heel))
        )
        return toe, heel

    def _angle(self, measure: ResolvedDimension) -> None:
        keys = sorted(
            (measure.source, measure.target), key=lambda k: k in self._resolved.part_planes.slants
        )
        other, (corner, far) = self._slope(keys[0]), self._slope(keys[1])
        start = heading(corner, far)
        sweep = (heading(*other) - start + math.pi / 2) % math.pi - math.pi / 2
        radius = max(_ARC, min(2 * _ARC, math.dist(corner, far) / 2))
        for angle in (start, start + sweep):
            self.primitives.line(corner, step(corner, angle, radius + 2))
        self.primitives.arc(corner, radius, start, sweep)
        for tip, way in ((start, 1), (start + sweep, -1)) if abs(sweep) * radius > 6.5 else ():
            tail = step(corner, tip + way * math.copysign(3 / radius, sweep), radius)
            self.primitives.arrow(step(corner, tip, radius), tail)
        middle = step(corner, start + sweep / 2, radius)
        ends = (step(corner, start + sweep * part, radius + 2) for part in (0, 0.5, 1))
        self._arcs.append(enclosing([corner, *ends]))
        self._notes.append(Note(middle, self._words(measure), has_arrow=False))

    def _across(self, measure: ResolvedDimension) -> None:
        (toe, heel), target = self._slope(measure.source), self._slope(measure.target)
        end, angle = _between(*target, 0.5), heading(toe, heel)
        foot = step(toe, angle, math.dist(toe, end) * math.cos(heading(toe, end) - angle))
        self.primitives.line(toe, foot, end)
        if measure.value > SAME:
            self.primitives.arrow(foot, end)
            self.primitives.arrow(end, foot)
        self._notes.append(Note(_between(foot, end, 0.5), self._words(measure), has_arrow=False))


def _between(start: Point2D, end: Point2D, fraction: float) -> Point2D:
    return step(start, heading(start, end), fraction * math.dist(start, end))


def _foot(rects: Sequence[Rect], side: int) -> ExtensionOrigin:
    """An extension line starts at the farthest of the combined planes, and so passes them all."""
    depth = (min if side > 1 else max)(rect[side] for rect in rects)
    return ExtensionOrigin(rects[0][1 - side % 2], depth)
