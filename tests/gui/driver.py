"""Works the real GUI with real mouse and key events, which xdotool sends through the X server."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui
import numpy as np

from freecad_ortho.gui import selection
from freecad_ortho.gui.dragging import Screen
from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import Qt, QtCore, QtGui, QtWidgets
from freecad_ortho.gui.qt import main_window as window
from freecad_ortho.model.planes import PLACES

APP = QtWidgets.QApplication.instance()
EVENT = QtCore.QEvent.Type
BUTTON = QtWidgets.QDialogButtonBox.StandardButton
PATIENCE = 30


def pump():
    """Run events, timers that are due, and deletions."""
    for _ in range(4):
        APP.processEvents()
        APP.sendPostedEvents(None, EVENT.DeferredDelete)
    while panels.current is not None and panels.current.awaits_focus:
        time.sleep(0.003)
        APP.processEvents()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the GUI did not get there"
        time.sleep(0.003)
        pump()
    return result


class _Fence(QtCore.QObject):
    """The X server keeps events in order: once this key has come, all before it have too."""

    has_come = False

    def eventFilter(self, watched, event):
        kind = event.type()
        is_key = kind in (EVENT.KeyPress, EVENT.KeyRelease, EVENT.ShortcutOverride)
        if is_key and event.key() == Qt.Key.Key_Pause:
            self.has_come = self.has_come or kind == EVENT.KeyRelease
            return True
        return False


def send(*words):
    """Run xdotool, and wait until the GUI has taken all that it sent."""
    fence = _Fence()
    # The application's filter would see every event of every object, and be slow.
    tops = [top for top in APP.allWindows() if top.isVisible()]
    for top in tops:
        top.installEventFilter(fence)
    subprocess.run(["xdotool", *map(str, words)], check=True)
    due = [0.0]

    def has_come():
        # FreeCAD's progress bar swallows keys during a recompute, so the key may need repeating.
        if not fence.has_come and time.monotonic() > due[0]:
            subprocess.run(["xdotool", "key", "--delay", "0", "Pause"], check=True)
            due[0] = time.monotonic() + 2
        return fence.has_come

    wait_for(has_come)
    pump()


def start():
    """Fill the screen with the window, in the Ortho workbench."""
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    preferences.SetBool("UseNavigationAnimations", False)
    preferences.SetBool("UseAutoRotation", False)
    output = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/OutputWindow")
    output.SetBool("checkShowReportViewOnError", False)
    output.SetBool("checkShowReportViewOnWarning", False)
    window().setAnimated(False)
    window().setGeometry(APP.primaryScreen().geometry())
    FreeCADGui.activateWorkbench("OrthoWorkbench")
    pump()
    for dock in window().findChildren(QtWidgets.QDockWidget):
        if dock.objectName() in ("Combo View", "Model", "Tasks") and dock.isVisible():
            window().resizeDocks([dock], [340], Qt.Orientation.Horizontal)
        if dock.objectName() == "Model":
            dock.raise_()
    focus_window()


def focus_window(top=None):
    """With no window manager, nothing else gives a window the keyboard."""
    top = top or window()
    subprocess.run(["xdotool", "windowfocus", str(int(top.winId()))], check=True)
    wait_for(top.isActiveWindow)


def report():
    """What has appeared in the Report view since the last call."""
    pump()
    view = window().findChild(QtWidgets.QTextEdit, "Report view")
    text = view.toPlainText()
    view.clear()
    return text


def keys(*names):
    send("key", "--delay", "0", *names)


def write(text):
    send("type", "--delay", "0", "--", text)


_last_click = [None, 0.0]


def click_at(at, times=1, holding=None):
    where = at.x(), at.y()
    # Qt takes two clicks in one place for a double click.
    if _last_click[0] is not None and (at - _last_click[0]).manhattanLength() < 12:
        wait_for(lambda: time.monotonic() - _last_click[1] > APP.doubleClickInterval() / 1000)
    send("mousemove", where[0] + 1, where[1], "mousemove", *where)
    press = ["click", "--repeat", times, "--delay", 1, 1]
    send(*(["keydown", holding, *press, "keyup", holding] if holding else press))
    _last_click[:] = at, time.monotonic()


def click(target):
    """Click a widget, or the open panel's widget of this name."""
    target = widget(target) if isinstance(target, str) else target
    assert target.isVisible() and target.isEnabled()
    _scroll_to(target)

    def spot():
        middle = target.rect().center()
        if isinstance(target, QtWidgets.QCheckBox):
            middle.setX(8)
        return target.mapToGlobal(middle)

    # Toolbars and panels slide into place.
    at = None
    while at != spot():
        at = spot()
        send("mousemove", at.x(), at.y())
    click_at(at)


