"""Foresees what patterns will do after an edit, since the solver holds them as they stand."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from copy import copy

from ...errors import ConflictError, OrthoError
from ...model.constraints import FixedLength, FixedPlane, Tie, blocks_of
from ...model.elimination import InconsistentError
from ...model.planes import TOLERANCE, Axis, Length, Plane, Side, Span, with_span
from ...model.solver import Boxes, OutOfRangeError, solve
from ...text import tr
from ..document import lengths
from ..document.boxes import box_of
from ..document.host import Object, exists, warn
from ..document.structure import LINK, component_of, links_at
from ..features import patterned
from .settling import Request, Settled
from .system import System

_Aim = FixedLength | FixedPlane | Tie
_MISSED = 10 * TOLERANCE


def check_edit_lasts(system: System, settled: Settled, request: Request) -> None:
    """Refuse an edit that a pattern would take back, by moving a block that it is linked to."""
    asked = _asked(system, request)
    if not (asked and system.group.patterns):
        return
    boxes = {**system.boxes, **settled.solution.changed}
    for pattern in system.group.patterns:
        # A pattern that cannot be met says so itself, after the edit.
        with suppress(OrthoError, InconsistentError, OutOfRangeError):
            boxes.update(_followed(system, settled, pattern, boxes))
        for name, miss in (_miss(rule, boxes) for rule in asked):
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
    for rule in _asked(system, request) if system.group.followers else ():
        blocks = {name: system.objects[name] for name in blocks_of(rule)}
        if all(map(exists, blocks.values())):
            name, miss = _miss(rule, {name: box_of(block) for name, block in blocks.items()})
            if miss > _MISSED:
                why = tr(
                    "An extent or a pattern followed the edit, and left {label} {miss} off. "
                    "Undo the edit, and change what that follows instead.",
                    label=blocks[name].Label,
                    miss=lengths.show(miss),
                )
                warn(f"{request.lead} {why}")
                return


def _asked(system: System, request: Request) -> list[_Aim]:
    if system.placed or system.freed:
        return []
    return [*(rule for rule in request.rules if isinstance(rule, FixedLength)), *request.aims]


def _miss(rule: _Aim, boxes: Boxes) -> tuple[str, float]:
    """The block that a rule is about, and how far it is from meeting it."""

    def at(plane: Plane) -> float:
        return boxes[plane.block][plane.axis].at(plane.side)

    if isinstance(rule, FixedLength):
        name, axis = rule.length
        return name, abs(boxes[name][axis].length - rule.value)
    if isinstance(rule, FixedPlane):
        return rule.plane.block, abs(at(rule.plane) - rule.value)
    return rule.other.block, abs(at(rule.other) - at(rule.base) - rule.distance)


def _followed(system: System, settled: Settled, pattern: Object, boxes: Boxes) -> Boxes:
    """The boxes that change when the pattern puts its blocks where they belong."""
    settings = patterned.settings_of(pattern)
    targets = _targets(pattern, settings, boxes)
    if not targets:
        return {}
    after = copy(system)
    after.boxes, after.placed = boxes, set(targets)
    first = component_of(settings["Originals"][0]).Blocks[0]
    held = {
        (block.Name, axis): boxes[block.Name][axis]
        for block in (first, *patterned.planes_of(settings), *settings["Originals"])
        for axis in {axis for _, axis in targets}
    }
    rules = after.rules(settled.bound)
    for (name, axis), span in {**held, **targets}.items():
        rules.append(FixedLength(Length(name, axis), span.length))
        rules.append(FixedPlane(Plane(name, axis, Side.MIN), span.min))
    return solve(boxes, rules).changed


def _targets(
    pattern: Object, settings: patterned.Settings, boxes: Boxes
) -> Mapping[tuple[str, Axis], Span]:
    """Where its first original belongs, and the copies that a link or another pattern reads."""
    first = settings["Originals"][0]
    if not patterned.planes_of(settings):
        return {}
    others = [each for each in patterned.patterns_in(pattern.Document) if each != pattern]
    read = {block.Name for each in others for block in each.OutList}
    copies = (c for c in patterned.copies_of(pattern) if links_at(c) or c.Name in read)
    linked = {(c.Original, (*c.Instance,)): c for c in copies}
    is_base = any(k.OrthoType == LINK and k.Base == first for k in links_at(first))
    if not (linked or is_base or first.Name in read):
        return {}
    box, targets = boxes[first.Name], {}
    for axis, span in patterned.first_spans(settings, boxes).items():
        box, targets[first.Name, axis] = with_span(box, axis, span), span
    for wanted in patterned.wanted_copies(settings, {**boxes, first.Name: box}) if linked else ():
        if block := linked.get((wanted.original, wanted.instance)):
            for axis in patterned.placed_axes(pattern, block):
                targets[block.Name, axis] = wanted.box[axis]
    return targets
