"""Which faces of which blocks each face of the solid lies on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import Part
from FreeCAD import Vector

from ..model.planes import Point
from .sampling import FEW, holds, places_at
from .shapes.piece import NEAR, Piece


class Owner(NamedTuple):
    """A face of a block, by the block's number and the face's name."""

    block: int
    face: str


class Patch(NamedTuple):
    """An owner, and where it lies."""

    block: int
    face: str
    low: Point
    high: Point
    """The corners of its bounding box."""
    curved: bool = False
    axis: int | None = None
    """The axis along which a curved face runs straight, if there is one."""
    is_disc: bool = False


def find_owners(
    body: Part.Shape, pieces: Sequence[Piece], solids: Sequence[Part.Shape]
) -> list[list[Patch]]:
    """For each face of `body`, the patches that it overlaps, the oldest block's first."""
    patches = [
        (patch_of(piece.number, name, face, piece.round_axis is not None), face, piece.cut)
        for piece, solid in zip(pieces, solids, strict=True)
        for name, face in zip(piece.face_names(), solid.Faces, strict=True)
    ]
    patches.sort(key=lambda entry: entry[0][:2])
    lows = np.array([patch.low for patch, _, _ in patches])
    highs = np.array([patch.high for patch, _, _ in patches])
    curved = np.array([patch.curved for patch, _, _ in patches])
    owners = []
    for face in body.Faces:
        own = patch_of(0, "", face)
        overlap = np.minimum(highs, own.high) - np.maximum(lows, own.low)
        near = (overlap.min(axis=1) > -NEAR) & ((overlap > NEAR).sum(axis=1) >= 2)
        samples = _samples(face, 3 if own.curved else 1)
        found = [
            patches[index]
            for index in np.flatnonzero(near & (curved == own.curved))
            if _on_surface(samples, *patches[index][1:])
        ]
        if len(found) > 1:
            found = [entry for entry in found if _overlap(face, entry[1])] or found
        owners.append([patch for patch, _, _ in found])
    return owners


def patch_of(block: int, name: str, face: Part.Face, is_round: bool = False) -> Patch:
    surface, bounds = face.Surface, face.BoundBox
    low = (bounds.XMin, bounds.YMin, bounds.ZMin)
    high = (bounds.XMax, bounds.YMax, bounds.ZMax)
    if isinstance(surface, Part.Plane):
        return Patch(block, name, low, high, is_disc=is_round)
    along = getattr(surface, "Direction", None) or getattr(surface, "Axis", Vector())
    axis = next((axis for axis in range(3) if abs(along[axis]) > 1 - 1e-9), None)
    return Patch(block, name, low, high, True, axis)


def lies_on(face: Part.Face, other: Part.Face, cut: bool = False) -> bool:
    """Whether a face is on the surface of another and looks the same way, or back for a cut's."""
    return _on_surface(_samples(face, 3), other, cut)


def _samples(face: Part.Face, count: int) -> list[tuple[Vector, Vector]]:
    """Points on the face's surface, with the outward normal at each."""
    return [(face.valueAt(*at), face.normalAt(*at)) for at in places_at(face, FEW[:count])]


def _on_surface(samples: Sequence[tuple[Vector, Vector]], face: Part.Face, cut: bool) -> bool:
    surface = face.Surface
    for point, normal in samples:
        place = surface.parameter(point)
        if (surface.value(*place) - point).Length > 10 * NEAR:
            return False
        if face.normalAt(*place).dot(normal) * (-1 if cut else 1) < 1 - 1e-8:
            return False
    return True


def _overlap(face: Part.Face, other: Part.Face) -> bool:
    """Whether two faces on one surface share some area."""
    for one, two in ((other, face), (face, other)):
        point = _samples(one, 1)[0][0]
        if holds(one, point) and holds(two, point):
            return True
    return bool(face.common(other).Faces)
