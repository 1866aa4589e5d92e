"""Keeps a pattern's copies in step with it. Each copy is a block of its own."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document import roles, units
from ..document.caches import per_object
from ..document.host import exists, expressions, put, value_of
from ..document.properties import INTERNAL_RESULT, Property, add_properties
from ..document.protocols import BlockObject, ComponentObject, OrthoObject, PatternObject
from ..document.roles import Role
from ..document.state import state_of
from ..document.structure import component_of, role
from ..errors import OrthoError, about
from ..model import rotations
from ..model.constraints import FixedLength, FixedPlane
from ..model.planes import AXES, FARTHEST, TOLERANCE, Length, Plane, Side, size_of
from ..solids.shapes.registry import all_shapes
from ..storage.block import box_of, write_box
from ..storage.component import enrol
from ..storage.pattern import Copy, PatternRecord
from ..storage.pattern_instance import Instance, instance_of
from ..text import tr
from . import bolt_circle
from .groups import SolverGroup, group_of
from .placing import Targets, misplaced, write_if_loose
from .solve import Request, pending_boxes, solve_edit, with_holds, write
from .system import System

_SHARED = ("Cut", "Restricts", "FeatureClass", "Spindle")
"""Besides the shape's own values."""


def follow_pattern(group: SolverGroup, pattern: PatternObject) -> list[BlockObject]:
    """Make, move and remove copies as the pattern asks. Gives the blocks that changed."""
    record = storage.pattern.read(pattern)
    with about(pattern.Label):
        changed = _follow_diameter(group, pattern, record) if record.circle else []
        (first, _, box, spread, *_), *wanted = planned_copies(record)
    part = component_of(first)
    targets: Targets = {first: {axis: box[axis] for axis in spread}}
    copies = storage.pattern_instance.copies_of(pattern)
    # An undo past a recompute that made copies leaves those outside the component.
    enrolled = {block.Name for block in part.Blocks}
    new = [block for block in copies if block.Name not in enrolled]
    # Of two for one place the last counts, and that must not be a spare.
    own = sorted((c for c in copies if c.Name in enrolled), key=lambda c: not c.Spare)
    present = {(c.Original.Name, (*c.Instance,)): c for c in (*new, *own) if c.Original}
    for copy in (each for each in wanted if not storage.pattern_instance.is_spare(each.original)):
        if (block := present.get((copy.original.Name, copy.instance))) is None:
            new.append(block := _create(part, pattern, copy))
        if block.Spare:
            block.Spare, block.Suppressed = False, copy.original.Suppressed
            changed.append(block)
        if _taken_from(block) != [wish := (_state(copy.original), *copy[3:])]:
            _take_after(block, copy)
            _taken_from(block)[:] = [wish]
        extent = _extent(block)
        reached = (
            extent and not storage.extent.has_own_length(extent) and storage.extent.axis_of(extent)
        )
        targets[block] = {axis: copy.box[axis] for axis in AXES if axis is not reached}
    if new:
        enrol(part, new, {block.Name for block in (*record.originals, *copies)})
        if part.Document.Recomputing:
            state_of(part.Document).new_copies += new
    used = {block.Name for block in targets}
    left = [dismiss(block) for block in copies if exists(block) and block.Name not in used]
    if not write_if_loose(off := misplaced(targets)):
        group = group_of(part) if new or any(left) else group
        lead = tr("{label} cannot go where it belongs.", label=next(iter(off)).Label)
        with about(pattern.Label):
            system, request = revising(group, pattern, record, lead)
            write(system, solve_edit(system, request))
    return [*changed, *off, *new] + [first] * any(left)


def _follow_diameter(
    group: SolverGroup, pattern: PatternObject, record: PatternRecord
) -> list[BlockObject]:
    """Show the circle's diameter, or meet the one that an expression gives."""
    present, wanted = storage.pattern.diameter_of(record), value_of(pattern, "Diameter")
    if "Diameter" not in expressions(pattern):
        put(pattern, "Diameter", present)
    elif abs(present - wanted) > 10 * TOLERANCE:
        lead = tr("its diameter cannot become {value}.", value=units.show(units.size(wanted)))
        system, request = bolt_circle.resizing(group, record, wanted, lead)
        write(system, solve_edit(system, request))
        return list(record.originals)
    return []


def revising(
    group: SolverGroup, pattern: PatternObject | None, record: PatternRecord, lead: str
) -> tuple[System, Request]:
    """The edit that makes a pattern hold as the record has it."""
    system = System(group)
    system.revised[pattern] = record
    return system, holding_still(system, pattern, Request(lead))


def holding_still(system: System, pattern: PatternObject | None, request: Request) -> Request:
    """What a revised pattern starts from stays if it can. Otherwise the edit rule decides."""
    record = system.revised[pattern]
    first, boxes = (
        record.originals[0],
        {**system.boxes, **pending_boxes(system.group, request.lead)},
    )
    names = (
        block.Name
        for block in (component_of(first).Blocks[0], *record.references, *record.originals)
    )
    held = [Length(name, axis) for name in dict.fromkeys(names) for axis in record.axes]
    lengths = [FixedLength(each, size_of(each, boxes)) for each in held]
    # The other originals may rest on the first.
    spread = {Length(block.Name, axis) for block in record.originals for axis in record.spread_axes}
    planes = [
        FixedPlane(Plane(name, axis, Side.MIN), boxes[name][axis].min)
        for name, axis in held
        if (name, axis) not in spread
    ]
    return with_holds(system, request, [*lengths, *planes], lengths)


