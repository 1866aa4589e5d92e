"""A hole as values. Text is made from these last, in `dimensioning/notation.py`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from .planes import Axis, Place
from .threads import Thread

PLAIN, TAPPED, CLEARANCE, INSERT = PURPOSES = ("plain", "tapped", "clearance", "insert")
COUNTERBORE, SPOTFACE, NUT_TRAP = RECESSES = ("counterbore", "spotface", "nut_trap")


class Recess(NamedTuple):
    """A flat-bottomed widening at a hole's entry."""

    diameter: float
    """Across the flats, for a nut trap."""
    depth: float
    kind: str = COUNTERBORE


class Countersink(NamedTuple):
    diameter: float
    angle: float
    """The whole angle of its cone, in degrees."""


@dataclass(frozen=True)
class Hole:
    diameter: float
    depth: float | None
    """From the entry to the shoulder. None if it goes through."""
    entry: Place
    """The side of its box that it is drilled from."""
    point: float | None = None
    """The whole angle of the drill's point. None for a flat bottom."""
    thread: Thread | None = None
    thread_class: str = ""
    thread_depth: float | None = None
    """None where the thread goes all the way."""
    recess: Recess | None = None
    countersink: Countersink | None = None
    """At the entry if it is wider than the recess, and otherwise at the recess's floor."""
    tilt: tuple[Axis, float] | None = None
    purpose: str = PLAIN
    screw: Thread | None = None
    """What a clearance hole or an insert is for."""
    is_one_wall: bool = False
    """Whether it goes through, but more material lies ahead."""

    @property
    def point_depth(self) -> float:
        return 0.0 if self.point is None else cone_depth(self.diameter, 0.0, self.point)

    def outline(self) -> list[tuple[float, float]]:
        """The radius and depth of each corner from the entry down to where the bore starts."""
        corners, width, floor = [], self.diameter, 0.0
        sink, recess = self.countersink, self.recess
        if recess and sink and sink.diameter > recess.diameter:
            throat = cone_depth(sink.diameter, recess.diameter, sink.angle)
            corners, sink = [(sink.diameter / 2, 0.0), (recess.diameter / 2, throat)], None
        if recess:
            corners = corners or [(recess.diameter / 2, 0.0)]
            corners.append((recess.diameter / 2, floor := recess.depth))
        if sink:
            corners.append((sink.diameter / 2, floor))
            floor += cone_depth(sink.diameter, width, sink.angle)
        return [*corners, (width / 2, floor)]


def cone_depth(wide: float, narrow: float, angle: float) -> float:
    """Between two diameters of a cone with this whole angle."""
    return (wide - narrow) / 2 / math.tan(math.radians(angle / 2))
