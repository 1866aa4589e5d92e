"""Drilling holes, and changing them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .. import storage
from ..document import units
from ..document.host import expressions, undo_step, value_of
from ..document.names import check_name
from ..document.protocols import BlockObject, ComponentObject
from ..document.roles import Role
from ..document.structure import component_of, expect, expect_whole
from ..errors import OrthoError, about
from ..model.constraints import FixedLength, FixedPlane
from ..model.planes import AXES, FACES, Axis, Length, Place, Plane, Side, Span, tidy, with_span
from ..model.rotations import UNTURNED
from ..recompute.edit import applied
from ..recompute.groups import group_of
from ..recompute.shape_sizes import placed_axes
from ..recompute.solve import Request, with_holds
from ..recompute.system import System
from ..solids.extents.drilling import drilled_depth, drilling_direction, hole_in_box
from ..solids.shapes.definition import Values
from ..solids.shapes.hole import HOLE, hole_in
from ..solids.shapes.piece import Piece
from ..storage.block import box_of
from ..storage.extended_piece import EarlierPieces
from ..storage.extent import ENTRY, Extent
from ..storage.pair import other_threads
from ..storage.pattern_instance import original_of
from ..storage.pieces import earlier_than, walk
from ..text import tr
from .blocks.create import create_block, plan_block
from .blocks.modify import preview_shape, set_shape
from .hole_arguments import ENDS, THROUGH, WALL, HoleRequest, request_of, revised, shape_values
from .links.matches import Match, matches_in, ties_of


def add_hole(
    part: ComponentObject,
    name: str,
    on: Any,
    *,
    diameter: Any = None,
    thread: str | None = None,
    depth: Any = THROUGH,
    thread_depth: Any = None,
    point: Any = 118,
    counterbore: Any = None,
    countersink: Any = None,
    tilt: Any = None,
    clearance: str | None = None,
    insert: bool = False,
    thread_class: str | None = None,
    spotface: Any = None,
    nut_trap: Any = None,
) -> BlockObject:
    """Drill a hole, as one block. `on` gives the face that it enters, and its centre.

    `thread` makes it tapped. With `clearance`, such as "normal", or with `insert`, it is for a
    screw or a heat-set insert of that thread instead. The tables give the diameter unless you do.
    `depth` runs from the entry to the shoulder, or is "through", or "wall" for the first wall, or
    None for what an insert or `thread_depth` needs. `point=None` is a flat bottom.

    `counterbore` and `spotface` are (diameter, depth), `nut_trap` (width across flats, depth) and
    `countersink` (diameter, angle). True takes any of them from the tables. `tilt=("Y", 30)` turns
    the hole about the centre of its entry.
    """
    expect_whole(part)
    check_name(name)
    given = HoleRequest(
        diameter,
        thread,
        depth,
        thread_depth,
        point,
        counterbore,
        countersink,
        tilt,
        clearance,
        insert,
        thread_class,
        spotface,
        nut_trap,
    )
    with about(name):
        matches = matches_in(on, part)
        piece, extent = plan_hole(part, matches, given)
    with undo_step(part.Document, tr("Add hole")):
        block = create_block(part, name, piece, matches)
        _write_end(block, extent)
    return block


def _write_end(block: BlockObject, extent: Extent | None) -> None:
    """A through hole is declared so, and `check` then tells when another block closes it."""
    was, old = storage.feature_class.declared_class(block), storage.extent.read(block)
    storage.extent.write(block, extent)
    if extent and extent.start == ENTRY and not (old or was):
        storage.feature_class.declare(block, "through_hole")
    elif extent is None and was == "through_hole":
        storage.feature_class.declare(block, "")


def plan_hole(
    part: ComponentObject, matches: Sequence[Match], given: HoleRequest
) -> tuple[Piece, Extent | None]:
    """The block that `add_hole` would make. The piece's solid is its true shape."""
    entry, (values, depth) = _entry(matches), shape_values(given)
    values = {**values, "facing": str(entry)}
    if given.diameter is not None:
        values["diameter"] = given.diameter
    # Until its depth is known, it is deep enough for any head and thread.
    sizes = [
        (_ample(values) if isinstance(depth, str) else depth) if axis is entry.axis else None
        for axis in AXES
    ]
    try:
        piece = plan_block(HOLE.name, sizes, matches, True, values)[0]
    except OrthoError:
        tied = {tie.other.axis for tie in ties_of(matches, "", True)}
        for axis in (axis for axis in entry.axis.others if axis not in tied):
            message = tr(
                "nothing places it along {axis}. Add an offset to its {axis}Mid.", axis=axis.name
            )
            raise OrthoError(message) from None
        raise
    if not isinstance(depth, str):
        return piece, None
    return _through(piece, depth, walk(part.Blocks))


