"""What blocks contribute to their component's solid."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import is_

from ..document.caches import per_object
from ..document.host import warn
from ..document.protocols import BlockObject, ComponentObject
from ..document.roles import Role
from ..document.state import state_of
from ..document.structure import component_of, expect
from ..errors import OrthoError, about
from ..model.planes import Axis, Span
from ..solids.shapes.definition import PLAIN, ShapeType, Values
from ..solids.shapes.hole import HOLE
from ..solids.shapes.piece import NEAR, Piece, at_origin
from ..solids.shapes.registry import all_shapes
from ..solids.shapes.stored_shape import StoredShape
from ..solids.shapes.transforms import mirrored, outside
from ..solids.shapes.turning import turned
from ..text import tr
from . import parameters, stored_shape
from .block import box_of
from .extended_piece import EarlierPieces, extended_piece
from .extent import Extent, read
from .pattern_instance import pattern_of
from .turn import rotation_of


def unmirrored_piece(block: BlockObject) -> Piece:
    """The block's shape in its box, or its stored shape if that shape is native or missing."""
    shape = all_shapes().get(block.ShapeType)
    with about(block.Label):
        if shape is not None and not shape.is_native:
            return _piece(block, shape, parameters.values_of(block) if shape.parameters else {})
        form = stored_shape.read(block)
        if shape is None and (block.Size - block.FormSize).Length > NEAR:
            raise OrthoError(
                tr(
                    "it cannot change size while its template {name} is missing.",
                    name=block.ShapeType,
                )
            )
        return _piece(block, form.shape, {})


def _piece(block: BlockObject, shape: ShapeType, values: Values) -> Piece:
    return Piece(block.Number, box_of(block), block.Cut, shape, (*values.items(),), block.Label)


@per_object
def piece_of(block: BlockObject) -> Piece:
    """The block's solid where it lies, before any extent."""
    return turned(unturned_piece(block), rotation_of(block))


@per_object
def unturned_piece(block: BlockObject) -> Piece:
    """The block's shape in its box. Its last shape stands in for a template that has broken."""
    try:
        piece = unmirrored_piece(block)
        if block.ShapeType not in PLAIN and stored_shape.is_stored(block):
            form_of_piece(piece)
    except OrthoError as error:
        if not stored_shape.is_current(block):
            raise
        _tell(block, tr("{error} It keeps its last shape.", error=f"{error}".rstrip(".") + "."))
        piece = _piece(block, stored_shape.read(block).shape, {})
    return _mirrored(piece, getattr(block, "Mirrored", ""))


def _mirrored(piece: Piece, axes: Iterable[str]) -> Piece:
    return mirrored(piece, tuple(Axis[name] for name in sorted(axes)))


def pieces_of(part: ComponentObject) -> list[Piece]:
    """The pieces whose order makes the solid."""
    return walk(part.Blocks).pieces


def earlier_than(block: BlockObject) -> EarlierPieces:
    order = component_of(block).Blocks
    return walk(order[: order.index(block)])


def walk(
    blocks: Sequence[BlockObject],
    reach: Callable[[BlockObject, Piece], object] = lambda block, piece: None,
) -> EarlierPieces:
    """Work out each block's piece from those before. `reach` is told where each extent leads."""
    if not blocks or not hasattr(proxy := blocks[0].Proxy, "last_walk"):
        return _walk(blocks, reach)
    states, reached = list(map(_read, blocks)), list[tuple[int, Piece]]()
    if (last := proxy.last_walk) and len(last[0]) == len(states) and all(map(is_, last[0], states)):
        for at, piece in last[2]:
            reach(blocks[at], piece)
        return last[1]
    places = {state[0]: at for at, state in enumerate(states)}

    def note(block: BlockObject, piece: Piece) -> None:
        reached.append((places[block.Name], piece))
        reach(block, piece)

    earlier = _walk(blocks, note)
    proxy.last_walk = states, earlier, reached
    return earlier


def _walk(
    blocks: Sequence[BlockObject], reach: Callable[[BlockObject, Piece], object]
) -> EarlierPieces:
    earlier = EarlierPieces(len(blocks), piece_of, unturned_piece)
    trimmed: dict[str, Piece] = {}
    for block in blocks:
        name, piece, extent, restricts = _read(block)
        if piece is not None:
            shape = piece.shape
            if extent is not None:
                with about(block.Label):
                    piece = extended_piece(block, piece, extent, earlier)
                    reach(block, piece)
            elif trimmed and pattern_of(block) and block.Original.Name in trimmed:
                piece = _trimmed_like(block, piece, trimmed[block.Original.Name])
            if piece.shape is not shape and block.ShapeType != HOLE.name:
                trimmed[name] = piece
            if restricts and (around := earlier.around()):
                with about(block.Label):
                    piece = outside(piece, around)
            earlier.pieces.append(piece)
        elif extent is not None:
            # A suppressed block still carries its copies, and what rests on it.
            with suppress(OrthoError):
                own = piece_of(block)
                reach(block, piece := extended_piece(block, own, extent, earlier))
                if piece.shape is not own.shape and block.ShapeType != HOLE.name:
                    trimmed[name] = piece
        earlier.names.add(name)
    return earlier


def _trimmed_like(copy: BlockObject, piece: Piece, original: Piece) -> Piece:
    """A copy with no extent of its own ends as its original does, such as on a slope."""
    flips = set(copy.Mirrored) ^ set(getattr(copy.Original, "Mirrored", ""))
    spans = zip(box_of(copy), box_of(copy.Original), original.box, strict=True)
    box = tuple(Span(own.min + held.min - led.min, held.length) for own, led, held in spans)
    if original.linked_box is None:
        alike = replace(
            piece, box=box_of(copy), shape=original.shape, values=original.values, linked_box=None
        )
        return turned(_mirrored(alike, flips), rotation_of(copy))
    if flips or rotation_of(copy) != rotation_of(copy.Original):
        message = tr(
            "{label} cannot end on a slope or a curve as its turned original does.",
            label=copy.Label,
        )
        raise OrthoError(message)
    return replace(piece, box=box, shape=original.shape, values=original.values)


@per_object
def _read(block: BlockObject) -> tuple[str, Piece | None, Extent | None, bool]:
    if expect(block, Role.BLOCK).Suppressed:
        return block.Name, None, read(block), False
    restricts = block.Cut and getattr(block, "Restricts", False)
    return block.Name, piece_of(block), read(block), restricts


def form_of_piece(piece: Piece) -> StoredShape:
    with about(piece.label):
        solid, names = at_origin(piece.shape, piece.size, piece.values)
    return StoredShape(solid, piece.size, names)


def keep_last_shape(block: BlockObject) -> None:
    """Keep the solid of a user's template, or say once that the template is missing."""
    shape = all_shapes().get(block.ShapeType)
    if shape is None:
        message = tr(
            "{label} keeps its last shape and size: the template {name} is missing.",
            label=block.Label,
            name=repr(block.ShapeType),
        )
        _tell(block, message)
    elif not (shape.trusted or shape.is_shipped):
        # The component meets the same fault, and shows it.
        with suppress(OrthoError):
            piece = unmirrored_piece(block)
            parameters.add_missing(block, shape, dict(piece.values))
            stored_shape.write(block, form_of_piece(piece))


def _tell(block: BlockObject, message: str) -> None:
    told = state_of(block.Document).template_faults
    if (key := (block.ShapeType, message.replace(block.Label, "", 1))) not in told:
        told.add(key)
        warn(message)
