"""A component's overall size as constraints.

Which planes are outermost depends on the solution. So solve, tie the two that turn out to be,
and solve again until none reaches further.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from .constraints import Constraint, FixedPlane, PlaneDistance, fixed_span, missed_by
from .edit_history import Memory, resizes, with_resize
from .elimination import InconsistentError
from .planes import TOLERANCE, Boxes, Length, Plane, level
from .solver import OutOfRangeError, Solution

_MOST_TRIED = 3
"""Of the planes that are flush at one end, how many are tried alone."""


class OverallSize(NamedTuple):
    """The distance from the lowest of `lows` to the highest of `highs` is `value`."""

    lows: Sequence[Plane]
    highs: Sequence[Plane]
    value: float
    source: Hashable = None
    start: float | None = None
    """Where the lower end is to be, if that matters."""
    soft_ties: Callable[[], list[Constraint]] = list
    """Ties that no link asks for, but that a change of size keeps if it can."""

    def ends(self, boxes: Boxes) -> tuple[list[Plane], list[Plane]]:
        """The outermost planes."""
        low = min(level(plane, boxes) for plane in self.lows)
        high = max(level(plane, boxes) for plane in self.highs)
        return (
            [plane for plane in self.lows if level(plane, boxes) <= low + TOLERANCE],
            [plane for plane in self.highs if level(plane, boxes) >= high - TOLERANCE],
        )

    def between(self, low: Plane, high: Plane) -> list[Constraint]:
        placed = [] if self.start is None else [FixedPlane(low, self.start, self.source)]
        return [PlaneDistance(low, high, self.value, self.source), *placed]

    def unmet(self, boxes: Boxes) -> list[Constraint]:
        """The constraints on the outermost planes, unless the boxes meet them."""
        lows, highs = self.ends(boxes)
        wanted = self.between(lows[0], highs[0])
        return wanted if any(missed_by(each, boxes) > 10 * TOLERANCE for each in wanted) else []


class Sized(NamedTuple):
    solution: Solution
    memory: Memory
    pulled_in: tuple[Length, ...] = ()
    """The lengths that changed only because their blocks would have stuck out."""


def with_sizes(
    boxes: Boxes,
    sizes: Sequence[OverallSize],
    memory: Memory,
    solve: Callable[[list[Constraint]], tuple[Solution, Memory]],
) -> Sized:
    """Call `solve` with further constraints until the sizes hold.

    Raises what its last call does.
    """
    ways = [_first_ties(size, boxes) for size in sizes if size.unmet(boxes)]

    def attempt(at: int) -> Sized:
        ties = [tie for some in ways for tie in some[min(at, len(some) - 1)]]
        first = solution, kept = solve(ties)
        while more := _unmet(sizes, boxes, solution.changed, ties):
            solution, kept = solve(ties := ties + more)
        if not ways:
            return Sized(solution, kept)
        pulled_in = tuple(each for each in solution.lengths if each not in first[0].lengths)
        return Sized(solution, with_resize(memory, boxes, solution), pulled_in)

    for entry, before in resizes(memory, boxes) if ways else ():
        if not _unmet(sizes, boxes, before, []):
            with suppress(InconsistentError, OutOfRangeError):
                spans = (fixed_span(at, before[at.block][at.axis]) for at in entry.starts)
                solution, _ = solve([constraint for some in spans for constraint in some])
                if not _unmet(sizes, boxes, solution.changed, []):
                    return Sized(solution, tuple(each for each in memory if each is not entry))
    for at in range(max(map(len, ways), default=0)):
        with suppress(InconsistentError, OutOfRangeError):
            return attempt(at)
    # The refusal is that of the fewest ties.
    return attempt(max(map(len, ways), default=0))


def _unmet(
    sizes: Sequence[OverallSize], boxes: Boxes, changed: Boxes, but: Sequence[Constraint]
) -> list[Constraint]:
    after = {**boxes, **changed} if sizes else boxes
    return [tie for size in sizes for tie in size.unmet(after) if tie not in but]


def _first_ties(size: OverallSize, boxes: Boxes) -> list[list[Constraint]]:
    """The ties to start from. What is flush at an end stays so if it can, linked or not."""
    lows, highs = size.ends(boxes)
    flush = [PlaneDistance(end[0], p, 0.0, size.source) for end in (lows, highs) for p in end[1:]]
    alone = [size.between(*ends) for ends in product(lows[:_MOST_TRIED], highs[:_MOST_TRIED])]
    soft_ties = [each._replace(source=size.source) for each in size.soft_ties()]
    together = [[*alone[0], *flush, *soft_ties]] * bool(soft_ties) + [[*alone[0], *flush]] * bool(
        flush
    )
    return [*together, *alone]
