"""What every task panel does: preview, explain, apply as one undo step, and close cleanly."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

import FreeCADGui

from ...document.events import Event, Stage, subscribe
from ...document.protocols import AnyObject, BlockObject, ComponentObject, Document, NativeObject
from ...document.structure import role
from ...errors import OrthoError
from ...recompute.edit import Outcome
from ...text import listed, tr
from .. import picking, qt, scene, selection, widgets
from ..actions import action, tell
from ..compat import close_panel, show_panel, view_delay
from ..downstream_solids import shown_for
from ..overlay import Overlay
from ..picking import Pick
from ..qt import QtCore, QtWidgets

OK, CLOSE, CANCEL = 0x400, 0x200000, 0x400000
"""Qt's standard buttons. PySide2 and PySide6 have no form of the enumeration in common."""
_MOST_NAMED = 6

current: Panel | None = None


class Panel:
    """Subclasses add to `rows`, call `refresh` on any change, and give `preview` and `apply`.

    Undo, redo, and closing the document or deleting from it close the panel.
    """

    BUTTONS: ClassVar[int] = OK | CANCEL
    TAKES_FINISHES: ClassVar[bool] = False
    """Whether `picked` hears of clicks on the faces of fillets and chamfers."""

    def __init__(self, doc: Document, title: str, icon: str) -> None:
        self.doc, self.title = doc, title
        self.overlay = Overlay(doc)
        self.rows = widgets.FormLayout()
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(qt.icon(icon))
        self.notes = widgets.FormLayout()
        self.refusal = widgets.label(wrap=True)
        self.refusal.setObjectName("refusal")
        self.refusal.setStyleSheet(_marked(scene.FAULT))
        layout = QtWidgets.QVBoxLayout(self.form)
        layout.setContentsMargins(4, 6, 4, 6)
        for widget in (self.rows.widget, self.notes.widget, self.refusal):
            layout.addWidget(widget)
        self._observer = _SelectionObserver(self)
        self.awaits_focus = False
        self._taking: object = None
        self.is_busy = False

    def preview(self) -> None:
        """Draw what OK would do, or raise OrthoError."""

    def apply(self) -> None:
        """Do it, or raise OrthoError."""

    def picked(self, pick: Pick) -> None:
        """The user clicked a face of a component."""

    def selection_added(self, top: NativeObject, path: str, point: Any) -> None:
        """The user selected something, as FreeCAD tells it."""
        pick = picking.resolve(top, path, point)
        if pick is None or pick.part.Document != self.doc:
            return
        if self.TAKES_FINISHES or not pick.is_finish:
            self.picked(pick)
        else:
            tell(tr("That face is a fillet's or a chamfer's. Click a face of a block."))

    def recomputed(self) -> None:
        """Something else has changed the document."""
        self.refresh()

    def opening(self) -> None:
        """The panel is about to show. Raise OrthoError if it cannot."""

    def opened(self) -> None:
        """The panel is on the screen: the time to set the focus."""

    def closed(self) -> None:
        """Take away whatever the panel put in the view, besides its overlay."""

    def show(self) -> None:
        global current
        # After FreeCAD 1.1 each document can have a panel. Ortho has one in all.
        if current is not None or FreeCADGui.Control.activeDialog():
            raise OrthoError(tr("Close the open task panel first."))
        self.opening()
        current = self
        show_panel(self, self.doc)
        self.form.destroyed.connect(lambda *_: self._release())
        FreeCADGui.Selection.addObserver(self._observer, 0)
        selection.pause(True)
        self.refresh()
        self.take_focus()
        # FreeCAD 1.1 can hide it for a moment over a new document, and the focus then leaves it.
        self._on_show = widgets.WhenShown(self.form, self._take_focus_back)

    def take_focus(self) -> None:
        """Once the present event is over and the view is done, so that it does not take it back."""

        tries, self.awaits_focus = iter(range(100, 0, -1)), True
        self._taking = mine = object()

        def take() -> None:
            if current is not self or self._taking is not mine:
                return
            if not self.form.isVisible() and next(tries, 0):
                # From FreeCAD 1.1 the panel slides in over the view.
                QtCore.QTimer.singleShot(20, take)
            else:
                self.awaits_focus = False
                # Enter and Escape reach the panel only from a widget inside it.
                self.form.setFocus()
                self.opened()

        qt.soon(lambda: QtCore.QTimer.singleShot(view_delay(), take))

    def refresh(self) -> None:
        if current is not self:
            return
        self.overlay.clear()
        self.notes.clear()
        self.refusal.hide()
        try:
            with self.busy():  # A query may recompute.
                self.preview()
        except OrthoError as error:
            self.refuse(error)
        widgets.chain_tabs(self.form)

    def refuse(self, error: OrthoError) -> None:
        # A hint that was not heeded comes back as the refusal.
        for note in self.notes.widget.findChildren(QtWidgets.QLabel):
            if note.text() == str(error):
                note.hide()
        self.refusal.setText(str(error))
        self.refusal.show()
        self.overlay.fault(error)

    def note(self, text: str, colour: scene.Colour | None = None) -> None:
        """A line under the fields until the next refresh, keyed to a colour in the view."""
        self.notes.add(None, widgets.label(text, wrap=True)).setStyleSheet(_marked(colour))

    def note_finishing(self, part: ComponentObject) -> None:
        """For a panel that reads the component, where the view shows more."""
        if (shown := shown_for(part)) != part:
            self.note(
                tr("This leaves out what {label} adds or cuts.", label=shown.Label), scene.STRETCHES
            )

    def show_outcome(self, outcome: Outcome) -> None:
        self.overlay.outcome(outcome)
        if outcome.stretched:
            self.note(tr("Stretches: {blocks}", blocks=_named(outcome.stretched)), scene.STRETCHES)
        if outcome.moved:
            self.note(tr("Moves: {blocks}", blocks=_named(outcome.moved)), scene.MOVES)

    @contextmanager
    def busy(self) -> Iterator[None]:
        """The panel itself changes the document meanwhile, so it neither closes nor refreshes."""
        was_busy, self.is_busy = self.is_busy, True
        try:
            yield
        finally:
            self.is_busy = was_busy

    def attempt(self, name: str, change: Callable[[], object]) -> bool:
        """Call `change` as one undo step. A refusal is shown, and gives False."""
        try:
            with self.busy(), action(self.doc, name):
                change()
        except OrthoError as error:
            self.refuse(error)
            return False
        return True

    def act(self, name: str, change: Callable[[], object]) -> None:
        """`attempt`, for a button that leaves the panel open."""
        if self.attempt(name, change):
            self.refresh()

    def close(self, with_document: bool = False) -> None:
        if current is self:
            try:
                self._release()
            finally:
                close_panel(self.doc, with_document)

    def _take_focus_back(self) -> None:
        if current is self and not self.form.isAncestorOf(QtWidgets.QApplication.focusWidget()):
            self.take_focus()

    def _scroll_to_refusal(self) -> None:
        """In a long panel it lies below what shows."""
        holder = self.form if current is self else None
        while holder is not None and not isinstance(holder, QtWidgets.QScrollArea):
            holder = holder.parentWidget()
        if holder is not None:
            holder.ensureWidgetVisible(self.refusal)

    def _release(self) -> None:
        global current
        if current is self:
            current = None
            FreeCADGui.Selection.removeObserver(self._observer)
            self.overlay.clear()
            self.closed()
            selection.pause(False)

    # FreeCAD calls the rest.
    def getStandardButtons(self) -> int:
        return self.BUTTONS

    def accept(self) -> bool:
        if done := self.attempt(self.title, self.apply):
            FreeCADGui.Selection.clearSelection()
            self.close()
        else:
            qt.soon(self._scroll_to_refusal)
        return done

    def reject(self) -> bool:
        self.close()
        return True

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def isAllowedAlterDocument(self) -> bool:
        return False


