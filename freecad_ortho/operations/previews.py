"""Blocks in their true shapes, where an edit or a pattern would put them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import storage
from ..document import units
from ..document.protocols import BlockObject, PatternObject
from ..document.roles import Role
from ..document.structure import component_of, links_at
from ..model import rotations
from ..model.planes import AXES, SHORTEST, Axis, Box
from ..model.rotations import UNTURNED, Rotation
from ..recompute import bolt_circle
from ..recompute.groups import group_of
from ..recompute.solve import solve_edit
from ..solids.extents.volumes import NEXT, THROUGH_ALL
from ..solids.shapes.hole import HOLE
from ..solids.shapes.piece import Piece
from ..solids.shapes.turning import turned
from ..storage.block import box_of
from ..storage.pattern import Copy, PatternRecord
from ..storage.pattern_instance import pattern_of
from ..storage.pieces import piece_of, pieces_of, unturned_piece
from ..text import tr
from .extents import likeliest_extent
from .patterns import planned


def as_placed(block: BlockObject, piece: Piece, rotation: Rotation | None = None) -> Piece:
    """An unturned piece for a block, turned as the block is. A through hole has no point."""
    extent = storage.extent.read(block)
    if piece.shape is HOLE and extent is not None and extent.end in (NEXT, THROUGH_ALL):
        piece = replace(piece, values=tuple({**dict(piece.values), "point": 0.0}.items()))
    return turned(piece, storage.turn.rotation_of(block) if rotation is None else rotation)


def piece_in(block: BlockObject, box: Box) -> Piece:
    """The block, if its links gave it this box."""
    return as_placed(block, replace(unturned_piece(block), box=box))


class Repeated(NamedTuple):
    """An original's piece, and where a pattern repeats it."""

    piece: Piece
    boxes: list[Box]
    matrices: list[np.ndarray]
    """Each takes a row (x, y, z, 1) of the piece to a point of one copy."""


def preview_pattern(
    pattern: PatternObject | None, record: PatternRecord, diameter: Any = None
) -> list[Repeated]:
    """What the record would make, with the originals, or its refusal."""
    (first, *copies), part = planned(pattern, record), component_of(record.originals[0])
    boxes = {first.original.Name: first.box}
    if diameter is not None:
        size = units.size(diameter)
        lead = tr("The diameter cannot become {value}.", value=units.show(size))
        edit = bolt_circle.resizing(group_of(part), record, size, lead)
        boxes |= solve_edit(*edit).solution.changed
        copies = storage.pattern.wanted_copies(record, boxes)
    pieces, found = {piece.number: piece for piece in pieces_of(part)}, []
    for block in record.originals:
        own = [Copy(block, (0,), boxes.get(block.Name) or box_of(block), ())]
        own += [copy for copy in copies if copy.original == block]
        is_plain = block.Number not in pieces or storage.block.read(block).restricts
        piece = piece_of(block) if is_plain else pieces[block.Number]
        found.append(Repeated(piece, [copy.box for copy in own], [*map(_matrix, own)]))
    return found


def _matrix(copy: Copy) -> np.ndarray:
    flip = np.diag([-1.0 if axis is copy.mirrored else 1.0 for axis in AXES])
    linear = (np.reshape(copy.rotation, (3, 3)) @ flip).T
    old, new = (np.array([span.mid for span in box]) for box in (box_of(copy.original), copy.box))
    return np.vstack([linear, new - old @ linear])


def likeliest_centre(block: BlockObject) -> tuple[BlockObject, Axis]:
    """For a polar pattern: a round block that it is placed from, or else the largest around it.

    Failing those, the middle of the block that it rests on.
    """
    bases = _bases(block)
    others = [each for each in component_of(block).Blocks if each != block and not pattern_of(each)]
    own = storage.block.read(block).axis

    def rank(centre: tuple[BlockObject, Axis]) -> tuple[object, ...]:
        other, axis = centre
        width = box_of(other)[axis.others[0]].length
        return _is_apart(block, other, axis), bases.count(other), axis is own, width

    def is_wider(other: BlockObject, axis: Axis) -> bool:
        across = axis.others[0]
        return axis is own and box_of(other)[across].length > box_of(block)[across].length

    rounds = [(each, axis) for each in others if (axis := round_axis(each)) is not None]
    if rounds := [each for each in rounds if each[0] in bases or is_wider(*each)]:
        return max(rounds, key=rank)
    return (*bases, *others, block)[0], Axis.Z if own is None else own


def is_round_about(block: BlockObject) -> bool:
    """Whether it is placed off the axis of a round block, as the first hole of a bolt circle is."""
    centre, axis = likeliest_centre(block)
    is_parallel = round_axis(centre) is axis and storage.block.read(block).axis is axis
    return is_parallel and centre in _bases(block) and _is_apart(block, centre, axis)


def _bases(block: BlockObject) -> list[BlockObject]:
    """Those that its links place it from, once for each link."""
    links = (each for each in links_at(block) if each.OrthoType == Role.LINK)
    return [link.Base for link in links if link.Block == block and link.Base is not None]


def _is_apart(block: BlockObject, other: BlockObject, axis: Axis) -> bool:
    gaps = (box_of(other)[each].mid - box_of(block)[each].mid for each in axis.others)
    return any(abs(gap) > SHORTEST for gap in gaps)


def round_axis(block: BlockObject) -> Axis | None:
    """That of a cylinder or a hole, if it runs along X, Y or Z."""
    piece, rotation = unturned_piece(block), storage.turn.rotation_of(block)
    axis = piece.hole.entry.axis if piece.hole and not piece.hole.tilt else piece.round_axis
    is_kept = axis is not None and (rotation == UNTURNED or rotations.keeps(rotation, axis))
    return axis if is_kept else None


def likeliest_turn_axis(block: BlockObject) -> Axis:
    """Along its extent, or so that it stays on the face that it rests on."""
    extent = storage.extent.read(block) or likeliest_extent(block)
    axis = storage.extent.axis_of(extent) if extent else None
    return Axis.Z if axis is None else axis
