"""The panel that changes a drawing: its sheet, its views, its title block and its notes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCADGui

import freecad_ortho as ortho

from ....dimensioning.drafting.projections import TITLES
from ....document.host import internal_write, put
from ....document.protocols import DrawingObject
from ....document.roles import Role
from ....document.structure import role
from ....model.planes import AXES
from ....operations.drawings.layout import draft, options_of
from ....operations.drawings.template import (
    check_template,
    model_texts,
    typed_texts,
    use_template,
)
from ....text import tr
from ... import qt, scene, widgets
from ...qt import QtWidgets
from ..panel import CLOSE, Panel
from ..rows.sheet import SheetFields
from ..rows.title import TitleFields

_MOST_FINDINGS = 8


class EditDrawingPanel(Panel):
    """Each button acts at once, as an undo step of its own. Closing keeps what was entered."""

    BUTTONS = CLOSE

    def __init__(self, drawing: DrawingObject) -> None:
        super().__init__(drawing.Document, tr("Edit drawing"), "drawing")
        self._drawing, tabs = drawing, QtWidgets.QTabWidget()
        tabs.setObjectName("tabs")
        sheet, self._title = widgets.FormLayout(), TitleFields()
        self._sheet = SheetFields(sheet)
        self._add_view_rows(sheet)
        self._notes = QtWidgets.QPlainTextEdit("\n".join(drawing.Notes))
        self._notes.setObjectName("drawing_notes")
        self._notes.setPlaceholderText(tr("One note to a line"))
        self._notes.setTabChangesFocus(True)
        tabs.addTab(sheet.widget, tr("Sheet"))
        tabs.addTab(self._title.widget, tr("Title block"))
        tabs.addTab(self._notes, tr("Notes"))
        self.rows.add(None, tabs)
        write = self._acting(self.title, self.apply)
        self.rows.add(None, widgets.button(tr("Show on the sheet"), write, "write"))
        self._sheet.show(drawing)
        self._title.show(typed_texts(drawing), model_texts(drawing.Page))
        self._shown = self._entered()

    def _acting(self, step: str, change: Callable[[], object]) -> Callable[[], None]:
        return partial(self.act, step, change)

    def _add_view_rows(self, rows: widgets.FormLayout) -> None:
        drawing, sides = self._drawing, [(name, tr(title)) for name, title in TITLES.items()]
        self._views = widgets.ComboBox("views", lambda: None)
        side = widgets.ComboBox("side", lambda: None, sides)
        plane = widgets.ComboBox("section_plane", lambda: None)
        actions = [
            (tr("Views"), self._views, tr("Remove"), tr("Remove view"), ortho.remove_view),
            (tr("New view"), side, tr("Add"), tr("Add view"), ortho.add_view),
        ]
        if role(drawing.Scheme) == Role.SCHEME:
            plane.offer(
                ((block, f"{axis.name}Mid"), f"{block.Label} {axis.name}Mid")
                for block in ortho.blocks(drawing.Scheme.Component)
                for axis in AXES
            )
            actions.append((tr("New section"), plane, tr("Add"), tr("Add view"), ortho.add_section))
        for title, box, verb, step, call in actions:
            pressed = self._acting(step, partial(_with_choice, call, drawing, box))
            button = widgets.button(verb, pressed, call.__name__)
            rows.add(title, widgets.stretched(box.widget, button))
        reset = self._acting(tr("Reset layout"), partial(ortho.reset_layout, drawing))
        rows.add(None, widgets.button(tr("Reset layout"), reset, "reset_layout"))

    def _entered(self) -> tuple[dict[str, Any], dict[str, str], str | None]:
        """The drawing's properties, its title block's fields, and its template."""
        sheet, lines = self._sheet, self._notes.toPlainText().splitlines()
        boxes = {
            "Projection": sheet.projection,
            "Units": sheet.units,
            "Paper": sheet.paper,
            "Scale": sheet.scale,
        }
        values = {prop: box.value for prop, box in boxes.items()}
        values["Notes"] = [line for line in lines if line.strip()]
        return values, self._title.arguments(), sheet.template.value

    def apply(self) -> None:
        """A sheet that cannot be drawn is refused, and leaves the drawing as it was."""
        values, title, template = entered = self._entered()
        drawing = self._drawing
        own = None if template is None else check_template(template)
        chosen = {prop.lower(): value for prop, value in values.items()}
        draft(drawing.Scheme, options_of(drawing)._replace(template=own, **chosen))
        for prop, value in values.items():
            put(drawing, prop, value)
        ortho.set_title(drawing, **title)
        if template != self._shown[2]:
            with internal_write():
                use_template(drawing.Page, template)
        self._shown = entered
        # TechDraw loses its place when a page gets another template.
        qt.soon(partial(FreeCADGui.SendMsgToActiveView, "ViewFit"))

    def preview(self) -> None:
        self._views.offer((title, title) for title in ortho.drawing_views(self._drawing))
        findings = ortho.check_drawing(self._drawing)
        for finding in findings[:_MOST_FINDINGS]:
            self.note(finding.message, scene.FAULT)
        if not findings:
            self.note(tr("The check finds nothing. Drag a view, a dimension or a note to move it."))

    def reject(self) -> bool:
        return super().reject() if self._entered() == self._shown else self.accept()


def _with_choice(
    call: Callable[..., object], drawing: DrawingObject, box: widgets.ComboBox
) -> None:
    call(drawing, box.value)
