"""A component's overall size as constraints.

Which planes are outermost depends on the solution. So solve, tie the two that turn out to be,
and solve again until none reaches further.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple, TypeVar

from .constraints import Constraint, FixedPlane, PlaneDistance, missed_by
from .elimination import InconsistentError
from .planes import TOLERANCE, Boxes, Plane, level
from .solver import OutOfRangeError, Solution

_MOST_TRIED = 3
"""Of the planes that are flush at one end, how many are tried alone."""
T = TypeVar("T")


class OverallSize(NamedTuple):
    """The distance from the lowest of `lows` to the highest of `highs` is `value`."""

    lows: Sequence[Plane]
    highs: Sequence[Plane]
    value: float
    source: Hashable = None
    start: float | None = None
    """Where the lower end is to be, if that matters."""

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


def with_sizes(
    boxes: Boxes,
    sizes: Sequence[OverallSize],
    solve: Callable[[list[Constraint]], tuple[Solution, T]],
) -> tuple[Solution, T]:
    """Call `solve` with further constraints until the sizes hold.

    Raises what its last call does.
    """
    openings = [_openings(size, boxes) for size in sizes if size.unmet(boxes)]

    def attempt(at: int) -> tuple[Solution, T]:
        ties = [tie for some in openings for tie in some[min(at, len(some) - 1)]]
        while True:
            found = solve(ties)
            after = {**boxes, **found[0].changed} if sizes else boxes
            if not (
                more := [tie for size in sizes for tie in size.unmet(after) if tie not in ties]
            ):
                return found
            ties += more

    for at in range(max(map(len, openings), default=0)):
        with suppress(InconsistentError, OutOfRangeError):
            return attempt(at)
    return attempt(0)


def _openings(size: OverallSize, boxes: Boxes) -> list[list[Constraint]]:
    """The ties to start from. What is flush at an end stays so if it can, linked or not."""
    lows, highs = size.ends(boxes)
    flush = [PlaneDistance(end[0], p, 0.0, size.source) for end in (lows, highs) for p in end[1:]]
    alone = [size.between(*ends) for ends in product(lows[:_MOST_TRIED], highs[:_MOST_TRIED])]
    return [[*alone[0], *flush], *alone] if flush else alone