def _scroll_to(target):
    parent = target.parentWidget()
    while parent is not None:
        if isinstance(parent, QtWidgets.QScrollArea):
            parent.ensureWidgetVisible(target)
        parent = parent.parentWidget()
    pump()


def panel():
    assert panels.current is not None, "no panel is open"
    return panels.current


def widget(name):
    found = panel().form.findChildren(QtWidgets.QWidget, name)
    shown = [each for each in found if each.isVisible()]
    assert len(shown) == 1, f"the panel shows {len(shown)} widgets named {name}"
    return shown[0]


def shows(name):
    return any(each.isVisible() for each in panel().form.findChildren(QtWidgets.QWidget, name))


def text_of(name):
    found = widget(name)
    if isinstance(found, QtWidgets.QComboBox):
        return found.currentText()
    return (found.findChild(QtWidgets.QLineEdit) or found).text()


def panel_text():
    """All labels that the panel shows, a line each."""
    labels = panel().form.findChildren(QtWidgets.QLabel)
    return "\n".join(each.text() for each in labels if each.isVisible())


def enter(name, text):
    """Type over the text of a field."""
    _scroll_to(widget(name))
    widget(name).setFocus()
    pump()
    keys("ctrl+a")
    write(text)


def enter_expression(name, text):
    """Type = in a field, and the text into FreeCAD's expression editor."""
    widget(name).setFocus()
    pump()
    write("=")
    editor = dialog()
    line = editor.findChild(QtWidgets.QWidget, "expression")
    (line.setPlainText if isinstance(line, QtWidgets.QPlainTextEdit) else line.setText)(text)
    buttons = editor.findChildren(QtWidgets.QPushButton)
    wait_for(next(b for b in buttons if b.text().replace("&", "").upper() == "OK").isEnabled)
    editor.accept()
    pump()
    focus_window()


def discard_expression(name):
    widget(name).setFocus()
    write("=")
    buttons = dialog().findChildren(QtWidgets.QPushButton)
    next(each for each in buttons if each.text().replace("&", "") in ("Clear", "Reset")).click()
    pump()
    focus_window()


@contextmanager
def answering_file_dialog(path, kind=None):
    """The body opens a file dialog, and waits for it. This gives it a path."""

    def answer():
        if isinstance(shown := APP.activeModalWidget(), QtWidgets.QFileDialog):
            if kind:
                shown.selectNameFilter(kind)
            shown.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
            shown.accept()

    timer = QtCore.QTimer()
    timer.timeout.connect(answer)
    timer.start(20)
    try:
        yield
    finally:
        timer.stop()
    pump()
    focus_window()


def click_row(name, row, column=0):
    table = widget(name)
    _scroll_to(table)
    table.scrollToItem(table.item(row, column))
    click_at(table.viewport().mapToGlobal(table.visualItemRect(table.item(row, column)).center()))


def enter_cell(name, row, column, text):
    click_row(name, row, column)
    write(text)
    keys("Tab")


def edit_property(name, text):
    """Type over a value of the selected object in the property editor."""

    def find():
        for editor in window().findChildren(QtWidgets.QTreeView):
            if not (editor.isVisible() and editor.inherits("Gui::PropertyEditor::PropertyEditor")):
                continue
            model, flags = editor.model(), Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
            for index in model.match(
                model.index(0, 0), Qt.ItemDataRole.DisplayRole, name, 1, flags
            ):
                return editor, index.sibling(index.row(), 1)
        return None

    editor, index = wait_for(find)
    editor.scrollTo(index)
    click_at(editor.viewport().mapToGlobal(editor.visualRect(index).center()))
    keys("ctrl+a")
    write(text)
    keys("Return")
    editor.clearFocus()
    pump()


def dialog():
    """The dialog or message box that is open."""

    def find():
        tops = APP.topLevelWidgets()
        return next((t for t in tops if isinstance(t, QtWidgets.QDialog) and t.isVisible()), None)

    return wait_for(find)


def choose(name, text):
    """Step through a drop-down list with the keyboard."""
    box = widget(name)
    index = box.findText(text)
    assert index >= 0, [box.itemText(at) for at in range(box.count())]
    box.setFocus()
    steps = index - box.currentIndex()
    if steps:
        keys(*["Down" if steps > 0 else "Up"] * abs(steps))


