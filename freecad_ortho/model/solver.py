"""The edit rule: the boxes that satisfy every constraint while changing as little as possible."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .constraints import Constraint, FixedLength, FixedPlane, LengthRatio, PlaneDistance, PlaneSum
from .elimination import CycleChoice, Elimination, Equation, InconsistentError
from .planes import (
    AXES,
    FARTHEST,
    SHORTEST,
    TOLERANCE,
    BlockId,
    Box,
    Boxes,
    Length,
    Span,
    tidy,
    with_span,
)
from .spanning_forest import ForestCache, SpanningForest
from .stretch_choice import StretchChoice
from .tree_shifts import TreeShifts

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
    choice: StretchChoice

    def choices(self) -> list[CycleChoice]:
        return self.choice.choices()


def solve(
    boxes: Boxes,
    constraints: Sequence[Constraint],
    prefer: Sequence[Length] = (),
    kept: ForestCache | None = None,
    keeps_thickness: bool = False,
) -> Solution:
    """Meet the constraints. Where lengths must give, those in `prefer` do first, then the longest.

    With `keeps_thickness`, a block's thickness gives last, however long it is.
    Raises InconsistentError or OutOfRangeError; `conflicts` finds the constraints behind them.
    """
    fixed, axes, equations = _reduce(boxes, constraints, kept or ForestCache())
    choice = StretchChoice(boxes, equations, prefer, keeps_thickness)
    lengths = {
        length: tidy(boxes[length.block][length.axis].length + change)
        for length, change in choice.changes.items()
    }
    lengths.update(
        (length, value)
        for length, value in fixed.items()
        if abs(value - boxes[length.block][length.axis].length) > TOLERANCE / 100
    )
    _check_met(equations, choice.changes)
    return Solution(_moved(boxes, axes, lengths), lengths, choice)


def _check_met(equations: Sequence[Equation], changes: Mapping[Length, float]) -> None:
    """Chained ratios can be so extreme that elimination takes a real term for rounding noise."""
    for terms, total, _ in equations:
        if abs(sum(f * changes.get(at, 0.0) for at, f in terms.items()) - total) > 10 * TOLERANCE:
            raise InconsistentError


def is_consistent(boxes: Boxes, constraints: Sequence[Constraint]) -> bool:
    """Whether any lengths, positive or not, meet the constraints."""
    try:
        Elimination(_reduce(boxes, constraints, ForestCache())[2], lambda length: 0)
    except InconsistentError:
        return False
    return True


class _AlongAxis(NamedTuple):
    forest: SpanningForest
    trees: TreeShifts


def _reduce(
    boxes: Boxes, constraints: Sequence[Constraint], kept: ForestCache
) -> tuple[dict[Length, float], list[_AlongAxis], list[Equation]]:
    """The fixed lengths, what places the blocks, and the equations in the lengths that are left."""
    fixed: dict[Length, float] = {}
    placing: list[list[PlaneDistance | FixedPlane]] = [[], [], []]
    sums: list[list[PlaneSum]] = [[], [], []]
    centred: list[list[BlockId]] = [[], [], []]
    equations, axes = [], []
    for each in constraints:
        if isinstance(each, _PLACING):
            placing[each[0].axis].append(each)
        elif isinstance(each, FixedLength):
            if abs(fixed.setdefault(each.length, each.value) - each.value) > TOLERANCE:
                raise InconsistentError
        elif isinstance(each, PlaneSum):
            sums[each.terms[0][0].axis].append(each)
        else:
            equations.append(_proportion(each, boxes))
            for block, axis in (each.base, each.other) if each.is_round else ():
                centred[axis].append(block)
    for axis in AXES:
        forest = kept.along(axis, boxes, placing[axis])
        trees = TreeShifts(boxes, forest, sums[axis], centred[axis])
        axes.append(_AlongAxis(forest, trees))
        equations += [
            Equation({Length(block, axis): factor for block, factor in terms.items()}, total)
            for terms, total in (*forest.cycles, *trees.cycles)
        ]
    return fixed, axes, [_substituted(equation, fixed, boxes) for equation in equations]


def _proportion(constraint: LengthRatio, boxes: Boxes) -> Equation:
    base, other = (boxes[block][axis].length for block, axis in (constraint.base, constraint.other))
    terms = {constraint.other: 1.0}
    terms[constraint.base] = terms.get(constraint.base, 0.0) - constraint.ratio
    return Equation(
        {length: factor for length, factor in terms.items() if factor},
        constraint.ratio * base + constraint.offset - other,
        is_ratio=True,
    )


def _substituted(equation: Equation, fixed: Mapping[Length, float], boxes: Boxes) -> Equation:
    terms, total = {}, equation.total
    for length, factor in equation.terms.items():
        if length in fixed:
            total -= factor * (fixed[length] - boxes[length.block][length.axis].length)
        else:
            terms[length] = factor
    return Equation(terms, total, equation.is_ratio)


def _moved(
    boxes: Boxes, axes: Sequence[_AlongAxis], lengths: Mapping[Length, float]
) -> dict[BlockId, Box]:
    changed: dict[BlockId, Box] = {}
    for axis, (forest, trees) in zip(AXES, axes, strict=True):
        sizes = {block: value for (block, along), value in lengths.items() if along == axis}
        stretches = {block: sizes[block] - boxes[block][axis].length for block in sizes}
        moving = forest.shifts(stretches, trees.roots(stretches))
        for block in {**sizes, **moving}:
            old = boxes[block][axis]
            start = tidy(old.min + moving[block]) if block in moving else old.min
            span = Span(start, sizes.get(block, old.length))
            if not (span.length >= SHORTEST and start >= -FARTHEST and span.max <= FARTHEST):
                raise OutOfRangeError(Length(block, axis), span, frozenset(lengths))
            changed[block] = with_span(changed.get(block, boxes[block]), axis, span)
    return changed
