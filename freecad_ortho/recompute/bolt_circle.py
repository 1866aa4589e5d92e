"""The edit that gives a polar pattern's circle another diameter."""

from __future__ import annotations

from .. import storage
from ..document.host import expressions
from ..document.roles import Role
from ..document.structure import links_at
from ..errors import OrthoError
from ..model.constraints import Constraint, fixed_span
from ..model.links import OFFSET
from ..model.planes import SHORTEST, Length, Span, tidy
from ..storage.link import spec_of
from ..storage.pattern import PatternRecord
from ..storage.pattern_instance import pattern_of
from ..text import tr
from .groups import SolverGroup
from .solve import Request, pending_boxes
from .system import System


def resizing(
    group: SolverGroup, record: PatternRecord, diameter: float, lead: str
) -> tuple[System, Request]:
    """The originals move along the first one's radius, and the offsets that place them follow."""
    assert record.circle is not None and record.circle.block is not None
    arm, present = storage.pattern.arm_of(record), storage.pattern.diameter_of(record)
    if present < SHORTEST:
        shifts = dict(zip(record.axes, (diameter / 2, 0.0), strict=True))
    else:
        shifts = {axis: each * (diameter / present - 1) for axis, each in arm.items()}
    # The copies of an earlier pattern follow by themselves.
    moving = [block for block in record.originals if pattern_of(block) is None]
    pending = {}
    for link in {link.Name: link for block in moving for link in links_at(block)}.values():
        if link.OrthoType != Role.LINK or link.Kind != OFFSET:
            continue
        spec, way = spec_of(link), (link.Block in moving) - (link.Base in moving)
        is_rider = way < 0 and link.Block != record.circle.block
        if (shift := way * shifts.get(spec.plane.axis, 0.0)) and not is_rider:
            if "Distance" in expressions(link):
                why = tr("An expression sets {label}. Remove it first.", label=link.Label)
                raise OrthoError(f"{lead} {why}")
            pending[link.Name, "Distance"] = tidy(spec.distance + shift)
    constraints: list[Constraint] = []
    boxes = {**System(group).boxes, **pending_boxes(group, lead)}
    for block in dict.fromkeys([*moving, record.circle.block]):
        for axis, shift in shifts.items():
            span = boxes[block.Name][axis]
            low = span.min + (0 if block == record.circle.block else shift)
            constraints += fixed_span(Length(block.Name, axis), Span(tidy(low), span.length))
    if record.circle.block in moving or record.originals[0] not in moving:
        why = tr("Its first block is its centre or a copy. Move the blocks instead.")
        raise OrthoError(f"{lead} {why}")
    return System(group, pending), Request(lead, constraints)
