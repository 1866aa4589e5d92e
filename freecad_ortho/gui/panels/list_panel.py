"""What the panels share that list things about one component, and light the chosen one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ...document.protocols import ComponentObject
from .. import scene, widgets
from ..tables import TableWidget
from .panel import CLOSE, Panel


class ListPanel(Panel):
    """Subclasses give `read` and `light`. The list is read again after each change."""

    BUTTONS = CLOSE

    def __init__(
        self, part: ComponentObject, title: str, icon: str, headers: Iterable[str]
    ) -> None:
        super().__init__(part.Document, title, icon)
        self.part = part
        self.items: Sequence[Any] = ()
        self.table = TableWidget(headers, "items")
        self.table.setMinimumHeight(220)
        self.table.itemSelectionChanged.connect(self._chose)
        self._is_filling = self._is_lighting = False
        self._row = 0
        self.rows.add(None, widgets.heading(part.Label))

    def read(self) -> Sequence[tuple[Any, Sequence[str]]]:
        """Each item, with the texts of its row."""
        raise NotImplementedError

    def light(self, item: Any) -> None:
        """Draw and explain the chosen item, or None if the list is empty."""

    @property
    def chosen(self) -> Any:
        return self.items[self._row] if self._row < len(self.items) else None

    def choose(self, item: Any) -> None:
        if item in self.items:
            self.table.selectRow(self.items.index(item))

    def refresh(self) -> None:
        # Reading recomputes while any object is in error, and a recompute would refresh again.
        with self.busy():
            super().refresh()

    def preview(self) -> None:
        if not self._is_lighting:
            self._is_filling, self.items = True, ()
            try:
                self.table.setRowCount(0)
                entries = self.read()
                self.items = [item for item, _ in entries]
                self.table.fill((texts for _, texts in entries))
                self._row = max(0, min(self._row, len(entries) - 1))
                self.table.selectRow(self._row)
            finally:
                self._is_filling = False
        self.light(self.chosen)

    def relight(self) -> None:
        """Draw again, without reading the list."""
        self._is_lighting = True
        try:
            self.refresh()
        finally:
            self._is_lighting = False

    def draw(self, shape: Any, colour: scene.Colour) -> None:
        if shape.Faces:
            self.overlay.shape(self.part, shape, colour)
        elif shape.Edges:
            self.overlay.add(self.part, scene.lines(scene.shape_edges(shape), colour, 5))

    def _chose(self) -> None:
        rows = [index.row() for index in self.table.selectedIndexes()]
        if rows and not self._is_filling:
            self._row = rows[0]
            self.relight()
