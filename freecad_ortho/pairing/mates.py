"""What a pair asks of two components that are turned by quarter turns: a contact on each axis."""

from __future__ import annotations

import math
from enum import IntEnum
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ..model.planes import AXES, SHORTEST, Axis, Box, Side
from .catalogue import FACE, FORMS, SCREW

MOUTH, FLOOR, FREE = SEATS = ("mouth", "floor", "free")
NEAR = 1e-6
"""Millimetres by which a contact may be missed."""


class Orientation(NamedTuple):
    """For each of a component's axes, the assembly's axis that it lies along, and which way."""

    axes: tuple[Axis, ...]
    signs: tuple[int, ...]

    def own(self, axis: Axis) -> Axis:
        return AXES[self.axes.index(axis)]

    @property
    def matrix(self) -> np.ndarray:
        return np.eye(3)[:, list(self.axes)] * self.signs


_ANY = (
    Orientation(axes, signs) for axes in permutations(AXES) for signs in product((1, -1), repeat=3)
)
TURNS = tuple(turn for turn in _ANY if np.linalg.det(turn.matrix) > 0)
"""All 24. The first is no turn."""


class MateFeature(NamedTuple):
    """One side of a pair, in its component's coordinates."""

    part: str
    block: str
    axis: Axis
    """Along which it goes in."""
    width: Axis
    box: Box
    """Along `axis`, only as far as it has walls."""
    ways: tuple[int, ...]
    """In which direction along `axis` the other side may lie, the likelier first."""
    is_backed: bool = False
    """Whether it has a root or a floor."""
    stops: tuple[bool, bool] = (False, False)
    """Whether a slot is closed at its low end, and at its high end."""


class Mate(NamedTuple):
    name: str
    form: str
    inner: MateFeature
    outer: MateFeature
    seat: str = MOUTH
    clearance: tuple[float, float] = (0.0, 0.0)

    @property
    def parts(self) -> tuple[str, str]:
        return self.inner.part, self.outer.part


class Hold(IntEnum):
    """How firmly a contact places. The firmer ones come first."""

    FIRM = 0
    SEATED = 1
    LOOSE = 2


class ContactPlane(NamedTuple):
    """Where a contact is on one half."""

    half: MateFeature
    axis: Axis
    side: Side
    sign: int

    @property
    def own(self) -> float:
        return self.half.box[self.axis].at(self.side)

    @property
    def at(self) -> float:
        """Along the assembly's axis, from the component's origin."""
        return self.sign * self.own


class Contact(NamedTuple):
    """Its lengths are offsets of the outer component's origin from the inner one's."""

    mate: Mate
    axis: Axis
    hold: Hold
    inner: ContactPlane
    outer: ContactPlane
    ideal: float
    low: float
    high: float
    """Between these the pair engages."""
    way: int = 0
    """In which the offset grows as the two part. Zero across the pair."""

    @property
    def play(self) -> float:
        """How far a firm contact can surely give, either way."""
        return (self.high - self.low) / 2

    @property
    def shake(self) -> float:
        """How far it may give, at the most."""
        return 0.0 if self.way else max(0.0, self.mate.clearance[1]) / 2

    def miss(self, offset: float) -> float:
        amount = max(self.low - offset, offset - self.high)
        return amount if amount > NEAR else 0.0


@lru_cache(maxsize=8192)
def contacts(mate: Mate, turns: tuple[Orientation, Orientation]) -> tuple[Contact, ...]:
    """One for each axis, or none if the two halves do not face each other."""
    inner, outer, form = mate.inner, mate.outer, FORMS[mate.form]
    axis = turns[0].axes[inner.axis]
    is_square = not form.inner.has_width or turns[0].axes[inner.width] == turns[1].axes[outer.width]
    ways = [-way * turns[1].signs[outer.axis] for way in outer.ways]
    ways = [way for way in ways if way * turns[0].signs[inner.axis] in inner.ways]
    if not (ways and is_square and axis == turns[1].axes[outer.axis]):
        return ()
    found = [_along(mate, turns, axis, ways)]
    for across in axis.others:
        is_width = turns[1].own(across) == outer.width
        is_centred = form.centres == 2 or (form.centres == 1 and is_width)
        found.append((_centred if is_centred else _loose)(mate, turns, across))
    return tuple(found)


def _levels(
    mate: Mate, turns: tuple[Orientation, Orientation], axis: Axis, *ends: int
) -> list[ContactPlane]:
    """Each end is 1 for the half's high end on the assembly's axis, -1 for the low, 0 for mid."""
    found = []
    for half, turn, end in zip((mate.inner, mate.outer), turns, ends, strict=True):
        own = turn.own(axis)
        found.append(
            ContactPlane(half, own, Side((1 + end * turn.signs[own]) / 2), turn.signs[own])
        )
    return found


def _offset(mate: Mate, turns: tuple[Orientation, Orientation], axis: Axis, *ends: int) -> float:
    inner, outer = _levels(mate, turns, axis, *ends)
    return inner.at - outer.at


def _centred(mate: Mate, turns: tuple[Orientation, Orientation], axis: Axis) -> Contact:
    inner, outer = _levels(mate, turns, axis, 0, 0)
    ideal, play = inner.at - outer.at, max(0.0, mate.clearance[0]) / 2
    return Contact(mate, axis, Hold.FIRM, inner, outer, ideal, ideal - play, ideal + play)


def _loose(mate: Mate, turns: tuple[Orientation, Orientation], axis: Axis) -> Contact:
    """The two must overlap, and a slot's closed ends stop what is in it."""
    inner, outer = _levels(mate, turns, axis, 0, 0)
    low, high = (_offset(mate, turns, axis, end, -end) - end * SHORTEST for end in (-1, 1))
    if outer.axis != mate.outer.axis:
        below, above = mate.outer.stops[:: outer.sign]
        low = _offset(mate, turns, axis, 1, 1) if above else low
        high = _offset(mate, turns, axis, -1, -1) if below else high
    return Contact(mate, axis, Hold.LOOSE, inner, outer, inner.at - outer.at, low, high)


def _along(
    mate: Mate, turns: tuple[Orientation, Orientation], axis: Axis, ways: list[int]
) -> Contact:
    way, loose = ways[0], _loose(mate, turns, axis)
    if mate.form in (FACE, SCREW):
        inner, outer = _levels(mate, turns, axis, way, -way)
        ideal = inner.at - outer.at
        if mate.form == FACE:
            ideal += way * mate.clearance[0]
            return Contact(mate, axis, Hold.FIRM, inner, outer, ideal, ideal, ideal, way)
        # A screw may pass through other components on its way.
        low, high = sorted((-way * math.inf if ways[1:] else ideal, way * math.inf))
        hold = Hold.LOOSE if mate.seat == FREE else Hold.SEATED
        return Contact(mate, axis, hold, inner, outer, ideal, low, high, way)
    if mate.seat == MOUTH and mate.inner.is_backed:
        inner, outer = _levels(mate, turns, axis, -way, -way)
    elif mate.seat != FREE and mate.outer.is_backed:
        inner, outer = _levels(mate, turns, axis, way, way)
    else:
        return loose._replace(way=way)
    ideal = inner.at - outer.at
    return Contact(mate, axis, Hold.SEATED, inner, outer, ideal, loose.low, loose.high, way)
