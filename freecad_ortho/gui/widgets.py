"""Small widgets that every panel uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ..model.planes import FARTHEST
from .qt import Qt, QtCore, QtGui, QtWidgets, Widget, as_tip, host_widget, icon

Changed = Callable[[], object]
_TITLE = 12
"""Letters that a row's title may have before it wraps."""


def label(text: str = "", wrap: bool = False) -> Widget:
    """A label that shows its text as it is: Qt would take "<b>" for markup."""
    made = QtWidgets.QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setText(text)
    return made


def heading(text: str) -> Widget:
    made = label(text, wrap=True)
    made.setStyleSheet("font-weight: bold")
    return made


def row(*widgets: Widget) -> Widget:
    made = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(made)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget)
    return made


def stretched(*widgets: Widget) -> Widget:
    """A row whose first widget takes the spare room."""
    made = row(*widgets)
    made.layout().setStretch(0, 1)
    return made


def button(text: str, pressed: Changed, name: str = "") -> Widget:
    made = QtWidgets.QPushButton(text)
    made.setObjectName(name)
    made.setAutoDefault(False)
    # Styles ask for 80 pixels, and three such would not fit in a panel.
    width = made.fontMetrics().horizontalAdvance(text)
    made.setMinimumWidth(width + 14)
    if QtWidgets.QApplication.instance().styleSheet():
        # A theme, which FreeCAD 1.1 has by default, overrules that.
        made.setStyleSheet(
            f"QPushButton {{ min-width: {width}px; padding-left: 6px; padding-right: 6px; }}"
        )
    made.clicked.connect(lambda *_: pressed())
    return made


def check_box(text: str, changed: Changed, name: str, checked: bool = False) -> Widget:
    """`changed` hears of the user's clicks only."""
    made = QtWidgets.QCheckBox(text)
    made.setObjectName(name)
    made.setChecked(checked)
    made.clicked.connect(lambda *_: changed())
    return made


def tool(picture: str, tip: str, changed: Changed, name: str, when_on: str = "") -> Widget:
    """A button with an icon, which stays down when it is on, and may then have another."""
    pictures = QtGui.QIcon(icon(picture))
    if when_on:
        pictures.addPixmap(icon(when_on).pixmap(64, 64), state=QtGui.QIcon.State.On)
    made = QtWidgets.QToolButton()
    made.setObjectName(name)
    made.setIcon(pictures)
    made.setToolTip(as_tip(tip))
    made.setAccessibleName(tip)
    made.setCheckable(True)
    made.clicked.connect(lambda *_: changed())
    return made


def line_edit(name: str, changed: Changed, text: str = "") -> Widget:
    """`changed` hears of the user's typing only."""
    made = QtWidgets.QLineEdit(text)
    made.setObjectName(name)
    made.textEdited.connect(lambda *_: changed())
    return made


def spin_box(is_angle: bool = False) -> Widget:
    spin = host_widget("Gui::QuantitySpinBox")
    spin.setProperty("unit", "deg" if is_angle else "mm")
    spin.setProperty("minimum", -FARTHEST)
    spin.setProperty("maximum", FARTHEST)
    return spin


