"""All that a view has on leaders: callouts, frames, datum letters and surface finishes."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .. import tags
from ..annotations.records import BoltCircle, Callout, HoleTable
from ..characteristics import CHARACTERISTICS, PROFILE, RUNOUT
from ..derived_planes import sides_of
from ..features.found import LocatedHole
from ..scheme import Origin
from ..specification import FrameSpec, PlaneRef
from .angles import Angles
from .graphics import along, heading
from .leaders import Tip
from .rows import Foot
from .sights import Sight, Target
from .subjects import CalloutSubject, EndOnSubject, FaceSubject, InsideSubject, SlantSubject
from .symbols import symbol
from .view import Shown, View

_SLANTS = 0.0, 0.5, -0.5, 0.9, -0.9


class Callouts:
    def __init__(self, view: View) -> None:
        self._view, self._sights = view, view.context.sights
        self._resolved = self._sights.anchors.resolved

    def add(self, shown: Shown) -> None:
        """Those with the least choice of place go first."""
        angles = Angles(self._view)
        for subject, _ in shown:
            if isinstance(subject, SlantSubject):
                angles.add_slanted(subject.name, subject.measure)
            elif isinstance(subject, InsideSubject):
                angles.add_tilt(subject.name, subject.holes)
            elif isinstance(subject, EndOnSubject) and isinstance(subject.said, BoltCircle):
                angles.add_start(subject.said)
            elif isinstance(subject, EndOnSubject) and isinstance(subject.said, HoleTable):
                self._tags(subject.said, subject.holes)
        for subject, sight in sorted(shown, key=lambda each: _freedom(each[1])):
            if isinstance(subject, FaceSubject):
                self._face(subject, sight)
            elif isinstance(subject, CalloutSubject):
                self._callout(subject.callout, sight)
            elif isinstance(subject, EndOnSubject) and isinstance(subject.said, BoltCircle):
                self._bolt_circle(subject.said)

    def _tip(self, target: Target, is_flat: bool = False) -> Tip:
        at, radius = self._view.dot(target.at), target.radius * self._view.lines.scale
        if target.way is None:
            return Tip(at, radius)
        angle = heading((0, 0), self._view.dot(target.way))
        return Tip(at, radius, [angle] if is_flat else [angle, angle + math.pi])

    def _frames(
        self, keys: Sequence[PlaneRef], on_surface: bool | None = None
    ) -> tuple[list[tags.Row], str]:
        """Their frames and their letter: all, or only those of the surface or of the axis."""
        choices, unit = self._resolved.choices, self._view.context.unit
        frames = (each for each in choices.frames if each.plane in keys)
        frames = (each for each in frames if on_surface in (None, _is_on_surface(each)))
        rows = [tags.of_frame(self._resolved, frame, unit) for frame in frames]
        named = {key: letter for letter, key in choices.letters}
        letters = (named[key] for key in keys if key in named and not on_surface)
        return list(dict.fromkeys(rows)), next(letters, "")

    def _finishes(self, keys: Sequence[PlaneRef]) -> list[tags.Row]:
        own = (ra for key, ra in self._resolved.choices.surface_finishes if key in keys)
        return [tags.of_finish(each, self._view.context.unit) for each in dict.fromkeys(own)]

    def _on_face(
        self, name: str, keys: Sequence[PlaneRef], tips: Sequence[Tip], on_surface: bool | None
    ) -> None:
        """A frame's leader is square to its face, and that of a finish may slant."""
        if any(frames := self._frames(keys, on_surface)):
            self._view.leader(name, symbol(*frames), tips)
        if finishes := self._finishes(keys):
            slants = (
                tip._replace(angles=[a + by for a in tip.angles for by in _SLANTS]) for tip in tips
            )
            self._view.leader(f"finish {name}", symbol(finishes), list(slants))

    def _in_line(self, name: str) -> list[Tip]:
        """What is in line with a dimension line is for the axis or the mid-plane."""
        span, line = self._view.rows.lines[name]
        ends = zip(span.ends, (math.pi, 0), strict=True)
        return [Tip(along(span.k, at, line), 0, [math.pi / 2 * span.k + by]) for at, by in ends]

    def _face(self, subject: FaceSubject, sight: Sight) -> None:
        tips = [self._tip(each, True) for each in sight.targets]
        sides = set(sides_of(self._sights.planes, subject.key))
        tips = tips if sides else tips[1:-1] or tips
        for each in self._view.context.said.distances if sides else ():
            if each.name in self._view.rows.lines and all(sides & set(end) for end in each.ends):
                tips = self._in_line(each.name)
        self._on_face(subject.name, [subject.key], tips, None)

    def _callout(self, callout: Callout, sight: Sight) -> None:
        keys = [
            *callout.keys,
            *(each.source for each in callout.measures if each.direction == "size"),
        ]
        heads = {key.name for key in keys}
        keys += [PlaneRef(key.block, name) for key in callout.keys for name in sorted(heads)]
        keys += self._resolved.centres(keys[0]) if callout.kind == "width" else []
        if not sight.ends:
            is_basic = any(each.origin == Origin.BASIC for each in callout.measures)
            rows = [row for line in callout.lines for row in _rows_of(line, is_basic)]
            frames, letter = self._frames(keys)
            rows += self._finishes(keys)
            tips = [self._tip(each) for each in sight.targets]
            self._view.leader(callout.name, symbol([*rows, *frames], letter), tips)
            return
        if any(marks := self._frames(keys, False)):
            self._view.leader(f"axis {callout.name}", symbol(*marks), self._in_line(callout.name))
        self._on_face(f"surface {callout.name}", keys, self._on_surface(callout), True)

    def _on_surface(self, callout: Callout) -> list[Tip]:
        """Clear of its dimension line."""
        span, line = self._view.rows.lines[callout.name]
        is_cut, tips = self._sights.planes.bodies[callout.keys[0].block].cut, []
        for at, ((low, high), *_), _ in span.feet:
            out = math.pi * (span.k / 2 + ((at == span.ends[0]) != is_cut))
            places = [low + (high - low) * share for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
            # An extension line stands for its face.
            start = Foot(at, [(low, high)]).start(line)
            places += np.linspace(start, line, 7)[1:-1].tolist() if abs(start - line) > 8 else []
            clear = [each for each in places if abs(each - line) > 3] or places
            tips += [Tip(along(span.k, at, each), 0, [out]) for each in clear]
        return tips

    def _bolt_circle(self, circle: BoltCircle) -> None:
        centre = self._view.dot(circle.centre)
        first, second = (heading(centre, self._view.dot(each)) for each in circle.points[:2])
        pitch, count = math.remainder(second - first, math.tau), len(circle.points)
        turns = [first + pitch * (at + share) for at in range(count) for share in (0.5, 0.35, 0.65)]
        slanted = [each for each in turns if abs(math.sin(2 * each)) > 0.3] or turns
        rows = [row for line in circle.lines for row in _rows_of(line, True)]
        tip = Tip(centre, circle.diameter * self._view.lines.scale / 2, slanted)
        self._view.leader(circle.name, symbol(rows), [tip])

    def _tags(self, table: HoleTable, holes: Sequence[LocatedHole]) -> None:
        view = self._view
        view.add_axes(view.dot(table.origin), table.name)
        for (tag, *_), each in zip(table.rows, holes, strict=True):
            radius = max(wide for wide, _ in each.hole.outline()) * view.lines.scale
            view.tag(f"tag {each.key}", tag, view.dot(each.entry), radius)


def _rows_of(line: str, is_basic: bool) -> tags.Tag:
    return tags.of_dimension(line) if is_basic else ((tags.Cell(line),),)


def _is_on_surface(frame: FrameSpec) -> bool:
    is_form = frame.kind in ("circularity", "cylindricity")
    return is_form or CHARACTERISTICS[frame.kind].group in (PROFILE, RUNOUT)


def _freedom(sight: Sight) -> float:
    return sum(2 if each.way else 20 for each in sight.targets[:4]) or (0 if sight.ends else 100)
