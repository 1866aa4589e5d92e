"""Setting how far a block reaches, and making it a restriction."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .. import storage
from ..document import units
from ..document.host import undo_step
from ..document.protocols import BlockObject, ComponentObject
from ..document.roles import Role
from ..document.structure import component_of, expect, links_at
from ..errors import OrthoError, about
from ..model.links import OFFSET
from ..model.planes import PLACES, TOLERANCE, Side, Span, with_span
from ..recompute.edit import applied
from ..recompute.groups import group_of
from ..recompute.placing import placing
from ..recompute.regenerate import regenerate_after_edit
from ..recompute.solve import Request
from ..recompute.system import System
from ..solids.extents.volumes import FROM_ALL, NEXT, THROUGH_ALL
from ..solids.shapes.hole import HOLE
from ..solids.shapes.piece import Piece, at_origin
from ..storage.block import write_restriction
from ..storage.extent import BLIND, DIRECTIONS, ENDS, ENTRY, STARTS, TURNS, Extent
from ..storage.pattern import spreading
from ..storage.pattern_instance import original_of
from ..storage.pieces import earlier_than, piece_of
from ..text import either, listed, tr
from .blocks.modify import check_can_become


def set_extent(
    block: BlockObject,
    direction: str,
    start: Any = None,
    end: Any = BLIND,
    *,
    length: Any = None,
    by_face: bool = False,
) -> None:
    """Have a block's reach along a direction worked out again at every edit.

    `direction` is such as "-Z", or for a revolution "ccw" or "cw". `start` is (block, plane or
    face), "previous" or "from_all". `end` is such a pair, "next", "through_all", or with a `length`
    of the block's own, "blind" or "symmetric". With `by_face`, a flat limit counts only as far as
    its face reaches. An extent that is void or ambiguous is refused.
    """
    block = original_of(expect(block, Role.BLOCK))
    extent, piece = preview_extent(block, direction, start, end, length, by_face)
    part, axis, step = component_of(block), storage.extent.axis_of(extent), tr("Set extent")
    if axis is None:
        with undo_step(block.Document, step):
            storage.extent.write(block, extent)
            return regenerate_after_edit(part)
    span, taken = (piece.linked_box or piece.box)[axis], () if extent.start == ENTRY else (axis,)
    held = part.Blocks[: part.Blocks.index(block)]
    system, request = placing(group_of(part), {block: {axis: span}}, held, *taken)
    system.released.add(block.Name)
    with applied(system, request, step):
        return storage.extent.write(block, extent)


def preview_extent(
    block: BlockObject, direction: Any, start: Any, end: Any, length: Any, by_face: bool
) -> tuple[Extent, Piece]:
    """The extent that `set_extent` would give the block, and the piece that it would be."""
    with about(block.Label):
        extent = checked_extent(block, direction, start, end, length, by_face)
    piece, earlier, axis = piece_of(block), earlier_than(block), storage.extent.axis_of(extent)
    with about(block.Label):
        for pattern in spreading(block, axis):
            raise OrthoError(
                tr(
                    "{pattern} places it along that axis already. Give the pattern a pitch first.",
                    pattern=pattern.Label,
                )
            )
        if length is not None and axis is not None:
            span = Span(0.0, units.size(length))
            if piece.linked_box and span.length != piece.linked_box[axis].length:
                raise OrthoError(tr("its length cannot be given here. Set it on the block."))
        if length is not None and axis is not None and not piece.linked_box:
            if abs(span.length - piece.size[axis]) > TOLERANCE:
                storage.extended_piece.check_stretches(piece, axis)
            piece = replace(piece, box=with_span(piece.box, axis, span))
        piece = storage.extended_piece.extended_piece(block, piece, extent, earlier)
        for owner, _ in storage.extent.limits_of(extent):
            if block in owner.OutListRecursive:
                raise OrthoError(
                    tr(
                        "its extent cannot refer to {label}, which depends on it "
                        "through a pattern or an expression.",
                        label=owner.Label,
                    )
                )
        at_origin(piece.shape, piece.size, piece.values)
    return extent, piece


def checked_extent(
    block: BlockObject, direction: Any, start: Any, end: Any, length: Any, by_face: bool
) -> Extent:
    part, own = component_of(block), [ENTRY] * (block.ShapeType == HOLE.name)
    ends = _end(start, (*STARTS, *own), part, "start"), _end(end, ENDS, part, "end")
    _check(extent := Extent(_direction(direction), *ends, bool(by_face)), length)
    return extent


def likeliest_extent(block: BlockObject) -> Extent | None:
    """From the face that the block rests on: through all for a cut, else to the next face."""
    for link in links_at(block):
        if link.OrthoType == Role.LINK and link.Block == block and link.Kind != OFFSET:
            axis, side = PLACES[link.BasePlane]
            goes_up = (side is Side.MAX) == (link.Base.Cut == block.Cut)
            direction = ("+" if goes_up else "-") + axis.name
            return Extent(
                direction, (link.Base, link.BasePlane), THROUGH_ALL if block.Cut else NEXT
            )
    return None


def extent_of(block: BlockObject) -> Extent | None:
    """A block's extent, or None if only its links and lengths place it.

    It has `.direction`, `.start`, `.end` and `.by_face`, as `set_extent` takes them.
    """
    return storage.extent.read(expect(block, Role.BLOCK))


def clear_extent(block: BlockObject) -> None:
    """Take a block's extent away. It keeps its length, and its own links place it again."""
    block = original_of(expect(block, Role.BLOCK))
    system = System(group_of(component_of(block)))
    system.released |= {each.Name for each in system.group.blocks if original_of(each) == block}
    lead = tr("The extent of {label} cannot be cleared.", label=block.Label)
    with applied(system, Request(lead), tr("Clear extent")):
        storage.extent.write(block, None)


