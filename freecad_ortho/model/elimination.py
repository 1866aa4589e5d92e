"""Gaussian elimination that chooses which lengths change.

It takes its pivots in order of preference, and every other length stays. So at
most one length changes for each independent equation, and none changes that could have stayed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from .planes import TOLERANCE, Length

_ZERO = 1e-11
_Key = TypeVar("_Key")
Row = dict[int, float]
Family = tuple[Length, ...]
"""Lengths that can only change together, the most preferred first."""


class Equation(NamedTuple):
    """sum(factor * change) = total"""

    terms: Mapping[Length, float]
    total: float
    is_ratio: bool = False
    """Whether it ties two lengths as such, and does not close a cycle of planes."""

    @property
    def is_disturbed(self) -> bool:
        return abs(self.total) > TOLERANCE / 1000


class CycleChoice(NamedTuple):
    """The ways to close one cycle."""

    taken: Family
    others: tuple[Family, ...]


class InconsistentError(Exception):
    """No lengths satisfy the equations."""


class Elimination:
    """Solves the equations, changing the lengths with the lowest `rank` first."""

    def __init__(
        self,
        equations: Sequence[Equation],
        rank: Callable[[Length], Any],
        preferred: Iterable[Length] = (),
    ) -> None:
        self._scales = families_of(equations)
        members: dict[Length, list[Length]] = {}
        for length in sorted(self._scales, key=rank):
            members.setdefault(self._scales[length][0], []).append(length)
        self._equations = equations
        self._eliminate([tuple(family) for family in members.values()])
        wanted = {self._families[self._column[each]] for each in preferred if each in self._column}
        for family in sorted(wanted, key=lambda family: rank(family[0])):
            self._bring_in(family, wanted)

    @property
    def changes(self) -> dict[Length, float]:
        return {
            length: change * self._scales[length][1]
            for column, change in self._values.items()
            for length in self._families[column]
        }

    @property
    def giving(self) -> list[Family]:
        """The families that change, the most preferred first."""
        return [self._families[column] for column in sorted(self._values)]

    def is_forced(self, family: Family) -> bool:
        """Whether a family that changes would change as much under any other choice."""
        return not self._reduced[self._column[family[0]]]

    @property
    def had_choice(self) -> bool:
        return bool(self._values) and len(self._pivots) < len(self._families)

    def choices(self) -> list[CycleChoice]:
        found = []
        for column in sorted(self._values):
            free = self._reduced[column].keys()
            along = (
                other
                for other, row in self._reduced.items()
                if other not in self._values and not free.isdisjoint(row)
            )
            if free:
                others = tuple(self._families[other] for other in sorted({*free, *along}))
                found.append(CycleChoice(self._families[column], others))
        return found

    def _eliminate(self, families: list[Family]) -> None:
        self._families = families
        self._column = {length: at for at, family in enumerate(families) for length in family}
        self._pivots: dict[int, tuple[Row, float]] = {}
        self.__dict__.pop("_reduced", None)
        for terms, total, _ in self._equations:
            row: Row = {}
            for length, factor in terms.items():
                add_scaled(row, {self._column[length]: self._scales[length][1]}, factor)
            self._insert(row, total)
        self._values: dict[int, float] = {}
        for column in sorted(self._pivots, reverse=True):
            row, total = self._pivots[column]
            value = total - sum(factor * self._values.get(at, 0.0) for at, factor in row.items())
            if abs(value) > TOLERANCE / 10:
                self._values[column] = value

    def _insert(self, row: Row, total: float) -> None:
        while row:
            column = min(row)
            factor = row.pop(column)
            if column not in self._pivots:
                self._pivots[column] = {at: f / factor for at, f in row.items()}, total / factor
                return
            pivot_row, pivot_total = self._pivots[column]
            add_scaled(row, pivot_row, -factor)
            total -= factor * pivot_total
        if abs(total) > TOLERANCE:
            raise InconsistentError

    @cached_property
    def _reduced(self) -> dict[int, Row]:
        """Each pivot's row in terms of the free columns alone."""
        reduced: dict[int, Row] = {}
        for column in sorted(self._pivots, reverse=True):
            row: Row = {}
            for at, factor in self._pivots[column][0].items():
                add_scaled(row, reduced.get(at, {at: -1.0}), -factor)
            reduced[column] = row
        return reduced

    def _bring_in(self, family: Family, wanted: set[Family]) -> None:
        """Let a preferred family change, where it can only do so together with another."""
        column = self._column[family[0]]
        if column in self._values or column not in self._pivots:
            return
        for rival in self._values:
            shared = self._reduced[rival].keys() & self._reduced[column].keys()
            if shared and self._families[rival] not in wanted:
                partner, loser = self._families[min(shared)], self._families[rival]
                self._eliminate(
                    sorted(
                        self._families, key=lambda f: (f not in wanted, f == loser, f != partner)
                    )
                )
                return


def add_scaled(row: dict[_Key, float], other: Mapping[_Key, float], factor: float) -> None:
    """row += factor * other"""
    for column, value in other.items():
        total = row.get(column, 0.0) + factor * value
        if abs(total) > _ZERO:
            row[column] = total
        else:
            row.pop(column, None)


def disturbed_parts(equations: Sequence[Equation]) -> list[list[Equation]]:
    """The sets of equations that share no length, without those in which nothing has to change."""
    seeds = [at for at, equation in enumerate(equations) if equation.is_disturbed]
    around: dict[Length, list[int]] = {}
    for at, equation in enumerate(equations if seeds else ()):
        for length in equation.terms:
            around.setdefault(length, []).append(at)
    parts, seen = [], set()
    for seed in seeds:
        if seed not in seen:
            seen.add(seed)
            queue = [seed]
            for at in queue:
                for length in equations[at].terms:
                    new = [other for other in around.pop(length, ()) if other not in seen]
                    seen.update(new)
                    queue += new
            parts.append([equations[at] for at in sorted(queue)])
    return parts


def families_of(equations: Iterable[Equation]) -> dict[Length, tuple[Length, float]]:
    """For each length, its family's head and its own change when the head's is 1."""
    follows: dict[Length, list[tuple[Length, float]]] = {}
    for terms, total, _ in equations:
        for length in terms:
            follows.setdefault(length, [])
        if len(terms) == 2 and abs(total) <= TOLERANCE / 10:
            (first, a), (second, b) = terms.items()
            follows[first].append((second, -a / b))
            follows[second].append((first, -b / a))
    scales: dict[Length, tuple[Length, float]] = {}
    for head in follows:
        if head not in scales:
            scales[head] = head, 1.0
            queue = [head]
            for length in queue:
                for other, ratio in follows[length]:
                    if other not in scales:
                        scales[other] = head, scales[length][1] * ratio
                        queue.append(other)
    return scales
