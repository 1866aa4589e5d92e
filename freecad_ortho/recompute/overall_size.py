"""The overall sizes that a group must keep: those that are locked or bound to an expression."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ..document.host import expressions
from ..document.protocols import ComponentObject, PatternObject
from ..errors import OrthoError
from ..model.constraints import Constraint, PlaneDistance, Reason, Source, as_it_stands
from ..model.freedom import linked_sets
from ..model.overall_size import OverallSize
from ..model.planes import SHORTEST, Axis, Place, Side, level
from ..solids.shapes.piece import NEAR
from ..storage.block import LENGTHS
from ..storage.component import outlines_of
from ..storage.link import Values
from ..storage.overall_size import OuterEnd, Outlines, locked_axes, read_size
from ..storage.pattern_instance import copies_of
from .system import System


def overall_size(
    system: System, part: ComponentObject, axis: Axis, value: float, source: Source | None = None
) -> OverallSize | None:
    """None where no planes of blocks bound the solid along that axis."""
    outlines = outlines_of(part)
    ends = outlines.ends(axis)
    if ends is None or not all(end.planes for end in ends):
        return None
    # Copies that a count may take away need no room. If they stay, the next solve sees them.
    counted = {
        each.Name
        for pattern in system.group.patterns
        if _is_counted(pattern)
        for each in copies_of(pattern)
    }
    lows, highs = (
        [
            p
            for p in end.planes
            if p.block not in counted or abs(level(p, system.boxes) - end.at) <= NEAR
        ]
        for end in ends
    )
    return OverallSize(
        lows, highs, value, source, None, partial(_soft_ties, system, outlines, axis, ends)
    )


def _is_counted(pattern: PatternObject) -> bool:
    is_bound = any(prop.startswith("Count") for prop in expressions(pattern))
    return is_bound or any(map(_is_counted, pattern.Repeats))


def _soft_ties(
    system: System, outlines: Outlines, axis: Axis, ends: Sequence[OuterEnd]
) -> list[Constraint]:
    """What reaches an end goes on doing so, as a through hole, and what touches stays in touch."""
    linked = linked_sets(list(system.boxes), system.constraints({}), axis)
    pairs = [
        (one, other)
        for one, other in outlines.contacts(axis)
        if linked[one.block] != linked[other.block]
    ]
    for side, end in zip((Side.MIN, Side.MAX), ends, strict=True):
        leader = min(end.planes, key=lambda plane: abs(level(plane, system.boxes) - end.at))
        for plane, stretches in outlines.beyond(Place(axis, side), end.at):
            if plane != leader and (stretches or linked[plane.block] != linked[leader.block]):
                pairs.append((leader, plane))
    return [as_it_stands(PlaneDistance(*pair), system.boxes) for pair in pairs]


def held_sizes(system: System, bound: Values, recomputing: bool) -> list[OverallSize]:
    """What cannot be held is left out. The component checks its solid, and says so.

    An edit only keeps a size that is met. Restoring one, as after a block was added, is left to the
    next recompute.
    """
    sizes = []
    for part in system.group.sized:
        for prop, axis in LENGTHS.items():
            if (part.Name, axis) in system.unsized:
                continue
            # An expression overrules a lock on the same size.
            if (part.Name, prop) in bound:
                value, source = bound[part.Name, prop], Source(part.Name, Reason.EXPRESSION, prop)
            elif axis in locked_axes(part):
                value, source = (
                    read_size(part, axis),
                    Source(part.Name, Reason.SIZE_LOCK, axis.name),
                )
            else:
                continue
            with suppress(OrthoError):
                if value >= SHORTEST and (size := overall_size(system, part, axis, value, source)):
                    sizes.append(size)
    return [size for size in sizes if recomputing or not size.unmet(system.boxes)]