def _marked(colour: scene.Colour | None) -> str:
    """A bar beside the text, which keeps the theme's own colour."""
    if colour is None:
        return ""
    red, green, blue = (round(255 * part) for part in colour)
    return (
        f"QLabel {{ border: 0; border-left: 5px solid rgb({red}, {green}, {blue}); padding: 2px; }}"
    )


def _named(blocks: tuple[BlockObject, ...]) -> str:
    return listed((block.Label for block in blocks), _MOST_NAMED)


@subscribe(Stage.VIEWS, Event.UNDONE, Event.REDONE)
def _interrupt(doc: Document) -> None:
    if current is not None and doc == current.doc and not current.is_busy:
        current.close()


@subscribe(Stage.VIEWS, Event.DOCUMENT_CLOSED)
def _closed(doc: Document) -> None:
    if current is not None and doc == current.doc:
        current.close(with_document=True)


@subscribe(Stage.VIEWS, Event.OBJECT_DELETED)
def _deleted(obj: AnyObject) -> None:
    if role(obj):
        _interrupt(obj.Document)


@subscribe(Stage.VIEWS, Event.RECOMPUTED)
def _recomputed(doc: Document) -> None:
    if current is not None and doc == current.doc and not current.is_busy:
        qt.soon(current.recomputed)


class _SelectionObserver:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def addSelection(self, doc: str, name: str, path: str, point: Any) -> None:
        if doc == self._panel.doc.Name:
            self._panel.selection_added(self._panel.doc.getObject(name), path, point)
