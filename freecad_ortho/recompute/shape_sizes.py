"""The edit by which a block takes the lengths that its shape or source decides."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from FreeCAD import Vector

from .. import storage
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import component_of, links_at
from ..errors import ConflictError
from ..model.constraints import Constraint, FixedLength, FixedPlane
from ..model.planes import TOLERANCE, Axis, Length, Plane, Side, Span, tidy
from ..solids.shapes.definition import PLAIN
from ..solids.shapes.native import NativeKind
from ..storage.block import box_of, has_diameter, write_box
from ..storage.link import spec_of
from ..storage.pattern_instance import pattern_of
from ..text import tr
from .groups import SolverGroup
from .solve import Request, solve_edit, write
from .system import System


def refit(
    group: SolverGroup,
    block: BlockObject,
    lengths: Mapping[Axis, float],
    shift: Vector | None = None,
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
    held = replace(request, constraints=[*request.constraints, *holds])
    try:
        solve_edit(system, held)
    except ConflictError:
        return system, request
    return system, held


def placed_axes(block: BlockObject) -> set[Axis]:
    """The axes along which the block's own links or extent put it."""
    specs = [spec_of(k) for k in links_at(block) if k.OrthoType == Role.LINK and k.Block == block]
    axes = {tie.base.axis for spec in specs for tie in spec.ties("", "", True)}
    extent = storage.extent.read(block)
    return axes | {axis for axis in Axis if extent and axis is storage.extent.axis_of(extent)}


def usual_hold(block: BlockObject, axis: Axis) -> Side | None:
    """An extrusion that nothing else places stays on its profile when its length changes."""
    is_along = block.ShapeType == NativeKind.EXTRUSION and storage.block.read(block).axis is axis
    return (
        Side.parse(storage.parameters.values_of(block)["profile_at"])
        if is_along and axis not in placed_axes(block)
        else None
    )


Targets = dict[BlockObject, dict[Axis, Span]]
"""Where blocks are to be."""


def placing(
    group: SolverGroup,
    targets: Mapping[BlockObject, Mapping[Axis, Span]],
    held: Sequence[BlockObject],
    *taken: Axis,
) -> tuple[System, Request]:
    """The edit that puts derived blocks where they belong, while what they derive from is `held`.

    On the `taken` axes their own links give way.
    """
    system, constraints = System(group), list[Constraint]()

    def fix(name: str, axis: Axis, span: Span) -> None:
        constraints.append(FixedLength(Length(name, axis), span.length))
        constraints.append(FixedPlane(Plane(name, axis, Side.MIN), span.min))

    for block, spans in targets.items():
        system.taken |= {(block.Name, axis) for axis in taken}
        for axis, span in spans.items():
            system.placed.add((block.Name, axis))
            fix(block.Name, axis, span)
    axes, first = {axis for _, axis in system.placed}, next(iter(targets))
    lead = tr("{label} cannot go where it belongs.", label=first.Label)
    # An expression that has not been recomputed yet may be about to change what is held.
    pending = solve_edit(System(group), Request(lead)).solution.changed if group.bindings else {}
    for name in {block.Name for block in (*held, component_of(first).Blocks[0])}:
        for axis in axes:
            if (name, axis) not in system.placed:
                fix(name, axis, pending.get(name, system.boxes[name])[axis])
    return system, Request(lead, constraints)


def move(
    group: SolverGroup,
    targets: Mapping[BlockObject, Mapping[Axis, Span]],
    held: Iterable[BlockObject],
) -> list[BlockObject]:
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
        write(system, solve_edit(system, request))
    return moved


def _is_at(span: Span, other: Span) -> bool:
    return max(abs(span.min - other.min), abs(span.length - other.length)) <= TOLERANCE


def _is_loose(block: BlockObject, changes: Mapping[Axis, Span]) -> bool:
    """Whether nothing else has a say on these axes, so that the solver is not needed."""
    is_copy = pattern_of(block) is not None
    if block.ExpressionEngine or not storage.block.read(block).locked.isdisjoint(changes):
        return False
    if any(
        is_copy or link.OrthoType != Role.LINK or link.Base == block for link in links_at(block)
    ):
        return False
    if is_copy or (block.ShapeType in PLAIN and not has_diameter(block)):
        return True
    resized = {a for a, span in changes.items() if span.length != box_of(block)[a].length}
    return resized <= {storage.block.read(block).axis} and not any(
        axis in resized for axis in storage.stored_shape.fixed_lengths(block)
    )