def _ample(values: Values) -> float:
    names = ("thread_depth", "recess_depth")
    return (
        1
        + sum(units.millimetres(values[each]) for each in names)
        + 60 * units.millimetres(values["countersink_diameter"])
    )


def _through(piece: Piece, depth: str, earlier: EarlierPieces) -> tuple[Piece, Extent]:
    hole = hole_in_box(piece)
    axis, side = hole.entry
    near = earlier.pieces if hole.tilt else earlier.near(piece, axis.others)
    if (found := drilled_depth(piece, hole, near, depth == WALL, UNTURNED)) is None:
        raise OrthoError(tr("it meets no material. Move its centre onto the part."))
    span = Span(tidy(piece.box[axis].at(side) - side * found), found)
    piece = replace(piece, box=with_span(piece.box, axis, span))
    hole_in(piece.size, dict(piece.values))
    return piece, Extent(drilling_direction(hole.entry), ENTRY, ENDS[depth])


def _entry(matches: Sequence[Match]) -> Place:
    """The side of the hole that a resting link holds, or else an offset."""
    for match in matches:
        if match.spec.own is None:
            return match.spec.plane.opposite if match.base.Cut else match.spec.plane
    sides = {
        each.spec.own for each in matches if each.spec.own and each.spec.own.side is not Side.MID
    }
    if len(sides) != 1:
        raise OrthoError(tr('it needs a face to enter, such as shared_plane(base, "ZMax").'))
    return sides.pop()


def set_hole(block: BlockObject, **values: Any) -> None:
    """Change some of the arguments that `add_hole` made a hole with. None takes one away.

    With a new thread come the sizes that the tables give for it.
    """
    block = original_of(expect(block, Role.BLOCK))
    piece, extent = replan_hole(block, revised(request_of(block), values, block.Label))
    part, axis = component_of(block), Axis[dict(piece.values)["axis"]]
    system, lead = System(group_of(part)), tr("{label} cannot change like that.", label=block.Label)
    system.freed.add(block.Name)
    if extent != storage.extent.read(block):
        system.released |= {each.Name for each in part.Blocks if original_of(each) == block}
    changed = [each for each in AXES if piece.size[each] != box_of(block)[each].length]
    lengths = [FixedLength(Length(block.Name, each), piece.size[each]) for each in changed]
    sides = {
        each: FACES[dict(piece.values)["facing"]].side if each is axis else Side.MID
        for each in changed
    }
    holds = [
        FixedPlane(Plane(block.Name, each, sides[each]), box_of(block)[each].at(sides[each]))
        for each in sorted(set(changed) - placed_axes(block))
    ]
    if extent and axis in changed:
        system.placed.add((block.Name, axis))
    partners = other_threads(block, HOLE.name, thread := dict(piece.values)["thread"])
    for partner in partners:
        preview_shape(partner, None, {"thread": thread})
    with applied(system, with_holds(system, Request(lead, lengths), holds), tr("Change hole")):
        for each in HOLE.parameters:
            is_new = storage.parameters.values_of(block)[each.name] != dict(piece.values)[each.name]
            if is_new and each.property_name in expressions(block):
                block.setExpression(each.property_name, None)
        storage.parameters.store(block, HOLE, dict(piece.values))
        _write_end(block, extent)
        for partner in partners:
            set_shape(partner, thread=thread)


def replan_hole(block: BlockObject, given: HoleRequest) -> tuple[Piece, Extent | None]:
    """The hole as `set_hole` would leave it, or its refusal."""
    box, entry, old = box_of(block), FACES[value_of(block, "Facing")], storage.extent.read(block)
    with about(block.Label):
        if given.thread is None and given.diameter is None:
            given = given._replace(diameter=box[entry.axis.others[0]].length)
        values, depth = shape_values(given)
        values["facing"] = str(entry)
        if given.diameter is not None:
            values["diameter"] = given.diameter
        length = _ample(values) if isinstance(depth, str) else depth
        end = {entry.side.name.lower(): box[entry.axis].at(entry.side), "len": length}
        spans = [end if axis is entry.axis else {"mid": box[axis].mid} for axis in AXES]
        piece = plan_block(HOLE.name, spans, (), True, values)[0]
        if isinstance(depth, str):
            return _through(piece, depth, earlier_than(block))
    # An extent to a plane stays until the depth is changed.
    is_kept = old and old.end not in ENDS.values() and depth == box[entry.axis].length
    return piece, old if is_kept else None
