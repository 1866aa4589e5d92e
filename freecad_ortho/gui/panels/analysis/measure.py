"""The panel that shows a component's volume, mass and overall size."""

from __future__ import annotations

import freecad_ortho as ortho

from ....document.compat.material import material_of
from ....document.protocols import ComponentObject
from ....errors import about
from ....text import tr, tr_noop
from ... import qt, units, widgets
from ..panel import CLOSE, Panel

_DENSITIES = {
    tr_noop("Steel"): 7850,
    tr_noop("Stainless steel"): 8000,
    tr_noop("Aluminium"): 2700,
    tr_noop("Brass"): 8500,
    tr_noop("PLA"): 1240,
    tr_noop("ABS"): 1050,
    tr_noop("Plywood"): 680,
    tr_noop("Oak"): 750,
    tr_noop("Pine"): 500,
}
"""Typical values, in kg/m³."""
_POUND = 0.45359237


class MeasurePanel(Panel):
    BUTTONS = CLOSE

    def __init__(self, part: ComponentObject) -> None:
        self._part, self._measures = part, ortho.measure(part)
        super().__init__(part.Document, tr("Volume and mass"), "measure")
        inches = units.is_imperial()
        self._volume_unit = (units.INCH**3, "in³") if inches else (1000.0, "cm³")
        self._mass_unit = (_POUND, "lb") if inches else (1.0, "kg")
        self._density_unit = (_POUND / 0.0254**3, "lb/in³") if inches else (1.0, "kg/m³")
        materials = [(float(value), tr(name)) for name, value in _DENSITIES.items()]
        if own := material_of(part):
            materials.insert(0, (own[1], own[0]))
        self._material = widgets.ComboBox(
            "material", self._chosen, [*materials, (None, tr("Other"))]
        )
        self._density = widgets.line_edit("density", self._typed)
        self._mass = self._value("mass", "")
        size = units.show_sizes(self._measures.size)
        self.rows.add(None, widgets.heading(part.Label))
        self.rows.add(tr("Overall size"), self._value("size", size))
        volume = _shown(self._measures.volume, *self._volume_unit)
        self.rows.add(tr("Volume"), self._value("volume", volume))
        self.rows.add(tr("Material"), self._material.widget)
        self.rows.add(
            tr("Density"), widgets.row(self._density, widgets.label(self._density_unit[1]))
        )
        self.rows.add(tr("Mass"), self._mass)
        self._chosen()

    def preview(self) -> None:
        self._mass.setText("")
        self.note_finishing(self._part)
        with about(tr("Density")):
            typed = self._material.value is None
            scale = self._density_unit[0]
            density = (
                units.read_number(self._density.text()) * scale if typed else self._material.value
            )
            if density <= 0:
                raise ortho.OrthoError(tr("a density must be above zero."))
        self._mass.setText(_shown(self._measures.volume * density * 1e-9, *self._mass_unit))

    def _value(self, name: str, text: str) -> qt.Widget:
        made = widgets.label(text, wrap=True)
        made.setObjectName(name)
        made.setTextInteractionFlags(qt.Qt.TextInteractionFlag.TextSelectableByMouse)
        return made

    def _chosen(self) -> None:
        if self._material.value is not None:
            self._density.setText(
                units.show_number(self._material.value / self._density_unit[0], 4)
            )
        self.refresh()

    def _typed(self) -> None:
        self._material.value = None
        self.refresh()


def _shown(value: float, scale: float, unit: str) -> str:
    return f"{units.show_number(value / scale, 6)} {unit}"
