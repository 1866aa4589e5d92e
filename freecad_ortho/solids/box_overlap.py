"""The pairs of boxes that overlap, found by sweep and prune."""

from __future__ import annotations

import numpy as np

from .shapes.piece import NEAR, Piece


def touching(lows: np.ndarray, highs: np.ndarray) -> np.ndarray:
    """The pairs of boxes that overlap or touch, found by a sweep along the best axis."""
    places = np.arange(len(lows))
    sweeps = []
    for axis in range(3):
        order = np.argsort(lows[:, axis], kind="stable")
        ends = np.searchsorted(lows[order, axis], highs[order, axis] + NEAR, side="right")
        sweeps.append((order, ends - places - 1))
    order, counts = min(sweeps, key=lambda sweep: sweep[1].sum())
    first = np.repeat(places, counts)
    second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(counts) - counts, counts)
    first, second = order[first], order[second]
    for axis in range(3):
        low, high = lows[:, axis], highs[:, axis] + NEAR
        meet = (low[first] <= high[second]) & (low[second] <= high[first])
        first, second = first[meet], second[meet]
    return np.stack([first, second], axis=1)


def boxes_touch(one: Piece, other: Piece, gap: float = NEAR) -> bool:
    """Whether the boxes of two pieces overlap, or are less than `gap` apart."""
    ends = zip((*one.low, *other.low), (*other.high, *one.high), strict=True)
    return all(low < high + gap for low, high in ends)
