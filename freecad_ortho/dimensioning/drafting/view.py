"""One view while it is drawn: its lines, its rows of dimensions, and the room that is left."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model.planes import Axis, Point2D
from ..annotations.records import Annotations
from ..notation import Unit
from .blocks import Block, Image
from .conventions import ViewLines
from .graphics import Arc, Graphics, Pen, Text, middle, step
from .leaders import Tip, add_leader
from .obstacles import Obstacles
from .outline import Outline
from .projections import ViewDirection, unit_vector
from .rows import Foot, Rows, Span
from .sights import FAIR, End, Sight, Sights
from .strokes import merged
from .subjects import CalloutSubject, DistanceSubject, Subject
from .symbols import Symbol, words_symbol

Shown = Sequence[tuple[Subject, Sight]]
_MOST_HIDDEN = 40
CAPTION = 5.6


class Context(NamedTuple):
    """What all the views of a drawing share."""

    sights: Sights
    said: Annotations
    unit: Unit
    offsets: Mapping[str, Point2D]
    has_sections: bool


def offsets_in(view: str, offsets: Mapping[str, Point2D]) -> dict[str, Point2D]:
    return {k[len(view) + 1 :]: by for k, by in offsets.items() if k.startswith(f"{view}/")}


class View:
    def __init__(
        self, context: Context, outline: Outline, direction: ViewDirection, scale: float, title: str
    ) -> None:
        self.context, self.lines = context, ViewLines(outline, direction, scale)
        self.dot, self.direction, name = self.lines.dot, direction, outline.spec.name
        right, up = map(unit_vector, direction[:2])
        image = Image(right, up, scale, self.lines.edges(), outline.spec)
        self.block = Block(name, title, self.lines.drawn, image)
        self.obstacles = Obstacles(self.block.body)
        self.obstacles.add(image.outline, 3)
        self._offsets = offsets_in(name, context.offsets)
        self.rows = Rows(self.block, self.obstacles, scale, bool(context.unit.least), self._offsets)

    def add_conventions(self, shown: Shown) -> None:
        """Hidden lines are drawn where something is only seen so, or where they are few."""
        lines, (sights, said, *_, has_sections) = self.lines, self.context
        is_needed = any(sight.merit < FAIR for _, sight in shown)
        hidden = lines.hidden() if is_needed or not has_sections else Graphics()
        has_hidden = is_needed or 0 < len(hidden.lines) + len(hidden.arcs) <= _MOST_HIDDEN
        if has_hidden:
            lines.drawn.add(hidden)
        lines.add_hatching()
        lines.add_centres(sights, said, [each.name for each, _ in shown], has_hidden)
        lines.add_threads(said.holes)
        self.obstacles.add(lines.drawn)

    def add_dimensions(self, shown: Shown) -> None:
        spans = []
        for subject, sight in shown:
            if isinstance(subject, DistanceSubject):
                each = subject.distance
                span = self._span(subject.name, sight, each.text)
                spans.append(span._replace(is_basic=each.is_basic, is_ordinate=each.is_ordinate))
                self._add_centre_lines(span, subject)
            elif isinstance(subject, CalloutSubject) and sight.ends:
                words = subject.callout.lines[0]
                span = self._span(subject.name, sight, words.replace("[", "").replace("]", ""))
                spans.append(span._replace(is_basic="[" in words, is_size=True))
        self.rows.add(spans)

    def k(self, axis: Axis) -> int:
        """0 if it runs across the paper, and 1 if up."""
        return int(axis == self.direction.up.axis)

    def _foot(self, axis: Axis, end: End) -> Foot:
        k, rate = self.k(axis), [p.side.sign * self.lines.scale for p in self.direction[:2]]
        reaches = ((low * rate[1 - k], high * rate[1 - k]) for low, high in end.reaches)
        return Foot(end.at * rate[k], [(min(each), max(each)) for each in reaches], end.is_centre)

    def _span(self, name: str, sight: Sight, words: str) -> Span:
        assert sight.axis is not None
        first, second = (self._foot(sight.axis, end) for end in sight.ends)
        return Span(name, self.k(sight.axis), (first, second), words)

    def _add_centre_lines(self, span: Span, subject: DistanceSubject) -> None:
        """Those at its ends, within a row, and the one that it is centred on."""
        each, sights = subject.distance, self.context.sights
        ends = (sights.end(self.lines.outline, each.axis, keys) for keys in each.between)
        feet = [*(f for f in span.feet if f.is_centre), *(self._foot(each.axis, e) for e in ends)]
        if each.is_centred:
            feet.append(Foot(sum(span.ends) / 2, [r for foot in span.feet for r in foot.reaches]))
        for foot in feet:
            self.draw(foot.centre_line(span.k))

    def draw(self, drawn: Graphics) -> None:
        self.block.drawn.add(drawn)
        self.obstacles.add(drawn)

    def leader(self, name: str, body: Symbol, tips: Sequence[Tip]) -> None:
        add_leader(self.block, self.obstacles, name, body, tips, self._offsets.get(name))

    def tag(self, name: str, words: str, at: Point2D, radius: float = 0.0) -> None:
        """As near as there is room."""
        self.leader(name, words_symbol(words), [Tip(at, radius, (), False)])

    def add_axes(self, origin: Point2D, name: str) -> None:
        """Arrows along the component's own axes. From within the part they reach out of it."""
        left, bottom, right, top = body = self.obstacles.body
        is_inside = left - 1 <= origin[0] <= right + 1 and bottom - 1 <= origin[1] <= top + 1
        for k, (axis, side) in enumerate(self.direction[:2]):
            drawn, turn = Graphics(arcs=[Arc(origin, 1.2)]), math.pi * (k / 2 + (side.sign < 0))
            edge = body[k + 2 * (side.sign > 0)]
            tip = step(origin, turn, abs(edge - origin[k]) * is_inside + 8)
            drawn.line(origin, tip)
            drawn.arrow(tip, origin)
            self.draw(drawn)
            self.tag(f"{name} {axis.name}", axis.name, tip)

    def finish(self, caption: str = "") -> Block:
        if caption:
            at = middle(self.obstacles.body)[0], self.obstacles.extent[3] + 5
            self.draw(Graphics(texts=[Text(caption, at, size=CAPTION)]))
        self.block.drawn = merged(self.block.drawn, Pen.CENTRE)
        self.block.rect = self.obstacles.extent
        return self.block
