"""A solid's own axes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
import Part
from FreeCAD import Matrix, Placement, Vector

from ..shapes.references import bounds
from ..shapes.stored_shape import transformed
from .face_arrays import SQUARE, direction_of

_MOST_DIRECTIONS = 14
_GOOD_ENOUGH = 0.6
"""Axes that the solid already has are kept if they suit this share of what the best ones do."""


def own_frame(shape: Part.Shape) -> tuple[Part.Shape, Placement]:
    """The solid in its own coordinates, and the placement that puts it back."""
    lines, weights = _directions(shape)

    def suited(turn: Any) -> Any:
        """For each axis of a frame, the weight of the faces that are square to it."""
        return weights @ (np.linalg.norm(np.cross(lines[:, None], turn.T), axis=2) < SQUARE)

    placed = np.array(shape.Placement.Matrix.A).reshape(4, 4)[:3, :3]
    best = max(_frames(lines, placed), key=lambda turn: round(suited(turn).sum(), 9))
    for placement, turn in ((shape.Placement, placed), (Placement(), np.eye(3))):
        own, most = suited(turn), suited(best)
        is_full = np.count_nonzero(own) >= np.count_nonzero(most)
        if is_full and own.sum() >= _GOOD_ENOUGH * most.sum():
            return _seen_from(shape, placement), placement
    matrix = np.eye(4)
    matrix[:3, :3] = max(_namings(best), key=np.trace)
    placement = Placement(Matrix(*matrix.flatten().tolist()))
    corner = [span.min for span in bounds(_seen_from(shape, placement))]
    placement.Base = placement.Rotation.multVec(Vector(*corner))
    return _seen_from(shape, placement), placement


def _seen_from(shape: Part.Shape, placement: Placement) -> Part.Shape:
    # In a compound, the shape's own placement is worked in with the rest.
    return transformed(Part.makeCompound([shape]), placement.inverse().Matrix)


def _directions(shape: Part.Shape) -> tuple[Any, Any]:
    """Normals of flat faces and axes of cylinders, the weightiest first."""
    lines, whole, faces = np.empty((0, 3)), shape.Area, shape.Faces
    weights: list[float] = []
    for face in faces:
        if (direction := direction_of(face)) is not None:
            line, weight = np.array(direction), face.Area / whole + 1 / len(faces)
            same = np.flatnonzero(np.linalg.norm(np.cross(lines, line), axis=1) < SQUARE)
            if len(same):
                weights[same[0]] += weight
            else:
                lines = np.vstack([lines, line])
                weights.append(weight)
    order = np.argsort(weights, kind="stable")[::-1]
    return lines[order], np.array(weights)[order]


def _frames(lines: Any, placed: Any) -> Iterator[Any]:
    """Rotations whose columns are axes that the solid may have."""
    yield placed
    for first, second in combinations(lines[:_MOST_DIRECTIONS], 2):
        if abs(first @ second) < SQUARE:
            yield _frame(first, second)
    for line in lines[:1]:
        yield _frame(line, np.eye(3)[np.abs(line).argmin()])


def _frame(first: Any, second: Any) -> Any:
    second = second - first * (first @ second)
    second = second / np.linalg.norm(second)
    return np.column_stack([first, second, np.cross(first, second)])


def _namings(turn: Any) -> Iterator[Any]:
    """The 24 right-handed ways to call three lines X, Y and Z."""
    for order in permutations(range(3)):
        for signs in product((1, -1), repeat=3):
            if np.linalg.det(named := turn[:, order] * signs) > 0:
                yield named