class KeepsTyping(QtCore.QObject):
    """Lets a widget have the digits and letters that FreeCAD uses as shortcuts."""

    def __init__(self, widget: Widget) -> None:
        super().__init__(widget)
        widget.installEventFilter(self)

    def eventFilter(self, watched: Widget, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.ShortcutOverride and event.text().isalnum():
            event.accept()
            return True
        return False


class WhenShown(QtCore.QObject):
    """Calls `shown` each time that the program shows the widget."""

    def __init__(self, widget: Widget, shown: Changed) -> None:
        super().__init__(widget)
        self._shown = shown
        widget.installEventFilter(self)

    def eventFilter(self, watched: Widget, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.Show and not event.spontaneous():
            self._shown()
        return False


class ComboBox:
    """A drop-down list of any values. `changed` hears of the user's choices only."""

    def __init__(
        self, name: str, changed: Changed, options: Iterable[tuple[Any, ...]] = ()
    ) -> None:
        self.widget = QtWidgets.QComboBox()
        self.widget.setObjectName(name)
        # A long label must not widen the panel.
        policy = QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        self.widget.setSizeAdjustPolicy(policy)
        self.widget.setMinimumContentsLength(4)
        self.widget.setMinimumWidth(50)
        self.widget.activated.connect(lambda *_: changed())
        self._values: list[Any] = []
        self.offer(options)

    def offer(self, options: Iterable[tuple[Any, ...]]) -> None:
        """Each option is (value, text) or (value, text, icon). The choice stays if it can."""
        chosen, had_any = self.value, bool(self._values)
        self._values = []
        self.widget.clear()
        for value, text, *picture in options:
            self._values.append(value)
            self.widget.addItem(*map(icon, picture), text)
        if had_any:
            self.value = chosen

    @property
    def value(self) -> Any:
        return self._values[self.widget.currentIndex()] if self._values else None

    @value.setter
    def value(self, value: Any) -> None:
        self.choose(value)

    def limit_width(self, text: str) -> None:
        """To what this text needs. A theme, which FreeCAD 1.1 has by default, pads it more."""
        padding = 60 if QtWidgets.QApplication.instance().styleSheet() else 30
        self.widget.setMaximumWidth(self.widget.fontMetrics().horizontalAdvance(text) + padding)

    def choose(self, value: Any) -> None:
        """Nothing changes if the value is not on offer."""
        if value in self._values:
            self.widget.setCurrentIndex(self._values.index(value))


class Pictures:
    """A choice among a few values, each a picture with a caption."""

    def __init__(self, changed: Changed, options: Iterable[tuple[str, str, str]]) -> None:
        """Each option is (value, caption, tip). The value also names the icon and the button."""
        self.widget = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(self.widget)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        self._buttons: dict[str, Widget] = {}
        for at, (value, caption, tip) in enumerate(options):
            self._buttons[value] = made = tool(value, tip, changed, value)
            made.setText(caption.replace(" ", "\n", 1) if " " in caption else caption + "\n")
            made.setIconSize(QtCore.QSize(40, 40))
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            made.setAutoExclusive(True)
            policy = QtWidgets.QSizePolicy.Policy
            made.setSizePolicy(policy.Ignored, policy.Preferred)
            grid.addWidget(made, at // 4, at % 4)

    @property
    def value(self) -> str:
        return next((value for value, made in self._buttons.items() if made.isChecked()), "")

    @value.setter
    def value(self, value: str) -> None:
        self._buttons[value].setChecked(True)


class FormLayout:
    """Labelled rows that can be hidden."""

    def __init__(self) -> None:
        self.widget = QtWidgets.QWidget()
        # A grid, since Qt 5's form layout keeps a gap for each hidden row.
        self._grid = QtWidgets.QGridLayout(self.widget)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(1, 1)
        self._labels: dict[Widget, Widget] = {}

    def add(self, title: str | None, widget: Widget) -> Widget:
        """With no title, the widget takes the whole width."""
        at = self._grid.rowCount()
        if title is None:
            self._grid.addWidget(widget, at, 0, 1, 2)
        else:
            self._labels[widget] = label(title, wrap=len(title) > _TITLE)
            self._grid.addWidget(self._labels[widget], at, 0)
            self._grid.addWidget(widget, at, 1)
        return widget

    def add_form(self, inner: FormLayout) -> None:
        """Rows that come and go together, lined up with the others."""
        self.add(None, inner.widget)
        for form in (self, inner):
            form._grid.setColumnMinimumWidth(
                0, self.widget.fontMetrics().averageCharWidth() * _TITLE
            )

    def show(self, widget: Widget, shown: bool = True, title: str | None = None) -> None:
        widget.setVisible(shown)
        if widget in self._labels:
            self._labels[widget].setVisible(shown)
            if title is not None:
                self._labels[widget].setText(title)
                self._labels[widget].setWordWrap(len(title) > _TITLE)

    def clear(self) -> None:
        self._labels.clear()
        while (item := self._grid.takeAt(0)) is not None:
            item.widget().hide()
            item.widget().deleteLater()


def chain_tabs(top: Widget) -> None:
    """Make Tab follow the layout, whenever its widgets were made."""

    def walk(widget: Widget) -> Iterable[Widget]:
        if widget.focusPolicy() != Qt.FocusPolicy.NoFocus:
            yield widget
        elif (layout := widget.layout()) is not None:
            for at in range(layout.count()):
                if (child := layout.itemAt(at).widget()) is not None:
                    yield from walk(child)

    stops = list(walk(top))
    for at in range(1, len(stops)):
        QtWidgets.QWidget.setTabOrder(stops[at - 1], stops[at])
