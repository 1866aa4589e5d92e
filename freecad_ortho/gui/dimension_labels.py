"""A scheme's dimensions in the 3D view: lines, and tags that can be dragged and double-clicked."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any

from FreeCAD import Vector

from ..dimensioning.anchors import Anchors, Bounds, alike_sizes, around
from ..dimensioning.findings import faults
from ..dimensioning.label_layout import apart
from ..dimensioning.layout_3d import Dimension3D, Layout3D
from ..dimensioning.scheme import ResolvedDimension
from ..document.protocols import SchemeObject
from ..document.units import display_unit
from ..operations.dimensions.anchors import anchors_of
from ..recompute.scheme import resolve
from ..text import tr
from . import scene, tag_pictures
from .actions import tell
from .dragger import Dragger, Pixel, Screen, pixel_of
from .overlay import Overlay
from .qt import Qt, QtCore

_MOST = 150
"""More dimensions than this would hide the part, so only the user's own are then drawn."""
_GAP = 3
"""Pixels between tags."""
_PAUSE = 80
"""Milliseconds for which the view must rest before the tags make room for each other again."""
_USUAL: scene.Colour = (0.1, 0.1, 0.15)
_OWN: scene.Colour = (0.0, 0.3, 0.8)


class DimensionLabels:
    """Calls `moved(measure, by)` after a drag, and `opened(measure)` after a double click."""

    def __init__(
        self,
        scheme: SchemeObject,
        lit: Collection[ResolvedDimension],
        moved: Callable[[ResolvedDimension, Vector], None],
        opened: Callable[[Sequence[ResolvedDimension]], None],
    ) -> None:
        resolved = resolve(scheme)
        self._part, self._moved, self._opened = scheme.Component, moved, opened
        self._lit = set(lit)
        self._faulty = {each for fault in faults(resolved) for each in fault.measures}
        measures = resolved.measures
        sizes = alike_sizes(resolved)
        if len(measures) - sum(len(alike) - 1 for alike in sizes) <= _MOST:
            anchors = anchors_of(scheme)
        else:
            measures = [each for each in measures if each.given or each in self._lit]
            boxes = (
                body.box
                for body in resolved.part_planes.bodies.values()
                if body.faces and not body.cut
            )
            whole = around(
                Bounds(*zip(*((s.min, s.max) for s in box), strict=True)) for box in boxes
            )
            anchors = Anchors(resolved, {}, whole)
            tell(tr("Of so many dimensions, only those that you specify or choose are drawn."))
        self.figures = list(Layout3D(anchors, display_unit()).all(measures))
        self.places: list[Sequence[float]] = []
        """Where each figure's tag is: at its label, or beside the tags that would hide it there."""
        self._overlay, self._plates, self._ghost = (Overlay(scheme.Document) for _ in range(3))
        self._grip: _Grip | None = None
        self._drag: tuple[int, Vector] | None = None
        self._draw()
        self.listen()

    def colour(self, figure: Dimension3D) -> scene.Colour:
        if self._lit.intersection(figure.measures):
            return scene.LIT
        if self._faulty.intersection(figure.measures):
            return scene.FAULT
        return _OWN if any(each.given for each in figure.measures) else _USUAL

    def _draw(self) -> None:
        by_colour: dict[scene.Colour, list[Dimension3D]] = {}
        for figure in self.figures:
            by_colour.setdefault(self.colour(figure), []).append(figure)
        for colour, some in by_colour.items():
            thin = scene.lines(
                (s for each in some for s in each.extensions), colour, 1, dashed=True
            )
            width = 3 if colour == scene.LIT else 1.5
            self._overlay.add(
                self._part, thin, scene.lines((s for f in some for s in f.lines), colour, width)
            )
            if feet := [figure.foot for figure in some if figure.foot]:
                self._overlay.add(self._part, scene.faces(feet, colour, 0))

    def listen(self) -> None:
        """Take the mouse in whichever 3D view is now in front."""
        if self._grip:
            self._grip.remove()
        screen = Screen.of(self._part.Document, self._part)
        calls = self._dragged, self._dropped, self._opened, self._spread
        self._grip = _Grip(screen, self.figures, *calls) if screen else None
        self._spread()

    def _spread(self) -> None:
        places: list[Sequence[float]] = [figure.label for figure in self.figures]
        if self._grip:
            screen = self._grip.screen
            pixels = [screen.pixel(place) for place in places]
            sizes = [tag_pictures.size(figure.tag) for figure in self.figures]
            for at, pixel in enumerate(apart(pixels, sizes, _GAP)):
                if pixel != pixels[at]:
                    places[at] = tuple(_under(screen, pixel, places[at]))
            self._grip.points = places
        if places == self.places:
            return
        self.places, placed = places, list(zip(self.figures, places, strict=True))
        self._plates.clear()
        for figure, place in placed:
            if place != figure.label:
                leader = scene.lines([[figure.label, place]], self.colour(figure), 1)
                self._plates.add(self._part, leader)
        for figure, place in placed:
            self._plates.add(self._part, tag_pictures.node(place, figure.tag, self.colour(figure)))

    def remove(self) -> None:
        for overlay in (self._overlay, self._plates, self._ghost):
            overlay.clear()
        if self._grip:
            self._grip.remove()

    def _dragged(self, index: int, pixel: Pixel, snaps: bool) -> None:
        assert self._grip is not None
        figure = self.figures[index]
        new = _under(self._grip.screen, pixel, figure.label)
        self._drag = index, new
        self._ghost.clear()
        trail = scene.lines([[figure.label, tuple(new)]], scene.MOVES, dashed=True)
        self._ghost.add(self._part, trail, tag_pictures.node(tuple(new), figure.tag, scene.MOVES))

    def _dropped(self, kept: bool) -> None:
        drag, self._drag = self._drag, None
        self._ghost.clear()
        # A hand moves a little during a click.
        if kept and drag and self._grip:
            (index, new), screen = drag, self._grip.screen
            if math.dist(screen.pixel(new), screen.pixel(self.places[index])) > 3:
                figure = self.figures[index]
                self._moved(figure.measures[0], new - Vector(*figure.label))


