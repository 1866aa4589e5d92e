"""Drilling holes, and changing them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from .. import storage
from ..document import units
from ..document.host import expressions, undo_step, value_of
from ..document.names import check_name
from ..document.protocols import BlockObject, ComponentObject
from ..document.roles import Role
from ..document.structure import component_of, expect, expect_whole
from ..errors import OrthoError, about
from ..model import screws
from ..model.constraints import FixedLength, FixedPlane
from ..model.holes import CLEARANCE, COUNTERBORE, INSERT, NUT_TRAP, PLAIN, SPOTFACE, TAPPED
from ..model.planes import AXES, FACES, Axis, Length, Place, Plane, Side, Span, tidy, with_span
from ..model.rotations import UNTURNED
from ..model.threads import Thread, split_class, thread_named
from ..recompute.edit import applied
from ..recompute.groups import group_of
from ..recompute.shape_sizes import placed_axes
from ..recompute.solve import Request, with_holds
from ..recompute.system import System
from ..solids.extents.drilling import drilled_depth, drilling_direction, hole_in_box
from ..solids.extents.volumes import NEXT, THROUGH_ALL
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
from .links.matches import Match, matches_in, ties_of

THROUGH, WALL = "through", "wall"
_ENDS = {THROUGH: THROUGH_ALL, WALL: NEXT}
_RUN_OUT = 3
"""Pitches by which a drill goes deeper than the thread, for the tap's lead and its chips."""
_INSERT_ROOM = 1.0
"""Millimetres below a heat-set insert, for the plastic that it pushes ahead."""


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


class HoleRequest(NamedTuple):
    """The arguments of `add_hole`."""

    diameter: Any = None
    thread: Any = None
    depth: Any = THROUGH
    thread_depth: Any = None
    point: Any = 118
    counterbore: Any = None
    countersink: Any = None
    tilt: Any = None
    clearance: Any = None
    insert: Any = False
    thread_class: Any = None
    spotface: Any = None
    nut_trap: Any = None


def plan_hole(
    part: ComponentObject, matches: Sequence[Match], given: HoleRequest
) -> tuple[Piece, Extent | None]:
    """The block that `add_hole` would make. The piece's solid is its true shape."""
    entry, (values, depth) = _entry(matches), _values(given)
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
    return piece, Extent(drilling_direction(hole.entry), ENTRY, _ENDS[depth])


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


def _values(given: HoleRequest) -> tuple[dict[str, Any], float | str]:
    """The shape's values, and the depth."""
    thread = None if given.thread is None else thread_named(split_class(str(given.thread))[0])
    if given.diameter is None and thread is None:
        raise OrthoError(tr("it needs a diameter or a thread."))
    if given.insert and given.clearance:
        raise OrthoError(tr("it is either a clearance hole or for an insert."))
    purpose = (
        INSERT if given.insert else CLEARANCE if given.clearance else TAPPED if thread else PLAIN
    )
    if purpose != TAPPED and (given.thread_depth is not None or given.thread_class):
        raise OrthoError(tr("only a tapped hole has a thread's depth or class."))
    depth = _depth(given, thread, purpose)
    tilt = ("X", 0) if given.tilt is None else _pair(given.tilt, "tilt", tr("(axis, angle)"))
    values = {
        "purpose": purpose,
        "thread": given.thread or "",
        "thread_class": given.thread_class or "",
        "thread_depth": 0 if given.thread_depth is None else units.size(given.thread_depth),
        "clearance": "normal" if given.clearance in (None, True) else given.clearance,
        "standard_drill": given.diameter is None,
        "point": 0 if given.point is None or isinstance(depth, str) else given.point,
        "tilt_axis": tilt[0],
        "tilt": tilt[1],
    }
    return values | _head(given, thread), depth


def _depth(given: HoleRequest, thread: Thread | None, purpose: str) -> float | str:
    if isinstance(given.depth, str) and given.depth.lower() in _ENDS:
        return given.depth.lower()
    if given.depth is not None:
        try:
            return units.size(given.depth)
        except OrthoError as error:
            why = tr('Its depth is a length, "through" or "wall".')
            raise OrthoError(f"{error} {why}") from None
    if thread and purpose == INSERT:
        return screws.standard(INSERT, thread)[1] + _INSERT_ROOM
    if thread and given.thread_depth is not None:
        return tidy(units.size(given.thread_depth) + _RUN_OUT * thread.pitch)
    raise OrthoError(tr("it needs a depth, or a thread's depth to work that out from."))


