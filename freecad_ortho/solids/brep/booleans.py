"""The blocks applied in order, by the kernel's Booleans."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby

import Part
from FreeCAD import Placement, Rotation, Vector

from ...model.planes import Axis
from .. import progress
from ..occt import FAILURES, ShapeKey, bare
from ..ownership import Patch, find_owners
from ..point_classifier import PointClassifier
from ..shapes.piece import Piece
from ..shapes.stored_shape import transformed
from .boolean_check import is_true_boundary
from .face_selection import sifted

_Plan = Sequence[tuple[bool, list[Part.Shape]]]
"""Operations in order: whether each cuts, and its tools."""
_Owned = tuple[Part.Shape, list[list[Patch]]]
_FUZZ = 2e-6
_TURNS = (90.0, 37.0, 180.0)
_MANY = 20
"""Blocks from which one operation keeps the user waiting. The kernel reports nothing meanwhile."""


def combinations(pieces: Sequence[Piece], turned: bool = False) -> Iterator[_Owned]:
    """The solid with its faces merged, and their owners, in one way after another.

    Each lies where the blocks say, but need not be valid. It is null if no material is left.
    Each seam lies where the direct path has it, unless the cylinders are `turned`. That is a last
    resort for those that touch something, or nearly do.
    """
    classifier = PointClassifier(pieces)
    rounds = {piece.number for piece in pieces if piece.round_axis is not None}
    turns = (0.0,) if not turned else _TURNS if rounds else ()
    for attempt in _attempts(classifier, turns):
        if found := _probed(attempt, classifier):
            body, owners = found
            # FreeCAD's own merging closes some seams that the kernel's leaves. It also moves the
            # seams of round cylinders, so those are left to be mended.
            with suppress(*FAILURES):
                if _is_divided(body, owners, rounds):
                    merged = bare(body.copy().removeSplitter().Solids)
                    if len(merged.Faces) < len(owners) and (better := _probed(merged, classifier)):
                        yield better
            yield found


def _probed(body: Part.Shape, classifier: PointClassifier) -> _Owned | None:
    with suppress(*FAILURES):
        owners = find_owners(
            body, classifier.pieces, list(map(classifier.solid, classifier.pieces))
        )
        if is_true_boundary(body, owners, classifier):
            return body, owners
    return None


def _is_divided(body: Part.Shape, owners: Sequence[Sequence[Patch]], but: set[int]) -> bool:
    """Whether an edge runs between two parts of one curved face, `but` for these blocks'."""
    sides: dict[tuple[Patch, int], int] = {}
    return any(
        sides.setdefault((patch, edge.hashCode()), index) != index
        for index, (face, patches) in enumerate(zip(body.Faces, owners, strict=True))
        for patch in patches
        if patch.curved and patch.block not in but
        for edge in face.Edges
    )


def _attempts(classifier: PointClassifier, turns: Sequence[float]) -> Iterator[Part.Shape]:
    unmerged = []
    for turn in turns:
        seen = set()
        for body in _bodies(classifier, partial(_turned, turn)):
            if body.isNull():
                yield body
            elif (signature := _signature(body)) in seen:
                continue
            # Merging the faces of a wrong solid can go on until memory runs out.
            elif not _has_inner_faces(body) and (
                not classifier.tangent or _probed(body, classifier)
            ):
                progress.reached(0.8)
                seen.add(signature)
                unmerged.append(body)
                for merge in (_unified, Part.Shape.removeSplitter):
                    with suppress(*FAILURES):
                        yield bare(merge(body.copy()).Solids)
    yield from (bare(body.Solids) for body in unmerged)


def _signature(body: Part.Shape) -> tuple[object, ...]:
    """The same for two ways that have led to one result, which need not be tried again."""
    corners = sorted(tuple(round(at, 7) for at in each.Point) for each in body.Vertexes)
    return len(body.Faces), len(body.Edges), round(body.getTolerance(1), 9), *corners


def _bodies(
    classifier: PointClassifier, solid: Callable[[Piece], Part.Shape]
) -> Iterator[Part.Shape]:
    """A whole run in one operation is much faster, but tangent faces can defeat any one way."""
    pieces = classifier.pieces
    runs = [(cut, list(run)) for cut, run in groupby(pieces, lambda piece: piece.cut)]
    singly = [(cut, [piece]) for cut, run in runs for piece in run]
    backwards = [(cut, [piece]) for cut, run in runs for piece in reversed(run)]
    ways = [(runs, 0.0), (singly, 0.0), (backwards, 0.0), (runs, _FUZZ)]
    by_axis = [(cut, some) for cut, run in runs for some in _by_axis(run)]
    for order, fuzz in [(by_axis, 0.0)] * (len(by_axis) > len(runs)) + ways:
        progress.reached(0.0, before_long_wait=len(pieces) > _MANY)
        with suppress(*FAILURES):
            yield _apply([(cut, list(map(solid, run))) for cut, run in order], fuzz)
    with suppress(*FAILURES):
        yield bare(sifted(classifier, list(map(solid, pieces))))


def _turned(degrees: float, piece: Piece) -> Part.Shape:
    """Its solid, with a round cylinder's seam that far round."""
    solid = piece.solid()
    if degrees and piece.round_axis is not None:
        centre = Vector(*(span.mid for span in piece.box))
        turn = Rotation(Vector(*(each == piece.round_axis for each in Axis)), degrees)
        return transformed(solid, Placement(Vector(), turn, centre).toMatrix())
    return solid


def _has_inner_faces(body: Part.Shape) -> bool:
    return any(face.Orientation == "Internal" for face in body.Faces)


def _by_axis(run: list[Piece]) -> list[list[Piece]]:
    """Many bores are cut one axis at a time. At once, they would be cut by each other as well."""
    found: dict[object, list[Piece]] = {}
    for piece in run:
        found.setdefault(piece.round_axis, []).append(piece)
    is_network = run[0].cut and len(run) > _MANY and len(found.keys() - {None}) > 1
    return list(found.values()) if is_network else [run]


def _apply(plan: _Plan, fuzz: float) -> Part.Shape:
    body = Part.Shape()
    for cut, tools in plan:
        if not body.isNull():
            body = body.cut(tools, fuzz) if cut else body.fuse(tools, fuzz)
            body = body if body.Solids else Part.Shape()
        elif not cut:
            body = tools[0].fuse(tools[1:], fuzz) if len(tools) > 1 else tools[0]
    return body


def _round_seams(body: Part.Shape) -> list[Part.Edge]:
    """The edges between two faces on cylinders."""
    faces = (face for face in body.Faces if isinstance(face.Surface, Part.Cylinder))
    uses = Counter(ShapeKey(edge) for face in faces for edge in face.Edges)
    return [edge.shape for edge, count in uses.items() if count > 1]


def _unified(body: Part.Shape) -> Part.Shape:
    unifier = Part.ShapeUpgrade.UnifySameDomain(body)
    for edge in _round_seams(body):
        unifier.keepShape(edge)
    unifier.build()
    return unifier.shape()