def _under(screen: Screen, pixel: Pixel, near: Sequence[float]) -> Vector:
    """The point at a pixel that is as deep in the view as `near`."""
    start, direction = screen.ray(pixel)
    return start + direction * (Vector(*near) - start).dot(direction)


class _Grip(Dragger):
    """Also calls `rested()` when the view has been turned or zoomed, and has come to rest."""

    def __init__(
        self,
        screen: Screen,
        figures: Sequence[Dimension3D],
        moved: Callable[[int, Pixel, bool], None],
        ended: Callable[[bool], None],
        opened: Callable[[Sequence[ResolvedDimension]], None],
        rested: Callable[[], None],
    ) -> None:
        super().__init__(screen, moved, ended)
        self._figures, self._opened, self._rested = figures, opened, rested
        self._seen = self._corners()
        self.timer = QtCore.QTimer()
        self.timer.setSingleShot(True)
        self.timer.timeout.connect(self._look)

    def remove(self) -> None:
        self.timer.stop()
        super().remove()

    def nearest(self, pixel: Pixel) -> int | None:
        for index, (figure, point) in enumerate(zip(self._figures, self.points, strict=True)):
            (x, y), (width, height) = self.screen.pixel(point), tag_pictures.size(figure.tag)
            if (
                figure.measures
                and abs(x - pixel[0]) <= width / 2
                and abs(y - pixel[1]) <= height / 2
            ):
                return index
        return None

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind = event.type() if watched == self.screen.widget else None
        if kind == QtCore.QEvent.Type.Paint:
            self.timer.start(_PAUSE)
        elif kind == QtCore.QEvent.Type.MouseButtonDblClick:
            index = self.nearest(pixel_of(event))
            if index is not None and event.button() == Qt.MouseButton.LeftButton:
                self._opened(self._figures[index].measures)
                return True
        return super().eventFilter(watched, event)

    def _corners(self) -> list[Pixel]:
        """These move whenever the view or the component does."""
        return [self.screen.pixel(point) for point in ((0, 0, 0), (9, 0, 0), (0, 9, 0), (0, 0, 9))]

    def _look(self) -> None:
        # The view or the component may have gone meanwhile.
        with suppress(ReferenceError, RuntimeError):
            if (seen := self._corners()) != self._seen:
                self._seen = seen
                self._rested()
