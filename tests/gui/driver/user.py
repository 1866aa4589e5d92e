"""Someone who has only the mouse and the keyboard, and whose clicks are counted.

The rest of the driver takes short cuts: it sets the focus, the selection and the camera itself, and
runs commands that are on no toolbar. Here each of those is done by hand, or paid for.
"""

import FreeCAD
import FreeCADGui

from freecad_ortho.gui import picking
from freecad_ortho.gui.dragger import Screen
from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import QtCore, QtWidgets
from freecad_ortho.gui.qt import main_window as window

from .events import APP, click_at, click_widget, keys, let_view_follow, pump, send, wait_for, write
from .task_panel import panel, panel_text, widget
from .view_3d import on_screen, reach

_MOST_TABS = 30


class User:
    def __init__(self):
        self.clicks = 0

    @property
    def part(self):
        return picking.all_parts()[0]

    def run(self, command):
        """Open a panel by its toolbar button, or else through the menus."""
        is_first = FreeCAD.ActiveDocument is None
        self._start(command)
        if is_first:
            # FreeCAD 1.1 may hide the panel for a moment while the new document's view settles.
            wait_for(QtCore.QDeadlineTimer(500).hasExpired)
        wait_for(panel().form.isVisible)
        pump()

    def pick(self, *points):
        """Click in the view. Panning to a point that is out of sight counts as a click too."""
        for point in points:
            self.clicks += on_screen(self.part, point) != reach(self.part, point)
            self._click_at(on_screen(self.part, point))
            let_view_follow()

    def orbit(self, pixels):
        """Drag sideways with Shift and the right button, which turns the view."""
        self.clicks += 1
        at = Screen.of(FreeCAD.ActiveDocument, None).widget
        at = at.mapToGlobal(at.rect().center()) - QtCore.QPoint(pixels // 2, 0)
        send("mousemove", at.x(), at.y(), "keydown", "shift", "mousedown", 3)
        for step in range(1, 5):
            send("mousemove", at.x() + pixels * step // 4, at.y())
        send("mouseup", 3, "keyup", "shift")

    def click(self, name):
        self._click_widget(widget(name))

    def choose(self, name, text):
        """One click opens a drop-down list, and another takes the item."""
        box = widget(name)
        self._click_widget(box)
        items = box.view()
        wait_for(items.isVisible)
        item = box.model().index(box.findText(text), 0)
        assert item.isValid(), [box.itemText(at) for at in range(box.count())]
        # A list ignores a click that comes right after the one that opened it.
        due = QtCore.QDeadlineTimer(APP.doubleClickInterval())
        wait_for(due.hasExpired)
        self._click_at(items.viewport().mapToGlobal(items.visualRect(item).center()))
        assert box.currentText() == text

    def type(self, **texts):
        """Tab to each field in turn, and type over it."""
        for name, text in texts.items():
            field = widget(name)
            for _ in range(_MOST_TABS):
                if field.hasFocus():
                    break
                is_above = _height(field) < _height(APP.focusWidget())
                keys("shift+Tab" if is_above else "Tab")
            assert field.hasFocus(), f"Tab does not lead to {name}"
            line = field.findChild(QtWidgets.QLineEdit) or field
            if line.selectedText() != line.text():
                keys("ctrl+a")
            write(str(text))

    def enter(self, **texts):
        """`type`, and Enter to accept the panel."""
        self.type(**texts)
        keys("Return")
        assert panels.current is None, panel_text()
        assert not FreeCAD.ActiveDocument.mustExecute()

    def _start(self, command):
        FreeCADGui.Command.update()
        for button in window().findChildren(QtWidgets.QToolButton):
            action = button.defaultAction()
            if action is not None and action.objectName() == command and button.isVisible():
                wait_for(button.isEnabled)
                return self._click_widget(button)
        holder = window().menuBar()
        for action in _menu_path(holder, command):
            wait_for(holder.isVisible)
            self._click_at(holder.mapToGlobal(holder.actionGeometry(action).center()))
            holder = _submenu(action)
        return pump()

    def _click_widget(self, target):
        self.clicks += 1
        click_widget(target)

    def _click_at(self, at):
        self.clicks += 1
        click_at(at)


def _height(target):
    return target.mapToGlobal(target.rect().center()).y()


def _submenu(action):
    menus = window().findChildren(QtWidgets.QMenu)
    return next((menu for menu in menus if menu.menuAction() == action), None)


def _menu_path(holder, command):
    """The entries to click, from the menu bar down."""
    for action in holder.actions():
        if action.objectName() == command:
            return [action]
        if (menu := _submenu(action)) and (rest := _menu_path(menu, command)):
            return [action, *rest]
    return []
