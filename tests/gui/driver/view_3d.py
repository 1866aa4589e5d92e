"""The 3D view. Points are in a component's coordinates."""

import FreeCAD
import FreeCADGui
import numpy as np

from freecad_ortho.gui import selection
from freecad_ortho.gui.dragger import Screen
from freecad_ortho.gui.qt import QtCore, QtGui
from freecad_ortho.model.planes import PLACES

from .events import APP, click_at, let_view_follow, pump, send


def view():
    return FreeCADGui.ActiveDocument.ActiveView


def look(direction="Isometric"):
    """Turn the view as its method `view<direction>` does, and fit all with a margin."""
    view().setAnimationEnabled(False)
    getattr(view(), f"view{direction}")()
    view().fitAll()
    view().getCameraNode().scaleHeight(1.2)
    pump()


def on_screen(part, point):
    """Where a point in a component's coordinates is on the screen."""
    screen = Screen.of(FreeCAD.ActiveDocument, part)
    return screen.widget.mapToGlobal(QtCore.QPoint(*map(round, screen.pixel(point))))


def reach(part, point):
    """`on_screen`, after panning if the point is hidden: from 1.1 the task panel floats over it."""
    screen = Screen.of(FreeCAD.ActiveDocument, part)
    if APP.widgetAt(on_screen(part, point)) is not screen.widget:
        (x, y), position = screen.pixel(point), view().getCameraNode().position
        world = Screen.of(FreeCAD.ActiveDocument, None)
        by = world.ray((x, y))[0] - world.ray((screen.widget.width() / 2, y))[0]
        position.setValue(*(FreeCAD.Vector(*position.getValue()) + by))
        view().redraw()
        pump()
    return on_screen(part, point)


def pick(part, point, add=False):
    """Click the face at a point. `add` holds Ctrl, which adds it to the selection."""
    if not add:
        FreeCADGui.Selection.clearSelection()
        pump()
    click_at(reach(part, point), holding="ctrl" if add else None)
    assert FreeCADGui.Selection.getSelection(), f"nothing to pick at {point}"
    let_view_follow()


def drag(part, start, end, release=True):
    """Drag between two points in a component's coordinates."""
    first, last = reach(part, start), on_screen(part, end)
    send("mousemove", first.x(), first.y(), "mousedown", 1)
    for at in ((first + last) / 2, last):
        send("mousemove", at.x(), at.y())
    if release:
        send("mouseup", 1)


def handle(plane):
    """The tip of the selected block's handle on this plane."""
    return FreeCAD.Vector(*selection.follower().handles.tip(PLACES[plane]))


def on_view(colour):
    """Whether the 3D view shows a line or area of this colour."""
    pump()
    view().redraw()
    pump()
    port = Screen.of(FreeCAD.ActiveDocument, None).widget
    at = port.mapToGlobal(QtCore.QPoint())
    # The corners on the right hold the navigation cube and the axes.
    grabbed = APP.primaryScreen().grabWindow(0, at.x(), at.y(), port.width() - 170, port.height())
    image = grabbed.toImage().convertToFormat(QtGui.QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(np.int16)
    return (np.abs(pixels - np.multiply(colour, 255)).max(axis=1) < 6).sum() > 40
