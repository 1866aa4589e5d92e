"""The edit rule: the boxes that satisfy every constraint while changing as little as possible."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .constraints import Constraint, FixedLength, FixedPlane, LengthRatio, PlaneDistance
from .elimination import CycleChoice, Elimination, Equation, InconsistentError
from .planes import AXES, FARTHEST, SHORTEST, TOLERANCE, BlockId, Box, Length, Span, tidy, with_span
from .spanning_forest import ForestCache, SpanningForest

Boxes = Mapping[BlockId, Box]
"""In the order of the blocks."""
_PLACING = PlaneDistance, FixedPlane


class OutOfRangeError(Exception):
    """The constraints can be met, but only by a length or position that no block can have."""

    def __init__(self, length: Length, span: Span, stretched: frozenset[Length]) -> None:
        super().__init__(length, span)
        self.length, self.span, self.stretched = length, span, stretched


@dataclass(frozen=True)
class Solution:
    changed: dict[BlockId, Box]
    lengths: dict[Length, float]
    """The new values of the lengths that changed."""
    elimination: Elimination

    def choices(self) -> list[CycleChoice]:
        return self.elimination.choices()


def solve(
    boxes: Boxes,
    constraints: Sequence[Constraint],
    prefer: Sequence[Length] = (),
    kept: ForestCache | None = None,
) -> Solution:
    """Meet the constraints. Where lengths must give, those in `prefer` do first, then the longest.

    Raises InconsistentError or OutOfRangeError; `conflicts` finds the constraints behind them.
    """
    fixed, forests, equations = _reduce(boxes, constraints, kept or ForestCache())
    wish = {length: at for at, length in reversed(list(enumerate(prefer)))}
    order = {block: at for at, block in enumerate(boxes)}

    def rank(length: Length) -> tuple[int, float, int, int]:
        # Of equally long blocks the later stretches: the earlier is what it was built on.
        size = round(boxes[length.block][length.axis].length, 6)
        return wish.get(length, len(prefer)), -size, -order[length.block], length.axis

    elimination = Elimination(equations, rank, prefer)
    lengths = {
        length: tidy(boxes[length.block][length.axis].length + change)
        for length, change in elimination.changes.items()
    }
    lengths.update(
        (length, value)
        for length, value in fixed.items()
        if abs(value - boxes[length.block][length.axis].length) > TOLERANCE / 100
    )
    _check_met(equations, elimination.changes)
    return Solution(_moved(boxes, forests, lengths), lengths, elimination)


def _check_met(equations: Sequence[Equation], changes: Mapping[Length, float]) -> None:
    """Chained ratios can be so extreme that elimination takes a real term for rounding noise."""
    for terms, total in equations:
        if abs(sum(f * changes.get(at, 0.0) for at, f in terms.items()) - total) > 10 * TOLERANCE:
            raise InconsistentError


def is_consistent(boxes: Boxes, constraints: Sequence[Constraint]) -> bool:
    """Whether any lengths, positive or not, meet the constraints."""
    try:
        Elimination(_reduce(boxes, constraints, ForestCache())[2], lambda length: 0)
    except InconsistentError:
        return False
    return True


def _reduce(
    boxes: Boxes, constraints: Sequence[Constraint], kept: ForestCache
) -> tuple[dict[Length, float], list[SpanningForest], list[Equation]]:
    """The fixed lengths, the forests, and the equations in the lengths that are left."""
    fixed: dict[Length, float] = {}
    by_axis: list[list[PlaneDistance | FixedPlane]] = [[], [], []]
    equations = []
    for constraint in constraints:
        if isinstance(constraint, _PLACING):
            by_axis[constraint[0].axis].append(constraint)
        elif isinstance(constraint, FixedLength):
            if (
                abs(fixed.setdefault(constraint.length, constraint.value) - constraint.value)
                > TOLERANCE
            ):
                raise InconsistentError
        else:
            equations.append(_proportion(constraint, boxes))
    forests = [kept.along(axis, boxes, by_axis[axis]) for axis in AXES]
    for axis, forest in zip(AXES, forests, strict=True):
        equations += [
            Equation({Length(block, axis): factor for block, factor in terms.items()}, total)
            for terms, total in forest.cycles
        ]
    return fixed, forests, [_substituted(equation, fixed, boxes) for equation in equations]


def _proportion(constraint: LengthRatio, boxes: Boxes) -> Equation:
    base, other = (boxes[block][axis].length for block, axis in (constraint.base, constraint.other))
    terms = {constraint.other: 1.0}
    terms[constraint.base] = terms.get(constraint.base, 0.0) - constraint.ratio
    return Equation(
        {length: factor for length, factor in terms.items() if factor},
        constraint.ratio * base + constraint.offset - other,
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
    boxes: Boxes, forests: Sequence[SpanningForest], lengths: Mapping[Length, float]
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