def _head(given: HoleRequest, thread: Thread | None) -> dict[str, Any]:
    def sizes(kind: str, form: str) -> Sequence[Any]:
        if (value := getattr(given, kind)) is not True:
            return _pair(value, kind, form)
        if thread is None:
            raise OrthoError(tr("without a thread, {name} is {form}.", name=kind, form=form))
        return screws.standard(kind, thread)

    def is_given(kind: str) -> bool:
        return getattr(given, kind) is not None and getattr(given, kind) is not False

    kinds = list(filter(is_given, (COUNTERBORE, SPOTFACE, NUT_TRAP)))
    if len(kinds) > 1:
        raise OrthoError(tr("it takes one of counterbore, spotface and nut_trap."))
    values: dict[str, Any] = {"recess_diameter": 0, "recess_depth": 0, "countersink_diameter": 0}
    for kind in kinds:
        with about(kind):
            width, depth = map(units.size, sizes(kind, tr("(diameter, depth)")))
        values |= {"recess": kind, "recess_diameter": width, "recess_depth": depth}
    if is_given("countersink"):
        with about("countersink"):
            width, angle = sizes("countersink", tr("(diameter, angle)"))
            values |= {"countersink_diameter": units.size(width), "countersink_angle": angle}
    return values


def _pair(value: Any, name: str, form: str) -> Sequence[Any]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise OrthoError(tr("{name} is {form}.", name=name, form=form))
    return value


def request_of(block: BlockObject) -> HoleRequest:
    """The arguments that would make a hole as it is. Sizes that are the tables' own are True."""
    if expect(block, Role.BLOCK).ShapeType != HOLE.name:
        raise OrthoError(tr("{label} was not made as a hole. Use set_shape.", label=block.Label))
    values, extent = storage.parameters.values_of(block), storage.extent.read(block)
    hole = hole_in(tuple(span.length for span in box_of(block)), values)
    ends = {end: word for word, end in _ENDS.items()}
    depth = (
        ends.get(extent.end, hole.depth) if extent and isinstance(extent.end, str) else hole.depth
    )

    def sized(kind: str, sizes: tuple[float, float]) -> Any:
        with suppress(OrthoError):
            if hole.screw and screws.standard(kind, hole.screw) == sizes:
                return True
        return sizes

    return HoleRequest(
        None if HOLE.lengths(values) else hole.diameter,
        hole.screw and hole.screw.name,
        depth,
        hole.thread_depth,
        118 if isinstance(depth, str) else hole.point,
        countersink=hole.countersink and sized("countersink", (*hole.countersink,)),
        tilt=hole.tilt and (hole.tilt[0].name, hole.tilt[1]),
        clearance=values["clearance"] if hole.purpose == CLEARANCE else None,
        insert=hole.purpose == INSERT,
        thread_class=values["thread_class"] or None if hole.thread else None,
        **({hole.recess.kind: sized(hole.recess.kind, hole.recess[:2])} if hole.recess else {}),
    )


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


def revised(old: HoleRequest, values: Values, label: str) -> HoleRequest:
    """The request with these arguments, and without the old ones that they rule out."""
    for key in values.keys() - set(HoleRequest._fields):
        raise OrthoError(tr("{label} has no {name}.", label=label, name=key))
    gone: dict[str, Any] = {}
    if any(map(values.get, (COUNTERBORE, SPOTFACE, NUT_TRAP))):
        gone |= dict.fromkeys((COUNTERBORE, SPOTFACE, NUT_TRAP))
    if "thread" in values:
        gone |= {"thread_class": None, **({"diameter": None} if values["thread"] else {})}
    if values.get("clearance") or values.get("insert") or not values.get("thread", True):
        gone |= dict.fromkeys(("thread_depth", "thread_class", "clearance", "insert"))
    return old._replace(**{**gone, **values})


def replan_hole(block: BlockObject, given: HoleRequest) -> tuple[Piece, Extent | None]:
    """The hole as `set_hole` would leave it, or its refusal."""
    box, entry, old = box_of(block), FACES[value_of(block, "Facing")], storage.extent.read(block)
    with about(block.Label):
        if given.thread is None and given.diameter is None:
            given = given._replace(diameter=box[entry.axis.others[0]].length)
        values, depth = _values(given)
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
    is_kept = old and old.end not in _ENDS.values() and depth == box[entry.axis].length
    return piece, old if is_kept else None
