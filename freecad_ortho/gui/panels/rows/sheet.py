"""The choices for a drawing's sheet: projection, units, paper or template, scale, and notes."""

from __future__ import annotations

from pathlib import Path

from ....dimensioning.drafting.formats import PAPERS, ratio
from ....document.protocols import DrawingObject
from ....operations.drawings.template import template_file
from ....text import tr
from ... import units, widgets
from ...qt import QtWidgets, main_window

_SCALES = 10, 5, 4, 2, 1, 0.5, 0.25, 0.2, 0.125, 0.1, 0.05, 0.02
_BROWSE = "browse"


class SheetFields:
    def __init__(self, rows: widgets.FormLayout) -> None:
        self._rows, changed = rows, lambda: None
        angles = [("first", tr("First angle (ISO)")), ("third", tr("Third angle (ASME)"))]
        papers = [("auto", tr("Automatic")), *((name, name) for name in PAPERS)]
        self.projection = widgets.ComboBox("projection", changed, angles)
        self.units = widgets.ComboBox(
            "units", changed, [("mm", tr("Millimetres")), ("in", tr("Inches"))]
        )
        self.template = widgets.ComboBox("template", self._template_chosen)
        self.paper = widgets.ComboBox("paper", changed, papers)
        self.scale = widgets.ComboBox("scale", changed)
        self._file: str | None = None
        if units.is_imperial():
            self.projection.value, self.units.value = "third", "in"
        rows.add(tr("Projection"), self.projection.widget)
        rows.add(tr("Units"), self.units.widget)
        rows.add(tr("Template"), self.template.widget)
        rows.add(tr("Paper"), self.paper.widget)
        rows.add(tr("Scale"), self.scale.widget)
        self._offer(None, 0.0)

    def _offer(self, file: str | None, scale: float) -> None:
        own = [(file, Path(file).name)] if file else []
        self.template.offer([(None, tr("Ortho's own")), *own, (_BROWSE, tr("Your own..."))])
        self.template.value = self._file = file
        self._rows.show(self.paper.widget, file is None)
        scales = sorted({*_SCALES, scale} - {0}, reverse=True)
        self.scale.offer([(0.0, tr("Automatic")), *((each, ratio(each)) for each in scales)])
        self.scale.value = scale

    def _template_chosen(self) -> None:
        file = self.template.value
        if file == _BROWSE:
            kind = tr("TechDraw templates") + " (*.svg)"
            file = QtWidgets.QFileDialog.getOpenFileName(main_window(), tr("Template"), "", kind)[0]
            file = file or self._file
        self._offer(file, self.scale.value)

    def show(self, drawing: DrawingObject) -> None:
        self.projection.value, self.units.value = drawing.Projection, drawing.Units
        self.paper.value = drawing.Paper
        self._offer(template_file(drawing.Page), drawing.Scale)
