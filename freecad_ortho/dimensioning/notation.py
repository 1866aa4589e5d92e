"""Dimensions as they are written. The display's decimals never round a tolerance away."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ..model import rotations
from ..model.holes import INSERT, NUT_TRAP, SPOTFACE, Countersink, Hole, Recess
from ..model.planes import Axis
from ..model.threads import NPT, UNC, UNF
from ..text import tr
from . import iso2768
from .scheme import ANGLE, Origin, ResolvedDimension, ResolvedScheme
from .specification import Tolerance

DIAMETER = "\N{LATIN CAPITAL LETTER O WITH STROKE}"
"""Far more fonts have this than have the diameter sign."""
_PREFIXES = {"diameter": DIAMETER, "radius": "R"}
TIMES = "\N{MULTIPLICATION SIGN}"
DEPTH, COUNTERBORE, COUNTERSINK = "\u21a7", "\u2334", "\u2335"
_PLUS_MINUS = "\N{PLUS-MINUS SIGN}"


class Unit(NamedTuple):
    name: str
    size: float
    decimals: int
    """At most, for a value."""
    finest: int
    """At most, for a tolerance."""
    mark: str = "."
    least: int = 0
    """The fewest decimals. ASME Y14.5 writes inches with three or more, and no zero before them."""

    def marked(self, figures: str) -> str:
        """With this decimal mark in place of each point."""
        return (re.sub(r"(?<![0-9.])0\.", ".", figures) if self.least else figures).replace(
            ".", self.mark
        )

    def size_text(self, length: float) -> str:
        return self.marked(number(length / self.size, self.decimals, self.least))

    def counted(self, words: str, times: int) -> str:
        """As on a sheet."""
        return f"{times}{self.by} {words}" if times > 1 else words

    @property
    def by(self) -> str:
        return "X" if self.least else TIMES

    def converted(self, words: str) -> str:
        """With each length in a note in this unit, and without its name."""

        def length(found: re.Match[str]) -> str:
            return self.size_text(float(found[1]) * UNITS[found[2]].size)

        return re.sub(r"([0-9]+(?:\.[0-9]+)?) (mm|in)\b", length, words).replace(TIMES, self.by)

    def of(self, length: float | None) -> float | None:
        """Millimetres in this unit."""
        return None if length is None else length / self.size


MM, INCH = Unit("mm", 1.0, 3, 7), Unit("in", 25.4, 4, 6)
UNITS = {each.name: each for each in (MM, INCH)}
DEGREE = Unit("\N{DEGREE SIGN}", 1.0, 2, 4)
ON_SHEETS = {MM.name: MM, INCH.name: INCH._replace(least=3)}


def number(value: float, decimals: int = 6, least: int = 0) -> str:
    """With no trailing zeros beyond the `least` decimals, and no sign on zero."""
    return f"{round(value, decimals) + 0.0:.{max(least, _needed(value, decimals))}f}"


def _needed(value: float, most: int) -> int:
    return len(f"{value:.{most}f}".partition(".")[2].rstrip("0"))


def deviations(tolerance: Tolerance, unit: Unit = MM) -> str:
    upper, lower = tolerance.upper / unit.size, tolerance.lower / unit.size
    decimals = max(unit.least, *(_needed(each, unit.finest) for each in (upper, lower)))
    suffix = unit.name if unit.name == DEGREE.name else ""
    if upper == -lower:
        return unit.marked(f"{_PLUS_MINUS}{upper + 0.0:.{decimals}f}{suffix}")
    both = [f"{each:+.{decimals}f}{suffix}" if each else "0" for each in (upper, lower)]
    if unit.least:
        both = [
            f"{sign}{0:.{decimals}f}" if each == "0" else each
            for sign, each in zip("+-", both, strict=True)
        ]
    return unit.marked("/".join(both))


def general_table(general: str, unit: Unit) -> list[tuple[str, str]]:
    """A class of ISO 2768 for lengths: the size up to which each tolerance holds, and that."""
    return [
        (unit.size_text(size), deviations(_within(deviation, unit), unit))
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
    extent = resolved.part_planes.extents.get(measure.source)
    words = value_text(measure, unit, *((extent.callout, extent.suffix) if extent else ()))
    times *= extent.times if extent else 1
    return f"{times}x {words}" if times > 1 else words


def _in_tenths(
    measure: ResolvedDimension, tolerance: Tolerance, unit: Unit
) -> tuple[ResolvedDimension, Tolerance]:
    """With the fewest decimals that lose little of the tolerance. Its limits round inwards."""
    for decimals in range(unit.decimals, unit.finest):
        step = unit.size / 10**decimals
        value = round(measure.value / step)
        high, low = (round((measure.value + by) / step, 5) for by in tolerance[:2])
        upper, lower = math.floor(high) - value, math.ceil(low) - value
        if tolerance.upper == -tolerance.lower:
            upper, lower = min(upper, -lower), max(lower, -upper)
        if upper - lower >= 0.6 * (high - low):
            rounded = tolerance._replace(upper=upper * step, lower=lower * step)
            return measure._replace(value=value * step), rounded
    return measure, tolerance


def value_text(
    measure: ResolvedDimension, unit: Unit = MM, instead: str = "", after: str = ""
) -> str:
    """One size with its tolerance. `instead` stands for the value, and `after` follows that."""
    is_untabled = unit.name == INCH.name and _is_untabled(measure)
    unit = DEGREE._replace(mark=unit.mark) if measure.kind == ANGLE else unit
    tolerance, suffix = measure.tolerance, unit.name if measure.kind == ANGLE else ""
    tolerance = _within(tolerance.upper, unit) if is_untabled else tolerance
    is_own = is_untabled or measure.origin in (Origin.GIVEN, Origin.ASSUMED, Origin.IMPLIED)
    if unit.least and is_own:
        measure, tolerance = _in_tenths(measure, tolerance, unit)
    parts = [each / unit.size for each in tolerance[:2]]
    finest = max(_needed(each, unit.finest) if is_own else 0 for each in parts)
    decimals = max(unit.decimals, finest)
    value, prefix = measure.value / unit.size, _PREFIXES.get(measure.kind, "")
    if unit.least:  # A value and its tolerance have as many decimals.
        unit = unit._replace(least=max(unit.least, finest, _needed(value, decimals)))
    words = f"{prefix}{number(value, decimals, unit.least)}{suffix}"
    if tolerance.as_limits:
        decimals = max(unit.least, *(_needed(value + each, decimals) for each in parts))
        words = prefix + "/".join(f"{value + each:.{decimals}f}{suffix}" for each in parts)
    words = instead or unit.marked(words) + unit.marked(after)
    if tolerance.fit:
        words += f" {tolerance.fit} ({deviations(tolerance, unit)})"
    elif measure.origin == Origin.UNDEFINED and measure.given and measure.given.tolerance:
        words += f" {measure.given.tolerance.fit} (?)"
    elif is_own and not tolerance.as_limits:
        words += f" {deviations(tolerance, unit)}"
    return {Origin.REFERENCE: f"({words})", Origin.BASIC: f"[{words}]"}.get(measure.origin, words)


def angle_text(degrees: float, unit: Unit) -> str:
    return unit.marked(number(degrees, DEGREE.decimals)) + DEGREE.name


def thread_name(hole: Hole) -> str:
    """With its class, such as "M6-6H"."""
    return "-".join(filter(None, (hole.thread and hole.thread.name, hole.thread_class)))


def thread_note(hole: Hole) -> str:
    """What stands for a tapped hole's diameter in a scheme, or ""."""
    if hole.thread is None or hole.thread_depth is None:
        return thread_name(hole)
    depth = f"{hole.thread_depth:g} mm"
    if hole.thread.series in (UNC, UNF, NPT):
        depth = f"{hole.thread_depth / INCH.size:.4g} in"
    return tr("{thread}, {depth} deep", thread=thread_name(hole), depth=depth)


