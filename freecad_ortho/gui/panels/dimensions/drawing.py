"""The panel that makes a drawing."""

from __future__ import annotations

import freecad_ortho as ortho

from ....dimensioning.drafting.formats import PAPERS
from ....document.protocols import ComponentObject, SchemeObject
from ....text import tr
from ... import qt, units, widgets
from .scheme_panel import SchemePanel


class DrawingPanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Make drawing"), "drawing")
        angles = [("first", tr("First angle (ISO)")), ("third", tr("Third angle (ASME)"))]
        papers = [("auto", tr("Automatic")), *((name, name) for name in PAPERS)]
        self._projection = widgets.ComboBox("projection", lambda: None, angles)
        self._paper = widgets.ComboBox("paper", lambda: None, papers)
        self._units = widgets.ComboBox(
            "units", lambda: None, [("mm", tr("Millimetres")), ("in", tr("Inches"))]
        )
        if units.is_imperial():
            self._projection.value, self._units.value = "third", "in"
        self.rows.add(tr("Projection"), self._projection.widget)
        self.rows.add(tr("Paper"), self._paper.widget)
        self.rows.add(tr("Units"), self._units.widget)

    def preview(self) -> None:
        self.show_states()
        self.note_finishing(self.part)

    def apply(self) -> None:
        chosen = (each.value for each in (self._projection, self._paper, self._units))
        drawing = ortho.make_drawing(self.scheme, *chosen)
        qt.soon(lambda: drawing.ViewObject.Proxy.edit(drawing))
