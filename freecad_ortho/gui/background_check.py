"""Checks a component once its edits pause, marks its blocks in the tree, and says what is new."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any

from ..document.host import exists
from ..document.protocols import ComponentObject
from ..errors import OrthoError
from ..operations.analysis.validity import findings_of
from ..storage.feature_class import ACCEPTED, FEATURE_CLASS, MINIMUM_WALL
from ..text import tr
from .actions import tell
from .qt import QtCore

WATCHED = ("Shape", "Blocks", ACCEPTED.name, MINIMUM_WALL.name, FEATURE_CLASS.name)
_PAUSE = 150
"""Milliseconds. The edit is on the screen before its check begins."""
_due: set[ComponentObject] = set()


def check_soon(part: ComponentObject | None) -> None:
    if part is not None:
        _due.add(part)
        _timer().start(_PAUSE)


def is_due() -> bool:
    return bool(_due)


@cache
def _timer() -> Any:
    timer = QtCore.QTimer()
    timer.setSingleShot(True)
    timer.timeout.connect(_check_all)
    return timer


def _check_all() -> None:
    for part in [each for each in _due if exists(each)]:
        doc = part.Document
        # A progress bar lets timers run in the middle of these.
        if doc.Recomputing or doc.Restoring:
            _timer().start(_PAUSE)
            return
        # A component in error says so itself.
        with suppress(OrthoError):
            if part.isValid():
                _check(part)
    _due.clear()


def _check(part: ComponentObject) -> None:
    findings, view = findings_of(part), part.ViewObject.Proxy
    marked = {finding.blocks[0] for finding in findings}
    for block in part.Blocks:
        if hasattr(block.ViewObject.Proxy, "mark_warned"):
            block.ViewObject.Proxy.mark_warned(block in marked)
    told = getattr(view, "told", ())
    if new := [finding.message for finding in findings if finding.message not in told]:
        tell(tr("{message} Ortho > Check features has more.", message=new[0]))
    if view is not None:
        view.told = {finding.message for finding in findings}
