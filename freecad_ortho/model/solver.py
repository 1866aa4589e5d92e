"""The edit rule: the boxes that satisfy every rule while changing as little as possible."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .constraints import FixedLength, FixedPlane, Proportion, Rule, Tie
from .elimination import Choice, Equation, InconsistentError, Stretching
from .planes import AXES, FARTHEST, SHORTEST, TOLERANCE, BlockId, Box, Length, Span, tidy, with_span
from .spanning_forest import Forest, Forests

Boxes = Mapping[BlockId, Box]
"""In the order of the blocks."""
_PLACING = Tie, FixedPlane


class OutOfRangeError(Exception):
    """The rules can be met, but only by a length or position that no block can have."""

    def __init__(self, length: Length, span: Span, stretched: frozenset[Length]) -> None:
        super().__init__(length, span)
        self.length, self.span, self.stretched = length, span, stretched


@dataclass(frozen=True)
class Solution:
    changed: dict[BlockId, Box]
    lengths: dict[Length, float]
    """The new values of the lengths that changed."""
    stretching: Stretching

    def choices(self) -> list[Choice]:
        return self.stretching.choices()


def solve(
    boxes: Boxes, rules: Sequence[Rule], prefer: Sequence[Length] = (), kept: Forests | None = None
) -> Solution:
    """Meet the rules. Where lengths must give, those in `prefer` do first, then the longest.

    Raises InconsistentError or OutOfRangeError; `conflicts` finds the rules behind them.
    """
    fixed, forests, equations = _reduce(boxes, rules, kept or Forests())
    wish = {length: at for at, length in reversed(list(enumerate(prefer)))}
    order = {block: at for at, block in enumerate(boxes)}

    def rank(length: Length) -> tuple[int, float, int, int]:
        # Of equally long blocks the later stretches: the earlier is what it was built on.
        size = round(boxes[length.block][length.axis].length, 6)
        return wish.get(length, len(prefer)), -size, -order[length.block], length.axis

    stretching = Stretching(equations, rank, prefer)
    lengths = {
        length: tidy(boxes[length.block][length.axis].length + change)
        for length, change in stretching.changes.items()
    }
    lengths.update(
        (length, value)
        for length, value in fixed.items()
        if abs(value - boxes[length.block][length.axis].length) > TOLERANCE / 100
    )
    _check_met(equations, stretching.changes)
    return Solution(_moved(boxes, forests, lengths), lengths, stretching)


def _check_met(equations: Sequence[Equation], changes: Mapping[Length, float]) -> None:
    """Chained ratios can be so extreme that elimination takes a real term for rounding noise."""
    for terms, total in equations:
        if abs(sum(f * changes.get(at, 0.0) for at, f in terms.items()) - total) > 10 * TOLERANCE:
            raise InconsistentError


def is_consistent(boxes: Boxes, rules: Sequence[Rule]) -> bool:
    """Whether any lengths, positive or not, meet the rules."""
    try:
        Stretching(_reduce(boxes, rules, Forests())[2], lambda length: 0)
    except InconsistentError:
        return False
    return True


def _reduce(
    boxes: Boxes, rules: Sequence[Rule], kept: Forests
) -> tuple[dict[Length, float], list[Forest], list[Equation]]:
    """The fixed lengths, the forests, and the equations in the lengths that are left."""
    fixed: dict[Length, float] = {}
    by_axis: list[list[Tie | FixedPlane]] = [[], [], []]
    equations = []
    for rule in rules:
        if isinstance(rule, _PLACING):
            by_axis[rule[0].axis].append(rule)
        elif isinstance(rule, FixedLength):
            if abs(fixed.setdefault(rule.length, rule.value) - rule.value) > TOLERANCE:
                raise InconsistentError
        else:
            equations.append(_proportion(rule, boxes))
    forests = [kept.along(axis, boxes, by_axis[axis]) for axis in AXES]
    for axis, forest in zip(AXES, forests, strict=True):
        equations += [
            Equation({Length(block, axis): factor for block, factor in terms.items()}, total)
            for terms, total in forest.cycles
        ]
    return fixed, forests, [_substituted(equation, fixed, boxes) for equation in equations]


def _proportion(rule: Proportion, boxes: Boxes) -> Equation:
    base, other = (boxes[block][axis].length for block, axis in (rule.base, rule.other))
    terms = {rule.other: 1.0}
    terms[rule.base] = terms.get(rule.base, 0.0) - rule.ratio
    return Equation(
        {length: factor for length, factor in terms.items() if factor},
        rule.ratio * base + rule.offset - other,
    )


def _substituted(equation: Equation, fixed: Mapping[Length, float], boxes: Boxes) -> Equation:
    terms, total = {}, equation.total
    for length, factor in equation.terms.items():
        if length in fixed:
            total -= factor * (fixed[length] - boxes[length.block][length.axis].length)
        else:
            terms[length] = factor
    return Equation(terms, total)


def _moved(
    boxes: Boxes, forests: Sequence[Forest], lengths: Mapping[Length, float]
) -> dict[BlockId, Box]:
    changed: dict[BlockId, Box] = {}
    for axis, forest in zip(AXES, forests, strict=True):
        sizes = {block: value for (block, along), value in lengths.items() if along == axis}
        moving = forest.shifts({block: sizes[block] - boxes[block][axis].length for block in sizes})
        for block in {**sizes, **moving}:
            old = boxes[block][axis]
            start = tidy(old.min + moving[block]) if block in moving else old.min
            span = Span(start, sizes.get(block, old.length))
            if not (span.length >= SHORTEST and start >= -FARTHEST and span.max <= FARTHEST):
                raise OutOfRangeError(Length(block, axis), span, frozenset(lengths))
            changed[block] = with_span(changed.get(block, boxes[block]), axis, span)
    return changed
