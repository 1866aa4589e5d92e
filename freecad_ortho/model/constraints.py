"""The four kinds of linear equation that links, locks and edits come down to.

Each carries a `source`: whatever the caller wants to hear back when the constraint is in a
conflict. Constraints with no source are the edit itself.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from ..enums import StrEnum
from .planes import BlockId, Length, Plane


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


class FixedPlane(NamedTuple):
    plane: Plane
    value: float
    source: Hashable = None


class FixedLength(NamedTuple):
    length: Length
    value: float
    source: Hashable = None


Constraint = PlaneDistance | LengthRatio | FixedPlane | FixedLength


def blocks_of(constraint: Constraint) -> tuple[BlockId, ...]:
    if isinstance(constraint, PlaneDistance | LengthRatio):
        return constraint.base.block, constraint.other.block
    return (constraint[0].block,)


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
    EXTENT = "extent"
    PATTERN = "pattern"


class Source(NamedTuple):
    """The document object behind a constraint, and the length or property that it is about."""

    name: str
    why: Reason
    detail: str = ""
