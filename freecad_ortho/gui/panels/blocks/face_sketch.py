"""Sketching on a face: the Sketcher first, and then the panel that makes a block of the sketch."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui

import freecad_ortho as ortho

from ....document.host import exists
from ....document.protocols import NativeObject
from ....document.units import size
from ....errors import OrthoError
from ....model.planes import FACES
from ....operations import native
from ....operations.face_sketch import face_of
from ....operations.links.matches import Match
from ....storage.block import box_of, has_diameter
from ....text import tr
from ... import qt, scene, units, widgets
from ...actions import action, complain
from ...fields import LengthField
from ...picking import Pick
from ..panel import Panel


def start_sketch(pick: Pick) -> None:
    if pick.place is None:
        raise OrthoError(tr("A sketch needs a flat face that is square to an axis."))
    with action(pick.part.Document, tr("Sketch on face")):
        face, is_round = (pick.block, pick.face), has_diameter(pick.block)
        sketch = ortho.sketch_on_face(face, tr("Sketch"), centered=is_round)
    draw_profile(sketch)


def draw_profile(sketch: NativeObject) -> None:
    """Open the Sketcher, and when that closes, the panel."""
    open_sketcher(sketch)
    _SketcherWatch(sketch, lambda: ProfilePanel(sketch).show())


def open_sketcher(sketch: NativeObject) -> None:
    FreeCADGui.Selection.clearSelection()
    # Otherwise the Sketcher hides the component that is made from the sketch.
    if sketch.ViewObject.HideDependent:
        sketch.ViewObject.HideDependent = False
    FreeCADGui.getDocument(sketch.Document.Name).setEdit(sketch)


class _SketcherWatch:
    """Calls `closed` once, when the Sketcher has closed and left the sketch in its document."""

    def __init__(self, sketch: NativeObject, closed: Callable[[], None]) -> None:
        self._sketch, self._closed, self._is_waiting = sketch, closed, True
        FreeCADGui.addDocumentObserver(self)

    def slotResetEdit(self, view: Any) -> None:
        qt.soon(self._finish)

    slotDeletedDocument = slotResetEdit

    def _is_open(self) -> bool:
        edited = FreeCADGui.getDocument(self._sketch.Document.Name).getInEdit()
        return edited is not None and edited.Object == self._sketch

    def _finish(self) -> None:
        is_there = exists(self._sketch)
        if not self._is_waiting or (is_there and self._is_open()):
            return
        self._is_waiting = False
        FreeCADGui.removeDocumentObserver(self)
        if is_there:
            try:
                self._closed()
            except OrthoError as error:
                complain(error)


class ProfilePanel(Panel):
    """Cancel leaves the sketch, on which the command can be run again."""

    def __init__(self, sketch: NativeObject) -> None:
        if (face := face_of(sketch)) is None:
            raise OrthoError(tr("{label} no longer lies on a block's face.", label=sketch.Label))
        super().__init__(sketch.Document, tr("Extrude sketch"), "face_sketch")
        self._sketch, (self._base, self._face) = sketch, face
        self._part, rows, refresh = ortho.component_of(self._base), self.rows, self.refresh
        self._name = widgets.line_edit("name", lambda: None)
        natures = [(False, tr("Adds"), "extrusion"), (True, tr("Cuts"), "extrusion_cut")]
        self._cut = widgets.ComboBox("cut", refresh, natures)
        self._depth = LengthField("depth", refresh, lambda: self.doc)
        self._through = widgets.check_box(tr("Right through"), refresh, "through")
        rows.add(tr("Name"), self._name)
        rows.add(tr("Effect"), self._cut.widget)
        rows.add(tr("Depth"), self._depth.widget)
        rows.add(None, self._through)
        rows.add(None, widgets.button(tr("Back to the sketch"), self._draw_again, "sketch"))
        lengths = [span.length for span in box_of(self._base)]
        self._depth.set(units.rounded(min(lengths) / 2, 4 * min(lengths)))

    def opened(self) -> None:
        self._depth.focus()

    def preview(self) -> None:
        cut = self._cut.value
        self._name.setPlaceholderText(tr("Pocket") if cut else tr("Pad"))
        self.rows.show(self._through, cut and not self._base.Cut)
        self.rows.show(self._depth.widget, not self._is_through())
        self.note(tr("On {plane} of {label}", plane=self._face, label=self._base.Label))
        recipe = native.extruding(self._part, self._sketch, self._length(), symmetric=False)
        piece, _, _ = native.plan_native(self._part, recipe, cut, self._matches())
        self.overlay.shape(self._part, piece.solid(), scene.CUTS if cut else scene.ADDS)

    def apply(self) -> None:
        name, cut = self._name.text().strip() or self._name.placeholderText(), self._cut.value
        block = ortho.add_extrusion(
            self._part, name, self._sketch, self._length(), cut, self._matches()
        )
        ortho.set_feature(block)
        if self._depth.expression and not self._is_through():
            block.setExpression(f"{self._face[0]}Len", self._depth.expression)

    def _is_through(self) -> bool:
        return bool(self._cut.value and not self._base.Cut and self._through.isChecked())

    def _length(self) -> float:
        thickness = box_of(self._base)[FACES[self._face].axis].length
        depth = thickness if self._is_through() else size(self._depth.value)
        return -depth if self._cut.value else depth

    def _matches(self) -> list[Match]:
        far = [str(FACES[self._face].opposite)] * self._is_through()
        return [ortho.shared_plane(self._base, name) for name in (self._face, *far)]

    def _draw_again(self) -> None:
        sketch = self._sketch

        def change_over() -> None:
            self.close()
            draw_profile(sketch)

        # Not within the click of a button that goes with the panel.
        qt.soon(change_over)
