"""The Pattern panel's rows for a polar pattern."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject, PatternObject
from ....errors import OrthoError, about
from ....model.planes import AXES
from ....operations.previews import likeliest_centre, round_axis
from ....storage.pattern import Circle, PatternRecord
from ....text import tr
from ... import units, widgets
from ...fields import AngleField, LengthField
from ...overlay import Overlay
from ...picking import Pick
from ..panel import Panel
from ..rows.block import BlockRow


class PolarRows:
    def __init__(self, panel: Panel, original: BlockObject) -> None:
        self._form, self._original, refresh = panel.rows, original, panel.refresh
        blocks = ortho.component_of(original).Blocks
        self._centre = BlockRow("centre", refresh, blocks, ((a, a.name) for a in AXES))
        self._centre.set(*likeliest_centre(original))
        self.count = widgets.line_edit("polar_count", refresh, "4")
        self._angle = AngleField("angle", refresh, lambda: panel.doc)
        self._angle.set(360.0)
        self._diameter = LengthField("diameter", refresh, lambda: panel.doc)
        self._widgets = [
            self._form.add(title, widget)
            for title, widget in (
                (tr("Centre"), self._centre.widget),
                (tr("Count"), self.count),
                (tr("Diameter"), self._diameter.widget),
                (tr("Angle"), self._angle.widget),
            )
        ]

    def load(self, record: PatternRecord, circle: Circle, bound: Mapping[str, str]) -> None:
        self._centre.set(circle.block, circle.axis)
        self.count.setText(str(circle.count))
        self._angle.set(circle.angle, bound.get("Angle"))
        if "Diameter" in bound:
            present = storage.pattern.diameter_of(record) if circle.block else 0.0
            self._diameter.set(present, bound["Diameter"])
            self._diameter.is_edited = True

    def show(self, shown: bool) -> None:
        for widget in self._widgets:
            self._form.show(widget, shown)

    def picked(self, pick: Pick) -> None:
        """A round block gives its axis, and a flat face the line through its middle."""
        axis = round_axis(pick.block)
        if axis is None:
            axis = pick.place.axis if pick.place else self._centre.item
        if pick.block != self._original:
            self._centre.set(pick.block, axis)

    def values(self) -> dict[str, Any]:
        if self._centre.block is None:
            raise OrthoError(tr("Click the bore or the block that it goes round."))
        with about(tr("Count")):
            count = units.read_number(self.count.text())
        centre = self._centre.block, self._centre.item.name
        return {"about": centre, "count": count, "angle": self._angle.value}

    @property
    def diameter(self) -> float | None:
        """None unless the user has given one."""
        return self._diameter.value if self._diameter.is_edited else None

    def follow(self, record: PatternRecord, overlay: Overlay) -> None:
        """Show the record's centre line and circle."""
        assert record.circle is not None and record.circle.block is not None
        self._diameter.suggest(storage.pattern.diameter_of(record))
        overlay.centre_line(record.circle.block, record.circle.axis)
        overlay.circle(
            record.circle.block, record.circle.axis, self._diameter.value, self._original
        )

    def bind_expressions(self, pattern: PatternObject) -> None:
        pattern.setExpression("Angle", self._angle.expression)
        pattern.setExpression("Diameter", self._diameter.expression)
