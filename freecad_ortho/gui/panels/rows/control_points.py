"""A spline's control points: in a table, and draggable in the view."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....document.protocols import ComponentObject, Document
from ....document.units import show
from ....errors import OrthoError
from ....model.planes import Axis, Box, Span
from ....text import tr
from ... import scene, units, widgets
from ...dragger import Dragger, Pixel, Screen
from ...overlay import Overlay
from ...qt import QtWidgets
from ...tables import TableWidget

_STEPS = 100
"""A dragged point snaps to this many steps across its box."""


class PointsEditor:
    """Holds fractions of the box, and shows those or the component's coordinates."""

    def __init__(self, changed: widgets.Changed) -> None:
        self._changed = changed
        self._points: list[list[float]] = []
        self._before: list[list[float]] | None = None
        self._box: Box = (Span(0, 1),) * 3
        self._axis, self._error = Axis.Z, ""
        self._dragger: Dragger | None = None
        self._table = TableWidget(("u", "v"), "points")
        view = QtWidgets.QAbstractItemView
        self._table.setEditTriggers(view.EditTrigger.DoubleClicked | view.EditTrigger.AnyKeyPressed)
        self._table.setSelectionBehavior(view.SelectionBehavior.SelectItems)
        self._table.horizontalHeader().setSectionResizeMode(
            QtWidgets.QHeaderView.ResizeMode.Stretch
        )
        self._table.verticalHeader().show()
        self._table.setFixedHeight(190)
        self._typing = widgets.KeepsTyping(self._table)
        self._table.itemChanged.connect(self._typed)
        self._absolute = widgets.check_box(tr("Absolute coordinates"), self._fill, "absolute")
        rows = widgets.FormLayout()
        rows.add(None, self._absolute)
        rows.add(None, self._table)
        insert = widgets.button(tr("Insert point"), self._insert, "insert_point")
        rows.add(
            None,
            widgets.row(insert, widgets.button(tr("Delete point"), self._delete, "delete_point")),
        )
        self.widget = rows.widget

    def get(self) -> list[tuple[float, ...]]:
        if self._error:
            raise OrthoError(self._error)
        return [tuple(point) for point in self._points]

    def set(self, points: Iterable[Iterable[float]]) -> None:
        self._points = [list(point) for point in points]
        self._fill()

    def draw(
        self, overlay: Overlay, doc: Document, part: ComponentObject | None, box: Box, axis: str
    ) -> None:
        """Show the points on the box's upper face, ready to be dragged."""
        if (box, Axis[axis]) != (self._box, self._axis):
            self._box, self._axis = box, Axis[axis]
            self._fill()
        places = [self.place(at) for at in range(len(self._points))]
        if len(places) > 1:
            overlay.add(part, scene.lines([places], scene.STRETCHES, 1, dashed=True))
            overlay.add(part, scene.dots(places, scene.STRETCHES))
        if self._dragger is None and (screen := Screen.of(doc, part)):
            self._dragger = Dragger(screen, self._dragged, self._dropped)
        if self._dragger is not None:
            self._dragger.points = places

    def place(self, index: int) -> list[float]:
        at = [span.max for span in self._box]
        for axis, fraction in zip(self._axis.others, self._points[index], strict=True):
            at[axis] = self._box[axis].at(fraction)
        return at

    def remove(self) -> None:
        if self._dragger is not None:
            self._dragger.remove()

    def _fill(self) -> None:
        table, across, is_absolute = self._table, self._axis.others, self._absolute.isChecked()
        self._error = ""
        table.blockSignals(True)
        table.setHorizontalHeaderLabels(
            [
                a.name if is_absolute else f"{n} ({a.name})"
                for n, a in zip("uv", across, strict=True)
            ]
        )
        table.setRowCount(len(self._points))
        for row, point in enumerate(self._points):
            for column, fraction in enumerate(point):
                at = self._box[across[column]].at(fraction)
                text = show(at) if is_absolute else units.show_number(fraction, 4)
                if (item := table.item(row, column)) is None:
                    table.setItem(row, column, QtWidgets.QTableWidgetItem(text))
                else:
                    item.setText(text)
        table.blockSignals(False)

    def _typed(self, item: Any) -> None:
        span = self._box[self._axis.others[item.column()]]
        try:
            if self._absolute.isChecked():
                fraction = round((units.read(item.text()) - span.min) / span.length, 12)
            else:
                fraction = units.read_number(item.text())
        except OrthoError as error:
            self._error = str(error)
        else:
            self._points[item.row()][item.column()] = fraction
            self._fill()
        self._changed()

    def _insert(self) -> None:
        """Half way from the selected point to the next."""
        if len(self._points) > 1:
            at = min(max(self._table.currentRow(), 0), len(self._points) - 2)
            pairs = zip(*self._points[at : at + 2], strict=True)
            self._points.insert(at + 1, [round(sum(pair) / 2, 12) for pair in pairs])
            self._fill()
            self._table.setCurrentCell(at + 1, 0)
            self._changed()

    def _delete(self) -> None:
        if len(self._points) > 2:
            del self._points[self._table.currentRow()]
            self._fill()
            self._changed()

    def _dragged(self, index: int, pixel: Pixel, snaps: bool) -> None:
        assert self._dragger is not None
        start, direction = self._dragger.screen.ray(pixel)
        if abs(direction[self._axis]) < 0.05:
            return
        self._before = self._before or [list(point) for point in self._points]
        reach = (self._box[self._axis].max - start[self._axis]) / direction[self._axis]
        at = start + direction * reach
        for column, axis in enumerate(self._axis.others):
            fraction = min(1, max(0, (at[axis] - self._box[axis].min) / self._box[axis].length))
            self._points[index][column] = round(fraction * _STEPS) / _STEPS if snaps else fraction
        self._fill()
        self._changed()

    def _dropped(self, kept: bool) -> None:
        before, self._before = self._before, None
        if before and not kept:
            self.set(before)
            self._changed()
