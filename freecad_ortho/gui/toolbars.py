"""Keeps the workbench's toolbars in reach. FreeCAD 0.20.2 squeezes them in beside its own."""

from __future__ import annotations

from ..text import tr
from . import commands, qt

_row_starts: list[qt.Widget] = []


def own() -> list[qt.Widget]:
    """Those that are docked at the top, in the order of their groups."""
    window = qt.main_window()
    bars = (window.findChild(qt.QtWidgets.QToolBar, tr(each.title)) for each in commands.install())
    top = qt.Qt.ToolBarArea.TopToolBarArea
    return [bar for bar in bars if bar and bar.isVisible() and window.toolBarArea(bar) == top]


def make_room() -> None:
    """Start a new row at each one that is cut short."""
    window = qt.main_window()
    window.layout().activate()
    for bar in sorted(own(), key=lambda bar: (bar.y(), bar.x())):
        if bar.width() < bar.sizeHint().width() and not window.toolBarBreak(bar):
            window.insertToolBarBreak(bar)
            _row_starts.append(bar)
            window.layout().activate()


def give_room_back() -> None:
    while _row_starts:
        qt.main_window().removeToolBarBreak(_row_starts.pop())
