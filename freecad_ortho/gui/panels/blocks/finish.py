"""The panel that makes or changes a fillet or a chamfer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import FreeCADGui
import Part

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions, value_of
from ....document.protocols import ComponentObject, FinishObject, NativeObject
from ....errors import OrthoError, about
from ....model.finishes import CHAMFER, FILLET, EdgeName, Finish
from ....operations.edge_choice import EdgeChoice
from ....operations.finishes import revised, solid_with, tried
from ....recompute.finishes import face_words
from ....solids.analysis.finish_sizes import finish_faces
from ....storage.block import box_of
from ....text import tr, tr_noop
from ... import qt, scene, units, widgets
from ...edge_picking import ElementPick, resolve_element, snapped
from ...fields import AngleField, LengthField
from ...qt import QtCore
from ...tables import TableWidget
from ..panel import Panel

_TITLES = {FILLET: tr_noop("Fillet"), CHAMFER: tr_noop("Chamfer")}
_FORMS = {
    "": tr_noop("One size"),
    "second": tr_noop("Two sizes"),
    "angle": tr_noop("Size and angle"),
}
_PAUSE, _LONG_PAUSE = 150, 500
"""Milliseconds with no typing before the solid is tried, and then the largest size looked for."""


class FinishPanel(Panel):
    def __init__(
        self,
        part: ComponentObject,
        kind: str,
        finish: FinishObject | None = None,
        picks: Sequence[ElementPick] = (),
    ) -> None:
        super().__init__(part.Document, tr(_TITLES[kind]), kind.lower())
        self._part, self._kind, self._finish, self._first = part, kind, finish, picks
        self._choice = EdgeChoice(part, finish.Number if finish else None)
        self._timer, self._due = QtCore.QTimer(self.form), lambda: None
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._run_due)
        self._listed: list[tuple[EdgeName, str]] = []
        self._complaint: OrthoError | None = None
        self._add_rows()
        thinnest = min(span.length for span in box_of(part.Blocks[0]))
        size = units.step_near(thinnest / (4 if kind == FILLET else 8))
        for name, value in (("size", size), ("second", 2 * size), ("angle", 45.0)):
            self._fields[name].set(value)
        if finish is not None:
            self._load(finish)

    @property
    def is_trying(self) -> bool:
        """Whether the preview has yet to catch up with the fields."""
        return bool(self._timer.isActive())

    def opening(self) -> None:
        for pick in self._first:
            try:
                self._choice.add(snapped(pick).element)
            except OrthoError as error:
                self._complaint = error
        FreeCADGui.Selection.clearSelection()

    def opened(self) -> None:
        self._fields["size"].focus()

    def closed(self) -> None:
        if qt.is_alive(self._timer):
            self._timer.stop()

    def recomputed(self) -> None:
        self._choice.forget_solid()
        super().recomputed()

    def selection_added(self, top: NativeObject, path: str, point: Any) -> None:
        if (pick := resolve_element(top, path, point)) is not None:
            # Or FreeCAD would not tell of a second click on the same edge.
            qt.soon(FreeCADGui.Selection.clearSelection)
            self._change(partial(self._toggle, snapped(pick)))
            self.take_focus()

    def preview(self) -> None:
        self._timer.stop()
        choice, form, has_copies = self._choice, self._form.value, self._choice.has_copies()
        self._list_edges()
        self.rows.show(self._form.widget, self._kind == CHAMFER)
        for name in ("second", "angle"):
            self.rows.show(self._fields[name].widget, form == name)
        self.rows.show(self._swap, bool(form))
        self.rows.show(self._copies, has_copies)
        for button in (self._parallel, self._remove, self._swap):
            button.setEnabled(bool(choice.names))
        self._draw_edges(choice.names, scene.LIT, 4)
        self._draw_edges(self._highlighted(), scene.STRETCHES, 6)
        self.note(tr("Click edges, or a face for all its edges. A second click takes one away."))
        if form:
            self.note(tr("The size lies along the face that is named first."))
        if any(map(choice.is_lost, choice.names)):
            self.note(tr("OK takes the lost edges off the list."), scene.FAULT)
        complaint, self._complaint = self._complaint, None
        if complaint is not None:
            self.note(str(complaint), scene.STRETCHES)
        if choice.kept(False):
            self._after(_PAUSE, partial(self._try, self._planned()))

    def apply(self) -> None:
        self._timer.stop()
        copies, finish = self._copies.isChecked(), self._finish
        if not (edges := self._choice.arguments(copies)):
            raise OrthoError(tr("Click at least one edge or face."))
        if finish is None:
            make = ortho.fillet if self._kind == FILLET else ortho.chamfer
            finish = make(self._part, edges, copies=copies, **self._sizes())
        else:
            ortho.set_finish(finish, edges=edges, copies=copies, **self._sizes())
        for name, prop in storage.finish.SIZES[self._kind].items():
            is_used = name in ("size", self._form.value)
            finish.setExpression(prop, self._fields[name].expression if is_used else None)

    def _add_rows(self) -> None:
        rows, refresh, choice = self.rows, self.refresh, self._choice
        self._table = TableWidget([tr("Edges")], "edges", rows=5)
        self._table.itemSelectionChanged.connect(lambda: self.is_busy or refresh())
        self._parallel = widgets.button(
            tr("Add parallel"),
            lambda: self._change(lambda: choice.add_parallel(self._present())),
            "parallel",
        )
        self._remove = widgets.button(
            tr("Remove"),
            lambda: self._change(lambda: choice.names.remove(self._present())),
            "remove",
        )
        self._swap = widgets.button(
            tr("Swap the faces"),
            lambda: self._change(lambda: choice.swap(self._highlighted() or choice.names)),
            "swap",
        )
        for button, tip in (
            (self._parallel, tr("Its block's edges that are parallel to the chosen or last edge")),
            (self._remove, tr("Take the chosen or last edge off the list")),
            (self._swap, tr("Of the edge that is chosen in the list, or else of all")),
        ):
            button.setToolTip(qt.as_tip(tip))
        self._form = widgets.ComboBox("form", refresh, ((k, tr(v)) for k, v in _FORMS.items()))
        is_fillet, owner = self._kind == FILLET, lambda: self.doc
        self._fields = {
            "size": LengthField("radius" if is_fillet else "size", refresh, owner),
            "second": LengthField("second", refresh, owner),
            "angle": AngleField("angle", refresh, owner),
        }
        self._copies = widgets.check_box(tr("Also on copies"), refresh, "copies", True)
        rows.add(tr("By"), self._form.widget)
        rows.add(tr("Radius") if is_fillet else tr("Size"), self._fields["size"].widget)
        rows.add(tr("Second size"), self._fields["second"].widget)
        rows.add(tr("Angle"), self._fields["angle"].widget)
        buttons = widgets.row(self._parallel, self._remove)
        for widget in (self._table, buttons, self._swap, self._copies):
            rows.add(None, widget)

    def _load(self, finish: FinishObject) -> None:
        self.form.setWindowTitle(finish.Label)
        self._choice.names = list(storage.finish.read(finish).edges)
        self._copies.setChecked(finish.OnCopies)
        for name, prop in storage.finish.SIZES[self._kind].items():
            if (value := value_of(finish, prop)) or name == "size":
                self._fields[name].set(value, expressions(finish).get(prop))
                self._form.choose(name)

    def _toggle(self, pick: ElementPick) -> None:
        if pick.part != self._part:
            if self._choice.names or self._finish or pick.part.Document != self.doc:
                raise OrthoError(tr("That is not on {label}.", label=self._part.Label))
            self._part = self._choice.part = pick.part
            self._choice.forget_solid()
        if self._choice.needs_copies_off(pick.element):
            self._copies.setChecked(False)
        self._choice.toggle(pick.element, pick.point, self._copies.isChecked())

    def _change(self, change: Callable[[], object]) -> None:
        """Change the list of edges. What cannot be done is noted, and the preview stays."""
        try:
            with self.busy():
                change()
        except OrthoError as error:
            self._complaint = error
        self.refresh()

    def _list_edges(self) -> None:
        listed = [(name, self._words(name)) for name in self._choice.names]
        if listed != self._listed:
            self._listed = listed
            self._table.fill([words] for _, words in listed)
            self._table.scrollToBottom()

    def _words(self, name: EdgeName) -> str:
        faces = face_words(self._part, name)
        words = " / ".join(faces) if faces[1:] else tr("All edges of {face}", face=faces[0])
        return tr("Lost: {edge}", edge=words) if self._choice.is_lost(name) else words

    def _highlighted(self) -> list[EdgeName]:
        return [self._listed[index.row()][0] for index in self._table.selectedIndexes()]

    def _present(self) -> EdgeName:
        return (self._highlighted() or self._choice.names)[-1]

    def _draw_edges(self, names: Sequence[EdgeName], colour: scene.Colour, width: int) -> None:
        edges = self._choice.edges(names, self._copies.isChecked())
        strips = [strip for edge in edges for strip in scene.shape_edges(edge)]
        if strips:
            self.overlay.add(self._part, scene.lines(strips, colour, width))

    def _sizes(self) -> dict[str, Any]:
        if self._kind == FILLET:
            return {"radius": self._fields["size"].value}
        others = {n: self._fields[n].value if self._form.value == n else None for n in _FORMS if n}
        if 0 in others.values():
            raise OrthoError(tr("Give a value above zero, or choose One size."))
        return {"size": self._fields["size"].value, **others}

    def _planned(self) -> Finish:
        number = self._finish.Number if self._finish else self._part.LastNumber + 1
        blank = Finish(number, self._kind, 0.0, self._choice.kept(self._copies.isChecked()))
        sizes = self._sizes()
        with about(self._subject):
            return revised(blank, sizes)

    @property
    def _subject(self) -> str:
        return self._finish.Label if self._finish else self.title

    def _after(self, pause: int, call: Callable[[], None]) -> None:
        self._due = call
        self._timer.start(pause)

    def _run_due(self) -> None:
        try:
            with self.busy(), about(self._subject):
                self._due()
        except OrthoError as error:
            self.refuse(error)

    def _try(self, finish: Finish) -> None:
        """One build. The search for the largest size takes many, so it waits for a longer pause."""
        solid = solid_with(self._part, finish, self._copies.isChecked())
        if finish.number in solid.failures:
            self._after(_LONG_PAUSE, partial(self._explain, finish))
            raise OrthoError(solid.failures[finish.number] or tr("it does not fit..."))
        faces = [face for _, face in finish_faces(solid.shape, solid.owners).get(finish.name, ())]
        if faces:
            self.overlay.shape(self._part, Part.makeCompound(faces), scene.MOVES)

    def _explain(self, finish: Finish) -> None:
        tried(self._part, finish, self._copies.isChecked())
