"""Rotations as 3 x 3 matrices, with exact entries for quarter turns."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .planes import AXES, Axis

Rotation = tuple[float, ...]
"""Its nine entries, row by row."""
UNTURNED: Rotation = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)


def _tidied(matrix: np.ndarray) -> Rotation:
    entries = matrix.ravel().tolist()
    return tuple(round(each) + 0.0 if abs(each - round(each)) < 1e-14 else each for each in entries)


def _array(rotation: Rotation) -> np.ndarray:
    return np.reshape(rotation, (3, 3))


def about(axis: Axis, degrees: float) -> Rotation:
    """Right-handed."""
    (u, v), angle, matrix = axis.others, math.radians(degrees % 360), np.eye(3)
    matrix[u, u] = matrix[v, v] = math.cos(angle)
    matrix[u, v], matrix[v, u] = -math.sin(angle), math.sin(angle)
    return _tidied(matrix)


def followed_by(first: Rotation, second: Rotation) -> Rotation:
    if UNTURNED in (first, second):
        return second if first == UNTURNED else first
    return _tidied(_array(second) @ _array(first))


def mirrored(rotation: Rotation, axis: Axis) -> Rotation:
    """How the mirror image of something so turned is turned."""
    flip = np.diag([-1.0 if each is axis else 1.0 for each in AXES])
    return _tidied(flip @ _array(rotation) @ flip)


def applied(rotation: Rotation, vector: Sequence[float]) -> tuple[float, ...]:
    return tuple((_array(rotation) @ np.array(vector, dtype=float)).tolist())


def image(rotation: Rotation, axis: Axis) -> tuple[Axis, float]:
    """The axis that an axis is turned nearest to, and the cosine between them."""
    column = rotation[axis::3]
    nearest = max(AXES, key=lambda each: round(abs(column[each]), 12))
    return nearest, column[nearest]


def keeps(rotation: Rotation, axis: Axis) -> bool:
    """Whether it turns about this axis, if at all."""
    return rotation[4 * axis] == 1.0


def is_rotation(entries: Sequence[float]) -> bool:
    if len(entries) != len(UNTURNED):
        return False
    matrix = _array(tuple(entries))
    return bool(np.allclose(matrix @ matrix.T, np.eye(3), 0, 1e-9) and np.linalg.det(matrix) > 0)
