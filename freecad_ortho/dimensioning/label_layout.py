"""Moves rectangles apart, so that none hides another."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

Pair = tuple[float, float]


def apart(middles: Sequence[Pair], sizes: Sequence[Pair], gap: float) -> list[Pair]:
    """New middles. One that is clear of those before it stays, and the others move a short way."""
    at = np.array(middles, float).reshape(-1, 2)
    halves = (np.array(sizes, float).reshape(-1, 2) + gap) / 2

    def is_clear(anchors: np.ndarray, own: int) -> np.ndarray:
        gaps = np.abs(anchors[:, None] - at[placed]) - (halves[placed] + halves[own])
        return np.asarray((gaps.max(axis=2) > -1e-6).all(axis=1))

    placed: list[int] = []
    for own in range(len(at)):
        if is_clear(at[[own]], own)[0]:
            placed.append(own)
    for own in sorted(set(range(len(at))) - set(placed)):
        # Straight across or straight up, to either side of a placed one. The outermost is clear.
        edges = np.concatenate(
            [at[placed] + way * (halves[placed] + halves[own]) for way in (-1, 1)]
        )
        anchors = np.concatenate([np.where(axis, edges, at[own]) for axis in np.eye(2, dtype=bool)])
        anchors = anchors[is_clear(anchors, own)]
        at[own] = anchors[np.linalg.norm(anchors - at[own], axis=1).argmin()]
        placed.append(own)
    return [(x, y) for x, y in at.tolist()]
