"""Cuts that are made after a fillet or a chamfer, because the kernel cannot run it past them.

That suits a hole in a rounded corner, and a groove that crosses the edge. A pocket or a cavity
beside the edge is not one of them: a finish that reaches it does not fit.
"""

from __future__ import annotations

from collections.abc import Sequence

import Part

from ...model.finishes import Finish, finish_number
from ...model.planes import FACES
from ..box_overlap import boxes_touch
from ..occt import FAILURES, bare
from ..ownership import Patch, lies_on, patch_of
from ..shapes.piece import NEAR, Piece
from .finishing import FinishError, Owners


def late_cuts(
    pieces: Sequence[Piece], finishes: Sequence[Finish], failure: FinishError
) -> list[Piece]:
    """Those in the way of the last of these finishes that can as well be cut after them all."""
    names = [name for finish in finishes for name in finish.edges]
    named = {block for name in names for block, _ in name}
    whole_faces = [
        (each, name[0][1])
        for name in names
        if len(name) == 1
        for each in pieces
        if each.number == name[0][0]
    ]
    return [
        piece
        for at, piece in enumerate(pieces)
        if piece.cut
        and piece.number not in named
        and piece.number in (failure.crossing | failure.beside if piece.hole else failure.crossing)
        and not any(not later.cut and boxes_touch(piece, later) for later in pieces[at + 1 :])
        and not any(_may_border(piece, *face) for face in whole_faces)
    ]


def _may_border(piece: Piece, owner: Piece, face: str) -> bool:
    if face not in FACES or owner.linked_box:
        return boxes_touch(piece, owner)
    axis, side = FACES[face]
    return (
        boxes_touch(piece, owner)
        and piece.low[axis] - NEAR < owner.box[axis].at(side) < piece.high[axis] + NEAR
    )


def cut_late(
    shape: Part.Shape,
    owners: Owners,
    cuts: Sequence[Piece],
    finish: Finish,
    sharp: tuple[Part.Shape, Owners],
) -> tuple[Part.Shape, Owners]:
    """Refused if nothing is left of the finish or of a cut, or if the finish bridges a cut.

    `sharp` is the solid with these cuts and no finish.
    """
    number, shown = finish.number, {patch[:2] for some in sharp[1] for patch in some}
    tools = [piece.solid() for piece in cuts]
    sources = [(face, some, False) for face, some in zip(shape.Faces, owners, strict=True)]
    for piece, tool in zip(cuts, tools, strict=True):
        named = zip(piece.face_names(), tool.Faces, strict=True)
        sources += [(face, [patch_of(piece.number, name, face)], True) for name, face in named]
    try:
        for piece in cuts:
            for name, face in _mouth(piece, finish.reach, sharp[0], tools):
                sources.append((face, [patch_of(piece.number, name, face)], True))
        result = bare(shape.cut(tools).Solids)
        found = [_owners(face, sources) for face in result.Faces]
        is_sound = result.isValid() and all(found) and result.getTolerance(1) < 0.01
    except FAILURES:
        raise FinishError(number) from None
    patches = [patch for some in found for patch in some]
    is_kept = {patch.block for patch in patches}.issuperset(piece.number for piece in cuts)
    own = {piece.number for piece in cuts}
    is_open = shown.issuperset(patch[:2] for patch in patches if patch.block in own)
    if not (
        is_sound
        and is_open
        and is_kept
        and any(finish_number(each.face) == number for each in patches)
    ):
        raise FinishError(number)
    return result, found


def _mouth(
    piece: Piece, reach: float, sharp: Part.Shape, tools: list[Part.Shape]
) -> list[tuple[str, Part.Face]]:
    """Add the tool that opens a hole through a fillet over its entry. Gives that tool's side."""
    hole, named = piece.hole, dict(zip(piece.face_names(), piece.solid().Faces, strict=True))
    if hole is None or hole.tilt or hole.countersink:
        return []
    for name in (str(hole.entry), str(hole.entry.opposite)):
        if lid := named.get(name):
            above = lid.extrude(lid.normalAt(0, 0) * reach)
            if not above.common(sharp).Solids:
                tools.append(above)
                is_wide = hole.recess and name == str(hole.entry)
                sides = (face for face in above.Faces if not isinstance(face.Surface, Part.Plane))
                return [("Counterbore" if is_wide else "Side", face) for face in sides]
    return []


def _owners(face: Part.Face, sources: Sequence[tuple[Part.Face, list[Patch], bool]]) -> list[Patch]:
    box, kind = face.BoundBox, type(face.Surface)
    box.enlarge(NEAR)
    near = (
        each
        for each in sources
        if box.intersect(each[0].BoundBox) and type(each[0].Surface) is kind
    )
    found = [(other, some) for other, some, cut in near if lies_on(face, other, cut)]
    if len(found) > 1:
        found = [each for each in found if face.common(each[0]).Faces]
    return sorted({patch for _, some in found for patch in some}, key=lambda patch: patch[:2])
