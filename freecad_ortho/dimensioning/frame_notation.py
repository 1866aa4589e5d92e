"""Geometric tolerance frames and surface finishes as they are written."""

from __future__ import annotations

import math

from ..text import tr
from .characteristics import CHARACTERISTICS, MODIFIERS
from .notation import DIAMETER, INCH, MM, Unit, number
from .scheme import ResolvedScheme
from .specification import FrameSpec, PlaneRef
from .toleranced_features import describe, is_there

_MICROINCHES = {
    0.025: 1,
    0.05: 2,
    0.1: 4,
    0.2: 8,
    0.4: 16,
    0.8: 32,
    1.6: 63,
    3.2: 125,
    6.3: 250,
    12.5: 500,
    25: 1000,
    50: 2000,
}
"""The preferred values of Ra, which are not converted exactly."""


def is_diametral(resolved: ResolvedScheme, frame: FrameSpec) -> bool:
    """Whether the zone is a cylinder about an axis, and not the room between two surfaces.

    An axis that is held only parallel or inclined to a plane, or square to an axis, has a flat one.
    """

    def has_axis(key: PlaneRef | None) -> bool:
        return key is not None and is_there(resolved, key) and describe(resolved, key).has_axis

    first = dict(resolved.choices.letters).get(frame.letters[0]) if frame.datums else None
    return has_axis(frame.plane) and {
        "parallelism": has_axis(first),
        "perpendicularity": not has_axis(first),
        "angularity": len(frame.datums) > 1,
    }.get(frame.kind, frame.kind in ("straightness", "position", "concentricity"))


def cells(resolved: ResolvedScheme, frame: FrameSpec, unit: Unit = MM) -> list[str]:
    """A frame's compartments: its symbol, its zone and its datums."""
    zone = number(frame.zone / unit.size, unit.finest)
    if unit.least and (tenths := math.floor(round(frame.zone / unit.size * 1e4, 5))) > 3:
        zone = number(tenths / 1e4, unit.decimals)
    if unit.name == INCH.name:
        whole, _, decimals = zone.partition(".")
        zone = f"{whole.lstrip('0')}.{decimals:0<3}"
    lead = DIAMETER if is_diametral(resolved, frame) else ""
    modifier = f" {MODIFIERS[frame.modifier][1]}" if frame.modifier else ""
    return [CHARACTERISTICS[frame.kind].symbol, lead + unit.marked(zone) + modifier, *frame.datums]


def frame_text(
    resolved: ResolvedScheme, frame: FrameSpec, unit: Unit = MM, in_words: bool = False
) -> str:
    """A frame on one line. `in_words` names its kind, for where a font may lack the symbol."""
    symbol, *rest = cells(resolved, frame, unit)
    return " | ".join([tr(CHARACTERISTICS[frame.kind].title) if in_words else symbol, *rest])


def roughness_in(roughness: float, unit: Unit) -> float:
    """Micrometres as they are, or as microinches to go with inches."""
    if unit.name != INCH.name:
        return roughness
    return _MICROINCHES.get(roughness) or float(f"{roughness * 1000 / INCH.size:.3g}")


def roughness_text(roughness: float, unit: Unit = MM) -> str:
    suffix = " \N{MICRO SIGN}in" if unit.name == INCH.name else ""
    return f"Ra {unit.marked(number(roughness_in(roughness, unit)))}{suffix}"
