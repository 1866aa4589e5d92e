"""The edit by which a block takes the lengths that its shape or source decides."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from FreeCAD import Vector

from ...errors import ConflictError
from ...model.constraints import FixedLength, FixedPlane, Rule
from ...model.planes import TOLERANCE, Axis, Length, Plane, Side, Span, tidy
from ...text import tr
from ..document.boxes import box_of, write_box
from ..document.host import Object
from ..document.structure import LINK, component_of, links_at
from ..features import kept, reaching
from ..features.patterned import pattern_of
from .groups import Group
from .settling import Request, settle, write
from .system import System, joint_of


def refit(
    group: Group, block: Object, lengths: Mapping[Axis, float], shift: Vector | None = None
) -> tuple[System, Request] | None:
    """None if the block stays as it is.

    Where no link of its own places the block, its MIN planes move by `shift`, or with no shift its
    MID planes stay.
    """
    box, name = box_of(block), block.Name
    changed = [axis for axis in lengths if abs(lengths[axis] - box[axis].length) > TOLERANCE]
    moving = [axis for axis in Axis if shift is not None and abs(shift[axis]) > TOLERANCE]
    if not changed and not moving:
        return None
    holds = [
        FixedPlane(Plane(name, axis, Side.MID), box[axis].mid)
        if shift is None
        else FixedPlane(Plane(name, axis, Side.MIN), tidy(box[axis].min + shift[axis]))
        for axis in sorted({*changed, *moving} - placed_axes(block))
    ]
    system = System(group)
    system.freed.add(name)
    request = Request(
        tr("{label} cannot take the size that its shape needs.", label=block.Label),
        [FixedLength(Length(name, axis), length) for axis, length in lengths.items()],
    )
    held = replace(request, rules=[*request.rules, *holds])
    try:
        settle(system, held)
    except ConflictError:
        return system, request
    return system, held


def placed_axes(block: Object) -> set[Axis]:
    """The axes along which the block's own links or extent put it."""
    joints = [joint_of(k) for k in links_at(block) if k.OrthoType == LINK and k.Block == block]
    axes = {tie.base.axis for joint in joints for tie in joint.ties("", "", True)}
    extent = reaching.stored(block)
    return axes | {axis for axis in Axis if extent and axis is reaching.axis_of(extent)}


def usual_hold(block: Object, axis: Axis) -> Side | None:
    """An extrusion that nothing else places stays on its profile when its length changes."""
    is_along = block.ShapeType == "extrusion" and block.Axis == axis.name
    return Side.parse(block.ProfileAt) if is_along and axis not in placed_axes(block) else None


Targets = dict[Object, dict[Axis, Span]]
"""Where blocks are to be."""


def placing(
    group: Group,
    targets: Mapping[Object, Mapping[Axis, Span]],
    held: Sequence[Object],
    *taken: Axis,
) -> tuple[System, Request]:
    """The edit that puts derived blocks where they belong, while what they derive from is `held`.

    On the `taken` axes their own links give way.
    """
    system, rules = System(group), list[Rule]()

    def fix(name: str, axis: Axis, span: Span) -> None:
        rules.append(FixedLength(Length(name, axis), span.length))
        rules.append(FixedPlane(Plane(name, axis, Side.MIN), span.min))

    for block, spans in targets.items():
        system.taken |= {(block.Name, axis) for axis in taken}
        for axis, span in spans.items():
            system.placed.add((block.Name, axis))
            fix(block.Name, axis, span)
    axes, first = {axis for _, axis in system.placed}, next(iter(targets))
    lead = tr("{label} cannot go where it belongs.", label=first.Label)
    # An expression that has not been recomputed yet may be about to change what is held.
    pending = settle(System(group), Request(lead)).solution.changed if group.bindings else {}
    for name in {block.Name for block in (*held, component_of(first).Blocks[0])}:
        for axis in axes:
            if (name, axis) not in system.placed:
                fix(name, axis, pending.get(name, system.boxes[name])[axis])
    return system, Request(lead, rules)


def move(
    group: Group, targets: Mapping[Object, Mapping[Axis, Span]], held: Iterable[Object]
) -> list[Object]:
    """Put derived blocks where they belong, with what is linked to them. Gives those that moved."""
    tied, moved = Targets(), []
    for block, spans in targets.items():
        box = box_of(block)
        changes = {axis: span for axis, span in spans.items() if not _is_at(box[axis], span)}
        if changes:
            moved.append(block)
            if _is_loose(block, changes):
                write_box(block, tuple(changes.get(axis, box[axis]) for axis in Axis))
            else:
                tied[block] = changes
    if tied:
        system, request = placing(group, tied, list(held))
        write(system, settle(system, request))
    return moved


def _is_at(span: Span, other: Span) -> bool:
    return max(abs(span.min - other.min), abs(span.length - other.length)) <= TOLERANCE


def _is_loose(block: Object, changes: Mapping[Axis, Span]) -> bool:
    """Whether nothing else has a say on these axes, so that the solver is not needed."""
    is_copy = pattern_of(block) is not None
    if block.ExpressionEngine or any(getattr(block, f"{axis.name}Locked") for axis in changes):
        return False
    if any(is_copy or link.OrthoType != LINK or link.Base == block for link in links_at(block)):
        return False
    if is_copy or block.ShapeType in ("box", "wedge", "spline"):
        return True
    resized = {a.name for a, span in changes.items() if span.length != box_of(block)[a].length}
    return resized <= {getattr(block, "Axis", getattr(block, "Facing", " ")[0])} and not any(
        axis.name in resized for axis in kept.set_lengths(block)
    )
