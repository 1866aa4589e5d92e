"""A progress dialog with a Cancel button, for work that has not yet changed the document."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..text import tr
from .qt import Qt, QtWidgets, main_window
from .widgets import label

_PATIENCE = 400
"""Milliseconds before the dialog shows."""
_STEPS = 1000


@contextmanager
def waiting(text: str) -> Iterator[Callable[[float], bool]]:
    """Gives a function for the `progress` of a long call."""
    dialog = QtWidgets.QProgressDialog("", tr("Cancel"), 0, _STEPS + 1, main_window())
    dialog.setObjectName("OrthoWaiting")
    dialog.setWindowTitle("Ortho")
    dialog.setLabel(label(text))
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setMinimumDuration(_PATIENCE)

    def progress(share: float) -> bool:
        dialog.setValue(round(share * _STEPS))
        # Until the dialog shows and takes all input, no event may run.
        if dialog.isVisible():
            QtWidgets.QApplication.processEvents()
        return not dialog.wasCanceled()

    try:
        yield progress
    finally:
        dialog.reset()
        dialog.deleteLater()
