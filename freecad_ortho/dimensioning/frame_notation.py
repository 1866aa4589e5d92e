"""Geometric tolerance frames as they are written."""

from __future__ import annotations

from ..text import tr
from .geometric_tolerances import KINDS
from .notation import DIAMETER, MM, Unit, number
from .scheme import ResolvedScheme
from .specification import FrameSpec


def cells(resolved: ResolvedScheme, frame: FrameSpec, unit: Unit = MM) -> list[str]:
    """A frame's compartments. The zone of an axis is round, unless it is parallel to a plane."""
    first = dict(resolved.choices.letters).get(frame.datums[0]) if frame.datums else None
    is_round = frame.plane in resolved.part_planes.extents and (
        frame.kind == "position"
        or (frame.kind == "parallelism") == (first in resolved.part_planes.extents)
    )
    zone = (DIAMETER if is_round else "") + number(frame.zone / unit.size, unit.finest)
    return [KINDS[frame.kind][1], unit.marked(zone), *frame.datums]


def frame_text(
    resolved: ResolvedScheme, frame: FrameSpec, unit: Unit = MM, in_words: bool = False
) -> str:
    """A frame on one line. `in_words` names its kind, for where a font may lack the symbol."""
    symbol, *rest = cells(resolved, frame, unit)
    return " | ".join([tr(KINDS[frame.kind][0]) if in_words else symbol, *rest])
