"""Shows in the status bar how far a long build has come.

FreeCAD's own bar belongs to the recompute meanwhile, and stands still for one object's work.
"""

from __future__ import annotations

from functools import cache

from ..solids import progress
from ..text import tr
from .qt import QtWidgets, Widget, main_window


@cache
def follow_builds() -> None:
    progress.listeners.append(_show)


@cache
def _bar() -> Widget:
    bar = QtWidgets.QProgressBar()
    bar.setObjectName("OrthoProgress")
    bar.setFormat(tr("Building the solid") + " %p%")
    bar.setFixedWidth(260)
    main_window().statusBar().addPermanentWidget(bar)
    return bar


def _show(share: float | None) -> None:
    bar = _bar()
    bar.setVisible(share is not None)
    if share is not None:
        bar.setValue(round(100 * share))
        # No events may run here: the document is in the middle of a recompute.
        main_window().statusBar().layout().activate()
        main_window().statusBar().repaint()
