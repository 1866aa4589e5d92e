"""The overall sizes that a group must keep: those that are locked or bound to an expression."""

from __future__ import annotations

from contextlib import suppress

from ..document.protocols import ComponentObject
from ..errors import OrthoError
from ..model.constraints import Reason, Source
from ..model.overall_size import OverallSize
from ..model.planes import SHORTEST, Axis
from ..storage.block import LENGTHS
from ..storage.component import outlines_of
from ..storage.link import Values
from ..storage.overall_size import locked_axes, read_size
from .system import System


def overall_size(
    part: ComponentObject, axis: Axis, value: float, source: Source | None = None
) -> OverallSize | None:
    """None where no planes of blocks bound the solid along that axis."""
    ends = outlines_of(part).ends(axis)
    if ends is None or not all(end.planes for end in ends):
        return None
    return OverallSize(ends[0].planes, ends[1].planes, value, source)


def held_sizes(system: System, bound: Values) -> list[OverallSize]:
    """What cannot be held is left out. The component checks its solid, and says so."""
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
                if value >= SHORTEST and (size := overall_size(part, axis, value, source)):
                    sizes.append(size)
    return sizes
