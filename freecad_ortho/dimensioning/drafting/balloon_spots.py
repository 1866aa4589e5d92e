"""Finds on each part of an assembly a point that is plainly seen, for its balloon's leader."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...model.planes import Point2D
from .layout import Directions

_PIXELS = 220


def spots(meshes: Sequence[np.ndarray], directions: Directions) -> dict[int, Point2D]:
    """By the number of each mesh of triangles that is seen, the point deepest within what shows."""
    frame = np.array([*directions, np.cross(*directions)])
    turned = [each @ frame.T for each in meshes]
    points = np.vstack(turned).reshape(-1, 3)
    pixel = float(np.ptp(points, axis=0)[:2].max()) / _PIXELS
    low = points.min(axis=0) - pixel
    depths, owners = np.full((_PIXELS + 4,) * 2, -math.inf), np.full((_PIXELS + 4,) * 2, -1)
    for number, triangles in enumerate(turned):
        for corners in (triangles - low) / pixel:
            _paint(depths, owners, corners, number)
    found = {}
    for number in range(len(meshes)):
        inner = owners == number
        while inner.any():
            x, y = (low[:2] + np.argwhere(inner)[int(inner.sum()) // 2] * pixel).tolist()
            found[number] = x, y
            beside = [np.roll(inner, by, k) for by in (1, -1) for k in (0, 1)]
            inner = inner & np.logical_and.reduce(beside)
    return found


def _paint(depths: np.ndarray, owners: np.ndarray, corners: np.ndarray, number: int) -> None:
    x0, y0, _ = np.ceil(corners.min(axis=0)).astype(int)
    x1, y1, _ = corners.max(axis=0).astype(int) + 1
    (a, b, first), (c, d, second) = corners[1:] - corners[0]
    if x1 > x0 and y1 > y0 and abs(area := a * d - b * c) > 1e-9:
        xs, ys = np.arange(x0, x1)[:, None] - corners[0, 0], np.arange(y0, y1) - corners[0, 1]
        u, v = (xs * d - ys * c) / area, (ys * a - xs * b) / area
        depth = corners[0, 2] + u * first + v * second
        is_near = (u >= 0) & (v >= 0) & (u + v <= 1) & (depth > depths[x0:x1, y0:y1])
        depths[x0:x1, y0:y1][is_near], owners[x0:x1, y0:y1][is_near] = depth[is_near], number
