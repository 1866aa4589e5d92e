"""Checks a Boolean's result against the blocks themselves.

Where faces are tangent the kernel can return a solid that passes its own validity check and is
wrong: inside out, with a block or a part of one left out, or with a gap that it hides by widening
an edge's tolerance.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import Part

from ..ownership import Patch
from ..point_classifier import STEP, PointClassifier
from ..sampling import holds, points_within
from ..shapes.piece import NEAR, Piece

_FINE_STEP = NEAR / 3
"""For where tangent faces leave less than `STEP` between them."""
_FINEST_STEP = 1e-10
"""For a sliver that is thinner still."""
_TRIES = 8


def is_true_boundary(
    body: Part.Shape, owners: Sequence[Sequence[Patch]], classifier: PointClassifier
) -> bool:
    """Whether each face has material behind it and none before, and no block's face is missing."""
    if not all(owners):
        return False
    if all(piece.shape.name == "box" for piece in classifier.pieces):
        return all(each.Volume > 0 for each in (body.Solids if owners else ()))
    if owners and body.getTolerance(1) > classifier.tolerance:
        return False
    steps = (STEP, _FINE_STEP, _FINEST_STEP) if classifier.tangent else (STEP,)
    owned: dict[tuple[int, str], list[Part.Face]] = {}
    for face, patches in zip(body.Faces, owners, strict=True):
        verdicts = (
            any(classifier.ends_at(*each, step) for step in steps)
            for each in points_within(face, _TRIES)
        )
        if not (next(verdicts, True) or next(verdicts, False)):
            return False
        for patch in patches:
            owned.setdefault(patch[:2], []).append(face)
    return all(
        _is_rightly_kept(classifier, piece, face, owned.get((piece.number, name), []))
        for piece in classifier.pieces
        for name, face in zip(piece.face_names(), classifier.solid(piece).Faces, strict=True)
    )


def _is_rightly_kept(
    classifier: PointClassifier, piece: Piece, face: Part.Face, kept: Sequence[Part.Face]
) -> bool:
    """Whether the parts of a block's face that are `kept` are where the material ends."""
    way = -1 if piece.cut else 1
    if not (piece in classifier.tangent and isinstance(face.Surface, Part.Cylinder)):
        points = () if kept else islice(points_within(face, _TRIES), 2)
        return not any(classifier.ends_at(point, normal * way) for point, normal in points)
    faults = 0
    for point, normal in points_within(face):
        is_kept = any(holds(each, point) for each in kept)
        faults += all(
            classifier.ends_at(point, normal * way, step) != is_kept for step in (STEP, _FINE_STEP)
        )
    # One point may lie on an edge.
    return faults <= 1
