"""Runs one benchmark in the real GUI."""

from __future__ import annotations

import sys
from typing import Any

import FreeCADGui

from benchmarks import parts, startup
from benchmarks.timing import hand_in, median_of, new_document, timed
from freecad_ortho.gui import drag_snapshot, selection
from freecad_ortho.gui.dragger import Screen
from freecad_ortho.gui.qt import Qt, QtCore, QtGui, QtWidgets, main_window
from freecad_ortho.model.planes import PLACES

_APP = QtWidgets.QApplication.instance()
_EVENT = QtCore.QEvent.Type


class _Frames(QtCore.QObject):
    """Counts how often the 3D view is painted, or the picture that stands in for it."""

    count = 0

    def eventFilter(self, watched: Any, event: Any) -> bool:
        self.count += event.type() == _EVENT.Paint
        return False


class Shown:
    def __init__(self, model: str) -> None:
        main_window().setGeometry(_APP.primaryScreen().geometry())
        FreeCADGui.activateWorkbench("OrthoWorkbench")
        self.doc = new_document()
        self.result, self.lengthen = parts.MODELS[model](self.doc)
        self.doc.recompute()
        self.view = FreeCADGui.ActiveDocument.ActiveView
        self.view.setAnimationEnabled(False)
        self.view.viewIsometric()
        self.view.fitAll()
        self.view.getCameraNode().scaleHeight(1.3)
        self.screen, self._frames = Screen.of(self.doc, None), _Frames()
        self.screen.widget.installEventFilter(self._frames)
        for _ in range(3):
            self.redraw()

    def redraw(self) -> None:
        """Return once what is due has been done, and a new frame has been painted."""
        before = self._frames.count
        self.view.redraw()
        while self._frames.count == before:
            _APP.processEvents()

    def mouse(self, kind: Any, pixel: tuple[float, float]) -> None:
        left, none = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
        event = QtGui.QMouseEvent(
            kind,
            QtCore.QPointF(*pixel),
            none if kind == _EVENT.MouseMove else left,
            none if kind == _EVENT.MouseButtonRelease else left,
            Qt.KeyboardModifier.ShiftModifier,
        )
        _APP.sendEvent(self.screen.widget, event)
        if kind != _EVENT.MouseMove:
            self.redraw()
            return
        # Only the frame that the move itself brings about.
        before = self._frames.count
        while self._frames.count == before:
            _APP.processEvents()
            if drag_snapshot.current is not None:
                drag_snapshot.current.installEventFilter(self._frames)


def edit_to_redraw(model: str) -> dict[str, Any]:
    shown = Shown(model)
    edit = median_of(lambda n: (shown.lengthen(3 * n), shown.doc.recompute(), shown.redraw()), 5)
    redraw = median_of(lambda _: shown.redraw())
    shown.result.ViewObject.hide()
    plain = shown.doc.addObject("Part::Feature")
    unmeshed = [shown.result.Shape.copy(True, False) for _ in range(3)]
    mesh = median_of(lambda n: (setattr(plain, "Shape", unmeshed[n - 1]), shown.redraw()), 3)
    return {"edit": edit, "redraw": redraw, "mesh": mesh}


def drag() -> dict[str, Any]:
    """The plate's XMax face, which moves nothing else, and its XMin face, which moves all."""
    shown, figures = Shown("plate400-ortho"), {}
    stock = shown.doc.Stock
    FreeCADGui.Selection.addSelection(stock)
    for plane, way in (("XMax", 1), ("XMin", -1)):
        while selection.follower().handles is None:
            shown.redraw()
        x, y, z = selection.follower().handles.tip(PLACES[plane])
        path = [shown.screen.pixel((x + way * step, y, z)) for step in range(21)]
        volume = shown.result.Shape.Volume
        shown.mouse(_EVENT.MouseButtonPress, path[0])
        figures[plane] = median_of(lambda n, path=path: shown.mouse(_EVENT.MouseMove, path[n]), 20)
        figures["release"] = timed(lambda end=path[-1]: shown.mouse(_EVENT.MouseButtonRelease, end))
        assert shown.result.Shape.Volume > volume
    return figures


def measure(case: str) -> dict[str, Any]:
    if case == "start-gui":
        return {"seconds": startup.measure()}
    return drag() if case == "drag" else edit_to_redraw(case.removeprefix("gui-"))


if __name__ == "__main__":
    hand_in(sys.argv[1], measure(sys.argv[1].rpartition(".")[2]))
