"""A block's box: three axes, and on each a MIN, MID and MAX plane and a length."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum, IntEnum
from typing import NamedTuple

from ..errors import OrthoError
from ..text import tr

BlockId = str

TOLERANCE = 1e-8
"""Millimetres within which two numbers are the same. The kernel's own is 1e-7."""
SHORTEST = 1e-4
"""The shortest length of a block, in millimetres."""
FARTHEST = 1e7
"""The largest length or coordinate, in millimetres. Beyond it a float cannot hold TOLERANCE."""
MOST_BLOCKS = 10_000
"""In one component."""


class Axis(IntEnum):
    X = 0
    Y = 1
    Z = 2

    @property
    def others(self) -> tuple[Axis, Axis]:
        """The next axis and the one after, in the cycle X, Y, Z."""
        return AXES[(self + 1) % 3], AXES[(self + 2) % 3]

    @classmethod
    def parse(cls, name: object) -> Axis:
        if isinstance(name, str) and name.upper() in cls.__members__:
            return cls[name.upper()]
        raise OrthoError(tr("there is no axis {name}. Use X, Y or Z.", name=repr(name)))


AXES = tuple(Axis)


class Side(float, Enum):
    """A plane's place along its block, as a fraction of the length."""

    MIN = 0.0
    MID = 0.5
    MAX = 1.0

    @property
    def opposite(self) -> Side:
        return Side(1 - self)

    @property
    def sign(self) -> int:
        """The way out of the block: -1 at MIN, 1 at MAX, and 0 at MID."""
        return round(2 * self - 1)

    @classmethod
    def parse(cls, name: object) -> Side:
        if isinstance(name, str) and name.upper() in cls.__members__:
            return cls[name.upper()]
        raise OrthoError(tr("there is no side {name}. Use min, mid or max.", name=repr(name)))


class Place(NamedTuple):
    """One of the nine planes of any block, such as XMax."""

    axis: Axis
    side: Side

    def __str__(self) -> str:
        return self.axis.name + self.side.name.title()

    @property
    def opposite(self) -> Place:
        return Place(self.axis, self.side.opposite)

    def of(self, block: BlockId) -> Plane:
        return Plane(block, self.axis, self.side)

    @staticmethod
    def parse(name: object) -> Place:
        if isinstance(name, str) and name.lower() in _BY_LOWER_NAME:
            return _BY_LOWER_NAME[name.lower()]
        raise OrthoError(
            tr(
                "there is no plane {name}. Use XMin, XMid, XMax, or the same for Y and Z.",
                name=repr(name),
            )
        )


PLACES = {str(Place(axis, side)): Place(axis, side) for axis in Axis for side in Side}
FACES = {name: place for name, place in PLACES.items() if place.side is not Side.MID}
_BY_LOWER_NAME = {name.lower(): place for name, place in PLACES.items()}


class Plane(NamedTuple):
    """One of a block's nine planes."""

    block: BlockId
    axis: Axis
    side: Side

    @property
    def place(self) -> Place:
        return Place(self.axis, self.side)


class Length(NamedTuple):
    """One of a block's three lengths."""

    block: BlockId
    axis: Axis


class Span(NamedTuple):
    """Where a block lies along one axis."""

    min: float
    length: float

    def at(self, fraction: float) -> float:
        return self.min + fraction * self.length

    @property
    def mid(self) -> float:
        return self.at(0.5)

    @property
    def max(self) -> float:
        return self.min + self.length


Box = tuple[Span, ...]
"""A span for each of X, Y and Z."""


Boxes = Mapping[BlockId, Box]
"""In the order of the blocks."""


def level(plane: Plane, boxes: Boxes) -> float:
    """A plane's coordinate."""
    return boxes[plane.block][plane.axis].at(plane.side)


def size_of(length: Length, boxes: Boxes) -> float:
    return boxes[length.block][length.axis].length


def with_span(box: Box, axis: Axis, span: Span) -> Box:
    return (*box[:axis], span, *box[axis + 1 :])


def tidy(value: float) -> float:
    """Drop the rounding noise from a short decimal, so that 0.1 + 0.2 is stored as 0.3."""
    short = round(value, 8)
    return short + 0.0 if abs(short - value) < 1e-10 else value


Point = tuple[float, ...]
"""X, Y and Z."""
Point2D = tuple[float, float]
"""On paper, across an axis, or in a face's parameters."""
