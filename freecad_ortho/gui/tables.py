"""A table that fits the width of its panel."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import nlargest
from typing import Any

import numpy as np

from .qt import Qt, QtWidgets, as_tip

_PADDING = 9
"""Pixels that a cell needs besides its text."""
_MEASURED = 20
"""Of a column's texts, so many of the longest are measured."""


class TableWidget(QtWidgets.QTableWidget):
    """Whole rows that are picked, not edited. Text wraps where the columns are too wide."""

    def __init__(self, headers: Iterable[str], name: str, rows: int | None = None) -> None:
        """It is about `rows` high, if that is given."""
        titles, view = list(headers), QtWidgets.QAbstractItemView
        super().__init__(0, len(titles))
        self._titles = titles
        self.setObjectName(name)
        self.setHorizontalHeaderLabels(titles)
        self.setSelectionBehavior(view.SelectionBehavior.SelectRows)
        self.setSelectionMode(view.SelectionMode.SingleSelection)
        self.setEditTriggers(view.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(view.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        across.setHighlightSections(False)
        across.setMinimumSectionSize(_PADDING)
        across.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Fixed)
        self._step = self.fontMetrics().height() + 4
        down.hide()
        down.setMinimumSectionSize(self._step)
        down.setDefaultSectionSize(self._step)
        if rows is not None:
            self.setFixedHeight((rows + 2) * self._step + 10)
        self.fill([])

    def fill(self, rows: Iterable[Iterable[str]]) -> None:
        self._rows = [list(texts) for texts in rows]
        self.setRowCount(0)
        self.setRowCount(len(self._rows))
        for at, texts in enumerate(self._rows):
            for column, text in enumerate(texts):
                self.setItem(at, column, item := QtWidgets.QTableWidgetItem(text))
                item.setToolTip(as_tip(text) if text else "")
        columns = list(zip(self._titles, *self._rows, strict=True))
        self._most = [self._widest(column) for column in columns]
        self._least = [self._widest([head, *" ".join(rest).split()]) for head, *rest in columns]
        self._fit()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _widest(self, texts: Iterable[str]) -> int:
        longest = nlargest(_MEASURED, set(texts), key=len)
        return int(max(map(self.fontMetrics().horizontalAdvance, longest))) + _PADDING

    def _fit(self) -> None:
        widths = _shared(self.viewport().width(), self._least, self._most)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
        narrow = [at for at, most in enumerate(self._most) if widths[at] < most]
        metrics, wrap = self.fontMetrics(), Qt.TextFlag.TextWordWrap
        for at, texts in enumerate(self._rows):
            rects = (
                metrics.boundingRect(0, 0, widths[each] - _PADDING, 0, wrap, texts[each])
                for each in narrow
            )
            self.setRowHeight(at, max((rect.height() + 4 for rect in rects), default=self._step))


def _shared(room: int, least: Sequence[int], most: Sequence[int]) -> list[int]:
    """The widest columns give way first: down to their `least`, and further only if they must."""
    low, high = (least, most) if sum(least) <= room else (0, least)
    tries = np.clip(np.arange(room + 1)[:, None], low, high)
    widths = [int(each) for each in tries[tries.sum(axis=1) <= room][-1]]
    widths[-1] += room - sum(widths)
    return widths
