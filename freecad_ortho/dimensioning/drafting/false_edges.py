"""Finds edges that FreeCAD takes for seen, although one smooth face covers both their sides."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.planes import Place
from .outline import Edge

_STEEPEST = 8.0
"""Of a face, against the paper. Where the depth changes faster, the face hides part of itself."""


class FaceMap:
    """Which face is in front at each point of a view."""

    def __init__(self, meshes: Sequence[np.ndarray], toward: Place) -> None:
        """`meshes` has each face's triangles."""
        self._flat = list(toward.axis.others)
        triangles = np.vstack(meshes)
        faces = np.repeat(np.arange(len(meshes)), [len(each) for each in meshes])
        corners = triangles[:, :, self._flat]
        sides = corners[:, 1:] - corners[:, :1]
        areas = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
        kept = np.abs(areas) > 1e-10
        self._faces, self._first = faces[kept], corners[kept, 0]
        self._depths = triangles[kept, :, toward.axis] * toward.side.sign
        self._inverse = np.linalg.inv(sides[kept])
        self._low, self._high = corners[kept].min(axis=1).T, corners[kept].max(axis=1).T

    def _front(self, dot: np.ndarray) -> tuple[int, float] | None:
        near = np.flatnonzero((self._low[0] <= dot[0]) & (self._high[0] >= dot[0]))
        near = near[(self._low[1, near] <= dot[1]) & (self._high[1, near] >= dot[1])]
        shares = np.einsum("ni,nij->nj", dot - self._first[near], self._inverse[near])
        weights = np.column_stack([1 - shares.sum(axis=1), shares])
        is_in = (weights > -1e-9).all(axis=1)
        if not is_in.any():
            return None
        depths = (weights * self._depths[near]).sum(axis=1)[is_in]
        return int(self._faces[near][is_in][np.argmax(depths)]), float(depths.max())

    def covers(self, edge: Edge, margin: float) -> bool:
        """`margin` must be well above the error of the meshes."""
        half = len(edge.points) // 2
        run = (edge.points[half] - edge.points[half - 1])[self._flat]
        across = np.array([run[1], -run[0]]) * margin / (np.linalg.norm(run) or 1)
        middle = edge.middle[self._flat]
        one, other = self._front(middle + across), self._front(middle - across)
        if one is None or other is None or one[0] != other[0]:
            return False
        between = self._front(middle)
        is_smooth = abs(one[1] - other[1]) < 2 * margin * _STEEPEST
        return is_smooth and between is not None and between[0] == one[0]
