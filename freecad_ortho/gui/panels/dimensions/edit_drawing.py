"""The panel that changes a drawing: its sheet, its views, its title block and its notes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import freecad_ortho as ortho

from ....dimensioning.drafting.projections import TITLES
from ....document.host import put
from ....document.protocols import DrawingObject
from ....document.roles import Role
from ....document.structure import role
from ....model.planes import AXES
from ....operations.drawings.template import model_texts, template_file, typed_texts
from ....text import tr
from ... import scene, widgets
from ...qt import QtWidgets
from ..panel import CLOSE, Panel
from ..rows.sheet import SheetFields
from ..rows.title import TitleFields

_MOST_FINDINGS = 8


class EditDrawingPanel(Panel):
    """Each change is drawn at once, as an undo step of its own."""

    BUTTONS = CLOSE

    def __init__(self, drawing: DrawingObject) -> None:
        super().__init__(drawing.Document, tr("Edit drawing"), "drawing")
        self._drawing, tabs = drawing, QtWidgets.QTabWidget()
        tabs.setObjectName("tabs")
        sheet, self._title = widgets.FormLayout(), TitleFields()
        self._sheet = SheetFields(sheet, self._acting(tr("Change sheet"), self._set_sheet))
        self._add_view_rows(sheet)
        self._notes = QtWidgets.QPlainTextEdit("\n".join(drawing.Notes))
        self._notes.setObjectName("drawing_notes")
        self._notes.setPlaceholderText(tr("One note to a line"))
        self._notes.setTabChangesFocus(True)
        tabs.addTab(sheet.widget, tr("Sheet"))
        for widget, title in ((self._title.widget, tr("Title block")), (self._notes, tr("Notes"))):
            page = widgets.FormLayout()
            page.add(None, widget)
            write = self._acting(tr("Change title block"), self._set_texts)
            page.add(None, widgets.button(tr("Show on the sheet"), write, f"write_{tabs.count()}"))
            tabs.addTab(page.widget, title)
        self.rows.add(None, tabs)
        self._title.show(typed_texts(drawing), model_texts(drawing.Page))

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

    def _set_sheet(self) -> None:
        drawing, fields = self._drawing, self._sheet
        if fields.template.value != template_file(drawing.Page):
            ortho.set_template(drawing, fields.template.value)
        boxes = fields.projection, fields.units, fields.paper, fields.scale
        for prop, box in zip(("Projection", "Units", "Paper", "Scale"), boxes, strict=True):
            put(drawing, prop, box.value)

    def _set_texts(self) -> None:
        ortho.set_title(self._drawing, **self._title.arguments())
        put(self._drawing, "Notes", self._typed_notes())

    def _typed_notes(self) -> list[str]:
        return [line for line in self._notes.toPlainText().splitlines() if line.strip()]

    def preview(self) -> None:
        self._sheet.show(self._drawing)
        self._views.offer((title, title) for title in ortho.drawing_views(self._drawing))
        findings = ortho.check_drawing(self._drawing)
        for finding in findings[:_MOST_FINDINGS]:
            self.note(finding.message, scene.FAULT)
        if not findings:
            self.note(tr("The check finds nothing. Drag a view, a dimension or a note to move it."))

    def reject(self) -> bool:
        """What was typed is kept."""
        typed = {name: words for name, words in self._title.arguments().items() if words}
        is_same = (typed, self._typed_notes()) == (typed_texts(self._drawing), self._drawing.Notes)
        if is_same or self.attempt(tr("Change title block"), self._set_texts):
            return super().reject()
        return False


def _with_choice(
    call: Callable[..., object], drawing: DrawingObject, box: widgets.ComboBox
) -> None:
    call(drawing, box.value)