def countersink_note(sink: Countersink) -> str:
    return f"{DIAMETER}{sink.diameter:g} mm {TIMES} {sink.angle:g}{DEGREE.name}"


def nut_trap_note(trap: Recess) -> str:
    return f"HEX {trap.diameter:g} mm AF"


def tilt_note(axis: Axis, degrees: float, unit: Unit = MM) -> str:
    return tr("{angle} about {axis}", angle=angle_text(degrees, unit), axis=axis.name)


def turn_note(rotation: rotations.Rotation, along: Axis) -> str:
    """How a line along an axis lies once it is turned: its angle to the nearest two axes."""
    direction = rotation[along::3]
    first, second, third = sorted(Axis, key=lambda axis: -round(abs(direction[axis]), 12))
    angles = (
        tr(
            "{angle} to {axis}",
            angle=angle_text(math.degrees(math.acos(abs(direction[axis]))), MM),
            axis=axis.name,
        )
        for axis in ((first, second) if abs(direction[third]) > 1e-12 else (first,))
    )
    return ", ".join(angles)


def hole_callout(hole: Hole, unit: Unit = MM) -> str:
    """All of a hole in one line, in the symbols of ISO 129-1 and ASME Y14.5."""

    def deep(depth: float | None) -> str:
        through = "THRU 1 WALL" if hole.is_one_wall else "THRU"
        return through if depth is None else f"{DEPTH}{unit.size_text(depth)}"

    parts = [f"{DIAMETER}{unit.size_text(hole.diameter)} {deep(hole.depth)}"]
    if hole.thread:
        parts.append(f"{thread_name(hole)} {deep(hole.thread_depth or hole.depth)}")
    if recess := hole.recess:
        width = unit.size_text(recess.diameter)
        lead = {NUT_TRAP: f"HEX {width} AF", SPOTFACE: f"{COUNTERBORE}SF {DIAMETER}{width}"}
        parts.append(
            f"{lead.get(recess.kind, COUNTERBORE + DIAMETER + width)} {deep(recess.depth)}"
        )
    if sink := hole.countersink:
        width, angle = unit.size_text(sink.diameter), angle_text(sink.angle, unit)
        parts.append(f"{COUNTERSINK}{DIAMETER}{width} {TIMES} {angle}")
    if hole.purpose == INSERT and hole.screw:
        parts.append(tr("for {thread} insert", thread=hole.screw.name))
    if hole.tilt:
        parts.append(tilt_note(*hole.tilt, unit))
    return ", ".join(parts)
