"""What the solid says about its features. Places are in the component's coordinates."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.holes import Hole
from ...model.planes import AXES, Axis, Point
from ..specification import PlaneRef

SLOT, HEXAGON = "slot", "hexagon"
NEAR = 1e-4


class LocatedHole(NamedTuple):
    key: PlaneRef
    """The size of its bore."""
    hole: Hole
    entry: Point
    direction: Point
    """The unit vector along which it is drilled."""
    length: float
    """From the entry to the shoulder, or to where it comes out."""
    blocks: tuple[int, ...] = ()
    """All that make it."""
    shares_block: bool = False
    """Whether its block is a native solid, which may have other features."""
    is_inner: bool = False
    """Whether it starts in the bottom of another, whose entry it has."""

    @property
    def axis(self) -> Axis | None:
        """None if it is tilted."""
        return next((axis for axis in AXES if abs(self.direction[axis]) > 1 - 1e-9), None)

    @property
    def is_one_sided(self) -> bool:
        """Whether it matters from which end it is drilled."""
        hole = self.hole
        return bool(hole.depth or hole.recess or hole.countersink or hole.thread_depth)

    def at(self, depth: float) -> Point:
        return tuple(a + depth * b for a, b in zip(self.entry, self.direction, strict=True))

    def depth_of(self, point: Sequence[float]) -> float:
        return float(np.subtract(point, self.entry) @ self.direction)

    def has_on_axis(self, point: Sequence[float]) -> bool:
        return math.dist(point, self.at(self.depth_of(point))) < NEAR


class CrossSection(NamedTuple):
    """The outline of a block that is a round-ended slot or a regular prism."""

    kind: str
    along: Axis
    centre: Point
    length: float
    width: float
    """Both are across the flats, for a prism."""
    turn: float
    """In degrees from the first of the other axes to its length, or to a flat's normal."""
    flats: tuple[str, ...]
    ends: tuple[str, ...] = ()
    """The names of its faces."""


class Inscription(NamedTuple):
    words: str
    height: float
    is_cut: bool


class Features(NamedTuple):
    holes: Sequence[LocatedHole] = ()
    sections: Mapping[int, CrossSection] = {}
    offsets: Sequence[tuple[PlaneRef, PlaneRef]] = ()
    """The planes that the offset links of cuts lead from and to."""
    inscriptions: Sequence[Inscription] = ()


FeatureFinder = Callable[[], Features]
