"""The kinds of linear equation that links, locks and edits come down to.

Each carries a `source`: whatever the caller wants to hear back when the constraint is in a
conflict. Constraints with no source are the edit itself.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

from ..enums import StrEnum
from .planes import BlockId, Boxes, Length, Plane, Side, Span, level, size_of


class PlaneDistance(NamedTuple):
    """other = base + distance, for two parallel planes."""

    base: Plane
    other: Plane
    distance: float = 0.0
    source: Hashable = None


class LengthRatio(NamedTuple):
    """other = ratio * base + offset, for two lengths."""

    base: Length
    other: Length
    ratio: float = 1.0
    offset: float = 0.0
    source: Hashable = None
    is_round: bool = False
    """Whether the two are one block's diameter. Where nothing places it, its axis stays."""


class PlaneSum(NamedTuple):
    """sum(factor * plane) = total, for parallel planes whose factors add up to zero.

    The first plane follows the others, and of those chiefly the second.
    """

    terms: tuple[tuple[Plane, float], ...]
    total: float = 0.0
    source: Hashable = None


class FixedPlane(NamedTuple):
    plane: Plane
    value: float
    source: Hashable = None


class FixedLength(NamedTuple):
    length: Length
    value: float
    source: Hashable = None


Constraint = PlaneDistance | PlaneSum | LengthRatio | FixedPlane | FixedLength


_CONSTANTS = {
    PlaneDistance: "distance",
    PlaneSum: "total",
    LengthRatio: "offset",
    FixedPlane: "value",
    FixedLength: "value",
}


def fixed_span(length: Length, span: Span) -> list[Constraint]:
    """Those that put a block exactly there along one axis."""
    return [FixedLength(length, span.length), FixedPlane(Plane(*length, Side.MIN), span.min)]


def blocks_of(constraint: Constraint) -> tuple[BlockId, ...]:
    if isinstance(constraint, PlaneDistance | LengthRatio):
        return constraint.base.block, constraint.other.block
    if isinstance(constraint, PlaneSum):
        return tuple(plane.block for plane, _ in constraint.terms)
    return (constraint[0].block,)


def measured(constraint: Constraint, boxes: Boxes) -> float:
    """The constant that the constraint would need for these boxes to meet it."""
    if isinstance(constraint, PlaneDistance):
        return level(constraint.other, boxes) - level(constraint.base, boxes)
    if isinstance(constraint, PlaneSum):
        return sum(factor * level(plane, boxes) for plane, factor in constraint.terms)
    if isinstance(constraint, LengthRatio):
        return size_of(constraint.other, boxes) - constraint.ratio * size_of(constraint.base, boxes)
    if isinstance(constraint, FixedPlane):
        return level(constraint.plane, boxes)
    return size_of(constraint.length, boxes)


def as_it_stands(constraint: Constraint, boxes: Boxes) -> Constraint:
    """The constraint with its constant changed so that these boxes meet it."""
    changed: dict[str, Any] = {_CONSTANTS[type(constraint)]: measured(constraint, boxes)}
    return constraint._replace(**changed)


def missed_by(constraint: Constraint, boxes: Boxes) -> float:
    return abs(measured(constraint, boxes) - getattr(constraint, _CONSTANTS[type(constraint)]))


class Reason(StrEnum):
    """Why a constraint holds."""

    LINK = "link"
    PAIR = "pair"
    LOCK = "lock"
    ROUND = "round"
    EXPRESSION = "expression"
    SHAPE = "shape"
    SOURCE = "source"
    MISSING_TEMPLATE = "kept"
    PROPORTION = "proportion"
    WALL = "wall"
    EXTENT = "extent"
    PATTERN = "pattern"
    SIZE_LOCK = "size lock"


class Source(NamedTuple):
    """The document object behind a constraint, and the length or property that it is about."""

    name: str
    why: Reason
    detail: str = ""
