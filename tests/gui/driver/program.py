"""FreeCAD's window: its commands, tree, property editor, dialogs and Report view."""

import os
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui

from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import Qt, QtCore, QtGui, QtWidgets
from freecad_ortho.gui.qt import main_window as window

from .events import (
    APP,
    click_at,
    click_widget,
    focus_window,
    keys,
    pump,
    wait_for,
    write,
)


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
        if dock.objectName() == "Model":
            dock.raise_()
    focus_window()


def report():
    """What has appeared in the Report view since the last call."""
    pump()
    view = window().findChild(QtWidgets.QTextEdit, "Report view")
    text = view.toPlainText()
    view.clear()
    return text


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
            return click_widget(button)
    FreeCADGui.runCommand(command)
    return pump()


def shortcut(command, key):
    """Press a command's key, once FreeCAD's timer has freed the command."""
    FreeCADGui.Command.update()
    wait_for(window().findChild(QtGui.QAction, command).isEnabled)
    keys(key)


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)
    pump()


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


def clean_up():
    """Close every message, panel and document."""
    for top in APP.topLevelWidgets():
        if isinstance(top, QtWidgets.QDialog) and top.isVisible():
            top.reject()
    if panels.current is not None:
        panels.current.close()
    pump()
    if FreeCADGui.Control.activeDialog():
        FreeCADGui.Control.closeDialog()
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    pump()
    focus_window()
