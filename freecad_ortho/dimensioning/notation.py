"""Dimensions as they are written. The display's decimals never round a tolerance away."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..text import tr
from . import iso2768
from .geometric_tolerances import KINDS
from .scheme import ANGLE, Origin, ResolvedDimension, ResolvedScheme
from .specification import FrameSpec, Tolerance

DIAMETER = "\N{LATIN CAPITAL LETTER O WITH STROKE}"
"""Far more fonts have this than have the diameter sign."""
_PREFIXES = {"diameter": DIAMETER, "radius": "R"}
_PLUS_MINUS = "\N{PLUS-MINUS SIGN}"


class Unit(NamedTuple):
    name: str
    size: float
    decimals: int
    """At most, for a value."""
    finest: int
    """At most, for a tolerance."""
    mark: str = "."

    def marked(self, figures: str) -> str:
        """With this decimal mark in place of each point."""
        return figures.replace(".", self.mark)

    def of(self, length: float | None) -> float | None:
        """Millimetres in this unit."""
        return None if length is None else length / self.size


MM, INCH = Unit("mm", 1.0, 3, 7), Unit("in", 25.4, 4, 6)
UNITS = {each.name: each for each in (MM, INCH)}
DEGREE = Unit("\N{DEGREE SIGN}", 1.0, 2, 4)


def number(value: float, decimals: int = 6) -> str:
    """With no trailing zeros, and no sign on zero."""
    return f"{round(value, decimals) + 0.0:.{_needed(value, decimals)}f}"


def _needed(value: float, most: int) -> int:
    return len(f"{value:.{most}f}".partition(".")[2].rstrip("0"))


def deviations(tolerance: Tolerance, unit: Unit = MM) -> str:
    upper, lower = tolerance.upper / unit.size, tolerance.lower / unit.size
    decimals = max(_needed(each, unit.finest) for each in (upper, lower))
    suffix = unit.name if unit.name == DEGREE.name else ""
    if upper == -lower:
        return unit.marked(f"{_PLUS_MINUS}{upper + 0.0:.{decimals}f}{suffix}")
    both = (f"{each:+.{decimals}f}{suffix}" if each else "0" for each in (upper, lower))
    return unit.marked("/".join(both))


def general_table(general: str, unit: Unit) -> list[tuple[str, str]]:
    """A class of ISO 2768 for lengths: the size up to which each tolerance holds, and that."""
    return [
        (number(size / unit.size, unit.decimals), deviations(_within(deviation, unit), unit))
        for size, deviation in iso2768.ranges(general)
    ]


def _within(deviation: float, unit: Unit) -> Tolerance:
    """Rounded down to the unit's decimals, so that every stack-up still holds."""
    step = unit.size / 10**unit.decimals
    rounded = math.floor(round(deviation / step, 6)) * step
    return Tolerance(rounded, -rounded)


def _is_untabled(measure: ResolvedDimension) -> bool:
    """Whether its tolerance is a general one that `general_table` does not give."""
    is_linear = measure.kind != ANGLE and not measure.is_edge
    return measure.origin == Origin.ASSUMED or (measure.origin == Origin.GENERAL and not is_linear)


def text(
    resolved: ResolvedScheme, measure: ResolvedDimension, unit: Unit = MM, times: int = 1
) -> str:
    """As on a drawing, where a general tolerance is not written if the title block gives it."""
    is_untabled = unit.name == INCH.name and _is_untabled(measure)
    unit = DEGREE._replace(mark=unit.mark) if measure.kind == ANGLE else unit
    tolerance, suffix = measure.tolerance, unit.name if measure.kind == ANGLE else ""
    tolerance = _within(tolerance.upper, unit) if is_untabled else tolerance
    is_own = is_untabled or measure.origin in (Origin.GIVEN, Origin.ASSUMED)
    parts = [each / unit.size for each in tolerance[:2]]
    decimals = max(unit.decimals, *(_needed(each, unit.finest) if is_own else 0 for each in parts))
    value, prefix = measure.value / unit.size, _PREFIXES.get(measure.kind, "")
    words = f"{prefix}{number(value, decimals)}{suffix}"
    if tolerance.as_limits:
        decimals = max(_needed(value + each, decimals) for each in parts)
        words = prefix + "/".join(f"{value + each:.{decimals}f}{suffix}" for each in parts)
    words = unit.marked(words)
    if measure.source == measure.target:
        extent = resolved.part_planes.extents[measure.source]
        words, times = extent.callout or words, times * extent.times
    if tolerance.fit:
        words += f" {tolerance.fit} ({deviations(tolerance, unit)})"
    elif measure.origin == Origin.UNDEFINED and measure.given and measure.given.tolerance:
        words += f" {measure.given.tolerance.fit} (?)"
    elif is_own and not tolerance.as_limits:
        words += f" {deviations(tolerance, unit)}"
    words = {Origin.REFERENCE: f"({words})", Origin.BASIC: f"[{words}]"}.get(measure.origin, words)
    return f"{times}x {words}" if times > 1 else words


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
