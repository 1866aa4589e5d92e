"""Dragging points in the 3D view with the left button, whatever the navigation style."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from tempfile import TemporaryDirectory
from typing import Any

import FreeCADGui
import numpy as np
from FreeCAD import Placement, Vector
from pivy import coin

from ..document.host import global_placement
from ..document.protocols import ComponentObject
from .compat import mouse_position
from .qt import Qt, QtCore, QtGui, QtWidgets, Widget, is_alive, main_window

_EVENT = QtCore.QEvent.Type
_REACH = 10
"""Pixels from a point within which a press takes hold of it."""
Pixel = tuple[float, float]


class Screen:
    """Between a component's coordinates and the pixels of its document's active 3D view."""

    def __init__(self, view: Any, widget: Widget, part: ComponentObject | None) -> None:
        self._view, self.widget, self._part = view, widget, part

    @classmethod
    def of(cls, doc: Any, part: ComponentObject | None) -> Screen | None:
        """None unless a 3D view of this document is in front."""
        active = FreeCADGui.ActiveDocument
        view = active.ActiveView if active and active.Document == doc else None
        # Not view.graphicsView(): each call makes a wrapper whose end spoils the others.
        front = main_window().findChild(QtWidgets.QMdiArea).currentSubWindow()
        graphics = front.findChild(QtWidgets.QGraphicsView) if front else None
        if graphics is None or not hasattr(view, "getCameraNode"):
            return None
        return cls(view, graphics.viewport(), part)

    def pixel(self, point: Sequence[float]) -> Pixel:
        x, y, _ = self._volume().projectToScreen(coin.SbVec3f(*self._placement() * Vector(*point)))
        return x * self.widget.width(), (1 - y) * self.widget.height()

    def shows(self, points: Iterable[Sequence[float]]) -> bool:
        """Whether all of them lie within the view."""
        width, height = self.widget.width(), self.widget.height()
        return all(0 <= x <= width and 0 <= y <= height for x, y in map(self.pixel, points))

    def projection(self, part: ComponentObject | None) -> Any:
        """The matrix that takes rows (x, y, z, 1) of any component to pixels, times the last."""
        x, y = self.widget.width() / 2, self.widget.height() / 2
        to_pixels = np.array([(x, 0, 0, 0), (0, -y, 0, 0), (0, 0, 0, 0), (x, y, 0, 1)])
        placed = np.reshape((global_placement(part) if part else Placement()).Matrix.A, (4, 4))
        return placed.T @ np.array(self._volume().getMatrix().getValue()) @ to_pixels

    def picture(self) -> Any:
        """A QImage of the scene. Grabbing the widget gives a blank, or an earlier frame."""
        with TemporaryDirectory() as folder:
            self._view.saveImage(path := f"{folder}/view.bmp", *self._view.getSize(), "Current")
            return QtGui.QImage(path)

    def ray(self, pixel: Pixel) -> tuple[Vector, Vector]:
        """A point and a direction."""
        at = coin.SbVec2f(pixel[0] / self.widget.width(), 1 - pixel[1] / self.widget.height())
        back = self._placement().inverse()
        near, far = (
            back * Vector(*end.getValue()) for end in self._volume().projectPointToLine(at)
        )
        return near, (far - near).normalize()

    def pixel_size(self, point: Sequence[float]) -> float:
        """The millimetres that one pixel spans at a point."""
        x, y = self.pixel(point)
        start, direction = self.ray((x + 100, y))
        return float(Vector(*point).distanceToLine(start, direction) / 100)

    def _placement(self) -> Placement:
        return global_placement(self._part) if self._part else Placement()

    def _volume(self) -> Any:
        aspect = self.widget.width() / max(1, self.widget.height())
        volume = self._view.getCameraNode().getViewVolume(aspect)
        if aspect < 1:
            volume.scale(1 / aspect)
        return volume


class Dragger(QtCore.QObject):
    """Calls `moved(index, pixel, snaps)` while one of `points` is dragged, then `ended(kept)`.

    Shift turns snapping off. Escape or the right button gives the drag up.
    """

    def __init__(
        self,
        screen: Screen,
        moved: Callable[[int, Pixel, bool], None],
        ended: Callable[[bool], None],
    ) -> None:
        super().__init__()
        self.screen, self._moved, self._ended = screen, moved, ended
        self.points: Sequence[Sequence[float]] = ()
        self._held: int | None = None
        self._grip, self._has_moved = (0.0, 0.0), False
        self._pending: tuple[int, Pixel, bool] | None = None
        screen.widget.installEventFilter(self)

    def remove(self) -> None:
        self._let_go()
        if is_alive(self.screen.widget):
            self.screen.widget.removeEventFilter(self)

    def eventFilter(self, watched: Widget, event: Any) -> bool:
        kind = event.type()
        if self._held is None:
            is_press = kind == _EVENT.MouseButtonPress
            return is_press and event.button() == Qt.MouseButton.LeftButton and self._take(event)
        if kind == _EVENT.MouseMove and watched == self.screen.widget:
            (x, y), (dx, dy) = pixel_of(event), self._grip
            snaps = not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            # Of the moves that pile up while a frame is drawn, only the last matters.
            if self._pending is None:
                QtCore.QTimer.singleShot(0, self._flush)
            self._pending, self._has_moved = (self._held, (x + dx, y + dy), snaps), True
        elif kind == _EVENT.MouseButtonRelease and watched == self.screen.widget:
            self._flush()
            self._let_go()
            self._ended(self._has_moved and event.button() == Qt.MouseButton.LeftButton)
        elif kind == _EVENT.KeyPress and event.key() == Qt.Key.Key_Escape:
            self._let_go()
            self._ended(False)
        else:
            return False
        return True

    def nearest(self, pixel: Pixel) -> int | None:
        """The point that a press here takes hold of."""
        gaps = [math.dist(pixel, self.screen.pixel(point)) for point in self.points]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= _REACH else None

    def _take(self, event: Any) -> bool:
        x, y = pixel_of(event)
        self._held, self._has_moved = self.nearest((x, y)), False
        if self._held is None:
            return False
        held = self.screen.pixel(self.points[self._held])
        self._grip = held[0] - x, held[1] - y
        QtWidgets.QApplication.instance().installEventFilter(self)
        return True

    def _flush(self) -> None:
        pending, self._pending = self._pending, None
        if pending is not None:
            self._moved(*pending)

    def _let_go(self) -> None:
        self._held = self._pending = None
        QtWidgets.QApplication.instance().removeEventFilter(self)


def pixel_of(event: Any) -> Pixel:
    at = mouse_position(event)
    return at.x(), at.y()
