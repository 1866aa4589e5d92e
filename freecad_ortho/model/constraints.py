"""The four kinds of linear equation that links, locks and edits come down to.

Each carries a `source`: whatever the caller wants to hear back when the rule is in a conflict.
Rules with no source are the edit itself.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from .planes import BlockId, Length, Plane


class Tie(NamedTuple):
    """other = base + distance, for two parallel planes."""

    base: Plane
    other: Plane
    distance: float = 0.0
    source: Hashable = None


class Proportion(NamedTuple):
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


Rule = Tie | Proportion | FixedPlane | FixedLength


def blocks_of(rule: Rule) -> tuple[BlockId, ...]:
    if isinstance(rule, Tie | Proportion):
        return rule.base.block, rule.other.block
    return (rule[0].block,)