def press(button):
    """Click the task panel's "Ok", "Cancel" or "Close"."""
    boxes = window().findChildren(QtWidgets.QDialogButtonBox)
    click(next(box for box in boxes if box.isVisible()).button(getattr(BUTTON, button)))


def ok():
    press("Ok")
    assert panels.current is None, panel_text()


def is_active(command):
    return FreeCADGui.Command.get(command).isActive()


def run(command):
    """Click the command's toolbar button, or else run it as its menu entry does."""
    assert is_active(command), f"{command} is greyed"
    for button in window().findChildren(QtWidgets.QToolButton):
        action = button.defaultAction()
        if action is not None and action.objectName() == command and button.isVisible():
            # FreeCAD greys and frees its buttons on a timer.
            FreeCADGui.Command.update()
            wait_for(button.isEnabled)
            return click(button)
    FreeCADGui.runCommand(command)
    return pump()


def shortcut(command, key):
    """Press a command's key, once FreeCAD's timer has freed the command."""
    FreeCADGui.Command.update()
    wait_for(window().findChild(QtGui.QAction, command).isEnabled)
    keys(key)


def view():
    return FreeCADGui.ActiveDocument.ActiveView


def look(direction="Isometric"):
    """Turn the view as its method `view<direction>` does, and fit all with a margin."""
    view().setAnimationEnabled(False)
    getattr(view(), f"view{direction}")()
    pump()
    view().fitAll()
    pump()
    view().getCameraNode().scaleHeight(1.2)
    pump()


def on_screen(part, point):
    """Where a point in a component's coordinates is on the screen."""
    screen = Screen.of(FreeCAD.ActiveDocument, part)
    return screen.widget.mapToGlobal(QtCore.QPoint(*map(round, screen.pixel(point))))


def pick(part, point, add=False):
    """Click the face at a point. `add` holds Ctrl, which adds it to the selection."""
    if not add:
        FreeCADGui.Selection.clearSelection()
        pump()
    click_at(on_screen(part, point), holding="ctrl" if add else None)
    assert FreeCADGui.Selection.getSelection(), f"nothing to pick at {point}"


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)
    pump()


def drag(part, start, end, release=True):
    """Drag between two points in a component's coordinates."""
    first, last = on_screen(part, start), on_screen(part, end)
    send("mousemove", first.x(), first.y(), "mousedown", 1)
    for at in ((first + last) / 2, last):
        send("mousemove", at.x(), at.y())
    if release:
        send("mouseup", 1)


def handle(plane):
    """The tip of the selected block's handle on this plane."""
    return FreeCAD.Vector(*selection.follower().handles.tip(PLACES[plane]))


def tree_item(label):
    """The model tree, and the index of this label, which is scrolled into view."""

    def find():
        flags = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
        for tree in window().findChildren(QtWidgets.QTreeWidget):
            if tree.isVisible() and tree.metaObject().className().endswith("TreeWidget"):
                tree.expandAll()
                model, role = tree.model(), Qt.ItemDataRole.DisplayRole
                for index in model.match(model.index(0, 0), role, label, 1, flags):
                    return tree, index
        return None

    tree, item = wait_for(find)
    tree.scrollTo(item)
    pump()
    return wait_for(find)


def click_in_tree(label, times=1):
    tree, item = tree_item(label)
    rect = tree.visualRect(item)
    click_at(tree.viewport().mapToGlobal(QtCore.QPoint(rect.left() + 60, rect.center().y())), times)


def picture(name, target=None):
    """Save the screen, or one widget's part of it, as `name`.png in $ORTHO_OUT."""
    pump()
    window().repaint()
    pump()
    grabbed = APP.primaryScreen().grabWindow(0)
    if target is not None:
        grabbed = grabbed.copy(QtCore.QRect(target.mapToGlobal(QtCore.QPoint()), target.size()))
    grabbed.save(str(Path(os.environ["ORTHO_OUT"]) / f"{name}.png"))
    return grabbed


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


def clean_up():
    """Close every message, panel and document."""
    for top in APP.topLevelWidgets():
        if isinstance(top, QtWidgets.QDialog) and top.isVisible():
            top.reject()
    if panels.current is not None:
        panels.current.close()
    pump()
    FreeCADGui.Control.closeDialog()
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    pump()
    focus_window()
