"""FreeCAD's own expression editor, for a value that may have no property yet."""

from __future__ import annotations

from collections.abc import Callable

import FreeCAD
import FreeCADGui

from ..document import units
from ..document.host import is_touched
from ..document.protocols import AnyObject
from ..errors import OrthoError
from ..storage.parameters import KINDS
from ..text import tr
from .qt import Qt, QtCore, QtGui, QtWidgets, Widget, soon
from .widgets import spin_box

_INPUT = "OrthoInput"


class ExpressionDialog(QtCore.QObject):
    """The editor writes straight to the property that it is bound to.

    So it gets one of its own, in an undo step that is dropped when the editor closes.
    """

    def __init__(
        self,
        over: Widget,
        owner: AnyObject,
        value: float,
        expression: str | None,
        done: Callable[[str | None, float], None],
        is_angle: bool = False,
    ) -> None:
        super().__init__(over)
        self._owner, self._value, self._done = owner, value, done
        self._read = KINDS["angle"].read if is_angle else units.millimetres
        FreeCAD.setActiveTransaction(tr("Expression"), True)
        self._is_own = isinstance(owner, FreeCAD.Document)
        if self._is_own:
            self._owner = owner = owner.addObject("App::FeaturePython", _INPUT)
        self._was_touched = is_touched(owner)
        owner.addProperty("App::PropertyAngle" if is_angle else "App::PropertyDistance", _INPUT)
        owner.setExpression(_INPUT, expression)
        self._spin = spin_box(is_angle)
        self._spin.setParent(over.parentWidget())
        self._spin.setGeometry(over.geometry())
        self._binding = FreeCADGui.ExpressionBinding(self._spin)
        self._binding.bind(owner, _INPUT)
        key = QtGui.QKeyEvent(
            QtCore.QEvent.Type.KeyPress, Qt.Key.Key_Equal, Qt.KeyboardModifier.NoModifier, "="
        )
        QtWidgets.QApplication.sendEvent(self._spin, key)
        self._spin.findChild(QtWidgets.QDialog).finished.connect(lambda *_: soon(self._finish))

    def _finish(self) -> None:
        owner = self._owner
        expression = dict(owner.ExpressionEngine).get(_INPUT)
        try:
            value = self._read(owner.evalExpression(expression)) if expression else None
        except OrthoError:
            expression = value = None
        self._spin.deleteLater()
        owner.setExpression(_INPUT, None)
        owner.removeProperty(_INPUT)
        FreeCAD.closeActiveTransaction(True)
        if not (self._is_own or self._was_touched):
            owner.purgeTouched()
        self._done(expression, self._value if value is None else value)
