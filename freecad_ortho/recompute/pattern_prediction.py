"""Foresees what patterns will do after an edit, since the solver holds them as they stand."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from copy import copy

from .. import storage
from ..document import units
from ..document.host import exists, warn
from ..document.protocols import PatternObject
from ..document.roles import Role
from ..document.structure import component_of, links_at
from ..errors import ConflictError, OrthoError
from ..model.constraints import FixedLength, FixedPlane, PlaneDistance, blocks_of
from ..model.elimination import InconsistentError
from ..model.planes import TOLERANCE, Axis, Length, Plane, Side, Span, with_span
from ..model.solver import Boxes, OutOfRangeError, solve
from ..storage.block import box_of
from ..storage.pattern import PatternRecord
from ..text import tr
from .solve import Request, Solved
from .system import System

_Aim = FixedLength | FixedPlane | PlaneDistance
_MISSED = 10 * TOLERANCE


def check_edit_lasts(system: System, solved: Solved, request: Request) -> None:
    """Refuse an edit that a pattern would take back, by moving a block that it is linked to."""
    asked = _asked(system, request)
    if not (asked and system.group.patterns):
        return
    boxes = {**system.boxes, **solved.solution.changed}
    for pattern in system.group.patterns:
        # A pattern that cannot be met says so itself, after the edit.
        with suppress(OrthoError, InconsistentError, OutOfRangeError):
            boxes.update(_followed(system, solved, pattern, boxes))
        for name, miss in (_miss(constraint, boxes) for constraint in asked):
            if miss > _MISSED:
                why = tr(
                    "{pattern} places what {label} is linked to. "
                    "Edit the pattern, or what it follows.",
                    pattern=pattern.Label,
                    label=system.objects[name].Label,
                )
                raise ConflictError(f"{request.lead} {why}", [system.objects[name], pattern])


def warn_if_taken_back(system: System, request: Request) -> None:
    """After an edit. What extents will do cannot be foreseen without building the solid."""
    for constraint in _asked(system, request) if system.group.followers else ():
        blocks = {name: system.objects[name] for name in blocks_of(constraint)}
        if all(map(exists, blocks.values())):
            name, miss = _miss(constraint, {name: box_of(block) for name, block in blocks.items()})
            if miss > _MISSED:
                why = tr(
                    "An extent or a pattern followed the edit, and left {label} {miss} off. "
                    "Undo the edit, and change what that follows instead.",
                    label=blocks[name].Label,
                    miss=units.show(miss),
                )
                warn(f"{request.lead} {why}")
                return


def _asked(system: System, request: Request) -> list[_Aim]:
    if system.placed or system.freed:
        return []
    return [
        *(constraint for constraint in request.constraints if isinstance(constraint, FixedLength)),
        *request.aims,
    ]


def _miss(constraint: _Aim, boxes: Boxes) -> tuple[str, float]:
    """The block that a constraint is about, and how far it is from meeting it."""

    def at(plane: Plane) -> float:
        return boxes[plane.block][plane.axis].at(plane.side)

    if isinstance(constraint, FixedLength):
        name, axis = constraint.length
        return name, abs(boxes[name][axis].length - constraint.value)
    if isinstance(constraint, FixedPlane):
        return constraint.plane.block, abs(at(constraint.plane) - constraint.value)
    return constraint.other.block, abs(
        at(constraint.other) - at(constraint.base) - constraint.distance
    )


def _followed(system: System, solved: Solved, pattern: PatternObject, boxes: Boxes) -> Boxes:
    """The boxes that change when the pattern puts its blocks where they belong."""
    record = storage.pattern.read(pattern)
    targets = _targets(pattern, record, boxes)
    if not targets:
        return {}
    after = copy(system)
    after.boxes, after.placed = boxes, set(targets)
    first = component_of(record.originals[0]).Blocks[0]
    held = {
        (block.Name, axis): boxes[block.Name][axis]
        for block in (first, *record.references, *record.originals)
        for axis in {axis for _, axis in targets}
    }
    constraints = after.constraints(solved.bound)
    for (name, axis), span in {**held, **targets}.items():
        constraints.append(FixedLength(Length(name, axis), span.length))
        constraints.append(FixedPlane(Plane(name, axis, Side.MIN), span.min))
    return solve(boxes, constraints).changed


def _targets(
    pattern: PatternObject, record: PatternRecord, boxes: Boxes
) -> Mapping[tuple[str, Axis], Span]:
    """Where its first original belongs, and the copies that a link or another pattern reads."""
    first = record.originals[0]
    if not record.references:
        return {}
    others = [each for each in storage.pattern.patterns_in(pattern.Document) if each != pattern]
    read = {block.Name for each in others for block in each.OutList}
    copies = (
        c for c in storage.pattern_instance.copies_of(pattern) if links_at(c) or c.Name in read
    )
    linked = {(c.Original, (*c.Instance,)): c for c in copies}
    is_base = any(k.OrthoType == Role.LINK and k.Base == first for k in links_at(first))
    if not (linked or is_base or first.Name in read):
        return {}
    box, targets = boxes[first.Name], {}
    for axis, span in storage.pattern.first_spans(record, boxes).items():
        box, targets[first.Name, axis] = with_span(box, axis, span), span
    for wanted in (
        storage.pattern.wanted_copies(record, {**boxes, first.Name: box}) if linked else ()
    ):
        if block := linked.get((wanted.original, wanted.instance)):
            for axis in storage.pattern.placed_axes(pattern, block):
                targets[block.Name, axis] = wanted.box[axis]
    return targets
