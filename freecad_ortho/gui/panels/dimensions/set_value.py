"""The panel that a double click on a dimension opens: type a value, and the model follows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import freecad_ortho as ortho

from ....dimensioning.scheme import ANGLE, ResolvedDimension
from ....document.protocols import SchemeObject
from ....model.planes import Axis
from ....recompute.scheme import resolve
from ....storage.scheme import namer
from ....text import tr
from ... import units, widgets
from ...fields import LengthField
from ..panel import Panel


class ValuePanel(Panel):
    """Sizes that one tag stands for all take the value."""

    def __init__(self, scheme: SchemeObject, measures: Sequence[ResolvedDimension]) -> None:
        super().__init__(scheme.Document, tr("Change dimension"), "scheme")
        first, resolved, named = measures[0], resolve(scheme), namer(scheme)
        self._scheme, self._is_angle = scheme, first.kind == ANGLE
        self._ends = [(named(each.source), named(each.target)) for each in measures]
        title = resolved.title(first.source, first.target)
        if measures[1:]:
            title = tr("{title} and {count} more", title=title, count=len(measures) - 1)
        self.rows.add(None, widgets.heading(title))
        if self._is_angle:
            self._angle = widgets.line_edit("value", self.refresh, units.show_number(first.value))
            self.rows.add(tr("Degrees"), self._angle)
        else:
            self._length = LengthField("value", self.refresh)
            self._length.set(first.value)
            self.rows.add(tr("Value"), self._length.widget)
        holds = [(named(key), resolved.name(key)) for key in (first.source, first.target)]
        self._hold = widgets.ComboBox("hold", self.refresh, [(None, tr("Automatic")), *holds])
        if first.direction in Axis.__members__:
            self.rows.add(tr("Hold"), self._hold.widget)

    def opened(self) -> None:
        if self._is_angle:
            self._angle.setFocus()
            self._angle.selectAll()
        else:
            self._length.focus()

    def _value(self) -> Any:
        if self._is_angle:
            return units.read_number(self._angle.text().rstrip("\N{DEGREE SIGN} "))
        return self._length.value

    def preview(self) -> None:
        edit = *self._ends[0], self._value(), self._hold.value
        self.show_outcome(ortho.preview_dimension(self._scheme, *edit))

    def apply(self) -> None:
        for ends in self._ends:
            ortho.set_dimension(self._scheme, *ends, self._value(), self._hold.value)