def planned_copies(record: PatternRecord) -> list[Copy]:
    """The first original where the pattern puts it, and then the copies that it asks for."""
    first, spans = record.originals[0], storage.pattern.first_spans(record)
    box = tuple(spans.get(axis, span) for axis, span in zip(AXES, box_of(first), strict=True))
    copies = storage.pattern.wanted_copies(record, {first.Name: box})
    if any(max(-span.min, span.max) > FARTHEST for copy in copies for span in copy.box):
        raise OrthoError(tr("it reaches too far."))
    return [Copy(first, (0,), box, tuple(spans)), *copies]


def _create(part: ComponentObject, pattern: PatternObject, copy: Copy) -> BlockObject:
    place = ".".join(str(at + 1) for at in copy.instance)
    words = {"label": copy.original.Label, "place": place}
    label = (
        tr("{label} mirrored", **words)
        if copy.mirrored is not None
        else tr("{label} {place}", **words)
    )
    block = roles.create(Role.BLOCK, part.Document, label)
    storage.pattern_instance.write(block, Instance(pattern, copy.original, copy.instance))
    block.Suppressed = copy.original.Suppressed
    write_box(block, copy.box)
    return block


def dismiss(block: BlockObject) -> bool:
    """True if that changed anything. A recompute is not an undo step, so it deletes nothing."""
    if not block.Document.Recomputing:
        block.Document.removeObject(block.Name)
    elif block.Spare and block.Suppressed:
        return False
    else:
        block.Spare = block.Suppressed = True
    return True


@per_object
def _state(block: BlockObject) -> object:
    """The same for as long as the block does not change."""
    return object()


@per_object
def _taken_from(copy: BlockObject) -> list[object]:
    """What the copy last took after, if it has not changed since."""
    return []


_extent = per_object(storage.extent.read)


@per_object
def _shared(block: BlockObject) -> dict[str, Any]:
    return {name: value_of(block, name) for name in block.PropertiesList if _is_shared(block, name)}


def _take_after(block: BlockObject, copy: Copy) -> None:
    """Give a copy its original's shape and nature, and its extent where that applies."""
    original = copy.original
    shared = _shared(original)
    if block.ShapeType != original.ShapeType:
        storage.parameters.become(
            block, original.ShapeType, {n: original.getTypeIdOfProperty(n) for n in shared}
        )
    present = block.PropertiesList
    for name, value in shared.items():
        if name not in present:
            add_properties(block, [_like(original, name)])
        if value_of(block, name) != value:
            if choices := original.getEnumerationsOfProperty(name):
                setattr(block, name, choices)
            setattr(block, name, value)
    shape = all_shapes().get(original.ShapeType)
    if not storage.stored_shape.is_stored(original):
        storage.stored_shape.clear(block)
    elif (shape and shape.is_native) or (
        shape is None and not storage.stored_shape.is_stored(block)
    ):
        storage.stored_shape.write(block, storage.stored_shape.read(original))
    flips = set(storage.block.read(original).mirrored) ^ {
        a.name for a in AXES if a is copy.mirrored
    }
    put(block, "Mirrored", "".join(sorted(flips)))
    rotation = storage.turn.rotation_of(original)
    if copy.mirrored is not None:
        rotation = rotations.mirrored(rotation, copy.mirrored)
    storage.turn.write_orientation(block, rotations.followed_by(rotation, copy.rotation))
    extent = storage.extent.read(original)
    if extent is not None and extent.start == storage.extent.ENTRY:
        extent = extent._replace(start=(original, str(storage.block.read(original).facing)))
    if extent is not None and storage.extent.axis_of(extent) in copy.moved:
        extent = None
    storage.extent.write(block, extent)


def _is_shared(block: BlockObject, name: str) -> bool:
    is_value = block.getGroupOfProperty(name) == storage.parameters.GROUP and name != "ShapeType"
    return name in _SHARED or is_value


def _like(block: BlockObject, name: str) -> Property:
    kind = block.getTypeIdOfProperty(name).removeprefix("App::Property")
    group = block.getGroupOfProperty(name)
    is_hidden = group == "Ortho" or "Hidden" in block.getPropertyStatus(name)
    status = INTERNAL_RESULT if is_hidden else ()
    choices = tuple(block.getEnumerationsOfProperty(name) or ())
    return Property(name, kind, group, block.getDocumentationOfProperty(name), status, choices)


def dependants(obj: OrthoObject) -> list[OrthoObject]:
    """What goes when a block or a pattern is deleted: its copies, and a pattern left empty."""
    parents = {parent.ID: parent for parent in obj.InList}.values()
    copies = [p for p in parents if role(p) == Role.BLOCK and obj in instance_of(p)[:2]]
    return copies + [p for p in parents if role(p) == Role.PATTERN and p.Originals == [obj]]