def restrict(block: BlockObject, restricts: bool = True) -> None:
    """Make a block keep only the earlier material that lies within it.

    It links as a cut does. With `restricts=False` it becomes a plain cut.
    """
    block = original_of(expect(block, Role.BLOCK))
    pending = {(block.Name, "Cut"): True} if restricts else {}
    system = System(group_of(component_of(block)), pending)
    lead = tr("{label} cannot become a restriction.", label=block.Label)
    check_can_become(block, bool(restricts) or block.Cut, lead)
    with applied(system, Request(lead), tr("Restrict")):
        write_restriction(block, bool(restricts))


def _direction(given: Any) -> str:
    for name in DIRECTIONS:
        if isinstance(given, str) and given.lower() in (name.lower(), name.lower().lstrip("+")):
            return name
    raise OrthoError(
        tr("there is no direction {name}. Use {names}.", name=repr(given), names=either(DIRECTIONS))
    )


def _end(
    given: Any, words: tuple[str, ...], part: ComponentObject, which: str
) -> tuple[BlockObject, str] | str:
    if isinstance(given, str) and given in words:
        return given
    if not (isinstance(given, tuple | list) and len(given) == 2 and isinstance(given[1], str)):
        options = either(['(block, "ZMax")', *map(repr, words)])
        raise OrthoError(tr("{which} must be {options}.", which=which, options=options))
    owner, name = expect(given[0], Role.BLOCK), given[1]
    if component_of(owner) != part:
        raise OrthoError(tr("{label} is in another component.", label=owner.Label))
    return owner, next((each for each in PLACES if each.lower() == name.lower()), name)


def _check(extent: Extent, length: Any) -> None:
    start, end = extent.start, extent.end
    if start == ENTRY and end in (NEXT, THROUGH_ALL):
        return
    if isinstance(start, str) and isinstance(end, str):
        raise OrthoError(
            tr(
                "its extent is ambiguous: of {rules}, one must be a plane or face.",
                rules=listed([start, end]),
            )
        )
    if extent.direction in TURNS and (start == FROM_ALL or end == THROUGH_ALL):
        raise OrthoError(tr("a revolution comes round again, so it has no first or last face."))
    if not storage.extent.has_own_length(extent):
        if length is not None:
            raise OrthoError(tr("only a blind or symmetric extent takes a length."))
    elif extent.direction in TURNS:
        raise OrthoError(tr("for a blind or symmetric revolution, give its shape an angle."))
    elif start[1] not in PLACES or PLACES[start[1]].axis != storage.extent.axis_of(extent):
        raise OrthoError(tr("a blind or symmetric extent starts on a plane across its direction."))
