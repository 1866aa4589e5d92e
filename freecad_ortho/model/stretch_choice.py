"""Which lengths give way: the ones asked for, else the longest that stay above zero."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence

from .elimination import Elimination, Equation, InconsistentError, disturbed_parts, families_of
from .planes import SHORTEST, Boxes, Length, size_of

_EFFORT = 60_000
"""How many terms the search may eliminate in one set of equations, before it gives up."""
_THIN = 0.5
"""A length is a block's thickness if it is less than this share of both the others."""


class StretchChoice:
    """Solves the equations in the lengths. Where no choice works, `changes` is the first choice."""

    def __init__(
        self,
        boxes: Boxes,
        equations: Sequence[Equation],
        prefer: Sequence[Length] = (),
        keeps_thickness: bool = False,
    ) -> None:
        self._boxes, self._prefer, self._keeps_thickness = boxes, prefer, keeps_thickness
        self._wish = {length: at for at, length in reversed(list(enumerate(prefer)))}
        self._order = {block: at for at, block in enumerate(boxes)}
        parts = disturbed_parts(equations)
        equations = [equation for part in parts for equation in part]
        self._counts_as = _with_followers(equations, boxes)
        found = self._eliminate(equations)
        self.had_choice = found.had_choice
        if any(self._collapses(*each) for each in found.changes.items()):
            held = self._to_hold(parts)
            found = found if held is None else self._eliminate(equations, held)
        self.changes, self.choices = found.changes, found.choices

    def _rank(self, length: Length) -> tuple[int, bool, float, int, int]:
        is_last = self._keeps_thickness and _is_thickness(length, self._boxes)
        size = self._counts_as.get(length, size_of(length, self._boxes))
        wish = self._wish.get(length, len(self._prefer))
        # Of equally long blocks the later stretches: the earlier is what it was built on.
        return wish, is_last or not size, -round(size, 6), -self._order[length.block], length.axis

    def _eliminate(
        self, equations: Sequence[Equation], held: Collection[Length] = ()
    ) -> Elimination:
        if held:
            equations = [
                each._replace(terms={at: f for at, f in each.terms.items() if at not in held})
                for each in equations
            ]
        return Elimination(equations, self._rank, self._prefer)

    def _collapses(self, length: Length, change: float) -> bool:
        return size_of(length, self._boxes) + change < SHORTEST

    def _to_hold(self, parts: Iterable[Sequence[Equation]]) -> set[Length] | None:
        """The lengths that must stay, for those that then give way to remain above zero."""
        held: set[Length] = set()
        for part in parts:
            if (found := self._search(part)) is None:
                return None
            held |= found
        return held

    def _search(self, equations: Sequence[Equation]) -> frozenset[Length] | None:
        """Any other choice leaves out a length that this one changes, so hold each in turn."""
        cost = sum(len(each.terms) for each in equations)
        pending: list[frozenset[Length]] = [frozenset()]
        seen = set(pending)
        for _ in range(20 + _EFFORT // max(cost, 1)):
            if not pending:
                break
            try:
                found = self._eliminate(equations, held := pending.pop())
            except InconsistentError:
                continue
            changes, giving = found.changes, found.giving
            failing = [f for f in giving if any(self._collapses(at, changes[at]) for at in f)]
            if not failing:
                return held
            if not any(map(found.is_forced, failing)):
                for family in reversed(dict.fromkeys([*failing, *giving])):
                    is_open = not found.is_forced(family) and self._wish.keys().isdisjoint(family)
                    if is_open and (more := held.union(family)) not in seen:
                        seen.add(more)
                        pending.append(more)
        return None


def _is_thickness(length: Length, boxes: Boxes) -> bool:
    box = boxes[length.block]
    return all(box[length.axis].length < _THIN * box[axis].length for axis in length.axis.others)


def _with_followers(equations: Sequence[Equation], boxes: Boxes) -> dict[Length, float]:
    """How long each length counts as, given those that it drags along.

    It counts as no longer than what follows it by a length link, or than any thickness that
    follows it, each scaled by how fast it changes. So a shelf stays first in line though a rib is a
    fiftieth of it, and a long door does not give way if a sheet would thicken with it. What lies
    along an axis that the edit does not disturb is only dragged, and counts as 0.
    """
    cycles = [each for each in equations if not each.is_ratio]
    if not cycles:
        return {}
    scales = families_of(equations)
    by_planes = families_of(cycles) if len(cycles) < len(equations) else scales
    # Lengths that planes alone tie together count as the longest of them.
    longest: dict[Length, Length] = {}
    for length in scales:
        head = by_planes.get(length, (length,))[0]
        longest[head] = max(longest.get(head, length), length, key=lambda at: size_of(at, boxes))
    shortest: dict[Length, float] = {}
    for length in (*longest.values(), *(each for each in scales if _is_thickness(each, boxes))):
        head, scale = scales[length]
        shortest[head] = min(shortest.get(head, math.inf), size_of(length, boxes) / abs(scale))
    axes = {length.axis for each in equations if each.is_disturbed for length in each.terms}
    closing = {length for length in by_planes if length.axis in axes}
    reached = {scales[length][0] for length in closing}
    return {
        length: min(size_of(length, boxes), shortest[head] * abs(scale))
        if length in closing or head not in reached
        else 0.0
        for length, (head, scale) in scales.items()
    }
