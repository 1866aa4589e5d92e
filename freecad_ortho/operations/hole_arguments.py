"""The arguments of `add_hole`, as the values of its shape and back."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from .. import storage
from ..document import units
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import expect
from ..errors import OrthoError, about
from ..model import screws
from ..model.holes import CLEARANCE, COUNTERBORE, INSERT, NUT_TRAP, PLAIN, SPOTFACE, TAPPED
from ..model.planes import tidy
from ..model.threads import Thread, split_class, thread_named
from ..solids.extents.volumes import NEXT, THROUGH_ALL
from ..solids.shapes.definition import Values
from ..solids.shapes.hole import HOLE, hole_in
from ..storage.block import box_of
from ..text import tr

THROUGH, WALL = "through", "wall"
ENDS = {THROUGH: THROUGH_ALL, WALL: NEXT}
_RUN_OUT = 3
"""Pitches by which a drill goes deeper than the thread, for the tap's lead and its chips."""
_INSERT_ROOM = 1.0
"""Millimetres below a heat-set insert, for the plastic that it pushes ahead."""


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


def shape_values(given: HoleRequest) -> tuple[dict[str, Any], float | str]:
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
    if isinstance(given.depth, str) and given.depth.lower() in ENDS:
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
    ends = {end: word for word, end in ENDS.items()}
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
