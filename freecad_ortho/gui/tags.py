"""A scheme's dimensions in the 3D view: lines, and tags that can be dragged and double-clicked."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import Any

from FreeCAD import Vector
from pivy import coin

from ..dimensioning.figures import Figure, Figures
from ..dimensioning.findings import faults
from ..dimensioning.plan import Measure
from ..dimensioning.spots import Bounds, Spots, alike_sizes, around
from ..objects.document.host import Object
from ..objects.document.lengths import display_unit
from ..objects.scheme import plan_of
from ..objects.schemes.spotting import spots_of
from ..text import tr
from . import scene
from .actions import tell
from .dragging import Dragger, Pixel, Screen, pixel_of
from .overlay import Overlay
from .qt import Qt, QtCore, QtGui

_MOST = 150
"""More dimensions than this would hide the part, so only the user's own are then drawn."""
_USUAL: scene.Colour = (0.1, 0.1, 0.15)
_OWN: scene.Colour = (0.0, 0.3, 0.8)


class Tags:
    """Calls `moved(measure, by)` after a drag, and `opened(measure)` after a double click."""

    def __init__(
        self,
        scheme: Object,
        lit: Collection[Measure],
        moved: Callable[[Measure, Vector], None],
        opened: Callable[[Sequence[Measure]], None],
    ) -> None:
        plan = plan_of(scheme)
        self._part, self._moved, self._opened = scheme.Component, moved, opened
        self._lit = set(lit)
        self._faulty = {each for fault in faults(plan) for each in fault.measures}
        measures = plan.measures
        sizes = alike_sizes(plan)
        if len(measures) - sum(len(alike) - 1 for alike in sizes) <= _MOST:
            spots = spots_of(scheme)
        else:
            measures = [each for each in measures if each.given or each in self._lit]
            boxes = (
                body.box for body in plan.survey.bodies.values() if body.faces and not body.cut
            )
            whole = around(
                Bounds(*zip(*((s.min, s.max) for s in box), strict=True)) for box in boxes
            )
            spots = Spots(plan, {}, whole)
            tell(tr("Of so many dimensions, only those that you specify or choose are drawn."))
        self.figures = list(Figures(spots, display_unit()).all(measures))
        self._overlay, self._ghost = Overlay(scheme.Document), Overlay(scheme.Document)
        self._grip: _Grip | None = None
        self._drag: tuple[Figure, Vector] | None = None
        self._draw()
        self.listen()

    def colour(self, figure: Figure) -> scene.Colour:
        if self._lit.intersection(figure.measures):
            return scene.LIT
        if self._faulty.intersection(figure.measures):
            return scene.FAULT
        return _OWN if any(each.given for each in figure.measures) else _USUAL

    def _draw(self) -> None:
        by_colour: dict[scene.Colour, list[Figure]] = {}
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
        for figure in self.figures:
            self._overlay.add(self._part, _tag(figure.label, figure.words, self.colour(figure)))

    def listen(self) -> None:
        """Take the mouse in whichever 3D view is now in front."""
        if self._grip:
            self._grip.remove()
        screen = Screen.of(self._part.Document, self._part)
        movable = [figure for figure in self.figures if figure.measures]
        calls = self._dragged, self._dropped, self._opened
        self._grip = _Grip(screen, movable, *calls) if screen else None

    def remove(self) -> None:
        self._overlay.clear()
        self._ghost.clear()
        if self._grip:
            self._grip.remove()

    def _dragged(self, index: int, pixel: Pixel, snaps: bool) -> None:
        assert self._grip is not None
        figure = self._grip.figures[index]
        start, direction = self._grip.screen.ray(pixel)
        old = Vector(*figure.label)
        new = start + direction * (old - start).dot(direction)
        self._drag = figure, new - old
        self._ghost.clear()
        trail = scene.lines([[figure.label, tuple(new)]], scene.MOVES, dashed=True)
        self._ghost.add(self._part, trail, _tag(tuple(new), figure.words, scene.MOVES))

    def _dropped(self, kept: bool) -> None:
        drag, self._drag = self._drag, None
        self._ghost.clear()
        # A hand moves a little during a click.
        if kept and drag and self._grip:
            figure, by = drag
            if by.Length > 3 * self._grip.screen.pixel_size(figure.label):
                self._moved(figure.measures[0], by)


class _Grip(Dragger):
    def __init__(
        self,
        screen: Screen,
        figures: Sequence[Figure],
        moved: Callable[[int, Pixel, bool], None],
        ended: Callable[[bool], None],
        opened: Callable[[Sequence[Measure]], None],
    ) -> None:
        super().__init__(screen, moved, ended)
        self.figures, self._opened = figures, opened
        self.points = [figure.label for figure in figures]

    def nearest(self, pixel: Pixel) -> int | None:
        for index in reversed(range(len(self.figures))):
            (x, y), size = (
                self.screen.pixel(self.points[index]),
                tag_size(self.figures[index].words),
            )
            if abs(x - pixel[0]) <= size[0] / 2 and abs(y - pixel[1]) <= size[1] / 2:
                return index
        return None

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.MouseButtonDblClick and watched == self.screen.widget:
            index = self.nearest(pixel_of(event))
            if index is not None and event.button() == Qt.MouseButton.LeftButton:
                self._opened(self.figures[index].measures)
                return True
        return super().eventFilter(watched, event)


def _font() -> Any:
    font = QtGui.QFont()
    font.setPixelSize(13)
    return font


@lru_cache(maxsize=1024)
def tag_size(words: str) -> tuple[int, int]:
    size = QtGui.QFontMetrics(_font()).size(0, words)
    return size.width() + 8, size.height() + 2


@lru_cache(maxsize=1024)
def _image(words: str, colour: scene.Colour) -> scene.Node:
    """Dark on white whatever is behind it, and the same size at any zoom."""
    width, height = tag_size(words)
    image = QtGui.QImage(width, height, QtGui.QImage.Format.Format_RGBA8888)
    image.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(image)
    painter.setFont(_font())
    painter.setPen(QtGui.QColor.fromRgbF(*colour))
    painter.drawRect(0, 0, width - 1, height - 1)
    painter.drawText(image.rect(), Qt.AlignmentFlag.AlignCenter, words)
    painter.end()
    flipped, node = image.mirrored(), coin.SoImage()
    node.image.setValue(coin.SbVec2s(width, height), 4, bytes(flipped.constBits()))
    node.horAlignment, node.vertAlignment = coin.SoImage.CENTER, coin.SoImage.HALF
    return node


def _tag(point: scene.Point, words: str, colour: scene.Colour) -> scene.Node:
    root, place = coin.SoSeparator(), coin.SoTranslation()
    place.translation.setValue(*point)
    root.addChild(place)
    root.addChild(_image(words, colour))
    return root
