"""What is drawn so far about a view, on a grid of millimetres, so that text can keep clear."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from .graphics import Graphics, Rect, Segment, enclosing, grown
from .strokes import hatch_lines

_REACH = 170.0
"""Beyond the view's outline."""
_TEXT = 60
"""What a square of text counts for. One with a thin line counts 2."""


class Obstacles:
    def __init__(self, body: Rect) -> None:
        self.body = self.extent = body
        left, bottom, right, top = grown(body, _REACH)
        self._corner = np.array([left, bottom])
        self._grid = np.zeros((math.ceil(right - left), math.ceil(top - bottom)), np.int32)
        self._sums: np.ndarray | None = None

    def _cells(self, dots: np.ndarray) -> np.ndarray:
        cells = np.floor(dots - self._corner + 1e-3).astype(int)
        found: np.ndarray = np.clip(cells, 0, np.array(self._grid.shape) - 1)
        return found

    def _grow(self, dots: np.ndarray) -> None:
        corners = dots.min(axis=0).tolist(), dots.max(axis=0).tolist()
        self.extent, self._sums = enclosing([self.extent[:2], self.extent[2:], *corners]), None

    def add_lines(self, segments: Iterable[Segment], weight: int = 2) -> None:
        ends = np.array(list(segments), float).reshape(-1, 2, 2)
        if len(ends):
            runs = ends[:, 1] - ends[:, 0]
            counts = 2 + (1.5 * np.linalg.norm(runs, axis=1)).astype(int)
            owners = np.repeat(np.arange(len(ends)), counts)
            steps = np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
            dots = ends[owners, 0] + runs[owners] * (steps / (counts - 1)[owners])[:, None]
            x, y = self._cells(dots).T
            self._grid[x, y] = np.maximum(self._grid[x, y], weight)
            self._grow(ends.reshape(-1, 2))

    def add_rect(self, rect: Rect) -> None:
        corners = np.array(rect).reshape(2, 2)
        (left, bottom), (right, top) = self._cells(corners)
        self._grid[left : right + 1, bottom : top + 1] = _TEXT
        self._grow(corners)

    def add(self, drawn: Graphics, weight: int = 2) -> None:
        self.add_lines(drawn.segments(), weight)
        self.add_lines(((tip, side) for tip, *sides in drawn.fills for side in sides), 2 * weight)
        self.add_lines((each for hatch in drawn.hatches for each in hatch_lines(hatch)), 2)
        for text in drawn.texts:
            self.add_rect(text.rect)

    def under(self, rects: np.ndarray) -> np.ndarray:
        """How much lies under each of these."""
        if self._sums is None:
            self._sums = np.pad(self._grid.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        (x0, y0), (x1, y1) = self._cells(rects[:, :2]).T, self._cells(rects[:, 2:]).T + 1
        sums = self._sums
        found: np.ndarray = sums[x1, y1] - sums[x0, y1] - sums[x1, y0] + sums[x0, y0]
        return found

    def has_text(self, rects: np.ndarray) -> bool:
        corners = zip(self._cells(rects[:, :2]), self._cells(rects[:, 2:]) + 1, strict=True)
        return any((self._grid[x0:x1, y0:y1] == _TEXT).any() for (x0, y0), (x1, y1) in corners)

    def crossed(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """How much lines of one length cross, beyond their starts."""
        length = float(np.linalg.norm(ends[0] - starts[0]))
        shares = np.arange(1.8, length, 1.0)[:, None, None] / length
        cells = self._cells(starts + (ends - starts) * shares)
        found: np.ndarray = self._grid[cells[..., 0], cells[..., 1]].sum(axis=0)
        return found
