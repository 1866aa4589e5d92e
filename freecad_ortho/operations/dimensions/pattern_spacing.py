"""Finds the pitch or margin of a pattern that a dimension stands for."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ... import storage
from ...document.host import expressions
from ...document.protocols import ComponentObject, PatternObject
from ...model.planes import Plane, Side, tidy
from ...storage.block import box_of
from ...storage.pattern import PatternRecord, PatternRow
from ...storage.pattern_instance import live_copies


def spacing_between(
    part: ComponentObject, starts: Sequence[Plane], ends: Sequence[Plane], distance: float
) -> tuple[PatternObject, str, float] | None:
    """The pattern, its property, and the value that puts `ends` at this distance from `starts`."""
    for pattern in storage.pattern.patterns_of(part):
        record = storage.pattern.read(pattern)
        for at, suffix in enumerate(storage.pattern.ROWS[record.kind]):
            row = record.rows[at]
            prop = ("Pitch" if row.ends is None else "Margin") + suffix
            if prop in expressions(pattern):
                continue
            places = {each.Name: (each.Name, 0) for each in record.originals}
            places |= {c.Name: (c.Original.Name, c.Instance[at]) for c in live_copies(pattern)}
            pairs = [(a, b, distance) for a in starts for b in ends if a.axis is row.axis]
            for a, b, length in (*pairs, *((b, a, -length) for a, b, length in pairs)):
                found = _pitch if row.ends is None else _margin
                if (value := found(record, row, places, a, b, length)) is not None:
                    return pattern, prop, tidy(value)
    return None


_Places = Mapping[str, tuple[str, int]]
"""For each of a pattern's blocks, its original and its place in one row."""


def _pitch(
    record: PatternRecord, row: PatternRow, places: _Places, a: Plane, b: Plane, length: float
) -> float | None:
    """From a plane of one instance to any plane of another."""
    if a.block not in places or b.block not in places:
        return None
    (first, start), (second, end) = places[a.block], places[b.block]
    if first != second or start == end:
        return None
    own = box_of(next(each for each in record.originals if each.Name == first))[row.axis].length
    return (length - (b.side - a.side) * own) / (end - start)


def _margin(
    record: PatternRecord, row: PatternRow, places: _Places, a: Plane, b: Plane, length: float
) -> float | None:
    """From one of the row's two planes to the nearest centre."""
    if row.margin is None or row.ends is None or row.count < 2 or b.side != Side.MID:
        return None
    for (block, place), nearest in zip(row.ends, (0, row.count - 1), strict=True):
        is_nearest = places.get(b.block) == (record.originals[0].Name, nearest)
        if block and a == place.of(block.Name) and is_nearest:
            return math.copysign(length, row.margin)
    return None
