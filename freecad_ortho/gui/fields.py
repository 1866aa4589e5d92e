"""A field for a length or an angle: FreeCAD's quantity spin box, with expressions."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar

from FreeCAD import Units

from ..document.protocols import AnyObject
from ..document.units import show
from ..errors import OrthoError
from ..model.planes import tidy
from ..text import tr
from . import units
from .expressions import ExpressionDialog
from .qt import Qt, QtCore, QtWidgets, Widget, as_tip, icon, is_alive, soon
from .widgets import Changed, spin_box, stretched

_EVENT = QtCore.QEvent.Type
_STEP_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class LengthField(QtCore.QObject):
    """Keeps the exact value itself, and reads typed text itself.

    The spin box alone would round the value to what it shows, and in an English locale would read
    12,5 as 125. `owner` gives the object in whose name expressions are read, or the document if
    that object is still to be made. Without it the field takes no expression.
    """

    IS_ANGLE: ClassVar[bool] = False

    def __init__(
        self, name: str, changed: Changed, owner: Callable[[], AnyObject | None] | None = None
    ) -> None:
        self.spin = spin_box(self.IS_ANGLE)
        super().__init__(self.spin)
        self.expression: str | None = None
        self.is_edited = self._is_fresh = False
        self._value, self._error = 0.0, ""
        self._changed, self._owner, self._is_stepping = changed, owner, False
        self.spin.setObjectName(name)
        self.spin.setMinimumWidth(52)
        policy = QtWidgets.QSizePolicy.Policy
        self.spin.setSizePolicy(policy.Ignored, policy.Fixed)
        self.spin.installEventFilter(self)
        self._line = self.spin.findChild(QtWidgets.QLineEdit)
        self._line.setValidator(None)
        self._line.textEdited.connect(self._typed)
        self._line.textChanged.connect(self._stepped)
        self.widget = stretched(self.spin)
        self._button = QtWidgets.QToolButton()
        if owner is not None:
            self._button.setIcon(icon("expression"))
            self._button.setCheckable(True)
            self._button.setAutoRaise(True)
            self._button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._button.clicked.connect(lambda *_: self.ask_expression())
            self.widget.layout().addWidget(self._button)
        self.set(0.0)

    @property
    def value(self) -> float:
        """In millimetres. Raises OrthoError if the text is no length."""
        if self._error:
            raise OrthoError(self._error)
        return self._value

    @property
    def last_value(self) -> float:
        """The last that could be read."""
        return self._value

    def set(self, value: float, expression: str | None = None) -> None:
        """Show a value that the user did not type."""
        self._value, self._error, self._is_stepping = value, "", False
        self.expression = expression
        self.spin.setProperty("rawValue", value)
        self.spin.setReadOnly(expression is not None)
        self._button.setChecked(expression is not None)
        self._button.setToolTip(as_tip(expression or tr("Enter an expression (=)")))

    def suggest(self, value: float) -> None:
        """Show a default, unless the user has given a value."""
        if not self.is_edited:
            self.set(value)

    def focus(self) -> None:
        self.spin.setFocus()
        self._line.selectAll()

    def ask_expression(self) -> None:
        self._button.setChecked(self.expression is not None)
        if self._owner and (owner := self._owner()) is not None:
            ExpressionDialog(
                self.spin, owner, self._value, self.expression, self._take, self.IS_ANGLE
            )

    def eventFilter(self, watched: Widget, event: Any) -> bool:
        kind = event.type()
        if kind == _EVENT.KeyPress and event.text() == "=":
            self.ask_expression()
            return True
        if kind == _EVENT.KeyPress and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # Straight on to the panel's OK, with the text as it was typed.
            event.ignore()
            return True
        if kind in (_EVENT.KeyPress, _EVENT.Wheel, _EVENT.MouseButtonPress):
            if kind != _EVENT.KeyPress or event.key() in _STEP_KEYS:
                self._show_value()
                self._is_stepping = True
            else:
                self._is_stepping = False
                if self._is_fresh:
                    self._select()
        elif kind == _EVENT.FocusIn:
            self._is_fresh = True
            soon(self._select)
        elif kind == _EVENT.FocusOut and is_alive(self._line):
            self._is_stepping, text = False, self._line.text()
            soon(lambda: self._tidy(text))
        return False

    def _select(self) -> None:
        # The spin box selects the number alone, so a typed unit would be followed by its own.
        is_fresh, self._is_fresh = self._is_fresh and is_alive(self._line), False
        if is_fresh and self.spin.hasFocus() and self._line.hasSelectedText():
            self._line.selectAll()

    def _tidy(self, text: str) -> None:
        if is_alive(self.spin):
            self._show_value()
            if self._error:
                self._line.setText(text)

    def _show_value(self) -> None:
        self._is_stepping = False
        self.spin.setProperty("rawValue", self._value)

    def _stepped(self, text: str) -> None:
        if self._is_stepping:
            self._step(text)
        elif not (self._error or self._line.isModified()) and text != (
            own := self._text(self._value)
        ):
            # The spin box wrote this, and would show 0.572 in as 0.57.
            self._line.setText(own)
        if not self.spin.hasFocus():
            # Of a text that is too long, the first digits matter and the unit does not.
            self._line.setCursorPosition(0)

    def _step(self, text: str) -> None:
        """By whole units from the exact value: the spin box would go from 0.375 to 1.38."""
        was, step = self._value, self._unit()
        with suppress(OrthoError):
            self._value = tidy(was + round((self._read(text) - was) / step) * step)
        self._error, self._is_stepping, self.is_edited = "", False, True
        self._line.setText(self._text(self._value))
        self._is_stepping = True
        self._changed()

    def _typed(self, text: str) -> None:
        try:
            self._value, self._error = self._read(text), ""
        except OrthoError as error:
            self._error = str(error)
        self.is_edited = True
        self._changed()

    def _take(self, expression: str | None, value: float) -> None:
        self.set(value, expression)
        self.is_edited = True
        self._changed()

    def _read(self, text: str) -> float:
        return units.read(text)

    def _text(self, value: float) -> str:
        return show(value)

    def _unit(self) -> float:
        """What an arrow key adds."""
        return float(Units.Quantity(self._value, Units.Length).getUserPreferred()[1])


class AngleField(LengthField):
    """Its value is in degrees."""

    IS_ANGLE = True

    def _read(self, text: str) -> float:
        return units.read_angle(text)

    def _text(self, value: float) -> str:
        return f"{units.show_number(value, 8)} \N{DEGREE SIGN}"

    def _unit(self) -> float:
        return 1.0
