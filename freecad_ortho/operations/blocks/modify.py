"""Changes to what a block is, rather than to its size: shape, nature, order, suppression."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from ... import storage
from ...document.host import expressions, put, undo_step
from ...document.protocols import BlockObject, FinishObject
from ...document.roles import FINISHES, Role
from ...document.structure import component_of, expect, holder, links_at
from ...errors import OrthoError, about
from ...model.links import OFFSET
from ...model.planes import TOLERANCE, Axis, Place, Side
from ...recompute.edit import Outcome, applied
from ...recompute.groups import group_of
from ...recompute.regenerate import regenerate_after_edit
from ...recompute.shape_sizes import refit
from ...recompute.shell import refit_shell
from ...recompute.solve import Request, solve_edit
from ...recompute.system import System
from ...solids.shapes.definition import ShapeType, Values
from ...solids.shapes.hole import HOLE
from ...solids.shapes.piece import Piece, at_origin
from ...solids.shapes.registry import shape_type
from ...solids.shapes.shell import SHELL
from ...storage.block import DIAMETER, across, box_of, has_diameter, show_box, write_restriction
from ...storage.pair import other_threads
from ...storage.pattern_instance import original_of
from ...text import tr


class _Reshaping(NamedTuple):
    shape: ShapeType
    values: Values
    reading: storage.source_solid.SourceSolid | None
    edit: tuple[System, Request] | None
    piece: Piece


def set_shape(block: BlockObject, shape: str | None = None, **values: Any) -> None:
    """Change a block's shape, or that shape's values.

    The box stays, except for lengths that the shape decides, such as a counterbore's diameter.
    """
    block = original_of(expect(block, Role.BLOCK))
    plan = _reshaping(block, shape, values)
    stays_round = block.Round if plan.shape.is_round and has_diameter(block) else True
    step, thread = tr("Change shape"), plan.values.get("thread")
    partners = other_threads(block, plan.shape.name, thread)
    for partner in partners:
        _reshaping(partner, None, {"thread": thread})
    with applied(*plan.edit, step) if plan.edit else undo_step(block.Document, step):
        if plan.shape is not HOLE:
            _leave_entry(block)
        write_shape(block, plan.shape, plan.values, stays_round)
        if plan.reading is not None:
            storage.native.write(block, plan.reading)
        elif not plan.shape.is_native:
            storage.native.unbind(block)
            storage.stored_shape.clear(block)
        for partner in partners:
            set_shape(partner, thread=thread)
        regenerate_after_edit(component_of(block))


def _leave_entry(block: BlockObject) -> None:
    """Only a hole has an entry. Another shape starts on the face that it rests on, if any."""
    extent = storage.extent.read(block)
    if extent is not None and extent.start == storage.extent.ENTRY:
        order = component_of(block).Blocks
        earlier, entry = order[: order.index(block)], storage.block.read(block).facing
        links = (each for each in links_at(block) if each.OrthoType == Role.LINK)
        starts = (
            extent._replace(start=(link.Base, link.BasePlane))
            for link in links
            if link.Base in earlier and link.Kind != OFFSET and link.BasePlane[0] == str(entry)[0]
        )
        storage.extent.write(block, next(starts, None))


def preview_shape(block: BlockObject, shape: str | None, values: Values) -> Piece:
    """What `set_shape` would make of the block, or its refusal."""
    return _reshaping(original_of(block), shape, values).piece


def _reshaping(block: BlockObject, shape: str | None, given: Values) -> _Reshaping:
    box, reading, shift = box_of(expect(block, Role.BLOCK)), None, None
    with about(block.Label):
        new = shape_type(block.ShapeType if shape is None else shape)
        is_same = new.name == block.ShapeType
        old = storage.parameters.read_stored(block) if is_same else carried_over(block, new)
        values = storage.parameters.checked(new, given, old)
        if is_same and values.get("axis") != old.get("axis") and DIAMETER in expressions(block):
            raise OrthoError(tr("an expression sets its diameter. Remove that to turn it."))
        fixed = storage.stored_shape.needed_lengths(new, values, box)
        piece = Piece(0, box, block.Cut, new, tuple(values.items()))
        if is_same and new.is_native:
            form = storage.stored_shape.read(block)
            if {**values, "scaled": None} != {**old, "scaled": None}:
                reading = storage.native.reread(block, component_of(block), values)
                form, shift = reading.form, reading.corner - storage.native.corner_of(block)
            fixed = storage.stored_shape.lengths_of(form.size, values)
            piece = Piece(0, box, block.Cut, form.shape)
    edit = refit(group_of(component_of(block)), block, fixed, shift) if fixed else None
    if new is SHELL:
        edit = refit_shell(block, values)
    if edit is not None:
        piece = replace(piece, box=solve_edit(*edit).solution.changed.get(block.Name, box))
    with about(block.Label):
        at_origin(piece.shape, piece.size, piece.values)
    return _Reshaping(new, values, reading, edit, piece)


def carried_over(block: BlockObject, new: ShapeType) -> Values:
    """Another shape runs the same way as the one before, where it can."""
    record = storage.block.read(block)
    facing = str(record.facing or Place(Axis.Z if record.axis is None else record.axis, Side.MAX))
    wishes = {"axis": facing[0], "facing": facing}
    return {p.name: wishes[p.name] for p in new.parameters if wishes.get(p.name) in p.choices}


def write_shape(block: BlockObject, shape: ShapeType, values: Values, round: bool) -> None:
    """With `round`, a cylinder whose lengths across are equal is kept round from now on."""
    storage.parameters.store(block, shape, values)
    if shape.is_round:
        first, second = (box_of(block)[axis].length for axis in across(block))
        put(block, "Round", round and abs(first - second) <= TOLERANCE)
        show_box(block)


def set_cut(block: BlockObject, cut: bool = True) -> Outcome:
    """Make a block cut, or add. One that rests on a face goes to the other side of that face."""
    block = original_of(expect(block, Role.BLOCK))
    system = System(group_of(component_of(block)), {(block.Name, "Cut"): bool(cut)})
    lead = tr("{label} cannot change between adding and cutting.", label=block.Label)
    check_can_become(block, bool(cut), lead)
    with applied(system, Request(lead), tr("Add or cut")) as outcome:
        if not cut:
            write_restriction(block, False)
    return outcome


def check_can_become(block: BlockObject, cut: bool, lead: str) -> None:
    if "Cut" in expressions(block) and cut != block.Cut:
        raise OrthoError(lead + " " + tr("An expression decides that. Remove it first."))


def suppress(block: BlockObject | FinishObject, suppressed: bool = True) -> None:
    """Leave a block, fillet or chamfer out of the solid, or put it back. Links hold either way."""
    with undo_step(expect(block, Role.BLOCK, *FINISHES).Document, tr("Suppress block")):
        put(block, "Suppressed", bool(suppressed))
        if (component := holder(block)) is not None:
            regenerate_after_edit(component)


def reorder(block: BlockObject, index: int) -> None:
    """Put a block at this index in its component's order. Negative ones count from the end."""
    component = component_of(expect(block, Role.BLOCK))
    order = component.Blocks
    if not isinstance(index, int) or not -len(order) <= index < len(order):
        raise OrthoError(
            tr(
                "{label} cannot go to place {index}: the places are 0 to {last}.",
                label=block.Label,
                index=repr(index),
                last=len(order) - 1,
            )
        )
    index %= len(order)
    order.remove(block)
    was_misplaced = _before_its_limits(component.Blocks)
    order.insert(index, block)
    for early, late in _before_its_limits(order):
        if (early, late) not in was_misplaced:
            words = {"label": early.Label, "other": late.Label}
            raise OrthoError(
                tr("{label} must stay after {other}: its extent refers to it.", **words)
            )
    with undo_step(block.Document, tr("Reorder blocks")):
        put(component, "Blocks", order)
        regenerate_after_edit(component)


def _before_its_limits(order: list[BlockObject]) -> list[tuple[BlockObject, BlockObject]]:
    """Each block whose extent refers to a later one, with that one."""
    places = {block.Name: at for at, block in enumerate(order)}
    return [
        (block, owner)
        for at, block in enumerate(order)
        if (extent := storage.extent.read(block))
        for owner, _ in storage.extent.limits_of(extent)
        if owner is not None and places.get(owner.Name, -1) > at
    ]
