"""A picture of the 3D view that stands in for it during a drag, with the overlays painted on it.

FreeCAD draws the whole scene anew whenever a node changes. For a large part without a graphics card
that alone takes all the time that a frame has.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, starmap
from typing import Any

import numpy as np

from ..document.protocols import AnyObject, ComponentObject
from ..garbage import no_collecting
from ..model.planes import Box, Point, Span
from . import scene
from .dragger import Screen
from .qt import Qt, QtCore, QtGui, QtWidgets, is_alive
from .scene import INK, Colour

_Project = Callable[[Any], Any]
"""From an array of points to their pixels, which are NaN behind the camera."""
Mark = Callable[[Any, _Project], None]
"""Paints with a QPainter. `DragSnapshot` makes marks as `scene` makes nodes."""
_UNIT_EDGES = np.reshape(
    [pair for strip in scene.box_edges((Span(0, 1),) * 3) for pair in pairwise(strip)], (-1, 3)
)

current: DragSnapshot | None = None


class DragSnapshot(QtWidgets.QWidget):
    def __init__(self, screen: Screen) -> None:
        global current
        super().__init__(screen.widget)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._screen, self._picture = screen, QtGui.QPixmap()
        self._taken_at = np.zeros((4, 4))
        self.layers: dict[object, list[tuple[AnyObject | None, Mark]]] = {}
        """By overlay."""
        current = self

    def present(self) -> None:
        """Call once the overlays are drawn, and so have left the scene."""
        view, camera = self._screen.widget, self._screen.projection(None)
        if not np.allclose(camera, self._taken_at, 1e-4, 1e-4):
            self._picture = QtGui.QPixmap.fromImage(self._screen.picture())
            self._taken_at = camera
            self.setGeometry(view.rect())
            self.show()
        self.update()

    def remove(self) -> None:
        global current
        current = None
        if is_alive(self):
            self.hide()
            self.deleteLater()

    @no_collecting()
    def paintEvent(self, event: Any) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.drawPixmap(self.rect(), self._picture)
            marks = [each for layer in self.layers.values() for each in layer]
            projectors = {part: self._projector(part) for part in {part for part, _ in marks}}
            for part, mark in marks:
                mark(painter, projectors[part])
        finally:
            painter.end()

    def _projector(self, part: ComponentObject | None) -> _Project:
        matrix = self._screen.projection(part)

        def project(points: Any) -> Any:
            seen = np.asarray(points, dtype=float).reshape(-1, 3) @ matrix[:3] + matrix[3]
            return seen[:, :2] / np.where(seen[:, 3:] > 0, seen[:, 3:], np.nan)

        return project

    @staticmethod
    def lines(strips: Iterable[Sequence[Point]], colour: Colour) -> Mark:
        return _segments([pair for strip in strips for pair in pairwise(strip)], colour, 2)

    @staticmethod
    def many_boxes(boxes: Sequence[Box], colour: Colour) -> Mark:
        spans = np.reshape([at for box in boxes for span in box for at in span], (-1, 1, 3, 2))
        return _segments(spans[..., 0] + spans[..., 1] * _UNIT_EDGES, colour, 1)

    @staticmethod
    def faces(
        polygons: Iterable[Sequence[Point]], colour: Colour, transparency: float = 0.75
    ) -> Mark:
        listed = list(polygons)

        def paint(painter: Any, project: _Project) -> None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QtGui.QColor.fromRgbF(*colour, 1 - transparency))
            for polygon in listed:
                corners = starmap(QtCore.QPointF, _seen(project(polygon)))
                painter.drawPolygon(QtGui.QPolygonF(list(corners)))

        return paint

    @staticmethod
    def dots(points: Sequence[Point], colour: Colour) -> Mark:
        def paint(painter: Any, project: _Project) -> None:
            for x, y in _seen(project(points)):
                for fill, size in ((INK, scene.DOT + 4), (colour, scene.DOT)):
                    square = QtCore.QRectF(x - size / 2, y - size / 2, size, size)
                    painter.fillRect(square, QtGui.QColor.fromRgbF(*fill))

        return paint

    @staticmethod
    def tag(point: Point, words: str) -> Mark:
        def paint(painter: Any, project: _Project) -> None:
            plate = scene.plate(words, INK)
            for x, y in _seen(project(point)):
                painter.drawImage(QtCore.QPointF(x, y) - plate.rect().center(), plate)

        return paint


def _segments(ends: Any, colour: Colour, width: float) -> Mark:
    def paint(painter: Any, project: _Project) -> None:
        painter.setPen(QtGui.QPen(QtGui.QColor.fromRgbF(*colour), width))
        if found := list(starmap(QtCore.QLineF, _seen(project(ends).reshape(-1, 4)))):
            painter.drawLines(found)

    return paint


def _seen(pixels: Any) -> Any:
    return pixels[np.isfinite(pixels).all(axis=1)].tolist()
