"""Mouse and key events, which xdotool sends through the X server, and waiting for them."""

import subprocess
import time

from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import Qt, QtCore, QtWidgets
from freecad_ortho.gui.qt import main_window as window

APP = QtWidgets.QApplication.instance()

EVENT = QtCore.QEvent.Type

PATIENCE = 30

_last_click = [None, 0.0]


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


def let_view_follow():
    """After a click that selects. No hand gets from there to a field sooner."""
    due = time.monotonic() + panels.view_delay() / 1000
    wait_for(lambda: time.monotonic() >= due)
    pump()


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

    def watch():
        # The application's filter would see every event of every object, and be slow.
        for top in APP.allWindows():
            if top.isVisible():
                top.installEventFilter(fence)

    watch()
    subprocess.run(["xdotool", *map(str, words)], check=True)
    due, popup = [0.0], [APP.activePopupWidget()]

    def has_come():
        # FreeCAD's progress bar swallows keys during a recompute, so the key may need repeating.
        if not fence.has_come and time.monotonic() > due[0]:
            subprocess.run(["xdotool", "key", "--delay", "0", "Pause"], check=True)
            due[0] = time.monotonic() + 2
        # A menu or a list that has just opened takes the keys, and may have taken this one.
        if (now := APP.activePopupWidget()) is not popup[0]:
            popup[0], due[0] = now, 0.0
            watch()
        return fence.has_come

    wait_for(has_come)
    pump()


def focus_window(top=None):
    """With no window manager, nothing else gives a window the keyboard."""
    top = top or window()
    subprocess.run(["xdotool", "windowfocus", str(int(top.winId()))], check=True)
    wait_for(top.isActiveWindow)


def keys(*names):
    send("key", "--delay", "0", *names)


def write(text):
    send("type", "--delay", "0", "--", text)


def click_at(at, times=1, holding=None):
    where = at.x(), at.y()
    # Qt takes two clicks in one place for a double click.
    if _last_click[0] is not None and (at - _last_click[0]).manhattanLength() < 12:
        wait_for(lambda: time.monotonic() - _last_click[1] > APP.doubleClickInterval() / 1000)
    send("mousemove", where[0] + 1, where[1], "mousemove", *where)
    press = ["click", "--repeat", times, "--delay", 1, 1]
    send(*(["keydown", holding, *press, "keyup", holding] if holding else press))
    _last_click[:] = at, time.monotonic()


def click_widget(target):
    assert target.isVisible() and target.isEnabled()
    scroll_to(target)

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


def scroll_to(target):
    parent = target.parentWidget()
    while parent is not None:
        if isinstance(parent, QtWidgets.QScrollArea):
            parent.ensureWidgetVisible(target)
        parent = parent.parentWidget()
    pump()
