"""Changing lengths and moving planes, by the edit rule."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ... import storage
from ...document import units
from ...document.host import expressions, undo_step
from ...document.protocols import BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import (
    component_of,
    expect,
    expect_length,
    expect_plane,
    expect_whole,
    role,
)
from ...errors import ConflictError, OrthoError, about
from ...model.constraints import Constraint, FixedLength, FixedPlane
from ...model.planes import SHORTEST, Axis, Length, Plane, Side, tidy
from ...recompute.edit import Choice, Outcome, apply, gesture_on, preview
from ...recompute.groups import group_of
from ...recompute.shape_sizes import usual_hold
from ...recompute.solve import Request
from ...recompute.system import System
from ...solids.shapes.hole import HOLE
from ...storage.block import DIAMETER, across, box_of, has_diameter, length_axis, write_lock
from ...storage.pattern_instance import original_of
from ...text import tr
from .overall_size import ResizeOverall

_Edit = tuple[System, Request]


def set_length(
    block: BlockObject, axis: str, value: Any, hold: str | None = None, stretch: Any = None
) -> Outcome:
    """Give a block a new length, carry the linked blocks along, and return the Outcome.

    `hold` is the plane that stays: "min", "mid" or "max". `stretch` lists the blocks, or (block,
    axis) pairs, that give way first where a cycle of links leaves a choice.
    """
    return apply(*_length_edit(block, axis, value, hold, stretch), tr("Change length"))


def preview_length(
    block: BlockObject, axis: str, value: Any, hold: str | None = None, stretch: Any = None
) -> Outcome:
    """The Outcome that `set_length` would have, or its refusal. Nothing changes."""
    return preview(*_length_edit(block, axis, value, hold, stretch))


def move_plane(plane: tuple[BlockObject, str], value: Any, stretch: Any = None) -> Outcome:
    """Put a plane at a coordinate, and return the Outcome.

    The opposite plane holds. A MID plane moves its block whole.
    """
    return apply(*_plane_edit(plane, value, stretch), tr("Move plane"))


def preview_plane(plane: tuple[BlockObject, str], value: Any, stretch: Any = None) -> Outcome:
    """The Outcome that `move_plane` would have, or its refusal. Nothing changes."""
    return preview(*_plane_edit(plane, value, stretch))


def stretch_choices(block: BlockObject, axis: str, hold: str | None = None) -> tuple[Choice, ...]:
    """A Choice for each cycle of links that a change of this length would disturb."""
    _, length = expect_length((block, axis))
    nudged = box_of(block)[length.axis].length + SHORTEST
    return preview_length(block, axis, nudged, hold).choices


def lock(block: BlockObject | ComponentObject, axis: str, locked: bool = True) -> None:
    """Keep a length from changing, or with `locked=False` release it.

    Given a component, it is the overall size that is kept.
    """
    obj = expect(block, Role.BLOCK, Role.COMPONENT)
    with about(obj.Label):
        along = Axis.parse(axis)
    if role(obj) == Role.COMPONENT:
        ResizeOverall(expect_whole(obj), locks={along: bool(locked)}).apply()
    else:
        with undo_step(obj.Document, tr("Lock length") if locked else tr("Unlock length")):
            write_lock(obj, along, bool(locked))


def set_round(block: BlockObject, round: bool = True) -> Outcome:
    """Keep a cylinder round, making it so if need be, or with `round=False` release it."""
    if not has_diameter(expect(block, Role.BLOCK)):
        raise OrthoError(tr("{label} is not a cylinder.", label=block.Label))
    if block.ShapeType == HOLE.name and not round:
        raise OrthoError(
            tr("{label} is a hole, and stays round. Make it a cylinder first.", label=block.Label)
        )
    block = original_of(block)
    system = System(group_of(component_of(block)), {(block.Name, "Round"): bool(round)})
    lead = tr("{label} cannot be made round.", label=block.Label)
    request = Request(lead, prefer=[Length(block.Name, across(block)[1])])
    return apply(system, request, tr("Change roundness"))


def assign(block: BlockObject, prop: str, value: float) -> None:
    """The edit that assigning to a length or plane property stands for."""
    if prop == DIAMETER and not block.Round:
        raise OrthoError(tr("{label} is not round, so it has no diameter.", label=block.Label))
    if (axis := length_axis(block, prop)) is not None:
        system, request = _length_edit(block, axis.name, value, None, None)
    else:
        system, request = _plane_edit((block, prop), value, None)
    apply(system, replace(request, gesture=gesture_on(block, prop)), tr("Change length"))


def _length_edit(
    block: BlockObject, axis: str, value: Any, hold: str | None, stretch: Any
) -> _Edit:
    _, length = expect_length((block, axis))
    with about(block.Label):
        size = units.size(value)
        held = usual_hold(block, length.axis) if hold is None else Side.parse(hold)
    lead = tr(
        "The {axis} length of {label} cannot become {value}.",
        axis=length.axis.name,
        label=block.Label,
        value=units.show(size),
    )
    return _edit(block, length, size, held, None, stretch, lead)


def _plane_edit(plane: Any, value: Any, stretch: Any) -> _Edit:
    block, place = expect_plane(plane)
    with about(block.Label):
        position = units.millimetres(value)
    lead = tr(
        "{plane} of {label} cannot move to {value}.",
        plane=place,
        label=block.Label,
        value=units.show(position),
    )
    span, length = box_of(block)[place.axis], Length(block.Name, place.axis)
    if place.side is Side.MID:
        system, request = _edit(block, length, span.length, Side.MID, position, stretch, lead)
    else:
        size = tidy(position - span.min if place.side is Side.MAX else span.max - position)
        if size < SHORTEST:
            why = tr("It would reach or pass {plane}.", plane=place.opposite)
            raise OrthoError(f"{lead} {why}")
        system, request = _edit(block, length, size, place.side.opposite, None, stretch, lead)
    return system, replace(request, aims=[FixedPlane(place.of(block.Name), position)])


def _edit(
    block: BlockObject,
    length: Length,
    size: float,
    held: Side | None,
    position: float | None,
    stretch: Any,
    lead: str,
) -> _Edit:
    """The edit to this size, with the `held` plane at `position` or else where it is."""
    system = System(group_of(component_of(block)))
    constraints: list[Constraint] = [FixedLength(length, size)]
    if held is not None:
        at = system.boxes[block.Name][length.axis].at(held) if position is None else position
        constraints.append(FixedPlane(Plane(block.Name, length.axis, held), at))
    return system, Request(lead, constraints, _preferred(system, stretch, length.axis))


def _preferred(system: System, stretch: Any, along: Axis) -> list[Length]:
    is_pair = isinstance(stretch, tuple) and len(stretch) == 2 and isinstance(stretch[1], str)
    many = isinstance(stretch, Iterable) and not isinstance(stretch, str) and not is_pair
    first, later = [], []
    for wish in stretch if many else [] if stretch is None else [stretch]:
        is_length = isinstance(wish, tuple | list)
        block, length = expect_length(wish if is_length else (wish, along.name))
        if system.objects.get(block.Name) != block:
            raise OrthoError(
                tr("{label} cannot stretch: nothing links it to this edit.", label=block.Label)
            )
        _check_can_stretch(block, length.axis)
        first.append(length)
        # A length link can carry the edit into a cycle along another axis.
        later += [] if is_length else [Length(block.Name, axis) for axis in along.others]
    return first + later


def _check_can_stretch(block: BlockObject, axis: Axis) -> None:
    words = {"label": block.Label, "axis": axis.name}
    if any(length_axis(block, prop) == axis for prop in expressions(block)):
        message = tr(
            "{label} cannot stretch: its {axis} length is set by an expression. "
            "Remove that, or let another block stretch.",
            **words,
        )
    elif axis in storage.block.read(block).locked:
        message = tr(
            "{label} cannot stretch: its {axis} length is locked. "
            "Unlock it, or let another block stretch.",
            **words,
        )
    else:
        return
    raise ConflictError(message, [block])
