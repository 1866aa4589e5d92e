"""The panels that make a drawing: of a component's scheme, or of an assembly."""

from __future__ import annotations

import freecad_ortho as ortho

from ....document.protocols import AnyObject, AssemblyObject, ComponentObject, SchemeObject
from ....text import tr
from ... import qt
from ..panel import Panel
from ..rows.sheet import SheetFields
from .scheme_panel import SchemePanel


def _make(subject: AnyObject, fields: SheetFields) -> None:
    chosen = fields.projection.value, fields.paper.value, fields.units.value
    drawing = ortho.make_drawing(subject, *chosen, None, fields.scale.value, fields.template.value)
    qt.soon(lambda: drawing.ViewObject.Proxy.edit(drawing))


class DrawingPanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Make drawing"), "drawing")
        self._fields = SheetFields(self.rows)

    def preview(self) -> None:
        self.show_states()
        self.note_finishing(self.part)

    def apply(self) -> None:
        _make(self.scheme, self._fields)


class AssemblyDrawingPanel(Panel):
    def __init__(self, assembly: AssemblyObject) -> None:
        super().__init__(assembly.Document, tr("Make drawing"), "drawing")
        self._assembly, self._fields = assembly, SheetFields(self.rows)

    def preview(self) -> None:
        self.note(tr("{label} gets balloons and a parts list.", label=self._assembly.Label))

    def apply(self) -> None:
        _make(self._assembly, self._fields)
