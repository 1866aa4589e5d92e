"""A smallest set of links and locks that an edit cannot get past."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable, Sequence

from .constraints import Constraint, FixedLength, blocks_of
from .planes import AXES, BlockId, Boxes, Length
from .solver import OutOfRangeError, is_consistent

_EFFORT = 60_000
"""How many constraints the search may try out after it has found a first conflict."""


def smallest_conflict(boxes: Boxes, constraints: Sequence[Constraint]) -> list[Hashable]:
    """The sources of the fewest constraints that, with the edit's own, cannot all hold.

    No source can be left out of the answer. Finding the fewest is NP-hard, so in a very large
    tangle the answer is the smallest found within a fixed effort.
    """
    return _ConflictSearch(boxes, constraints).smallest()


def behind_collapse(
    boxes: Boxes, constraints: Sequence[Constraint], error: OutOfRangeError
) -> list[Hashable]:
    """The sources of the fewest constraints that force a length to go out of range."""
    spoken_for = {
        constraint.length for constraint in constraints if isinstance(constraint, FixedLength)
    }
    giving = (error.stretched - {error.length}) | spoken_for
    staying = {Length(block, axis) for block in boxes for axis in AXES} - giving
    search = _ConflictSearch(boxes, constraints, frozenset(staying))
    return search.smallest() if search.conflicts(search.sources) else []


class _ConflictSearch:
    def __init__(
        self,
        boxes: Boxes,
        constraints: Sequence[Constraint],
        staying: frozenset[Length] = frozenset(),
    ) -> None:
        self._boxes, self._staying = boxes, staying
        self._constraints: dict[Hashable, list[Constraint]] = {None: []}
        for constraint in constraints:
            self._constraints.setdefault(constraint.source, []).append(constraint)
        self.sources = self._nearest_first()
        self._effort = 0

    def conflicts(self, sources: Iterable[Hashable]) -> bool:
        constraints = [
            constraint for source in (None, *sources) for constraint in self._constraints[source]
        ]
        boxes = {
            block: self._boxes[block]
            for constraint in constraints
            for block in blocks_of(constraint)
        }
        constraints += [
            FixedLength(Length(block, axis), box[axis].length)
            for block, box in boxes.items()
            for axis in AXES
            if (block, axis) in self._staying
        ]
        self._effort += len(constraints)
        return not is_consistent(boxes, constraints)

    def smallest(self) -> list[Hashable]:
        """Any smaller conflict lacks a member of a known one, so search without each in turn."""
        best = self._irreducible(self.sources)
        self._effort = 0
        pending = deque(frozenset([source]) for source in best)
        seen = set(pending)
        while pending and len(best) > 1 and self._effort < _EFFORT:
            without = pending.popleft()
            sources = [source for source in self.sources if source not in without]
            if self.conflicts(sources):
                found = self._irreducible(sources)
                best = min(best, found, key=len)
                further = [without | {each} for each in found if without | {each} not in seen]
                seen.update(further)
                pending.extend(further)
        return best

    def _irreducible(self, sources: list[Hashable]) -> list[Hashable]:
        if self.conflicts([]):
            return []
        count = 8
        while count < len(sources) and not self.conflicts(sources[:count]):
            count *= 2
        return self._needed([], sources[:count])

    def _needed(self, kept: list[Hashable], sources: list[Hashable]) -> list[Hashable]:
        """Those of `sources` that a conflict with `kept` needs, by halving."""
        if len(sources) <= 1:
            return sources
        near, far = sources[: len(sources) // 2], sources[len(sources) // 2 :]
        from_far = [] if self.conflicts(kept + near) else self._needed(kept + near, far)
        if from_far and self.conflicts(kept + from_far):
            return from_far
        return self._needed(kept + from_far, near) + from_far

    def _nearest_first(self) -> list[Hashable]:
        """The sources, by their distance from the edit: most conflicts are close to it."""
        around: dict[BlockId, list[Hashable]] = {}
        for source, constraints in self._constraints.items():
            for constraint in constraints:
                for block in blocks_of(constraint):
                    around.setdefault(block, []).append(source)
        queue: list[Hashable] = [None]
        seen = set(queue)
        for source in queue:
            for constraint in self._constraints[source]:
                for block in blocks_of(constraint):
                    for other in around.pop(block, ()):
                        if other not in seen:
                            seen.add(other)
                            queue.append(other)
        return queue[1:] + [source for source in self._constraints if source not in seen]
